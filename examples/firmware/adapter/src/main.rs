//! One Pico image that listens to a set's I²C bus, bridges it, or drives its video processor.
//!
//! `docs/reference/adapter.md` is the manual. What the adapter does is in the crate
//! `tvproc-adapter`. This program gives that crate the Pico's pins, PIO, interrupts, USB and flash.
//! None of it has run on a real board.
#![no_std]
#![no_main]

mod board;
mod boot;
mod controller;
mod flash;
mod interrupts;
mod pins;
mod ports;
mod tap;
mod time;
mod voltages;
mod watchdog;
mod xip;

use tvproc_adapter::Adapter;
use tvproc_adapter::hardware::{Board, Wiring};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut flash = flash::PicoFlash;
    let adapter = Adapter::new(&mut flash, &tap::TAP);
    let mut parts = board::Parts::take();
    adapter.run(Board {
        wiring: Wiring {
            platform: &interrupts::Pico,
            controller: parts.controller,
            voltages: parts.voltages,
            pins: &mut parts.pins,
        },
        usb: &mut parts.usb,
        uart: &mut parts.uart,
        watchdog: &mut parts.watchdog,
    })
}
