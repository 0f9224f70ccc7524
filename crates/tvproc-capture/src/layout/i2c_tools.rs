//! The frames that `i2cset`, `i2cget` and `i2ctransfer` send for their arguments.
//!
//! Nothing shows what a read received, so it has no bytes.

use anyhow::{Result, bail, ensure};

use crate::error::quoted;
use crate::frame::{Direction, End, Frame};
use crate::text::{expected, number, split};

pub(super) const TOOLS: [&[u8]; 3] = [b"i2cset", b"i2cget", b"i2ctransfer"];
/// Linux's `I2C_RDWR_IOCTL_MAX_MSGS`.
const MAX_MESSAGES: usize = 42;

/// The bus that one of the [`TOOLS`] would use, and its frames.
pub(super) fn call<'a>(tool: &[u8], arguments: &[&'a [u8]]) -> Result<(&'a [u8], Vec<Frame>)> {
    let (options, operands): (Vec<&[u8]>, Vec<_>) =
        arguments.iter().partition(|word| word.starts_with(b"-"));
    let letters = || options.iter().flat_map(|option| &option[1..]);
    ensure!(
        !letters().any(|&letter| letter == b'm'),
        "with -m, the byte that is written depends on a read; write the whole value instead"
    );
    if !letters().all(|letter| b"abfrvy".contains(letter)) {
        return Err(expected("options such as -y and -f", &options.join(&b' ')));
    }
    let (bus, frames) = match (tool, &operands[..]) {
        (b"i2ctransfer", [bus, messages @ ..]) if !messages.is_empty() => {
            (bus, transfer(messages)?)
        }
        (b"i2cget", [bus, chip, rest @ ..]) => (bus, get(address(chip)?, rest)?),
        (b"i2cset", [bus, chip, register, rest @ ..]) => {
            let read_back = letters().any(|&letter| letter == b'r');
            (bus, set(address(chip)?, byte(register)?, rest, read_back)?)
        }
        _ => {
            return Err(expected(
                "a bus, an address and bytes",
                &operands.join(&b' '),
            ));
        }
    };
    Ok((bus, frames))
}

fn frame(address: u8, direction: Direction, bytes: Vec<u8>) -> Frame {
    Frame {
        address,
        direction,
        bytes,
        time: None,
        end: End::Complete,
    }
}

/// A number up to `max` as C reads it, so that a leading zero means octal.
fn integer(word: &[u8], max: u16) -> Result<u16> {
    let value = match word {
        [b'0', b'x' | b'X', digits @ ..] => number(digits, 16),
        [b'0', ..] => number(word, 8),
        _ => number(word, 10),
    };
    let value = value
        .and_then(|it| it.try_into().ok())
        .filter(|&it| it <= max);
    value.ok_or_else(|| expected(&format!("a number up to {max:#x}"), word))
}

fn byte(word: &[u8]) -> Result<u8> {
    Ok(integer(word, 0xff)?.try_into()?)
}

fn address(word: &[u8]) -> Result<u8> {
    Ok(integer(word, 0x7f)?.try_into()?)
}

fn set(address: u8, register: u8, rest: &[&[u8]], read_back: bool) -> Result<Vec<Frame>> {
    let mut bytes = vec![register];
    match *rest {
        [] | [b"c"] => {}
        [.., mode @ [_, b'p']] => bail!(
            "the mode {} adds a checksum; write it as a byte",
            quoted(mode)
        ),
        [value] | [value, b"b"] => bytes.push(byte(value)?),
        [value, b"w"] => bytes.extend(integer(value, 0xffff)?.to_le_bytes()),
        [ref values @ .., mode @ (b"i" | b"s")] => {
            if mode == b"s" {
                bytes.push(values.len().try_into()?);
            }
            for value in values {
                bytes.push(byte(value)?);
            }
        }
        _ => return Err(expected("values and then a mode", &rest.join(&b' '))),
    }
    let has_value = bytes.len() > 1;
    let mut frames = vec![frame(address, Direction::Write, bytes)];
    if read_back {
        frames.extend(read(address, has_value.then_some(register)));
    }
    Ok(frames)
}

fn get(address: u8, rest: &[&[u8]]) -> Result<Vec<Frame>> {
    let register = rest.first().map(|word| byte(word)).transpose()?;
    Ok(read(address, register).collect())
}

fn read(address: u8, register: Option<u8>) -> impl Iterator<Item = Frame> {
    let write = register.map(|register| frame(address, Direction::Write, vec![register]));
    let read = frame(address, Direction::Read, Vec::new());
    write.into_iter().chain([read])
}

fn transfer(words: &[&[u8]]) -> Result<Vec<Frame>> {
    let mut frames: Vec<Frame> = Vec::new();
    let mut words = words.iter().copied();
    while let Some(word) = words.next() {
        ensure!(
            frames.len() < MAX_MESSAGES,
            "this call has more than i2ctransfer's limit of {MAX_MESSAGES} messages"
        );
        let (message, address) = match (split(word, b'@'), frames.last()) {
            (Some((message, at)), _) => (message, address(at)?),
            (None, Some(last)) => (word, last.address),
            (None, None) => return Err(expected("a message such as `w2@0x45`", word)),
        };
        frames.push(match message {
            [b'r', _, ..] => frame(address, Direction::Read, Vec::new()),
            [b'w', length @ ..] => {
                let length = integer(length, 0xffff)?.into();
                frame(address, Direction::Write, data(&mut words, length)?)
            }
            _ => return Err(expected("a message such as `w2@0x45`", word)),
        });
    }
    Ok(frames)
}

/// Takes `length` bytes. After one with `=`, `+` or `-`, the rest repeat it or count on from it.
fn data<'a>(words: &mut impl Iterator<Item = &'a [u8]>, length: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let (digits, step) = match words.next().unwrap_or_default() {
            [digits @ .., b'='] => (digits, Some(0)),
            [digits @ .., b'+'] => (digits, Some(1)),
            [digits @ .., b'-'] => (digits, Some(-1)),
            digits => (digits, None),
        };
        let next = |last: &u8| Some(last.wrapping_add_signed(step?));
        let run = std::iter::successors(Some(byte(digits)?), next);
        bytes.extend(run.take(length - bytes.len()));
    }
    Ok(bytes)
}
