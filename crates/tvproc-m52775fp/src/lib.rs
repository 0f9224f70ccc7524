//! Driver for the Mitsubishi M52775FP, a one-chip NTSC television (IF, sound, video, chroma and
//! deflection) on I²C.
//!
//! With it you can:
//!
//! - set every field of the [register map](Settings#register-map), with its typed setter or by its name;
//! - use the [`controls`] that all our chips share.
//!
//! # The device
//!
//! It answers at 0x5D, at up to 100 kHz, and cannot be read. It needs a high level of 3.0 V or more.
//! It decodes NTSC at 3.58 MHz only. The default input is Y/C, so a tuner needs [`Input::Tv`].
//!
//! **Hazards:** [`service_mode`](Settings::service_mode) stops the vertical scan, and
//! [`horizontal_drive`](Settings::horizontal_drive) can stop the line output. Their setters take
//! [`AcceptHazard`].
//!
//! # Example
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use tvproc_m52775fp::{AudioInput, Error, Input, Level, M52775fp};
//!
//! fn watch_av<B: I2c>(i2c: B) -> Result<M52775fp<B>, Error<B::Error>> {
//!     let mut tv = M52775fp::new(i2c);
//!     tv.update(|s| {
//!         s.set_input(Input::External);
//!         s.set_audio_input(AudioInput::External);
//!         s.set_contrast(Level::percent(70));
//!     })?;
//!     Ok(tv)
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
//! | Direction | The map is headed "read", but gives a write address and no read format. | Write only. |
//! | Auto-increment | It is never mentioned. | One register a frame. |
//! | Sub-address 11 | It is not in the map. | It is never written. |
//! | Unassigned bits | The video tests set D6 of 10, which the map leaves out. | They are 0, unless you write the whole register. |
//! | Sub-addresses | The headings of the chroma tests disagree with the map. | The map in "I²C bus formats". |
//! | Defaults | The initial conditions differ from the test conditions. | The initial conditions; the others are [`Settings::TEST_CONDITIONS`]. |
//! | Luma delay | Codes 2 and 3 are both 420 ns, and the fine bit *removes* 50 ns. | As printed. |
//! | Tint, position, audio attenuator, AGC delay | No direction is given. | You set the code, and we promise no direction. |
//!
//! # Features
//!
//! - `async` adds an async version of each method that does I/O, such as `update_async`. The blocking
//!   methods stay.
//! - `defmt` implements `defmt::Format` for every public type.
#![no_std]

mod settings;

pub use settings::*;
pub use tvproc_core::{
    AcceptHazard, Board, Chip, Code, ColourStandard, Driver, Error, Field, Hazard, Level, Refused,
    Registers, Socket, Standard, Standards, SubAddress, Subcarrier, Switch, controls,
};

/// An M52775FP on the bus `I2C`. See [`Driver`] for its methods, and start with
/// [`update`](Driver::update).
pub type M52775fp<I2C> = tvproc_core::Driver<Settings, I2C>;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
