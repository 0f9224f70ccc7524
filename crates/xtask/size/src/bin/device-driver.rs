//! The AN5693K on the `device-driver` crate. The chip cannot be read, so `modify` reads a shadow.
#![no_std]
#![no_main]

use device_driver::{Block, FieldsetMetadata, RegisterInterface, RegisterInterfaceBase};
use embedded_hal::i2c::I2c;
use size::{Bus, BusError, input, program};

const ADDRESS: u8 = 0x45;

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

/// Sub-address 0, then every register.
struct Shadow([u8; 16]);

#[expect(dead_code, reason = "only the stub reads it")]
enum Error {
    OutOfRange,
    Bus(BusError),
}

impl Shadow {
    const DEFAULT: Self = Self([
        0, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 1, 0x40, 0x40, 1,
    ]);

    fn register(&mut self, sub_address: u8) -> Result<&mut u8, Error> {
        let register = self.0.get_mut(usize::from(sub_address) + 1);
        register.ok_or(Error::OutOfRange)
    }
}

impl RegisterInterfaceBase for Shadow {
    type Error = Error;
    type AddressType = u8;
}

impl RegisterInterface for Shadow {
    fn write_register(
        &mut self,
        at: u8,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), Error> {
        *self.register(at)? = data[0];
        Bus.write(ADDRESS, &[at, data[0]]).map_err(Error::Bus)
    }

    fn read_register(
        &mut self,
        at: u8,
        data: &mut [u8],
        _: &FieldsetMetadata,
    ) -> Result<(), Error> {
        data[0] = *self.register(at)?;
        Ok(())
    }
}

/// The generated setters would drop the high bits.
fn checked(max: u8) -> Result<u8, Error> {
    let code = input() as u8;
    (code <= max).then_some(code).ok_or(Error::OutOfRange)
}

fn scenario(tv: &mut Tv<Shadow>) -> Result<(), Error> {
    Bus.write(ADDRESS, &tv.interface().0).map_err(Error::Bus)?;
    let code = checked(127)?;
    tv.contrast().modify(|r| r.set_code(code))?;
    let code = checked(255)?;
    tv.brightness().modify(|r| r.set_code(code))?;
    let code = checked(127)?;
    tv.colour().modify(|r| r.set_code(code))?;
    let code = checked(127)?;
    tv.tint().modify(|r| r.set_code(code))
}

program!(keep: Tv<Shadow> = Tv::new(Shadow::DEFAULT); scenario);
