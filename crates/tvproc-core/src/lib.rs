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
//! - [`register_map!`] and the other macros declare the chips of this workspace. They, and the
//!   items hidden from this documentation, may change: a chip's crate pins the core's exact version.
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

#[cfg(feature = "async")]
mod asynch;
mod blocking;
mod board;
mod chip;
pub mod controls;
mod driver;
mod error;
mod field;
mod level;
#[doc(hidden)]
pub mod map;
pub mod search;
mod standard;
pub mod voltage;

pub use board::{Board, Socket, Subcarrier};
pub use chip::{AcceptHazard, Chip, Flags, Registers, ReportsStatus, SubAddress};
pub use driver::Driver;
pub use error::{Error, Refused};
pub use field::{Field, Hazard};
pub use level::{Code, Level};
pub use map::Command;
pub use map::value::{FieldRate, Section, Switch};
pub use standard::{ColourStandard, Standard, Standards};
