//! The Pico program with the AN5693K driver on the `device-driver` crate.
#![no_std]
#![no_main]

use baselines::Generated;
use size_pico::{check, knob, pause, start};

#[rp2040_hal::entry]
fn main() -> ! {
    let (bus, timer) = start();
    let mut tv = Generated::new(bus);
    check(tv.load());
    loop {
        check(tv.adjust(|| knob(timer) as u8));
        pause(timer);
    }
}
