//! The Pico program with the bare AN5693K driver.
#![no_std]
#![no_main]

use baselines::Bare;
use size_pico::{check, knob, pause, start};

#[rp2040_hal::entry]
fn main() -> ! {
    let (bus, timer) = start();
    let mut tv = Bare::new(bus);
    check(tv.load());
    loop {
        check(tv.adjust(|| knob(timer) as u8));
        pause(timer);
    }
}
