//! Driver for the NEC µPC1830, a PAL/NTSC decoder and RGB matrix that is controlled by DC voltages.
//!
//! With it you can:
//!
//! - drive any of the eight control [`Pin`]s from PWM, GPIOs or DACs ([`voltage`]), or declare
//!   that it is strapped to a fixed voltage;
//! - use the contrast, colour and tint [`controls`] that all our chips share;
//! - select a colour standard with [`ColourStandard`];
//! - read the colour killer's pin ([`pins`]), and find the standard with a [`search`].
//!
//! # The device
//!
//! Four pins are switches, and their thresholds vary from part to part. The driver keeps each one at
//! least 200 mV clear of any voltage that parts disagree on. It never drives a pin above Vcc. If the
//! wiring cannot give what a setting needs, the edit is refused before any pin moves.
//!
//! | Pin | Setting | Aimed at | Accepted |
//! |---|---|---|---|
//! | 6, 41 | 50 Hz, 4.43 MHz | 0 V | up to 2.0 V |
//! | 6, 41 | 60 Hz, 3.58 MHz | 4.3 V | from 3.0 V |
//! | 42 | PAL | 0 V | up to 1.17 V |
//! | 42 | NTSC | 2.5 V | 2.17 to 2.83 V: neither a 3.3 V nor a 5 V logic high |
//! | 42 | NTSC with the PAL matrix | 4.3 V | from 3.83 V |
//! | 34 | Composite | 4.3 V | from 3.9 V |
//! | 34 | Y/C | released | released only: it is also the chroma input |
//! | 20, 21, 37, 38 | Code *n* | *n* × 20 mV, or Vcc if lower | within the output's span and 100 mV |
//!
//! An output that spans less than Vcc reaches only part of a control. On a 3.3 V PWM, contrast and
//! colour end at 66 % and tint at 82 %. A level or a step beyond that is refused, and changes nothing.
//!
//! # Example
//!
//! ```
//! # use embedded_hal_mock::eh1::digital;
//! use tvproc_upc1830::voltage::{Gpio, Pwm, Strap};
//! use tvproc_upc1830::{ColourStandard, Level, Pin, Pins, Standard, Upc1830};
//!
//! # struct Channel;
//! # impl embedded_hal::pwm::ErrorType for Channel { type Error = core::convert::Infallible; }
//! # impl embedded_hal::pwm::SetDutyCycle for Channel {
//! #     fn max_duty_cycle(&self) -> u16 { 1000 }
//! #     fn set_duty_cycle(&mut self, _: u16) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # let (pwm_a, pwm_b) = (Channel, Channel);
//! # let mut mock = digital::Mock::new(&[digital::Transaction::set(digital::State::Low), digital::Transaction::set(digital::State::High)]);
//! # let gpio = mock.clone();
//! let pins = Pins::new(5000)
//!     .with(Pin::Contrast, Pwm::new(pwm_a, 3300))
//!     .with(Pin::Mode, Pwm::new(pwm_b, 3300))
//!     .with(Pin::FieldRate, Gpio::new(gpio, 3300))
//!     .with(Pin::Crystal, Strap::at(0));
//! let mut tv = Upc1830::new(pins);
//! tv.update(|s| s.set_contrast(Level::percent(60)))?;
//! tv.try_update(|s| s.set_standard(Standard::Ntsc443))?;
//!
//! let refused = tv.try_update(|s| s.set_standard(Standard::Ntsc)).unwrap_err();
//! assert_eq!(refused.to_string(), "pin 41 needs 4300 mV, but its wiring gives 0 mV");
//! # mock.done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How we read the datasheet
//!
//! Nothing here has run on a real chip. In these places the datasheet is unclear or incomplete.
//!
//! | Point | The datasheet | We use |
//! |---|---|---|
//! | Control curves | Figures 5-1 to 5-5 are lost from our copy. | Every control rises with its voltage, from 0 to 5 V. |
//! | Tint | It is tested at 0, 2 and 4 V: ±35° guaranteed, ±45° in the text. | A straight line through ±45°, so degrees are approximate. |
//! | Pin 34 | Table 5-1 switches at 3.7 V; the limits allow 3.1 to 3.7 V. | The limits. |
//! | Defaults | Only tint and subcolour have one, 2 V. | 2.5 V for contrast and colour; PAL; composite. |
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. The blocking
//!   methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

mod driver;
mod error;
mod levels;
pub mod pins;
mod settings;
pub mod wiring;

pub use driver::Upc1830;
pub use error::Error;
pub use levels::Pin;
pub use settings::*;
pub use tvproc_core::{
    AcceptHazard, Board, Chip, Code, ColourStandard, Field, FieldRate, Hazard, Level, Refused,
    Socket, Standard, Standards, Subcarrier, controls, search, voltage,
};
pub use wiring::Pins;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
