//! The Pico program with no driver. It writes to the bus itself, so that it links the bus's code.
#![no_std]
#![no_main]

use core::hint::black_box;

use embedded_hal::i2c::I2c;
use size_pico::{check, knob, pause, start};

#[rp2040_hal::entry]
fn main() -> ! {
    let (mut bus, timer) = start();
    loop {
        let frame = knob(timer).to_be_bytes();
        check(bus.write(0x45, black_box(&frame[..])));
        pause(timer);
    }
}
