//! The console's output buffer.

use core::fmt::{self, Write};

use tvproc_core::Flags;

use super::code::ErrorCode;

const CAPACITY: usize = 320;
/// Ends a reply that did not fit. Room for it is always kept.
const CUT: &str = "...\r\n";

/// The answer to one command: up to 315 bytes of lines. What does not fit is cut off with `...`.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Reply {
    bytes: [u8; CAPACITY],
    len: usize,
    sent: usize,
    full: bool,
}

/// A command failed, and its reply says why. It comes from [`Reply::fail`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Failed(pub(super) ErrorCode);

impl Reply {
    pub(super) const fn new() -> Self {
        Self {
            bytes: [0; CAPACITY],
            len: 0,
            sent: 0,
            full: false,
        }
    }

    /// Adds a line, such as `format_args!("state = {state:?}")`. Control codes become `?`.
    pub fn line(&mut self, text: impl fmt::Display) {
        self.text(text);
        self.raw("\r\n");
    }

    /// Adds a line that names the flags that are set.
    pub fn flags(&mut self, status: impl Flags) {
        self.text("flags =");
        let mut none = " none";
        for (name, _) in status.flags().filter(|&(_, set)| set) {
            self.text(format_args!(" {name}"));
            none = "";
        }
        self.line(none);
    }

    /// Adds the line `error: CAUSE`, as in `result.map_err(|error| reply.fail(error))`.
    ///
    /// A program sees the failure as [`ErrorCode::Other`].
    pub fn fail(&mut self, cause: impl fmt::Display) -> Failed {
        self.fail_with(ErrorCode::Other, cause)
    }

    /// Like [`fail`](Self::fail), with a code that tells a program what kind of failure it is.
    pub fn fail_with(&mut self, code: ErrorCode, cause: impl fmt::Display) -> Failed {
        self.line(format_args!("error: {cause}"));
        Failed(code)
    }

    /// Declares in the answer to `status` that something is wrong with the set.
    ///
    /// It adds the line `fault = CAUSE`, which `tvproc panel` shows as a warning.
    pub fn fault(&mut self, cause: impl fmt::Display) {
        self.line(format_args!("fault = {cause}"));
    }

    /// Adds part of a line.
    pub(super) fn text(&mut self, text: impl fmt::Display) {
        // Only formatting `text` can fail. We then keep what it has written so far.
        let _ = write!(Printable(self), "{text}");
    }

    /// Adds `text`, control codes and all.
    pub(super) fn raw(&mut self, text: &str) {
        if self.full {
            return;
        }
        self.full = self.len + text.len() > CAPACITY - CUT.len();
        let text = if self.full { CUT } else { text };
        for (to, from) in self.bytes.iter_mut().skip(self.len).zip(text.bytes()) {
            *to = from;
        }
        self.len += text.len();
    }

    /// What is still to be sent.
    pub(super) fn pending(&self) -> &[u8] {
        self.bytes.get(self.sent..self.len).unwrap_or_default()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Notes that the first `count` bytes of [`pending`](Self::pending) went out.
    pub(super) fn consume(&mut self, count: usize) {
        self.sent += count.min(self.pending().len());
        if self.sent == self.len {
            self.len = 0;
            self.sent = 0;
            self.full = false;
        }
    }
}

struct Printable<'a>(&'a mut Reply);

impl Write for Printable<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let shown = if character.is_control() {
                '?'
            } else {
                character
            };
            self.0.raw(shown.encode_utf8(&mut [0; 4]));
        }
        Ok(())
    }
}
