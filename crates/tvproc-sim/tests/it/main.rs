//! The models against literal bytes and voltages from the datasheets.

mod an;
mod bus;
mod m52775fp;
mod mc44002;
mod mc44002_audit;
mod upc1830;

use std::time::Duration;

use embedded_hal::digital::InputPin;
use tvproc_sim::{Bus, StatusPin};

fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn high(mut pin: StatusPin) -> bool {
    let high = pin.is_high().unwrap();
    assert_eq!(pin.is_low(), Ok(!high));
    high
}

fn write(bus: &Bus, address: u8, bytes: &[u8]) {
    embedded_hal::i2c::I2c::write(&mut bus.clone(), address, bytes).unwrap();
}

fn log(bus: &Bus) -> Vec<String> {
    bus.take_log().iter().map(ToString::to_string).collect()
}
