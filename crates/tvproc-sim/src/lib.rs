//! Models of five CRT video processors behind the `embedded-hal` traits, for testing firmware on
//! the host.
//!
//! - Put [`An5693k`], [`An5607nk`], [`M52775fp`] and [`Mc44002`] models on a [`Bus`], and hand a
//!   clone of the bus to blocking or async firmware. The [`Upc1830`] takes pin voltages instead.
//! - Check the [`Frame`]s sent, the raw registers, each model's decoded state, and the
//!   [`Violation`]s of a datasheet's rules.
//! - Feed a model a [`Signal`], advance the [`Clock`], and read its status pins or flags.
//! - Inject a bus [`Fault`], [corrupt](Chip::corrupt) a register or [cut](Chip::power_off) the power.
//!
//! A clone of a bus or a model is cheap, and shares its state with the original. So a test keeps one
//! while a driver owns another. Nothing depends on real time, and the same seed gives the same run.
//!
//! The models are written from the datasheets and share nothing with the tvproc drivers. **None has
//! been compared with a real chip.** Each model's page says what is assumed.
//!
//! # Example
//!
//! ```
//! use embedded_hal::{digital::InputPin, i2c::I2c};
//! use tvproc_sim::{An5693k, Bus, Fault, SETTLING_TIME, Signal, Standard};
//!
//! let bus = Bus::new();
//! let chip = An5693k::new(&bus, 1); // the seed of its power-on state
//! chip.set_signal(Signal::Colour(Standard::Pal));
//!
//! // The firmware: select PAL and the 4.43 MHz crystal.
//! let mut i2c = bus.clone();
//! i2c.write(0x45, &[0x00, 0x40, 0x40])?;
//! i2c.write(0x45, &[0x0E, 0x01])?;
//! assert_eq!(bus.take_log()[1].to_string(), "w2@0x45 0x0e 0x01");
//!
//! bus.clock().advance(SETTLING_TIME);
//! assert!(chip.killer_pin().is_high()?);
//!
//! // Refuse the second data byte of a burst: the first is already latched.
//! bus.inject(Fault::RefuseByte(3));
//! assert!(i2c.write(0x45, &[0x02, 0x90, 0x50]).is_err());
//! assert_eq!(chip.state().brightness, 0x90);
//! assert!(!chip.written().contains(&0x03));
//! assert_eq!(bus.violations(), []);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod an5607nk;
pub mod an5693k;
pub mod m52775fp;
pub mod mc44002;
pub mod upc1830;

mod bus;
mod chip;
mod clock;
mod control_pin;
mod cutoff;
mod device;
mod error;
mod fault;
mod frame;
mod hazard;
mod lock;
mod pin;
mod receiver;
mod signal;
mod summary;
mod target;
mod violation;

pub use an5607nk::An5607nk;
pub use an5693k::An5693k;
pub use bus::Bus;
pub use chip::{Chip, Model};
pub use clock::Clock;
pub use error::Error;
pub use fault::Fault;
pub use frame::{Direction, Frame, Outcome};
pub use hazard::Hazard;
pub use m52775fp::M52775fp;
pub use mc44002::Mc44002;
pub use pin::StatusPin;
pub use receiver::SETTLING_TIME;
pub use signal::{Crystal, Decoder, FieldRate, Signal, Standard};
pub use upc1830::Upc1830;
pub use violation::Violation;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
