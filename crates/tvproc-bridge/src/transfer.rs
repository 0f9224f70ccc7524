//! What the bridge asks of the chip's bus, and what it is told back.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};

/// One transfer to or from the chip's address, from [`Bridge::next`](crate::Bridge::next).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Transfer<'a> {
    /// Write these bytes as one frame. There are none if the MCU sent only the address; any
    /// failure of that counts as [`Failure::Refused`].
    Write(&'a [u8]),
    /// Read this many status bytes, at most four.
    Read(usize),
}

/// How a [`Transfer`] failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Failure {
    /// The chip acknowledged its address but not a data byte, or the controller cannot send such a
    /// frame. The frame is given up after three refusals.
    Refused,
    /// Anything else. The chip may be without power, so it is loaded again once it answers.
    ///
    /// Use this too if your controller cannot tell a refused byte from a refused address. The bridge
    /// works out the difference from the transfers that go well, which only costs some time.
    Silent,
}

impl From<ErrorKind> for Failure {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data) => Self::Refused,
            _ => Self::Silent,
        }
    }
}

/// What a bridge has done so far. Each count wraps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Counts {
    /// The frames that the MCU wrote.
    pub received: u32,
    /// The frames that a full queue pushed out. The chip still gets their register values, and any
    /// stop.
    pub overflowed: u32,
    /// The frames that were given up after a failure, or to let a stop through. The chip still gets
    /// their register values, and any stop.
    pub dropped: u32,
    /// The transfers that failed, retries and status reads included.
    pub failed: u32,
}

impl Counts {
    pub(crate) const ZERO: Self = Self {
        received: 0,
        overflowed: 0,
        dropped: 0,
        failed: 0,
    };
}
