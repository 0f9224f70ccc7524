//! Driver for the Panasonic AN5693K, a PAL/NTSC luminance, chroma and sync processor on I²C.
//!
//! With it you can:
//!
//! - set every field of the [register map](Settings#register-map), with its typed setter or by its name;
//! - use the [`controls`] that all our chips share;
//! - select a colour standard with [`ColourStandard`];
//! - set the red or the blue cut-off, which the chip splits into two ranges (*sections*), as
//!   [one control](Settings::set_cutoff_red);
//! - stream values into one register with [`DataRefresh`];
//! - read the status [`pins`], and find the standard with a [`search`].
//!
//! # The device
//!
//! It answers at 0x45, at up to 100 kHz, and cannot be read. Its power-on state is undefined, so the
//! first update loads all 15 registers. It needs a high level of 3.1 V or more.
//!
//! The AN5607NK has the same address, but other registers. Nothing on the bus tells the two apart.
//!
//! **Hazard:** [`service_mode`](Settings::service_mode) stops the vertical scan. The one line that is
//! left can burn the tube, so the setter takes [`AcceptHazard`].
//!
//! # Example
//!
//! ```
//! # use embedded_hal_mock::eh1::i2c::{Mock, Transaction as T};
//! use tvproc_an5693k::{An5693k, ColourStandard, Level, Standard};
//!
//! # let i2c = Mock::new(&[
//! #     T::write(0x45, vec![0, 0x40, 0x40, 0x80, 0x59, 0xa0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 1, 0x40, 0x40, 1]),
//! #     T::write(0x45, vec![0x00, 0xc0]),
//! #     T::write(0x45, vec![0x0e, 0x0c]),
//! # ]);
//! let mut tv = An5693k::new(i2c);
//! tv.update(|s| {
//!     s.set_contrast(Level::percent(70));
//!     s.set_brightness(Level::CENTER);
//! })?;
//! tv.try_update(|s| s.set_standard(Standard::Ntsc))?;
//! # tv.release().done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How we read the datasheet
//!
//! Nothing here has run on a real chip. In these places the datasheet is unclear or contradicts itself.
//! If we chose wrongly, write the register yourself with [`Registers::set_register`].
//!
//! | Point | The datasheet | We use |
//! |---|---|---|
//! | Crystal, 0E D0 | The map and the switch table say that 1 is 4.43 MHz; the text for pins 7 and 8 says 3.58. | 1 is 4.43 MHz. |
//! | 0E D2 | The map's label is garbled. | The switch table: 1 makes D3 choose the field rate. |
//! | Cut-off sections | They overlap by 27 to 37 codes (DAC reference data). | An overlap of 32. From 255 to 256, the level can therefore jump by up to 5 codes either way. |
//! | Register 05 | The map has the red cut-off there; the "Pedestal level 2" test calls it green. | The map. |
//! | External DACs 1 and 2 | The text has them rise with the code; the test limits have them fall. | You set the code, and we promise no voltage. |
//! | Fixed trap | 5.5 MHz in two places, 5.7 MHz in one. | We state no frequency. |
//! | Defaults | The map's initial conditions differ from the test conditions. | The map's; the others are [`Settings::TEST_CONDITIONS`]. |
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. The blocking
//!   methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

mod data_refresh;
pub mod pins;
mod settings;
mod standard;

pub use data_refresh::DataRefresh;
pub use settings::*;
pub use tvproc_core::{
    AcceptHazard, Board, Chip, Code, ColourStandard, Driver, Error, Field, FieldRate, Hazard,
    Level, Refused, Registers, Section, Socket, Standard, Standards, SubAddress, Subcarrier,
    Switch, controls, search,
};

/// An AN5693K on the bus `I2C`. See [`Driver`] for its methods, and start with
/// [`update`](Driver::update).
pub type An5693k<I2C> = tvproc_core::Driver<Settings, I2C>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
