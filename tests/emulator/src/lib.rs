//! Runs the project's firmware in an emulator, with the models of `tvproc-sim` on its bus.
//!
//! A test boots a [`Program`] on a [`Board`], whose [`Wire`] leads to a chip's model. The emulator
//! counts the core's cycles and the bus's clocks. It has no boot ROM and no analogue effects.
//! So it proves logic and order, but timing only to a first approximation.

pub mod adapter;
mod board;
pub mod eeprom;
mod emulator;
mod program;
mod television;
mod wire;

use std::time::Duration;

pub use board::{Board, CHARACTER, Hold};
pub use emulator::Emulator;
pub use program::Program;
pub use television::Television;
pub use wire::{Frame, Levels, Wire};

pub const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}
