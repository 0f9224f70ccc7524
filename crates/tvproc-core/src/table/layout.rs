//! All that a chip declares about itself, as plain values.

use super::field_bits::copy;
use super::{FieldBits, Fields};
use crate::{Field, Guard, LatchedFlag, Protocol, Registers, Span, SubAddress};

/// A chip as data: its [`Layout`], its default settings and its [`Fields`].
#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub(super) layout: Layout,
    /// Fills register bytes with the default settings.
    pub(super) defaults: fn(&mut [u8]),
    pub(super) fields: Fields,
}

impl Table {
    /// The table of the chip whose settings are `C`.
    pub const fn of<C: Registers>() -> &'static Self {
        &const {
            Self {
                layout: *Layout::of::<C>(),
                defaults: |bytes| copy(C::DEFAULT.bytes(), bytes),
                fields: Fields::of::<C>(),
            }
        }
    }

    /// The chip's name, in lower case.
    pub const fn name(&self) -> &'static str {
        self.layout.name
    }

    /// The chip's address, registers and status.
    pub const fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The chip's fields.
    pub const fn fields(&self) -> Fields {
        self.fields
    }
}

/// A chip's [`Table`] without the list of fields, so firmware that uses it links no field's name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// [`Chip::NAME`](crate::Chip::NAME).
    pub name: &'static str,
    /// What a frame means to the chip.
    pub protocol: Protocol,
    /// Whether the chip comes from a [description](super::description). Nothing is known of such
    /// a chip's hazards or default settings.
    pub is_described: bool,
    /// [`Registers::START`].
    pub start: Option<SubAddress>,
    /// [`Registers::NEEDS_SUPERVISOR`].
    pub needs_supervisor: bool,
    /// [`Registers::WRITE_NEEDS_STOP`].
    pub write_needs_stop: bool,
    /// [`Registers::RUNNING_STATUS`].
    pub running_status: [u8; 4],
    /// [`Registers::LATCHED_FLAG`].
    pub latched_flag: Option<LatchedFlag>,
    /// [`Registers::is_valid_status`].
    pub is_valid_status: fn(&[u8]) -> bool,
    /// [`Registers::is_driving`].
    pub is_driving: fn(&[u8]) -> bool,
    /// [`Chip::CUTOFFS`](crate::Chip::CUTOFFS).
    pub cutoffs: &'static [(Span, Span)],
    /// The registers of the cut-offs and of the [split fields](Self::split_fields), which must be
    /// written in the right order. Bit *n* stands for register byte *n*.
    pub ordered_registers: u64,
    split_fields: [Option<&'static FieldBits>; 4],
}

impl Layout {
    /// The layout of the chip whose settings are `C`.
    pub const fn of<C: Registers>() -> &'static Self {
        &const {
            Self {
                name: C::NAME,
                protocol: Protocol::of::<C>(),
                is_described: false,
                start: C::START,
                needs_supervisor: C::NEEDS_SUPERVISOR,
                write_needs_stop: C::WRITE_NEEDS_STOP,
                running_status: C::RUNNING_STATUS,
                latched_flag: C::LATCHED_FLAG,
                is_valid_status: C::is_valid_status,
                is_driving: C::is_driving,
                cutoffs: C::CUTOFFS,
                ordered_registers: ordered_among(C::FIELDS),
                split_fields: split_among(C::FIELDS),
            }
        }
    }

    pub(super) const fn described(name: &'static str, protocol: Protocol) -> Self {
        Self {
            name,
            protocol,
            is_described: true,
            start: None,
            needs_supervisor: false,
            write_needs_stop: true,
            running_status: [0; 4],
            latched_flag: None,
            is_valid_status: |_| true,
            is_driving: |_| false,
            cutoffs: &[],
            ordered_registers: 0,
            split_fields: [None; 4],
        }
    }

    /// The first four fields that lie in several registers and have a code that the set
    /// [may not take](Guard::Confirm), each with that code.
    ///
    /// Such a field could pass through that code between two writes, so their order matters.
    pub fn split_fields(&self) -> impl Iterator<Item = (&'static FieldBits, u16)> {
        let fields = self.split_fields.iter().map_while(|field| *field);
        fields.filter_map(|field| Some((field, code_to_avoid(field)?)))
    }
}

const fn code_to_avoid(field: &FieldBits) -> Option<u16> {
    match field.guard() {
        Some(Guard::Confirm(code)) => code,
        _ => None,
    }
}

const fn is_split(field: &FieldBits) -> bool {
    field.registers().count_ones() > 1 && code_to_avoid(field).is_some()
}

const fn ordered_among<C>(mut fields: &[Field<C>]) -> u64 {
    let mut registers = 0;
    while let [field, others @ ..] = fields {
        if field.raw().is_cutoff() || is_split(field.raw().bits()) {
            registers |= field.raw().bits().registers();
        }
        fields = others;
    }
    registers
}

const fn split_among<C>(mut fields: &[Field<C>]) -> [Option<&'static FieldBits>; 4] {
    let mut found = [None; 4];
    let mut count = 0;
    while let [field, others @ ..] = fields {
        let bits = field.raw().bits();
        if is_split(bits) && count < found.len() {
            found[count] = Some(bits);
            count += 1;
        }
        fields = others;
    }
    found
}

#[cfg(feature = "defmt")]
impl defmt::Format for Table {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Table({=str})", self.name());
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Layout {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Layout({=str})", self.name);
    }
}
