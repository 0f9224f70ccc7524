//! The words of sigrok's I²C decoder, which sigrok-cli and PulseView both print.

use anyhow::Result;

use super::resemblance::ensure_no_data;
use crate::event::Event;
use crate::frame::Direction;
use crate::text::{after, byte, expected, leading_number, trim};

/// The event of an annotation, which a note may follow. Single bits and the R/W bit have none.
pub(super) fn event(text: &[u8]) -> Result<Option<Event>> {
    // No annotation is longer than this. The rest is a note, which must not hide a second row.
    if text.len() > "Address write: 45".len() {
        ensure_no_data(&text[1..])?;
    }
    let event = if after(text, "ACK").is_some() {
        Event::Ack
    } else if let Some(rest) = after(text, "Data") {
        let (byte, direction) =
            value(rest).ok_or_else(|| expected("a row like `Data write: 40`", text))?;
        Event::Data(byte, Some(direction))
    } else if let Some(rest) = after(text, "Address") {
        let (address, direction) =
            value(rest).ok_or_else(|| expected("a row like `Address write: 45`", text))?;
        Event::Address(address, direction)
    } else if let Some(rest) = after(text, "Start") {
        after(rest, "repeat").map_or(Event::Start, |_| Event::RepeatedStart)
    } else if after(text, "Stop").is_some() {
        Event::Stop
    } else if after(text, "NACK").is_some() {
        Event::Nack
    } else if ["0", "1", "Write", "Read"]
        .iter()
        .any(|word| after(text, word).is_some())
    {
        return Ok(None);
    } else {
        return Err(expected("Start, Stop, ACK, NACK, an address or data", text));
    };
    Ok(Some(event))
}

/// Checks that a row of bits or of another decoder is not a byte's row with a damaged name.
pub(super) fn ensure_no_byte(text: &[u8]) -> Result<()> {
    if text.contains(&b':') {
        ensure_no_data(text)
    } else {
        Ok(())
    }
}

/// Reads `write: 40`.
fn value(text: &[u8]) -> Option<(u8, Direction)> {
    let (direction, rest) = match after(text, "write") {
        Some(rest) => (Direction::Write, rest),
        None => (Direction::Read, after(text, "read")?),
    };
    let rest = trim(rest.strip_prefix(b":")?);
    let (digits, note) = rest
        .strip_prefix(b"0x")
        .unwrap_or(rest)
        .split_at_checked(2)?;
    if note.first().is_some_and(u8::is_ascii_alphanumeric) {
        return None;
    }
    Some((byte(digits, 16)?, direction))
}

/// The first sample of the range (`10-88`) that a line may start with, and the rest of the line.
pub(super) fn sample_range(line: &[u8]) -> (Option<i64>, &[u8]) {
    let line = trim(line);
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let range = leading_number(line).and_then(|(first, rest)| {
        let (_, rest) = leading_number(rest.strip_prefix(b"-")?)?;
        Some((Some(first), trim(rest)))
    });
    range.unwrap_or((None, line))
}
