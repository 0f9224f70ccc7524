//! AN5693K: sets the picture, and switches between PAL and NTSC as the signal does. It reads the
//! chip's colour-killer pin on GP6.
#![no_std]
#![no_main]

use defmt::{info, unwrap, warn};
use pico::{Board, Bus, now_ms, sleep_ms};
use tvproc_an5693k::search::{Search, Sense, Timing};
use tvproc_an5693k::{An5693k, ColourStandard, Level, Standard, pins};

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let (sda, scl) = (board.pins.gpio4, board.pins.gpio5);
    let bus = Bus::new(board.i2c0, sda, scl, &mut board.resets, &board.clocks);
    let mut killer = board.pins.gpio6.into_floating_input();

    let mut tv = An5693k::new(bus);
    tv.stage(|s| {
        s.set_contrast(Level::percent(70));
        s.set_brightness(Level::CENTER);
    });

    let standards = [Standard::Pal, Standard::Ntsc].into_iter().collect();
    let mut search = unwrap!(Search::new(standards, Standard::Pal, Timing::default()));
    let mut shown = None;
    loop {
        let Ok(colour_found) = pins::colour_found(&mut killer);
        let state = search.poll(now_ms(board.timer), Sense::new(colour_found));
        if shown.replace(state) != Some(state) {
            info!("{}", state);
        }
        // A failed write is tried again next time. The refresh rewrites one register, in case a
        // flash-over in the tube has corrupted it.
        let selected = tv.try_update(|s| s.set_standard(search.standard()));
        if let Err(error) = selected.and_then(|()| tv.refresh(1)) {
            warn!("{}", error);
        }
        sleep_ms(board.timer, 20);
    }
}
