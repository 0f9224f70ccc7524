//! The chip-neutral part of the tvproc drivers for CRT-television video processors.
//!
//! Firmware for one chip depends on that chip's crate, which re-exports what it needs from here.
//! Depend on this crate to write code that serves any chip, or to add a chip of your own.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use tvproc_core::controls::{Colour, Contrast};
//! use tvproc_core::{Driver, Error, Level, Registers};
//!
//! fn film_mode<C, B>(tv: &mut Driver<C, B>) -> Result<(), Error<B::Error>>
//! where
//!     C: Registers + Contrast + Colour,
//!     B: I2c,
//! {
//!     tv.update(|s| {
//!         s.set_contrast(Level::percent(40));
//!         s.step_colour(-2);
//!     })
//! }
//! ```
//!
//! # For users of a driver
//!
//! | Item | What it is for |
//! |---|---|
//! | [`Driver`] | Owns a chip's settings and its I²C bus, and sends what has changed |
//! | [`Chip`] | A chip's *settings*: a plain value, with a getter and a setter for each *field*, such as `contrast` |
//! | [`Level`], [`Code`], [`Signed`] | A control's value: as a part of its range, or in the chip's own steps |
//! | [`controls`], [`ColourStandard`], [`Board`] | Picture controls and colour standards that are alike on every chip |
//! | [`AcceptHazard`] | The token that a setter needs if it can damage the set |
//! | [`Error`], [`Refused`] | Why a transfer failed, or why a value was not taken |
//! | [`search`] | Finds the colour standard from the chip's colour-killer pin |
//! | [`voltage`] | Sets the DC control pins of a chip that has no bus |
//!
//! # For authors of a chip
//!
//! The [`map`] module is your starting point. It leads to the rest.
//!
//! | Item | What it is for |
//! |---|---|
//! | [`register_map!`], [`choice!`], [`impl_controls!`] | Declare the settings, their enums and their picture controls |
//! | [`Registers`] | Says what an I²C frame means to the chip |
//! | [`ReportsStatus`], [`Flags`], [`LatchedFlag`] | Describe a chip that can be read |
//! | [`Hazard`], [`Guard`] | Mark the fields that can damage a tube, or that protect it |
//!
//! # For authors of tools
//!
//! | Item | What it is for |
//! |---|---|
//! | [`Field`], [`RawField`], [`TypedField`], [`Scale`] | Reach a field by name or as bits, and read its value from text |
//! | [`Protocol`] | Says what somebody else's frames do to a chip |
//! | [`table`] | A chip as data, also for one that has no Rust code |
//!
//! Nothing here has run on a real chip.
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. It builds on
//!   `embedded-hal-async`. The blocking methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

mod address;
#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod board;
mod chip;
mod colour_standard;
pub mod controls;
mod driver;
mod error;
mod field;
mod hazard;
mod level;
pub mod map;
mod protocol;
mod raw_field;
mod registers;
mod scale;
pub mod search;
mod signed;
mod standard;
mod status;
pub mod table;
pub mod voltage;

pub use address::{Span, SubAddress};
pub use board::{Board, Socket};
pub use chip::Chip;
pub use colour_standard::ColourStandard;
pub use driver::Driver;
pub use error::{Error, Refused};
pub use field::Field;
pub use hazard::{AcceptHazard, Guard, Hazard};
pub use level::{Code, Level};
pub use map::Command;
pub use map::value::{FieldRate, Section, Switch};
pub use protocol::{Protocol, Target, Write};
pub use raw_field::{RawField, TypedField};
pub use registers::Registers;
pub use scale::{BadValue, Scale, parse_code};
pub use signed::Signed;
pub use standard::{Standard, Standards, Subcarrier};
pub use status::{Flags, LatchedFlag, ReportsStatus};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
