//! Changes what a television's own MCU tells its video processor.
//!
//! You cut the I²C bus at the chip and put a microcontroller between the two. The set keeps its
//! remote control, tuner and menus. On the way to the chip, [rules](Rule) can force an input, fix the
//! geometry or correct the white balance.
//!
//! ```text
//! set's MCU ── bus A ── [ target │ Bridge │ controller ] ── bus B ── video processor
//! ```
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
//! # What your firmware does
//!
//! A [`Bridge`] does no I/O and never waits. A *frame* is the bytes of one I²C write, after the address.
//!
//! - On bus A, answer at the chip's address. Give each frame to [`receive`](Bridge::receive), and
//!   answer each read from [`status`](Bridge::status).
//! - On bus B, call [`poll`](Bridge::poll) in a loop. With a controller of your own, use
//!   [`next`](Bridge::next) and [`finish`](Bridge::finish) instead.
//!
//! The chip is any that implements [`Registers`](tvproc_core::Registers). To choose it at run time,
//! use [`Bridge::for_table`].
//!
//! # What the chip gets
//!
//! The chip gets the MCU's frames, whole and in order. Only the bits of the rules' fields differ.
//!
//! The bridge also makes writes of its own, of one register each. It needs them when a rule is added
//! or a switch moves. It also needs one when a rule's field lies in two registers, and the MCU
//! writes only one of them.
//!
//! The bridge writes only registers that the MCU has written, so a rule may have to [wait for
//! some](Rule::waits_for). There is one exception, for a chip that comes from a
//! [description](tvproc_core::table::description): if a rule forces a whole register, the bridge
//! writes it anyway.
//!
//! The MCU's frames normally go first. The bridge's own writes go ahead of a frame in three cases:
//!
//! - A field lies in two registers, and the other order would pass through a harmful value.
//! - The frame turns the line drive on, and the chip lacks some of its values.
//! - The MCU has kept the bus busy for 32 transfers. The status is read in that turn too.
//!
//! # Failures
//!
//! A failed transfer is tried again at once. From the third failure on, it is tried every
//! millisecond. The MCU's frames wait in a queue meanwhile, so a chip that powers up late gets them.
//! A chip that was silent may have lost power, so all its registers are written again.
//!
//! A frame whose data the chip [refuses](Failure::Refused) three times is dropped. A full queue drops
//! its oldest frames. Both are [counted](Counts). The bridge's own writes make up for a dropped frame's
//! registers, but not for a command or an unknown sub-address.
//!
//! # The line drive
//!
//! The line (horizontal) drive makes the high voltage. These rules hold on a chip that
//! [declares one](tvproc_core::Guard::Drive), as the MC44002/7 does:
//!
//! - **A stop is never lost.** It waits for the transfer on the bus. It also waits for the MCU's
//!   earlier frames, as long as each goes through at its first attempt.
//! - **Only the MCU turns the drive on.** Its frame is sent once, and not at all if it has waited
//!   through a failure. The drive is then [held off](Bridge::is_holding_drive_off), as the MCU can
//!   see in the status.
//! - **The drive comes on only when the chip has all its values.** If the chip was silent or lost its
//!   drive, the bridge reloads it first.
//! - **The status is checked before a write that could resume the drive.** A flash-over can stop the
//!   drive, and the next write of its register would resume it. So the bridge writes that register
//!   only straight after a status that shows the drive running. For the MCU's frames, this holds once
//!   the bridge has seen every register, and then a start or a steadily running drive.
//! - Rules that would weaken the MCU's protection of the tube are [refused](Refusal).
//!
//! Nothing here has run on a real chip.
//!
//! # Features
//!
//! - `console` adds the `console` module, with commands for the console of `tvproc-service`.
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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
