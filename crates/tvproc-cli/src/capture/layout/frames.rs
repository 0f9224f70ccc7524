//! The tool's own output, in `i2ctransfer` syntax: `w2@0x45 0x03 0x40`.

use anyhow::Result;

use super::text::{after, byte, expected, leading_number, split, trim};
use super::{Convention, Event, Kind, Layout, Line, Log};
use crate::frame::{Direction, End};

#[derive(Default)]
pub(super) struct Frames {
    bytes: Vec<u8>,
}

/// The frames of a line without their comment, and how they ended, if the line has any.
fn row(line: &[u8]) -> Option<(&[u8], End)> {
    let line = trim(line);
    let (text, end) = match line.strip_prefix(b"#") {
        Some(comment) => {
            let (label, text) = split(comment, b':')?;
            (text, ending(label)?)
        }
        None => (line, End::Complete),
    };
    let text = split(text, b'#').map_or(text, |(text, _)| text);
    let (_, _, rest) = descriptor(text)?;
    rest.starts_with(b"@").then_some((text, end))
}

fn ending(label: &[u8]) -> Option<End> {
    match label {
        b"address refused" => Some(End::AddressRefused),
        b"cut off" => Some(End::CutOff),
        _ => match leading_number(after(label, "byte")?)? {
            (n, b" refused") => Some(End::ByteRefused(n.try_into().ok()?)),
            _ => None,
        },
    }
}

/// Reads the `w2` of `w2@0x45`, and returns the rest as well.
fn descriptor(word: &[u8]) -> Option<(Direction, usize, &[u8])> {
    let (direction, rest) = match word {
        [b'w' | b'W', rest @ ..] => (Direction::Write, rest),
        [b'r' | b'R', rest @ ..] => (Direction::Read, rest),
        _ => return None,
    };
    let (length, rest) = leading_number(rest)?;
    Some((direction, length.try_into().ok()?, rest))
}

/// A leading zero is refused: `i2ctransfer` takes it for octal, and people for hexadecimal.
fn value(word: &[u8]) -> Result<u8> {
    match word {
        [b'0', b'x' | b'X', digits @ ..] => byte(digits, 16),
        [b'0', _, ..] => None,
        _ => byte(word, 10),
    }
    .ok_or_else(|| expected("a byte such as 0x40 or 64", word))
}

impl Frames {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        row(line).map(|_| Self::default())
    }
}

impl Layout for Frames {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let Some((text, end)) = row(line.text) else {
            let comment = trim(line.text).starts_with(b"#");
            return Ok(if comment { Kind::Row } else { Kind::Note });
        };
        let mut words = text
            .split(u8::is_ascii_whitespace)
            .map(trim)
            .filter(|word| !word.is_empty())
            .peekable();
        let mut address = 0;
        while let Some(word) = words.next() {
            let (direction, length) = match descriptor(word) {
                Some((direction, length, [])) => (direction, length),
                Some((direction, length, [b'@', rest @ ..])) => {
                    address = value(rest)?;
                    (direction, length)
                }
                _ => return Err(expected("a frame such as `w2@0x45`", word)),
            };
            self.bytes.clear();
            while let Some(word) = words.next_if(|word| descriptor(word).is_none()) {
                self.bytes.push(value(word)?);
            }
            if self.bytes.len() != length {
                return Err(expected(
                    &format!("a frame with the {length} bytes that it announces"),
                    text,
                ));
            }
            let taken = match end {
                End::ByteRefused(n)
                    if direction == Direction::Read || !(1..=length).contains(&n) =>
                {
                    return Err(expected(&format!("a write that has a byte {n}"), text));
                }
                End::ByteRefused(n) => n,
                End::AddressRefused => 0,
                End::Complete | End::CutOff => length + 1,
            };
            log.push(Event::Address(address, direction), None)?;
            log.push(Event::answer(taken > 0), None)?;
            for (n, &byte) in (1..).zip(&self.bytes) {
                log.push(Event::Data(byte, None), None)?;
                log.push(Event::answer(n < taken), None)?;
            }
            if end == End::CutOff {
                log.push(Event::Cut, None)?;
            }
            log.push(Event::Stop, None)?;
        }
        Ok(Kind::Row)
    }

    fn convention(&self) -> Convention {
        Convention::Seven
    }
}
