//! The chip-neutral part of the tvproc drivers for CRT-television video processors.
//!
//! Firmware depends on a chip's crate, which re-exports what it needs from here. Depend on this
//! crate to write code that serves any chassis.
//!
//! - A chip's *settings* are a plain value that implements [`Chip`], with a typed getter and
//!   setter for each field, and the same fields by name in a table of [`Field`]s.
//! - A [`Driver`] owns the settings and an I²C bus. It sends what changed, in the fewest clocks.
//! - The [`controls`] and [`ColourStandard`] traits are the same on every chip that has them.
//! - [`search`] finds the colour standard from a killer pin; [`voltage`] drives DC control pins.
//! - [`Protocol`] says what somebody else's frames mean to a chip.
//! - [`register_map!`] declares a chip of your own, in your own crate; [`map`] has the rest.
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
//! Nothing here has run on a real chip.
//!
//! # Features
//!
//! - `async` adds an `_async` twin of each method that does I/O, on `embedded-hal-async`.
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
