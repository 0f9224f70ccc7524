//! Stored settings and a service console, for any chip of the tvproc drivers.
//!
//! - A [`Record`] keeps a chip's settings in 128 bytes of an EEPROM. Power lost during a save leaves
//!   the old or the new settings. A [`Save`] does the work a page at a time.
//! - A [`Console`] reads and changes fields by name over a serial port, and never blocks. Firmware
//!   connects it to the set by implementing [`Host`].
//!
//! Both work on a chip's settings value, and neither talks to the chip.
//!
//! Nothing here has run on a real chip.
//!
//! # Features
//!
//! - `async` adds `Console::serve`, for an `embedded-io-async` port.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

mod console;
mod record;

pub use console::{Activity, Console, ErrorCode, Failed, Host, Mode, Reply};
pub use record::{Record, RecordError, Save, Saved};
