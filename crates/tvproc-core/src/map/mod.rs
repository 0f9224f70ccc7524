//! The parts that a chip's crate is built from. Firmware needs none of them, and they may change.
//!
//! [`register_map!`](crate::register_map) declares the settings, [`choice!`](crate::choice) their
//! enums, and [`impl_controls!`](crate::impl_controls) the neutral controls. A [`Command`] sends what is not
//! a setting.

mod declare;
mod frame;
mod image;
mod plan;
mod sections;
pub(crate) mod value;

pub use frame::{Command, Frame};
pub use image::Image;
pub(crate) use {frame::Buffer, plan::Flush};

use crate::{ColourStandard, FieldRate, Standard, Standards, Subcarrier};

/// The standard that a PAL or, if `ntsc`, an NTSC decoder follows with this crystal and field rate.
pub const fn decoded(crystal: Option<Subcarrier>, ntsc: bool, rate: FieldRate) -> Option<Standard> {
    Some(match (crystal, ntsc, rate) {
        (Some(Subcarrier::Pal), false, FieldRate::Hz50) => Standard::Pal,
        (Some(Subcarrier::Pal), false, FieldRate::Hz60) => Standard::Pal60,
        (Some(Subcarrier::Pal), true, FieldRate::Hz60) => Standard::Ntsc443,
        (Some(Subcarrier::Ntsc), true, FieldRate::Hz60) => Standard::Ntsc,
        (Some(Subcarrier::PalM), false, FieldRate::Hz60) => Standard::PalM,
        (Some(Subcarrier::PalN), false, FieldRate::Hz50) => Standard::PalN,
        _ => return None,
    })
}

/// Selects the most common standard that `settings` support, unless their bits make one already.
pub fn fall_back_to_supported<C: ColourStandard>(settings: &mut C) {
    if settings.standard().is_none() {
        Standards::ALL
            .iter()
            .any(|standard| settings.set_standard(standard).is_ok());
    }
}

/// What the macros expand to. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use bitfield_struct::bitfield;
    pub use pastey::paste;

    pub use super::declare::{FieldSpec, Part, control, debug_fields, position};
    pub use super::sections::{falling, join, split};
    pub use super::value::{Value, used_bits};
}
