//! The least AN5693K driver: a range check, one frame a change, and no retry.
#![no_std]
#![no_main]

use embedded_hal::i2c::I2c;
use size::{Bus, BusError, input, program};

const ADDRESS: u8 = 0x45;

/// Sub-address 0, then every register.
struct Bare([u8; 16]);

#[expect(dead_code, reason = "only the stub reads it")]
enum Error {
    OutOfRange,
    Bus(BusError),
}

impl Bare {
    const DEFAULT: Self = Self([
        0, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 1, 0x40, 0x40, 1,
    ]);

    fn load(&self) -> Result<(), Error> {
        Bus.write(ADDRESS, &self.0).map_err(Error::Bus)
    }

    fn set(&mut self, sub_address: u8, max: u8, code: u8) -> Result<(), Error> {
        let register = self.0.get_mut(usize::from(sub_address) + 1);
        let register = register.filter(|_| code <= max).ok_or(Error::OutOfRange)?;
        *register = *register & !max | code;
        let frame = [sub_address, *register];
        Bus.write(ADDRESS, &frame).map_err(Error::Bus)
    }
}

fn scenario(tv: &mut Bare) -> Result<(), Error> {
    tv.load()?;
    tv.set(3, 127, input() as u8)?;
    tv.set(2, 255, input() as u8)?;
    tv.set(0, 127, input() as u8)?;
    tv.set(1, 127, input() as u8)
}

program!(keep: Bare = Bare::DEFAULT; scenario);
