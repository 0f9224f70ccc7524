//! MC44002: loads the chip and logs its flags, to prove the wiring.
//!
//! It never starts the horizontal drive, because nothing here protects the tube. The `chassis`
//! program does both.
#![no_std]
#![no_main]

use defmt::{info, warn};
use pico::{Board, Bus, sleep_ms};
use tvproc_mc44002::{Level, Mc44002};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (sda, scl) = (board.pins.gpio4, board.pins.gpio5);
    let bus = Bus::new(board.i2c0, sda, scl, &mut board.resets, &board.clocks);

    let mut tv = Mc44002::new(bus);
    tv.stage(|s| s.set_contrast(Level::percent(40)));

    loop {
        // The first flush loads the whole chip. Later ones send only what failed.
        match tv.flush().and_then(|()| tv.status()) {
            Ok(status) => info!(
                "signal: {}, PAL: {}, SECAM: {}",
                status.signal_present(),
                status.pal_identified(),
                status.secam_identified(),
            ),
            Err(error) => warn!("{}", error),
        }
        sleep_ms(board.timer, 500);
    }
}
