//! Settings that can tell their own table.

use core::fmt;

use super::field_bits::copy;
use super::{Layout, Table};
use crate::{AcceptHazard, Registers};

/// The most registers that a [`Table`] has.
pub const MAX_REGISTERS: usize = 64;

mod sealed {
    pub trait Sealed {}
}

/// A chip's register bytes, together with its [`Table`].
///
/// Every typed chip's settings implement it, and so does [`AnyChip`]. Code that is generic over
/// this trait serves both. It cannot be implemented in other ways.
pub trait Tabled: sealed::Sealed + Copy + fmt::Debug + 'static {
    /// The table that all values of this type share. [`AnyChip`] has none.
    const FIXED_TABLE: Option<&'static Table>;

    /// The chip's table. Using it links the names of all its fields.
    fn chip_table(&self) -> &'static Table;

    /// The part of the table that holds no fields.
    fn chip_layout(&self) -> &'static Layout;

    /// The registers, by rising sub-address.
    fn register_bytes(&self) -> &[u8];

    /// The same bytes, to overwrite with no check at all.
    fn register_bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8];
}

impl<C: Registers> sealed::Sealed for C {}

impl<C: Registers> Tabled for C {
    const FIXED_TABLE: Option<&'static Table> = Some(Table::of::<C>());

    #[inline]
    fn chip_table(&self) -> &'static Table {
        Table::of::<C>()
    }

    #[inline]
    fn chip_layout(&self) -> &'static Layout {
        Layout::of::<C>()
    }

    #[inline]
    fn register_bytes(&self) -> &[u8] {
        self.bytes()
    }

    #[inline]
    fn register_bytes_mut(&mut self, accept: AcceptHazard) -> &mut [u8] {
        self.bytes_mut(accept)
    }
}

/// The settings of a chip that is chosen at run time.
///
/// They have no typed getters or setters. Reach a field through the table.
#[derive(Clone, Copy)]
pub struct AnyChip {
    table: &'static Table,
    bytes: [u8; MAX_REGISTERS],
}

impl AnyChip {
    /// The default settings of the chip that has this `table`. On a described chip they are zeros.
    pub fn new(table: &'static Table) -> Self {
        let mut bytes = [0; MAX_REGISTERS];
        (table.defaults)(&mut bytes);
        Self { table, bytes }
    }

    fn len(&self) -> usize {
        self.table.layout.protocol.sub_addresses.len()
    }
}

impl<C: Registers> From<C> for AnyChip {
    fn from(settings: C) -> Self {
        let mut any = Self::new(Table::of::<C>());
        copy(settings.bytes(), &mut any.bytes);
        any
    }
}

impl sealed::Sealed for AnyChip {}

impl Tabled for AnyChip {
    const FIXED_TABLE: Option<&'static Table> = None;

    #[inline]
    fn chip_table(&self) -> &'static Table {
        self.table
    }

    #[inline]
    fn chip_layout(&self) -> &'static Layout {
        &self.table.layout
    }

    #[inline]
    fn register_bytes(&self) -> &[u8] {
        self.bytes.get(..self.len()).unwrap_or(&self.bytes)
    }

    #[inline]
    fn register_bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8] {
        let len = self.len().min(MAX_REGISTERS);
        &mut self.bytes[..len]
    }
}

impl fmt::Debug for AnyChip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:02x?}", self.table.name(), self.register_bytes())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for AnyChip {
    fn format(&self, f: defmt::Formatter<'_>) {
        crate::map::__private::format_bytes(self.table.name(), self.register_bytes(), f);
    }
}
