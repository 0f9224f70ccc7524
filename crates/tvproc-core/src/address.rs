//! Where a register is in a chip, and where a field's bits are in a register.

use core::fmt;

/// The byte that selects a register or a command inside a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SubAddress(pub u8);

impl SubAddress {
    /// The index of this sub-address in `all`, which is sorted.
    pub(crate) fn index_in(self, all: &[Self]) -> Option<usize> {
        // A shortcut: up to the map's first gap, the index is the distance from its first register.
        let distance = usize::from(self.0.checked_sub(all.first()?.0)?);
        if all.get(distance) == Some(&self) {
            return Some(distance);
        }
        all.iter().position(|&at| at == self)
    }
}

impl fmt::Display for SubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

/// Neighbouring bits of one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Span {
    /// The register's index in [`Chip::bytes`](crate::Chip::bytes).
    pub index: u8,
    /// The register's sub-address. On a chip without a bus, the number of its row in the map.
    pub sub_address: SubAddress,
    /// The number of the lowest bit.
    pub offset: u8,
    /// How many bits there are.
    pub width: u8,
}

impl Span {
    /// The mask of these bits in their register.
    pub const fn mask(self) -> u8 {
        let ones = !u16::MAX.wrapping_shl(self.width as u32);
        ones.wrapping_shl(self.offset as u32) as u8
    }

    /// Reads these bits from the register value `byte`, as a number.
    pub const fn code_in(self, byte: u8) -> u16 {
        (byte & self.mask()).wrapping_shr(self.offset as u32) as u16
    }

    /// Returns `byte` with these bits set to `code`. High bits of `code` that do not fit are
    /// dropped.
    pub const fn with_code(self, byte: u8, code: u16) -> u8 {
        let bits = (code as u8).wrapping_shl(self.offset as u32);
        (byte & !self.mask()) | (bits & self.mask())
    }
}
