//! One I²C frame, and its spelling in `i2ctransfer` syntax.

use std::fmt::{self, Display, Formatter, Write};

/// One item of a capture.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// A frame on the bus.
    Frame(Frame),
    /// The recorder lost frames here, so any device may have been told anything.
    Dropped,
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frame(frame) => frame.fmt(f),
            Self::Dropped => f.write_str("# dropped ? frames"),
        }
    }
}

/// An address and the bytes that follow it, up to the next Stop or repeated Start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    /// The 7-bit address.
    pub address: u8,
    /// Who sends the bytes.
    pub direction: Direction,
    /// The bytes after the address, whether or not they were taken.
    pub bytes: Vec<u8>,
    /// When the frame began, if the capture says.
    pub time: Option<Time>,
    /// Whether all of it was delivered.
    pub end: End,
}

impl Frame {
    /// The bytes that are known to have reached their receiver.
    pub fn arrived(&self) -> &[u8] {
        let count = match self.end {
            End::Complete | End::CutOff => self.bytes.len(),
            End::AddressRefused | End::InDoubt => 0,
            End::ByteRefused(byte) => byte.saturating_sub(1).min(self.bytes.len()),
        };
        &self.bytes[..count]
    }
}

/// The R/W bit of an address.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// From the master to the device.
    Write,
    /// From the device to the master.
    Read,
}

impl Direction {
    /// From an address byte as it is on the wire.
    pub(crate) fn of(byte: u8) -> Self {
        if byte & 1 == 0 {
            Self::Write
        } else {
            Self::Read
        }
    }
}

/// A moment on the capture's own clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Time {
    /// A time, which is negative before the analyser's trigger.
    Nanoseconds(i64),
    /// A sample number, where the file does not give the sample rate.
    Sample(i64),
}

/// Seconds with six decimals, as in `1.250000 s`, or `sample 120`.
impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nanoseconds(time) => {
                let sign = if time < 0 { "-" } else { "" };
                let micros = time.unsigned_abs() / 1000;
                write!(
                    f,
                    "{sign}{}.{:06} s",
                    micros / 1_000_000,
                    micros % 1_000_000
                )
            }
            Self::Sample(sample) => write!(f, "sample {sample}"),
        }
    }
}

/// How a frame ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// With every byte delivered.
    Complete,
    /// The address got a NACK. The frame holds any bytes that the master sent all the same.
    AddressRefused,
    /// This byte, counted from 1, got a NACK. The device took the bytes before it.
    ByteRefused(usize),
    /// The capture does not show the end. The frame holds the bytes known to have arrived.
    CutOff,
    /// The waveform has too many or too few clock pulses, so the address and any byte may be wrong.
    /// None of them counts as [arrived](Frame::arrived).
    InDoubt,
}

/// A frame that is not complete becomes a comment, so that nothing replays it as delivered.
impl Display for Frame {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.end {
            End::Complete => {}
            End::AddressRefused => f.write_str("# address refused: ")?,
            End::ByteRefused(n) => write!(f, "# byte {n} refused: ")?,
            End::CutOff => f.write_str("# cut off: ")?,
            End::InDoubt => f.write_str("# in doubt: ")?,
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
