//! Times a million MC44002 fields, each with a status read and a write.
//!
//! `cargo bench -p tvproc-sim --profile dev` measures the build that tests use.

use std::time::Instant;

use embedded_hal::i2c::I2c;
use tvproc_sim::{Bus, Error, Mc44002, Signal, Standard};

/// Registers 77–88, set for PAL.
const LOAD: [u8; 18] = [
    0xD3, 0xA0, 0xC0, 0x20, 0x20, 0x20, 0xE0, 0xE0, 0x08, 0x20, 0x60, 0xA0, 0x20, 0xA0, 0xA0, 0xA0,
    0x20, 0xA0,
];

fn main() -> Result<(), Error> {
    let mut bus = Bus::new();
    bus.set_logging(false);
    let chip = Mc44002::new(&bus, 0);
    chip.set_signal(Signal::Colour(Standard::Pal));
    for (sub_address, value) in (0x77..).zip(LOAD) {
        bus.write(0x44, &[sub_address, value])?;
    }
    bus.write(0x44, &[0x00, 0x00])?;

    let start = Instant::now();
    let mut status = [0; 2];
    for _ in 0..1_000_000 {
        chip.next_field();
        bus.read(0x44, &mut status)?;
        bus.write(0x44, &[0x85, 0xA0])?;
    }
    println!("1,000,000 fields in {:.2?}", start.elapsed());
    assert_eq!((status, chip.violations()), ([0xC4, 0x2C], vec![]));
    Ok(())
}
