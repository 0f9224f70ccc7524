//! A 24C02: 256 bytes in pages of 8, which ignores the bus while it writes one.

use std::time::Duration;

use crate::ms;

pub const ADDRESS: u8 = 0x50;
const WRITE_CYCLE: Duration = ms(5);

pub struct Eeprom {
    pub bytes: [u8; 256],
    pub pages_written: usize,
    pointer: u8,
    busy_until: Duration,
}

impl Eeprom {
    pub const BLANK: Self = Self {
        bytes: [0xFF; 256],
        pages_written: 0,
        pointer: 0,
        busy_until: Duration::ZERO,
    };

    pub fn answers(&self, now: Duration) -> bool {
        now >= self.busy_until
    }

    /// Takes a write frame that ended at `now`. Its data wraps round within the page.
    pub fn write(&mut self, now: Duration, frame: &[u8]) {
        let [address, data @ ..] = frame else { return };
        self.pointer = *address;
        for &byte in data {
            self.bytes[usize::from(self.pointer)] = byte;
            self.pointer = self.pointer & !7 | self.pointer.wrapping_add(1) & 7;
        }
        if !data.is_empty() {
            self.busy_until = now + WRITE_CYCLE;
            self.pages_written += 1;
        }
    }

    pub fn read(&mut self) -> u8 {
        let byte = self.bytes[usize::from(self.pointer)];
        self.pointer = self.pointer.wrapping_add(1);
        byte
    }
}
