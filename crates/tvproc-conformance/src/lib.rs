//! Ready-made checks for the tests of a chip driver that you build on `tvproc-core`. Each check
//! panics if it fails.
//!
//! This tests an invented chip that has one register:
//!
//! ```
//! use tvproc_conformance::{fields, i2c_chip};
//! use tvproc_core::{Code, Registers, Switch};
//!
//! tvproc_core::register_map! {
//!     /// The settings of a TDA0000.
//!     pub struct Settings;
//!     name = "tda0000";
//!
//!     registers {
//!         0x03 = 0x20 {
//!             /// Mutes the picture.
//!             mute: 1 as Switch,
//!             _: 1,
//!             /// Picture gain.
//!             contrast: 6,
//!         }
//!     }
//! }
//!
//! impl Registers for Settings {
//!     const ADDRESS: u8 = 0x44;
//!     const AUTO_INCREMENT: bool = false;
//! }
//!
//! # fn main() {
//! i2c_chip::<Settings>();
//! fields! {
//!     Settings, except "";
//!     // The sub-address, then that register if it held 0x00 before, and if it held 0xFF.
//!     mute: Switch::On => [0x03, 0x80, 0xFF], Switch::Off => [0x03, 0x00, 0x7F];
//!     contrast: Code::of::<1>() => [0x03, 0x01, 0xC1];
//! }
//! # }
//! ```
//!
//! # The checks
//!
//! Start with [`i2c_chip`]. It needs only your settings type, and checks the rules that the driver,
//! the console, stored settings and the bridge rely on. For a chip without a bus, use [`chip`].
//!
//! The other checks take literal bytes. Copy those from the datasheet, not from your register map.
//! A slip in either one then fails the test.
//!
//! | To check | Use |
//! |---|---|
//! | Where each field's bits are | [`fields!`] |
//! | Values that the datasheet quotes | [`quoted`] |
//! | The picture controls | [`controls`], and [`cutoff`] for a cut-off with two sections |
//! | The colour standards | [`standards`] |
//! | Writes of whole registers | [`raw_access`] |
//! | That a hazardous value needs `AcceptHazard` | [`hazard`] |
//! | Anything else that the driver sends | A [`Bench`] |
//!
//! # Frames and words
//!
//! A *frame* is the bytes of one I²C write, after the address. Most frames are a sub-address and one
//! data byte. The checks take such a frame as a `u16`, called a *word*: `0x0A88` writes 0x88 to
//! register 0x0A.

mod access;
mod bench;
mod field;
mod picture;
mod recorder;
mod rules;
mod standard;

pub use access::{hazard, raw_access};
pub use bench::{Bench, Frame, forced, raw, words, write};
pub use field::{field, field_among, quoted, zeros_and_ones};
pub use picture::{controls, cutoff};
pub use rules::{chip, i2c_chip};
pub use standard::{board, standards};

/// What the macro expands to. None of it is promised.
#[doc(hidden)]
pub mod __private {
    pub use pastey::paste;

    pub use crate::field::untested;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
