//! What every chip's settings implement.

use core::fmt;

use crate::{Field, Refused};

/// Says that the caller means an edit that can damage the tube or the chassis.
///
/// Assigning whole settings is not checked. For a factory reset, use
/// [`ColourStandard::reset`](crate::ColourStandard::reset).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AcceptHazard;

/// The byte that selects a register or a command inside a chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SubAddress(pub u8);

impl fmt::Display for SubAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

/// The settings of one chip: a plain value, which does no I/O.
///
/// Only [`register_map!`](crate::register_map) implements it, and only the chips' crates implement
/// the traits that extend it.
pub trait Chip: Copy + Eq + fmt::Debug + 'static {
    /// The part number in lower case, such as `an5693k`.
    const NAME: &'static str;
    /// The settings that a new driver starts from. No hazard is active in them.
    const DEFAULT: Self;
    /// Every field by name. The table costs no flash in firmware that does not use it.
    const FIELDS: &'static [Field<Self>];

    /// The settings as bytes. On an I²C chip they are its registers, by rising sub-address.
    fn bytes(&self) -> &[u8];

    /// The same bytes, to overwrite with no check at all.
    fn bytes_mut(&mut self, _: AcceptHazard) -> &mut [u8];

    /// The name of a field that has its hazardous value here and had not in `before`, or that is a
    /// [lasting](crate::Hazard::Lasting) hazard and differs at all.
    fn new_hazard(&self, before: &Self) -> Option<&'static str>;

    /// Returns each [momentary](crate::Hazard::Momentary) hazard to its default.
    fn clear_momentary_hazards(&mut self);

    /// Returns every field but the [lasting](crate::Hazard::Lasting) hazards to its default.
    #[doc(hidden)]
    fn reset_fields(&mut self);

    /// The field called `name`, in any letter case.
    fn field(name: &str) -> Option<&'static Field<Self>> {
        let mut fields = Self::FIELDS.iter();
        fields.find(|field| field.name().eq_ignore_ascii_case(name))
    }
}

/// The settings of a chip that takes them over I²C, as one byte a sub-address.
///
/// The raw setters are the way round a reading of the datasheet that proves wrong. They go through
/// the same image as the typed ones, so getters and refreshes stay true.
pub trait Registers: Chip {
    /// The 7-bit I²C address.
    const ADDRESS: u8;
    /// The sub-address of each of the [`bytes`](Chip::bytes).
    const SUB_ADDRESSES: &'static [SubAddress];
    /// Whether further bytes of a frame go to the following registers.
    const AUTO_INCREMENT: bool;

    /// The register at `sub_address`, if there is one.
    fn register(&self, sub_address: SubAddress) -> Option<u8> {
        self.bytes().get(index_of::<Self>(sub_address)?).copied()
    }

    /// Sets a whole register, unassigned bits included. Rules between fields are not applied.
    ///
    /// # Errors
    ///
    /// [`Refused::NoSuchRegister`], or [`Refused::Hazard`] if `value` makes a [new one](Chip::new_hazard).
    fn set_register(&mut self, sub_address: SubAddress, value: u8) -> Result<(), Refused> {
        let mut next = *self;
        next.force_register(sub_address, value, AcceptHazard)?;
        if let Some(name) = next.new_hazard(self) {
            return Err(Refused::Hazard(name));
        }
        *self = next;
        Ok(())
    }

    /// Sets a whole register, hazards included.
    ///
    /// # Errors
    ///
    /// [`Refused::NoSuchRegister`].
    fn force_register(
        &mut self,
        sub_address: SubAddress,
        value: u8,
        accept: AcceptHazard,
    ) -> Result<(), Refused> {
        let bytes = self.bytes_mut(accept);
        let register = index_of::<Self>(sub_address).and_then(|index| bytes.get_mut(index));
        *register.ok_or(Refused::NoSuchRegister(sub_address))? = value;
        Ok(())
    }

    /// For chip crates: the registers that must wait until other pending ones are acknowledged.
    ///
    /// Bit *n* of `pending` and of the result stands for byte *n*. The planner asks before every
    /// frame and after the last, and keeps `memo`, at first 0, between calls. At least one pending
    /// register must stay free to go.
    #[doc(hidden)]
    fn held(&self, _pending: u32, _memo: &mut u8) -> u32 {
        0
    }

    /// For chip crates: takes back whatever an edit since `before` may not do without a command.
    #[doc(hidden)]
    fn review(&mut self, _before: &Self) {}
}

/// A chip that answers a plain two-byte read with status flags.
pub trait ReportsStatus: Registers {
    /// The flags.
    type Status: Flags;
}

/// A checked set of status flags.
pub trait Flags: Copy + fmt::Debug {
    /// The flags in `bytes`, or `None` if the chip cannot have sent them.
    fn from_bytes(bytes: [u8; 2]) -> Option<Self>;

    /// Each flag's name, and whether it is set.
    fn flags(self) -> impl Iterator<Item = (&'static str, bool)>;
}

/// The first sub-address of a map without gaps, where arithmetic is smaller than the table.
const fn gapless_from(all: &[SubAddress]) -> Option<u8> {
    match all {
        [first, .., last] if (last.0 - first.0) as usize + 1 == all.len() => Some(first.0),
        _ => None,
    }
}

fn index_of<C: Registers>(sub_address: SubAddress) -> Option<usize> {
    C::SUB_ADDRESSES.iter().position(|&at| at == sub_address)
}

pub(crate) fn sub_address_at<C: Registers>(index: u8) -> SubAddress {
    match const { gapless_from(C::SUB_ADDRESSES) } {
        Some(first) => SubAddress(first.wrapping_add(index)),
        None => *(C::SUB_ADDRESSES.get(usize::from(index))).unwrap_or(&SubAddress(u8::MAX)),
    }
}
