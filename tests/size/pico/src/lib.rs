//! One Pico program, on the examples' board support, to which each binary adds another driver.
//!
//! It loads an AN5693K, then sets four controls fifty times a second. The method is in `docs/reference/size.md`.
#![no_std]

use pico::{Board, Bus, now_ms, sleep_ms};
use rp2040_hal::Timer;

pub fn start() -> (Bus, Timer) {
    let mut board = Board::take();
    let (sda, scl) = (board.pins.gpio4, board.pins.gpio5);
    let bus = Bus::new(board.i2c0, sda, scl, &mut board.resets, &board.clocks);
    (bus, board.timer)
}

/// A value that only the hardware knows.
pub fn knob(timer: Timer) -> u16 {
    now_ms(timer) as u16
}

pub fn check<E>(result: Result<(), E>) {
    if result.is_err() {
        defmt::warn!("the chip has not got its settings");
    }
}

pub fn pause(timer: Timer) {
    sleep_ms(timer, 20);
}
