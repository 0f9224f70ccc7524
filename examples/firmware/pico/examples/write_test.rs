//! A test of `Bus` for `cargo xtask emulate`, which needs writes longer than any driver's.
//!
//! It sends each line from the UART as one write to address 0x50, and prints the outcome. **Do not
//! run it on a real bus:** 0x50 is the EEPROM in which a set keeps its alignment.
#![no_std]
#![no_main]

use core::fmt::Write;

use embedded_hal::i2c::I2c;
use pico::{Board, Bus};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (pins, resets, clocks) = (board.pins, &mut board.resets, &board.clocks);
    let mut bus = Bus::new(board.i2c0, pins.gpio4, pins.gpio5, resets, clocks);
    let mut uart = pico::uart(board.uart0, pins.gpio0, pins.gpio1, 38_400, resets, clocks);

    let mut line = [0; 64];
    let mut length = 0;
    loop {
        let mut byte = [0];
        if uart.read_raw(&mut byte).is_err() {
            cortex_m::asm::wfe();
        } else if let [b'\r'] = byte {
            let _ = writeln!(uart, "{:?}", bus.write(0x50, &line[..length]));
            length = 0;
        } else {
            line[length] = byte[0];
            length += 1;
        }
    }
}
