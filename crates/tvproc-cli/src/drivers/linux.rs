//! Linux's i2c-dev.

use std::io;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow, ensure};
use embedded_hal::i2c::Operation;
use linux_embedded_hal::I2cdev;
use linux_embedded_hal::i2cdev::core::{I2CMessage, I2CTransfer};
use linux_embedded_hal::i2cdev::linux::{LinuxI2CError, LinuxI2CMessage};

use super::control::Transfer;

/// Opens `path` and claims `address`, which puts nothing on the wire.
///
/// Frames go to the device inside [`I2cdev`], because its `I2c::transaction` discards the number of
/// messages transferred, and some adapters report a missing acknowledge in no other way.
pub(super) fn open(path: &Path, address: u8) -> Result<Transfer> {
    let name = path.display().to_string();
    let mut device = I2cdev::new(path)
        .and_then(|mut device| device.set_slave_address(address.into()).map(|()| device))
        .map_err(|error| opening(error, address))
        .with_context(|| name.clone())?;
    Ok(Box::new(move |address, operation| {
        let message = match operation {
            Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
            Operation::Read(bytes) => LinuxI2CMessage::read(bytes),
        };
        let count = (device.transfer(&mut [message]))
            .map_err(|error| transferring(error, address).context(name.clone()))?;
        ensure!(count == 1, "{name}: {}", no_acknowledge(address));
        Ok(())
    }))
}

fn opening(error: LinuxI2CError, address: u8) -> Error {
    let error = io::Error::from(error);
    match error.raw_os_error() {
        Some(libc::ENOENT | libc::ENODEV | libc::ENXIO) => anyhow!(
            "no such device; `modprobe i2c-dev` makes the adapters appear, and `i2cdetect -l` lists them"
        ),
        Some(libc::EACCES | libc::EPERM) => {
            anyhow!("permission denied; join the group that owns the device, usually i2c")
        }
        Some(libc::ENOTTY | libc::EISDIR) => anyhow!("this is not an I²C adapter"),
        Some(libc::EBUSY) => anyhow!("a kernel driver has claimed the address {address:#04x}"),
        _ => anyhow!("{error}"),
    }
}

fn transferring(error: LinuxI2CError, address: u8) -> Error {
    let error = io::Error::from(error);
    // Adapters disagree on the code for a missing acknowledge.
    let cause = match error.raw_os_error() {
        Some(libc::ENXIO | libc::EREMOTEIO | libc::EIO) => no_acknowledge(address),
        Some(libc::EAGAIN) => "another master is on the bus; disconnect the set's own MCU".into(),
        // The CP2112's driver has this one code for both.
        Some(libc::ETIMEDOUT) => {
            format!("the bus is stuck, or there is {}", no_acknowledge(address))
        }
        Some(libc::EBUSY) => "the bus is stuck; check its pull-ups".into(),
        Some(libc::EOPNOTSUPP) => "the adapter cannot do plain I²C transfers".into(),
        _ => "the transfer failed".into(),
    };
    // Only the text is kept. Otherwise `main` would take a USB adapter's EPIPE for a closed stdout.
    anyhow!("{cause}: {error}")
}

fn no_acknowledge(address: u8) -> String {
    format!("no acknowledge from {address:#04x}; check the chip's power, the wiring and the levels")
}
