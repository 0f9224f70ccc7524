//! A controller on the MCU's bus, at 100 kHz.

use std::time::Duration;
use std::vec::Vec;

use super::world::World;
use crate::hardware::BusError;

const BIT: Duration = Duration::from_micros(10);

pub(super) fn write(world: &World, address: u8, bytes: &[u8]) -> Result<(), BusError> {
    frame(world, address << 1, || {
        let is_taken = bytes.iter().all(|&byte| send(world, byte));
        is_taken.then_some(()).ok_or(BusError::ByteRefused)
    })
}

pub(super) fn read(world: &World, address: u8, count: usize) -> Result<Vec<u8>, BusError> {
    frame(world, address << 1 | 1, || {
        let bytes = (1..=count).map(|number| receive(world, number == count));
        Ok(bytes.collect())
    })
}

/// Sends a start and the address byte, then `body` if that was acknowledged, and then a stop.
fn frame<T>(
    world: &World,
    first: u8,
    body: impl FnOnce() -> Result<T, BusError>,
) -> Result<T, BusError> {
    world.set_lines(true, false);
    world.set_lines(false, false);
    let outcome = if send(world, first) {
        body()
    } else {
        Err(BusError::AddressRefused)
    };
    for (scl, sda) in [(false, false), (true, false), (true, true)] {
        world.set_lines(scl, sda);
    }
    outcome
}

/// Returns whether the byte was acknowledged.
fn send(world: &World, byte: u8) -> bool {
    for bit in (0..8).rev() {
        clock(world, byte >> bit & 1 == 1);
    }
    !clock(world, true)
}

fn receive(world: &World, is_last: bool) -> u8 {
    let byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(clock(world, true)));
    clock(world, is_last);
    byte
}

/// Sends one bit, and returns the level that SDA had.
fn clock(world: &World, sda: bool) -> bool {
    world.set_lines(false, sda);
    let seen = world.set_lines(true, sda);
    world.bus.clock().advance(BIT);
    world.set_lines(false, sda);
    seen
}
