//! The adapter's image at its pins, with a set's MCU on one side and a USB host on the other.

#[cfg(unix)]
mod cable;
mod mcu;
mod pico;

#[cfg(unix)]
pub use cable::Cable;
pub use mcu::{Edge, Mcu};
pub use pico::Pico;
