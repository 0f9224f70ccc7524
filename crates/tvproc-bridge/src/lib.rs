//! Changes what a television's own MCU tells its video processor.
//!
//! Cut the I²C bus at the chip and put a microcontroller between the two. The set keeps its remote
//! control, tuner and menus, and [rules](Rule) force an input, fix the geometry or correct the white
//! balance on the way. It serves any chip that implements [`Registers`](tvproc_core::Registers).
//!
//! ```text
//! set's MCU ── bus A ── [ target │ Bridge │ controller ] ── bus B ── video processor
//! ```
//!
//! A [`Bridge`] does no I/O and never waits. The firmware answers at the chip's address on bus A: it
//! gives each write to [`receive`](Bridge::receive), and answers each read from
//! [`status`](Bridge::status). On bus B it calls [`poll`](Bridge::poll), or [`next`](Bridge::next) and
//! [`finish`](Bridge::finish) with a controller of its own.
//!
//! ```
//! # use embedded_hal_mock::eh1::i2c::{Mock, Transaction as T};
//! use tvproc_bridge::{Bridge, Condition, Rule, SwitchInput};
//! use tvproc_m52775fp::{Input, Settings};
//!
//! # let writes = [[0x09, 0x40], [0x06, 0x0a], [0x06, 0x02]];
//! # let (mut bus_b, now) = (Mock::new(&writes.map(|it| T::write(0x5d, it.to_vec()))), 0);
//! let mut bridge = Bridge::<Settings>::new();
//! let s_video = Condition::closed(SwitchInput::One);
//! bridge.add(Rule::force(Settings::INPUT_FIELD, Input::Yc).when(s_video))?;
//! bridge.add(Rule::parse("offset horizontal_position -2")?)?;
//!
//! bridge.receive(&[0x09, 0x50]); // The MCU sets the position to 10, and the chip gets 8.
//! bridge.receive(&[0x06, 0x0a]); // It selects the tuner.
//! while bridge.poll(&mut bus_b, now).unwrap_or(false) {}
//!
//! bridge.set_switch(SwitchInput::One, true);
//! while bridge.poll(&mut bus_b, now).unwrap_or(false) {}
//! assert_eq!(bridge.mcu().settings().input(), Input::Tv);
//! assert_eq!(bridge.chip().settings().input(), Input::Yc);
//! # bus_b.done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What the chip gets
//!
//! - **The MCU's frames**, whole and in order, with only the bits of the rules' fields changed.
//! - **The bridge's own writes**, of one register each, when no frame is waiting: for a new rule, a
//!   moved switch, or the rest of a field that a frame holds only part of. It writes only registers
//!   that the MCU has written. A rule that needs others [waits for them](Rule::waits_for).
//! - They go ahead of a frame only so that a cut-off that crosses sections is never brighter than both
//!   ends, so that a drive starts with all its values, or when the bus has been busy for 32
//!   transfers. The status is read in that turn too.
//!
//! # Failures
//!
//! A failed transfer is tried again at once, and from the third failure on every millisecond. The
//! MCU's frames wait in the queue meanwhile, so a chip that powers up late gets them. As it may have
//! lost power, every other register is then written again too. A frame whose data the chip
//! [refuses](Failure::Refused) three times is dropped, and a full queue drops its oldest frames. Both
//! are [counted](Counts), and the bridge's own writes make up for their registers. Only their
//! commands and unknown sub-addresses are lost.
//!
//! # The line drive
//!
//! On a chip that declares a [drive](tvproc_core::Guard::Drive), as the MC44002/7 does:
//!
//! - **A stop is never lost.** It waits for the transfer on the bus, and for the MCU's earlier frames
//!   as long as they go through at the first attempt. Otherwise it goes first, until acknowledged.
//! - **Only the MCU starts it.** A frame that starts the drive, or has it on, is sent once, and not
//!   at all if it has waited through a failure. If that leaves the drive off, it is
//!   [held off](Bridge::is_holding_drive_off), the one way in which the chip can end unlike the MCU.
//!   The MCU sees so in the status.
//! - **The bridge never resumes it.** Its own write of that register has the drive on only straight
//!   after a status in which the drive runs.
//! - Rules that would weaken the MCU's protection are [refused](Refusal).
//!
//! Nothing here has run on a real chip.
//!
//! # Features
//!
//! - `console` adds the `console` module: commands for the console of `tvproc-service`.
//! - `async` adds `Bridge::poll_async`, on `embedded-hal-async`.
//! - `defmt` implements `defmt::Format` for every public type.
#![cfg_attr(not(test), no_std)]

mod bridge;
mod chip_side;
mod condition;
#[cfg(feature = "console")]
pub mod console;
mod display;
mod drive;
mod forward;
mod frame_plan;
mod link;
mod mcu_side;
mod memory;
#[cfg(test)]
mod model_check;
mod order;
mod parse;
mod parse_error;
mod peak;
mod queue;
mod refusal;
mod register;
mod rule;
mod rules;
mod status;
mod stored;
pub mod syntax;
mod transfer;
mod transport;
mod view;

pub use bridge::Bridge;
pub use condition::{Condition, SwitchInput};
pub use parse_error::ParseError;
pub use refusal::{MAX_RULES, Refusal};
pub use rule::Rule;
pub use rules::Rules;
pub use stored::{LoadError, STORED_BYTES, StoreError};
pub use syntax::ACTIONS;
pub use transfer::{Counts, Failure, Transfer};
pub use view::View;
