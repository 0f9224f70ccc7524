//! What can be wrong with a description.

use crate::SubAddress;

/// A mistake in a description, and where it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct Mistake<'a> {
    /// The number of the line, from 1.
    pub line: usize,
    /// What is wrong there.
    pub cause: Cause<'a>,
}

/// What is wrong with a line of a description. It borrows the word at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Cause<'a> {
    /// The text has something else where this should be.
    #[error("expected {expected}, not '{found}'")]
    Unexpected {
        /// What should be there.
        expected: &'static str,
        /// What is there. It is empty at the end of a line or of the text.
        found: &'a str,
    },
    /// The address includes the read/write bit, as many datasheets print it.
    #[error("{0:#04x} is an 8-bit address; write the 7-bit one, {half:#04x}", half = .0 >> 1)]
    EightBitAddress(u8),
    /// A field has bits in a register that the chip's list lacks.
    #[error("{0} is not one of the chip's registers")]
    NoSuchRegister(SubAddress),
    /// A bit belongs to an earlier field, or stands twice in this one.
    #[error("bit {bit} of register {register} is in use already")]
    Overlap {
        /// The register.
        register: SubAddress,
        /// The highest of the bits that overlap.
        bit: u8,
    },
    /// An earlier field, a register or a word of the bridge's rules has this name.
    #[error("the name '{0}' is in use already")]
    NameInUse(&'a str),
    /// The description goes beyond the limit that the text states.
    #[error("{0}")]
    Limit(&'static str),
}
