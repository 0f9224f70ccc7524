//! Reads one line of frames in `i2ctransfer` syntax: `w2@0x45 0x03 0x40 # 1.250000 s`.

use anyhow::Result;

use crate::error::Error;
use crate::frame::{Direction, End, Entry, Frame, Time};
use crate::text::{after, byte, expected, leading_number, number, split, trim, words};
use crate::time;

/// Reads one line of frames in `i2ctransfer` syntax, as it arrives from a live recorder.
///
/// A line may hold several frames. An empty line or a comment holds none.
///
/// ```
/// use tvproc_capture::{Entry, Time, parse_line};
///
/// let [Entry::Frame(frame)] = &parse_line("w2@0x45 0x03 0x40 # 1.25 s")?[..] else { panic!() };
/// assert_eq!(frame.bytes, [0x03, 0x40]);
/// assert_eq!(frame.time, Some(Time::Nanoseconds(1_250_000_000)));
/// assert_eq!(parse_line("# dropped 17 frames")?, [Entry::Dropped]);
/// assert!(parse_line("w2@0x45 0x03").is_err());
/// # Ok::<(), tvproc_capture::Error>(())
/// ```
pub fn parse_line(line: &str) -> Result<Vec<Entry>, Error> {
    let line = trim(line.as_bytes());
    if dropped(line).is_some() {
        return Ok(vec![Entry::Dropped]);
    }
    let Some(row) = Row::of(line) else {
        if line.is_empty() || line.starts_with(b"#") {
            return Ok(Vec::new());
        }
        return Err(Error(expected("a frame such as `w2@0x45`", line)));
    };
    let frames = row.frames().map_err(Error)?;
    match frames.iter().find(|frame| frame.address > 0x7f) {
        Some(_) => Err(Error(expected("7-bit addresses", line))),
        None => Ok(frames.into_iter().map(Entry::Frame).collect()),
    }
}

/// The count of `# dropped 17 frames`. That of `# dropped ? frames` is at least 1.
pub(crate) fn dropped(line: &[u8]) -> Option<i64> {
    let comment = trim(trim(line).strip_prefix(b"#")?);
    let (count, rest) = split(after(comment, "dropped")?, b' ')?;
    after(rest, "frames").or(after(rest, "frame"))?;
    number(count, 10).or((count == b"?").then_some(1))
}

/// A line that begins with a frame.
pub(crate) struct Row<'a> {
    text: &'a [u8],
    end: End,
    time: Option<Time>,
}

impl<'a> Row<'a> {
    pub(crate) fn of(line: &'a [u8]) -> Option<Self> {
        let line = trim(line);
        let (text, end) = match line.strip_prefix(b"#") {
            Some(comment) => {
                let (label, text) = split(comment, b':')?;
                (text, ending(label)?)
            }
            None => (line, End::Complete),
        };
        let (text, comment) = split(text, b'#').unwrap_or((text, b""));
        let (_, _, rest) = descriptor(text)?;
        let time = comment.strip_suffix(b" s").and_then(time::duration);
        rest.starts_with(b"@").then_some(Self {
            text,
            end,
            time: time.map(Time::Nanoseconds),
        })
    }

    /// The frames, with their addresses as written.
    pub(crate) fn frames(&self) -> Result<Vec<Frame>> {
        let mut frames = Vec::with_capacity(1);
        let mut words = words(self.text).peekable();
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
            let mut bytes = Vec::new();
            while let Some(word) = words.next_if(|word| descriptor(word).is_none()) {
                bytes.push(value(word)?);
            }
            if bytes.len() != length {
                let what = format!("a frame with the {length} bytes that it announces");
                return Err(expected(&what, self.text));
            }
            if let End::ByteRefused(n) = self.end
                && (direction == Direction::Read || !(1..=length).contains(&n))
            {
                return Err(expected(&format!("a write that has a byte {n}"), self.text));
            }
            frames.push(Frame {
                address,
                direction,
                bytes,
                time: self.time,
                end: self.end,
            });
        }
        Ok(frames)
    }
}

fn ending(label: &[u8]) -> Option<End> {
    match label {
        b"address refused" => Some(End::AddressRefused),
        b"cut off" => Some(End::CutOff),
        b"in doubt" => Some(End::InDoubt),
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
