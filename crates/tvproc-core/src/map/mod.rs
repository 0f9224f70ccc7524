//! For the author of a chip's crate. Firmware needs nothing from here.
//!
//! Most chips need only these:
//!
//! - [`register_map!`](crate::register_map) declares the settings, and
//!   [`choice!`](crate::choice) their enums.
//! - [`Registers`](crate::Registers) says what a frame means to the chip.
//! - [`impl_controls!`](crate::impl_controls) adds the picture controls that all chips share.
//! - [`ColourStandard`](crate::ColourStandard) selects a standard, with the help of [`decoded`] and
//!   [`fall_back_to_supported`]. You can leave it out if the chip is only used with the bridge.
//!
//! A chip that can be read implements [`ReportsStatus`](crate::ReportsStatus). If the chip takes
//! commands as well as settings, implement [`Command`]. A command makes I²C writes ([`Frame`]s)
//! from the driver's shadow registers (its [`Image`]).
//!
//! All of this stays as it is in later releases. The `tvproc-conformance` crate tests a chip.

mod bits;
mod declare;
mod fields;
mod format;
mod frame;
mod image;
mod plan;
pub(crate) mod sections;
pub(crate) mod value;

/// The attribute of the `bitfield-struct` crate, for laying out status flags.
#[doc(no_inline)]
pub use bitfield_struct::bitfield;
pub use frame::{Command, Frame};
pub use image::Image;
pub(crate) use plan::Flush;
pub use sections::held_cutoffs;
pub use value::Value;

pub use crate::colour_standard::{decoded, fall_back_to_supported};

/// What the macros expand to. None of it is promised.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "defmt")]
    pub use defmt;
    pub use pastey::paste;

    pub use super::bits::{contains, fits, follows, position};
    pub use super::fields::{debug_fields, ordered};
    #[cfg(feature = "defmt")]
    pub use super::format::format_bytes;
    pub use super::frame::{Buffer, longest_frame};
    pub use super::sections::{join, split};
    pub use super::value::{acts_as, used_bits};
    pub use crate::field::FieldSpec;
    pub use crate::raw_field::RawSpec;
    pub use crate::table::field_bits::{BitsSpec, Coding, edit_bytes, settings_from};
}
