//! The smallest useful driver, written by hand.

use embedded_hal::i2c::I2c;

use crate::chip::{ADDRESS, Error, LOAD};

pub struct Bare<B> {
    shadow: [u8; 16],
    bus: B,
}

impl<B: I2c> Bare<B> {
    pub const fn new(bus: B) -> Self {
        Self { shadow: LOAD, bus }
    }

    pub fn load(&mut self) -> Result<(), Error<B::Error>> {
        self.bus.write(ADDRESS, &self.shadow).map_err(Error::Bus)
    }

    /// Sets contrast, brightness, colour and tint, each to the next `code`.
    pub fn adjust(&mut self, mut code: impl FnMut() -> u8) -> Result<(), Error<B::Error>> {
        self.set(3, 127, code())?;
        self.set(2, 255, code())?;
        self.set(0, 127, code())?;
        self.set(1, 127, code())
    }

    fn set(&mut self, sub_address: u8, max: u8, code: u8) -> Result<(), Error<B::Error>> {
        let register = self.shadow.get_mut(usize::from(sub_address) + 1);
        let register = register.filter(|_| code <= max).ok_or(Error::OutOfRange)?;
        *register = *register & !max | code;
        let frame = [sub_address, *register];
        self.bus.write(ADDRESS, &frame).map_err(Error::Bus)
    }
}
