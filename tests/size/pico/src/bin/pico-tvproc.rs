//! The Pico program with tvproc's AN5693K driver.
#![no_std]
#![no_main]

use size_pico::{check, knob, pause, start};
use tvproc_an5693k::{An5693k, Level};

#[rp2040_hal::entry]
fn main() -> ! {
    let (bus, timer) = start();
    let mut tv = An5693k::new(bus);
    check(tv.flush());
    loop {
        check(tv.update(|s| {
            s.set_contrast(Level::from_raw(knob(timer)));
            s.set_brightness(Level::from_raw(knob(timer)));
            s.set_colour(Level::from_raw(knob(timer)));
            s.set_tint(Level::from_raw(knob(timer)));
        }));
        pause(timer);
    }
}
