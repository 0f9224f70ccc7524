//! Driver for the Motorola MC44002 and MC44007 "Chroma 4" multistandard video processors on I²C.
//!
//! With it you can:
//!
//! - run a whole chassis with the [`supervisor`];
//! - set everything in the [register map](SettingsOf#register-map), with its typed setter or by its
//!   name;
//! - use the chip-neutral [`controls`], and select a standard with [`ColourStandard`];
//! - read the [`Status`] flags, and start and stop the horizontal drive with a [`Command`].
//!
//! # The device
//!
//! It answers at 0x44, at up to 100 kHz, and takes one register in each write. It needs a high level
//! of 3.0 V or more. The MC44007 is the same without SECAM, and its [types](part) cannot name SECAM.
//!
//! The chip makes no decisions. Firmware must protect the tube, identify the standard, and write
//! registers 85 to 88 (contrast, brightness, colour and tint) within 1.0 ms of the vertical
//! flyback. **The [`supervisor`] does all that, so start there.** The plain driver, [`Mc44002`],
//! only sends what you tell it.
//!
//! # Hazards
//!
//! The *drive* is the horizontal drive, which also makes the high voltage. Only
//! [`Command::StartDrive`] turns it on. No edit of the settings can, not even a forced write of its
//! register. A new driver's first write turns the drive off.
//!
//! The setters of [`line_rate`](SettingsOf::line_rate), [`field_doubling`](SettingsOf::field_doubling)
//! and [`sampling`](SettingsOf::sampling) take [`AcceptHazard`]. Assigning the default settings does
//! not lower a doubled rate: see [what belongs to the chassis](SettingsOf#what-belongs-to-the-chassis).
//!
//! A flash-over in the tube can corrupt the registers and stop the drive. The next write of register
//! 86 would then resume the drive, with the other registers still corrupt. So with the plain driver,
//! check [`Status::drive_enabled`] just before a refresh or a new brightness. If the flag is gone, stop
//! the drive.
//!
//! # Example
//!
//! This starts a set with the plain driver, and stops it again if no line flyback comes.
//!
//! ```
//! use embedded_hal::{delay::DelayNs, i2c::I2c};
//! use tvproc_mc44002::{Command, Error, Level, Mc44002};
//!
//! fn switch_on<B: I2c>(tv: &mut Mc44002<B>, delay: &mut impl DelayNs) -> Result<bool, Error<B::Error>> {
//!     tv.update(|s| s.set_contrast(Level::percent(40)))?;
//!     delay.delay_ms(2000); // The line oscillator calibrates.
//!     let scanning = tv.command(Command::StartDrive).is_ok() && {
//!         delay.delay_ms(500);
//!         tv.status().is_ok_and(|status| status.flyback_present())
//!     };
//!     if !scanning {
//!         tv.command(Command::StopDrive)?;
//!     }
//!     Ok(scanning)
//! }
//! ```
//!
//! # How we read the datasheet
//!
//! Nothing here has run on a real chip. In these places the datasheet is unclear or contradicts itself.
//! If we chose wrongly, write the register yourself with [`Registers::set_register`].
//!
//! | Point | The datasheet | We use |
//! |---|---|---|
//! | Defaults | It gives none, and all zeros would select IC test mode and enable the drive. | Its test conditions, with PAL, composite sync, auto countdown, and the drive off. |
//! | CALKILL | Table 4 says that 0 enables calibration; "Control Bits Setup" says 1. | Table 4. |
//! | H EN | It enables the drive, and a write to 00 starts the timebase. | After one start, H EN alone may resume the drive, so only a command sets it. |
//! | Peaking | The text lists P1, P2, P3; Table 3 runs P2, P1, P3. | Table 3. |
//! | Matrix | Table 1 has two columns called C. | The second is D. |
//! | Status bits | Table 5 numbers them by clock. | Clock 10 is D7 of the first byte, clock 19 D7 of the second. |
//! | PAL M and N | They need other crystals (Appendix A). | Those crystals must be on pin 32, because the line divider (NORM) is set by which pin is selected. |
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. The blocking
//!   methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![cfg_attr(not(test), no_std)]

mod chassis;
mod command;
pub mod part;
mod reverted;
mod rules;
mod settings;
mod standard;
mod status;
pub mod supervisor;
mod values;

pub use command::Command;
pub use settings::SettingsOf;
pub use status::Status;
pub use tvproc_core::{
    AcceptHazard, Board, Chip, Code, ColourStandard, Driver, Error, Field, Flags, Hazard, Level,
    Refused, Registers, Socket, Standard, Standards, SubAddress, Subcarrier, Switch, controls,
};
pub use values::*;

/// An MC44002 on the bus `I2C`. See [`Driver`] for its methods, and start with
/// [`update`](Driver::update).
pub type Mc44002<I2C> = tvproc_core::Driver<Settings, I2C>;
/// An MC44007 on the bus `I2C`.
pub type Mc44007<I2C> = tvproc_core::Driver<Mc44007Settings, I2C>;
/// Everything that an MC44002 can be told.
pub type Settings = SettingsOf<part::Mc44002>;
/// Everything that an MC44007 can be told.
pub type Mc44007Settings = SettingsOf<part::Mc44007>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
