//! Driver for the Panasonic AN5607NK, a PAL/NTSC video, chroma and deflection processor on I²C.
//!
//! With it you can:
//!
//! - set every field of the [register map](Settings#register-map), with its typed setter or by its name;
//! - use the [`controls`] that all our chips share;
//! - select a colour standard with [`ColourStandard`];
//! - set a cut-off, which the chip splits into two ranges (*sections*), as
//!   [one control](Settings::set_cutoff_red);
//! - fill the screen with a [`Background`] colour;
//! - read the colour killer's pin ([`pins`]), and find the standard with a [`search`].
//!
//! <div class="warning">
//!
//! **The layout of register 0B is inferred.** Our copy of the datasheet has lost its columns. If we
//! are wrong, selecting a standard or a background could remove the blanking. Compare it with a
//! capture of the set's own MCU first.
//!
//! </div>
//!
//! # The device
//!
//! It answers at 0x45, at up to 100 kHz, and cannot be read. It needs a high level of 4.0 V or more,
//! so a 3.3 V MCU needs a level shifter.
//!
//! The AN5693K has the same address, but other registers. Nothing on the bus tells the two apart.
//!
//! **Hazard:** without [`blanking`](Settings::blanking) the beam draws during flyback, so its setter
//! takes [`AcceptHazard`].
//!
//! # Example
//!
//! ```
//! # use embedded_hal_mock::eh1::i2c::{Mock, Transaction as T};
//! use tvproc_an5607nk::{An5607nk, Background, Level, VerticalSync};
//!
//! # let i2c = Mock::new(&[
//! #     T::write(0x45, vec![0, 0x41, 0x41, 0x81, 0x59, 0x41, 0x81, 0x81, 0x81, 0x81, 0x81, 8, 1]),
//! #     T::write(0x45, vec![0x0b, 0x0d]),
//! # ]);
//! let mut tv = An5607nk::new(i2c);
//! tv.update(|s| s.set_contrast(Level::percent(70)))?;
//!
//! // No signal: show a steady blue screen.
//! tv.update(|s| {
//!     s.set_background(Background::Blue);
//!     s.set_vertical_sync(VerticalSync::FreeRunning);
//! })?;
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
//! | Register 0B | The map keeps only G at D4 and B at D3. | The order of the table in "I²C Bus Protocol (2)", from D0 up. |
//! | Section bits, 0A D4 to D6 | They are listed with "R, G, B". | That order. |
//! | Cut-off sections | One spans 1.3 V, and the switch adds about 0.95 V. | The high one starts at code 186. Parts vary, so the level jumps a little between 255 and 256. |
//! | Tint | The centre is measured at 0x37; the power-on code is 0x41. | 0x41 as the default; see [`Settings::TINT_CENTER`]. |
//! | FUZZY | It is named, not explained. | A plain switch. |
//! | SECAM | An AN5636K switches it through pin 47. | It cannot be selected over the bus: select PAL. |
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. The blocking
//!   methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

pub mod pins;
mod settings;
mod standard;

pub use settings::*;
pub use tvproc_core::{
    AcceptHazard, Board, Chip, Code, ColourStandard, Driver, Error, Field, FieldRate, Hazard,
    Level, Refused, Registers, Section, Socket, Standard, Standards, SubAddress, Subcarrier,
    Switch, controls, search,
};

/// An AN5607NK on the bus `I2C`. See [`Driver`] for its methods, and start with
/// [`update`](Driver::update).
pub type An5607nk<I2C> = tvproc_core::Driver<Settings, I2C>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
