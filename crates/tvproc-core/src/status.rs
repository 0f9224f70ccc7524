//! Status flags, on the chips that can be read.

use core::fmt;

use crate::{Error, Registers, SubAddress};

/// A chip that answers a plain read of [`STATUS_BYTES`](Registers::STATUS_BYTES) with status flags.
pub trait ReportsStatus: Registers {
    /// The flags.
    type Status: Flags;
}

/// A checked set of status flags.
///
/// Implement [`from_bytes`](Self::from_bytes) for a status of two bytes, and
/// [`from_slice`](Self::from_slice) for any other length. Code for any chip calls `from_slice`.
pub trait Flags: Copy + fmt::Debug {
    /// The flags in two `bytes`, or `None` if the chip cannot have sent them.
    fn from_bytes(bytes: [u8; 2]) -> Option<Self> {
        let _ = bytes;
        None
    }

    /// The flags in `bytes`, or `None` if their number is wrong or the chip cannot have sent them.
    fn from_slice(bytes: &[u8]) -> Option<Self> {
        Self::from_bytes(bytes.try_into().ok()?)
    }

    /// Each flag's name, and whether it is set.
    fn flags(self) -> impl Iterator<Item = (&'static str, bool)>;
}

/// A status flag that stays set until a command resets it, such as one for a peak of beam current.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct LatchedFlag {
    /// The status byte that holds the flag, from 0.
    pub byte: usize,
    /// The flag's mask in that byte.
    pub mask: u8,
    /// The command that resets it.
    pub reset: SubAddress,
}

/// Room for the longest status.
#[derive(Default)]
pub(crate) struct StatusBuffer([u8; 4]);

impl StatusBuffer {
    /// The part that a read of `C` fills.
    pub(crate) fn bytes<C: ReportsStatus>(&mut self) -> &mut [u8] {
        const {
            assert!(
                matches!(C::STATUS_BYTES, 1..=4),
                "`STATUS_BYTES` must be 1 to 4"
            )
        };
        &mut self.0[..C::STATUS_BYTES]
    }

    pub(crate) fn check<C: ReportsStatus, E>(mut self) -> Result<C::Status, Error<E>> {
        let status = Flags::from_slice(self.bytes::<C>());
        status.ok_or(match *self.bytes::<C>() {
            [first, second] => Error::InvalidStatus([first, second]),
            _ => Error::InvalidStatusBytes {
                bytes: self.0,
                len: C::STATUS_BYTES as u8,
            },
        })
    }
}
