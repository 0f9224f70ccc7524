//! What can go wrong.

use crate::{Standard, SubAddress};

/// Why a driver call failed. `E` is the bus's own error.
///
/// Nothing is lost: what was not acknowledged stays pending, and goes out with the next flush.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A write failed.
    #[error("writing sub-address {sub_address} failed: {error:?}")]
    Write {
        /// The sub-address at which the write began.
        sub_address: SubAddress,
        /// The bus's own error.
        error: E,
    },
    /// The status read failed.
    #[error("reading the status failed: {0:?}")]
    Read(E),
    /// The two status bytes cannot have come from the chip: the bus is floating, stuck or noisy.
    #[error("the status bytes {0:02x?} are invalid: the bus is floating, stuck or noisy")]
    InvalidStatus([u8; 2]),
    /// The request was refused. Nothing changed and nothing was sent.
    #[error(transparent)]
    Refused(#[from] Refused),
    /// [`InvalidStatus`](Self::InvalidStatus), on a chip with one, three or four status bytes.
    #[error(
        "the status bytes {:02x?} are invalid: the bus is floating, stuck or noisy",
        bytes.get(..usize::from(*len)).unwrap_or(bytes)
    )]
    InvalidStatusBytes {
        /// The bytes that were read, padded with zeros.
        bytes: [u8; 4],
        /// How many bytes were read.
        len: u8,
    },
}

/// Why a value was not taken. The settings are as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refused {
    /// The code is too wide for its field.
    #[error("{code} is out of range 0..={max}")]
    OutOfRange {
        /// The code asked for.
        code: u16,
        /// The highest that the field takes.
        max: u16,
    },
    /// The field takes named values only, and none has this code.
    #[error("{0} is not one of the field's values")]
    UnnamedCode(u16),
    /// The chip has no register there.
    #[error("there is no register at sub-address {0}")]
    NoSuchRegister(SubAddress),
    /// The named field would take its hazardous value, which needs a call with
    /// [`AcceptHazard`](crate::AcceptHazard).
    #[error("that value of {0} is hazardous")]
    Hazard(&'static str),
    /// The chip, with the crystals of this board, cannot decode the standard.
    #[error("this chip and board cannot decode {0}")]
    Unsupported(Standard),
    /// The request breaks a rule of the chip's driver, such as one between two fields. The text
    /// says which.
    #[error("{0}")]
    Conflict(&'static str),
}
