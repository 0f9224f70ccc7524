//! What the Pico adapter does, apart from its hardware.
//!
//! The adapter listens to a television's I²C bus, bridges it, or drives the video processor in place
//! of a dead MCU. `docs/reference/adapter.md` is its manual. The firmware in
//! `examples/firmware/adapter` implements the traits in [`hardware`] and calls [`Adapter::run`].
//! With the feature `mock`, the module `mock` does the same for tests on the host.
//!
//! This crate is not published, and its API may change. What users rely on is the console and the
//! format of the flash.
//!
//! The work runs at three priorities:
//!
//! | Priority | Work | Modules |
//! |---|---|---|
//! | The non-maskable interrupt | Each bit on the MCU's bus | [`tap`], `target`, `frames` |
//! | Other interrupts | Sending frames on the chip's bus | `forwarder`, `selftest::exchange` |
//! | The main loop | The consoles, the listen stream, `drive` and saving | `session` and the rest |
//!
//! The first two go on during a save, when the Pico cannot read its flash. So their code must be in
//! RAM. The firmware's `memory.x` names the modules that may stay in flash.
#![no_std]

#[cfg(feature = "mock")]
extern crate std;

pub mod hardware;
#[cfg(feature = "mock")]
pub mod mock;
pub mod tap;

mod adapter;
mod bridging;
mod chips;
mod choices;
mod crystals;
mod description;
mod device;
mod drive;
mod forwarder;
mod frames;
mod host;
mod record;
mod selftest;
mod session;
mod settings;
mod store;
mod stream;
mod target;
mod terminals;

pub use adapter::Adapter;
