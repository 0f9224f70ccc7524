//! One I²C frame, and its spelling in `i2ctransfer` syntax.

use std::fmt::{self, Display, Formatter, Write};

/// An address and the bytes that follow it, up to the next Stop or repeated Start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Frame {
    /// The 7-bit address.
    pub(crate) address: u8,
    pub(crate) direction: Direction,
    pub(crate) bytes: Vec<u8>,
    /// When the frame began, if the capture says.
    pub(crate) time: Option<Time>,
    pub(crate) end: End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Write,
    Read,
}

/// A moment on the capture's own clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Time {
    /// Negative before the analyser's trigger.
    Nanoseconds(i64),
    /// A sample number, where the file does not give the sample rate.
    Sample(i64),
}

/// How a frame ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Complete,
    /// Nobody answered. The frame holds whatever the master clocked regardless.
    AddressRefused,
    /// The device took the bytes before this one, which is counted from 1.
    ByteRefused(usize),
    /// The capture does not show the end. The frame holds the bytes known to have arrived.
    CutOff,
}

/// A frame that is not complete becomes a comment, so that nothing replays it as delivered.
impl Display for Frame {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.end {
            End::Complete => {}
            End::AddressRefused => f.write_str("# address refused: ")?,
            End::ByteRefused(n) => write!(f, "# byte {n} refused: ")?,
            End::CutOff => f.write_str("# cut off: ")?,
        }
        f.write_char(match self.direction {
            Direction::Write => 'w',
            Direction::Read => 'r',
        })?;
        write!(f, "{}", self.bytes.len())?;
        hex(f, "@0x", self.address)?;
        self.bytes.iter().try_for_each(|&byte| hex(f, " 0x", byte))
    }
}

/// `{:#04x}` without its padding machinery, which is slow for millions of bytes.
fn hex(f: &mut Formatter<'_>, prefix: &str, byte: u8) -> fmt::Result {
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    f.write_str(prefix)?;
    f.write_char(digit(byte >> 4))?;
    f.write_char(digit(byte & 15))
}
