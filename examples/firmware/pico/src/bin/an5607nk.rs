//! AN5607NK: shows a PAL picture, or a steady blue screen while a switch holds GP6 low.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use embedded_hal::digital::InputPin;
use pico::{Board, Bus, sleep_ms};
use tvproc_an5607nk::{An5607nk, Background, ColourStandard, Level, Standard, VerticalSync};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (sda, scl) = (board.pins.gpio4, board.pins.gpio5);
    let bus = Bus::new(board.i2c0, sda, scl, &mut board.resets, &board.clocks);
    let mut switch = board.pins.gpio6.into_pull_up_input();

    let mut tv = An5607nk::new(bus);
    tv.stage(|s| {
        unwrap!(s.set_standard(Standard::Pal));
        s.set_contrast(Level::percent(70));
    });
    info!("ground GP6 for a blue screen");

    loop {
        let (background, sync) = match switch.is_low() {
            Ok(true) => (Background::Blue, VerticalSync::FreeRunning),
            Ok(false) => (Background::Off, VerticalSync::Locked),
        };
        // Only a change is sent, and a failed write is tried again next time. The refresh rewrites
        // one register, in case a flash-over in the tube has corrupted it.
        let updated = tv.update(|s| {
            s.set_background(background);
            s.set_vertical_sync(sync);
        });
        if let Err(error) = updated.and_then(|()| tv.refresh(1)) {
            warn!("{}", error);
        }
        sleep_ms(board.timer, 20);
    }
}
