//! What `listen` prints: the frames layout of `tvproc decode`, with times and drop marks.

use core::fmt::{self, Write};

use heapless::String;

use crate::frames::{Frame, Reader};

/// How many bytes of a frame are formatted at a time.
const PIECE: usize = 8;

/// One port's place in the stream.
#[derive(Default)]
pub(crate) struct Stream {
    /// A piece of the present line, and how much of it has gone out.
    text: String<128>,
    sent: usize,
    /// Where the oldest frame's line goes on, if it is unfinished.
    next_byte: Option<usize>,
    /// The number of the first frame that this port has not heard of.
    expected: u32,
}

impl Stream {
    pub(crate) fn output(&self) -> &[u8] {
        &self.text.as_bytes()[self.sent..]
    }

    pub(crate) fn consume(&mut self, count: usize) {
        self.sent += count;
    }

    /// Whether it is in the middle of the oldest frame.
    pub(crate) fn needs_frame(&self) -> bool {
        self.next_byte.is_some()
    }

    pub(crate) fn is_between_lines(&self) -> bool {
        self.output().is_empty() && !self.needs_frame()
    }

    /// Ends the line of a frame that this port can no longer read. That frame will count as dropped.
    pub(crate) fn abandon_frame(&mut self) {
        if self.next_byte.take().is_some() {
            // There is room, as the longest piece has about 100 characters.
            let _ = self.text.push_str("\r\n");
        }
    }

    /// Once the output has gone, prepares more, if there is any. `lead` goes before a new line.
    pub(crate) fn refill(&mut self, frames: &mut Reader, lead: &str) {
        if self.output().is_empty() {
            self.text.clear();
            self.sent = 0;
            // There is room, as above.
            let _ = self.write_piece(frames, lead);
        }
    }

    fn write_piece(&mut self, frames: &mut Reader, lead: &str) -> fmt::Result {
        let text = &mut self.text;
        let number = frames.next_number();
        if number != self.expected {
            let count = number.wrapping_sub(self.expected);
            self.expected = number;
            return write!(text, "{lead}# dropped {count} frames\r\n");
        }
        let Some(frame) = frames.oldest() else {
            return Ok(());
        };
        if self.next_byte.is_none() {
            text.write_str(lead)?;
            write_head(text, &frame)?;
        }
        let first = self.next_byte.take().unwrap_or(0);
        for index in first..frame.len().min(first + PIECE) {
            write!(text, " {:#04x}", frame.byte(index).value())?;
        }
        if first + PIECE < frame.len() {
            self.next_byte = Some(first + PIECE);
            return Ok(());
        }
        let micros = frame.start_us();
        self.expected = number.wrapping_add(1);
        frames.remove_oldest();
        write!(
            text,
            " # {}.{:06} s\r\n",
            micros / 1_000_000,
            micros % 1_000_000
        )
    }
}

fn write_head(text: &mut impl Write, frame: &Frame) -> fmt::Result {
    let address = frame.address();
    let is_read = address.value() & 1 == 1;
    let refused = frame.bytes().position(|byte| !byte.acknowledged());
    match refused {
        _ if !address.acknowledged() => text.write_str("# address refused: ")?,
        Some(index) if !is_read => write!(text, "# byte {} refused: ", index + 1)?,
        _ if frame.is_cut_off() => text.write_str("# cut off: ")?,
        _ => {}
    }
    let direction = if is_read { 'r' } else { 'w' };
    write!(
        text,
        "{direction}{}@{:#04x}",
        frame.len(),
        address.value() >> 1
    )
}
