//! Splits text at LF, CRLF or CR, in constant memory.

use std::io::{BufRead, BufReader, Read};

use anyhow::{Result, ensure};

use crate::error::{Note, quoted};

/// The longest line, in bytes. It has room for the longest frame in `i2ctransfer` syntax.
const MAX_LINE: usize = 1 << 20;
const ESCAPE: u8 = 0x1b;

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Without the line end, a byte-order mark or colours.
    pub(crate) text: &'a [u8],
    /// Counted from 1.
    pub(crate) number: u64,
    /// False for a last line that has no line end. Such a line may have been cut short.
    pub(crate) ended: bool,
}

/// The lines that were passed over as titles and notes.
#[derive(Default)]
pub(crate) struct Skipped {
    count: u64,
    /// The number and the text of the first.
    pub(crate) first: Option<String>,
}

impl Skipped {
    pub(crate) fn count(&mut self, line: Line<'_>) {
        self.count += 1;
        (self.first).get_or_insert_with(|| format!("line {}, {}", line.number, quoted(line.text)));
    }

    pub(crate) fn note(self) -> Option<Note> {
        let (count, first) = (self.count, self.first?);
        Some(Note::new(format!(
            "lines skipped as notes: {count}, from {first}"
        )))
    }
}

pub(crate) struct Lines<R> {
    reader: BufReader<R>,
    text: Vec<u8>,
    number: u64,
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self {
            reader: BufReader::with_capacity(1 << 16, reader),
            text: Vec::new(),
            number: 0,
            after_cr: false,
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<Line<'_>>> {
        self.text.clear();
        self.number += 1;
        if self.after_cr && self.reader.fill_buf()?.starts_with(b"\n") {
            self.reader.consume(1);
        }
        let ended = loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                break false;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let length = end.unwrap_or(buffer.len());
            ensure!(
                self.text.len() + length <= MAX_LINE,
                "line {} is longer than the limit of {MAX_LINE} bytes",
                self.number
            );
            self.text.extend_from_slice(&buffer[..length]);
            self.after_cr = buffer.get(length) == Some(&b'\r');
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                break true;
            }
        };
        if memchr::memchr2(ESCAPE, 0xa0, &self.text).is_some() {
            self.text = plain(&self.text);
        }
        let text = self
            .text
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&self.text);
        Ok((ended || !text.is_empty()).then_some(Line {
            text,
            number: self.number,
            ended,
        }))
    }
}

/// Drops the colours of a terminal's log, and makes spaces of a web page's no-break spaces.
fn plain(mut text: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    loop {
        text = match text {
            [] => return out,
            [0xc2, 0xa0, rest @ ..] => {
                out.push(b' ');
                rest
            }
            [first, rest @ ..] => after_colour(text).unwrap_or_else(|| {
                out.push(*first);
                rest
            }),
        };
    }
}

/// What follows the code that `text` begins with, if that sets a colour or clears the line's end.
fn after_colour(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(&[ESCAPE, b'['])?;
    let end = rest.iter().position(|it| !b"0123456789;".contains(it))?;
    matches!(rest[end], b'm' | b'K').then(|| &rest[end + 1..])
}
