//! A driver on the `device-driver` crate. The chip cannot be read, so `modify` reads a shadow.

use device_driver::{Block, FieldsetMetadata, RegisterInterface, RegisterInterfaceBase};
use embedded_hal::i2c::I2c;

use crate::chip::{ADDRESS, Error, LOAD};

device_driver::compile!(
    unstable_ddsl: "
        device Tv {
            default-byte-order: LE,
            register-address-type: u8,
            default-access: RW,

            register Colour {
                address: 0,
                fields: fieldset ColourFields { size-bytes: 1, field code 6:0 -> uint, field ntsc 7 -> bool }
            },
            register Tint {
                address: 1,
                fields: fieldset TintFields { size-bytes: 1, field code 6:0 -> uint, field secam 7 -> bool }
            },
            register Brightness {
                address: 2,
                fields: fieldset BrightnessFields { size-bytes: 1, field code 7:0 -> uint }
            },
            register Contrast {
                address: 3,
                fields: fieldset ContrastFields { size-bytes: 1, field code 6:0 -> uint, field service 7 -> bool }
            },
        }
    "
);

struct Shadow<B> {
    bytes: [u8; 16],
    bus: B,
}

impl<B: I2c> Shadow<B> {
    fn register(&mut self, sub_address: u8) -> Result<&mut u8, Error<B::Error>> {
        let register = self.bytes.get_mut(usize::from(sub_address) + 1);
        register.ok_or(Error::OutOfRange)
    }
}

impl<B: I2c> RegisterInterfaceBase for Shadow<B> {
    type Error = Error<B::Error>;
    type AddressType = u8;
}

impl<B: I2c> RegisterInterface for Shadow<B> {
    fn write_register(
        &mut self,
        at: u8,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), Self::Error> {
        *self.register(at)? = data[0];
        self.bus.write(ADDRESS, &[at, data[0]]).map_err(Error::Bus)
    }

    fn read_register(
        &mut self,
        at: u8,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), Self::Error> {
        data[0] = *self.register(at)?;
        Ok(())
    }
}

pub struct Generated<B>(Tv<Shadow<B>>);

impl<B: I2c> Generated<B> {
    pub const fn new(bus: B) -> Self {
        Self(Tv::new(Shadow { bytes: LOAD, bus }))
    }

    pub fn load(&mut self) -> Result<(), Error<B::Error>> {
        let Shadow { bytes, bus } = self.0.interface();
        bus.write(ADDRESS, bytes).map_err(Error::Bus)
    }

    /// Sets contrast, brightness, colour and tint, each to the next `code`.
    pub fn adjust(&mut self, mut code: impl FnMut() -> u8) -> Result<(), Error<B::Error>> {
        let contrast = checked(code(), 127)?;
        self.0.contrast().modify(|r| r.set_code(contrast))?;
        let brightness = checked(code(), 255)?;
        self.0.brightness().modify(|r| r.set_code(brightness))?;
        let colour = checked(code(), 127)?;
        self.0.colour().modify(|r| r.set_code(colour))?;
        let tint = checked(code(), 127)?;
        self.0.tint().modify(|r| r.set_code(tint))
    }
}

/// The generated setters would drop the high bits.
fn checked<E>(code: u8, max: u8) -> Result<u8, Error<E>> {
    (code <= max).then_some(code).ok_or(Error::OutOfRange)
}
