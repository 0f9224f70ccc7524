//! What both drivers know of the chip.

pub(crate) const ADDRESS: u8 = 0x45;

/// Sub-address 0, then every register.
pub(crate) const LOAD: [u8; 16] = [
    0, 0x40, 0x40, 0x80, 0x40, 0xA0, 0x80, 0x40, 0x80, 0x80, 0x80, 0x88, 1, 0x40, 0x40, 1,
];

/// Why a call failed.
pub enum Error<E> {
    OutOfRange,
    Bus(E),
}
