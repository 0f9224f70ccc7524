//! M52775FP: selects the AV input, and fades the picture in.
#![no_std]
#![no_main]

use defmt::{info, warn};
use pico::{Board, Bus, sleep_ms};
use tvproc_m52775fp::{AudioInput, Input, Level, M52775fp};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (sda, scl) = (board.pins.gpio4, board.pins.gpio5);
    let bus = Bus::new(board.i2c0, sda, scl, &mut board.resets, &board.clocks);

    let mut tv = M52775fp::new(bus);
    tv.stage(|s| {
        s.set_input(Input::External);
        s.set_audio_input(AudioInput::External);
    });

    for percent in 0..=70 {
        // The first update loads the whole chip. A failed write is tried again by the next.
        if let Err(error) = tv.update(|s| s.set_contrast(Level::percent(percent))) {
            warn!("{}", error);
        }
        sleep_ms(board.timer, 10);
    }
    info!("faded in");

    loop {
        // Rewrite the registers in turn, since a flash-over in the tube can corrupt them unnoticed.
        if let Err(error) = tv.refresh(1) {
            warn!("{}", error);
        }
        sleep_ms(board.timer, 20);
    }
}
