//! The real `eeprom24x` driver, on a model of a 24C02.

use std::cell::Cell;

use eeprom24x::{Eeprom24x, SlaveAddr, Storage};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use tvproc_mc44002::Settings;
use tvproc_service::{RecordError, Save, Saved};

use crate::memory::{RECORD, sample};

/// Wraps within its 8-byte pages, and does not acknowledge for 5 ms after a write.
struct Chip24c02<'a> {
    bytes: [u8; 256],
    now_ms: &'a Cell<u32>,
    ready_ms: u32,
}

impl ErrorType for Chip24c02<'_> {
    type Error = ErrorKind;
}

impl I2c for Chip24c02<'_> {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if self.now_ms.get() < self.ready_ms {
            return Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
        }
        match operations {
            [Operation::Write([at]), Operation::Read(to)] => {
                to.copy_from_slice(&self.bytes[usize::from(*at)..][..to.len()]);
            }
            [Operation::Write([at, data @ ..])] => {
                for (at_next, byte) in (usize::from(*at)..).zip(data) {
                    self.bytes[usize::from(at & !7) + at_next % 8] = *byte;
                }
                self.ready_ms = self.now_ms.get() + 5;
            }
            _ => panic!("not a 24C02 transaction"),
        }
        Ok(())
    }
}

/// Lets time pass on the clock, or with none returns at once.
struct Delay<'a>(Option<&'a Cell<u32>>);

impl DelayNs for Delay<'_> {
    fn delay_ns(&mut self, ns: u32) {
        if let Some(now_ms) = self.0 {
            now_ms.set(now_ms.get() + ns / 1_000_000);
        }
    }
}

fn eeprom(
    now_ms: &Cell<u32>,
    waits: bool,
) -> impl embedded_storage::Storage<Error: core::fmt::Debug> {
    let chip = Chip24c02 {
        bytes: [0xFF; 256],
        now_ms,
        ready_ms: 0,
    };
    let driver = Eeprom24x::new_24x02(chip, SlaveAddr::default());
    Storage::new(driver, Delay(waits.then_some(now_ms)))
}

#[test]
fn a_blocking_save_works_with_the_drivers_delay() {
    let now_ms = Cell::new(0);
    let (mut eeprom, mut loaded) = (eeprom(&now_ms, true), Settings::default());
    RECORD.save(&mut eeprom, &sample::<Settings>(1)).unwrap();
    RECORD.load(&mut eeprom, &mut loaded).unwrap();
    assert_eq!(loaded, sample(1));
}

#[test]
fn a_step_a_field_needs_no_delay() {
    let now_ms = Cell::new(0);
    let (mut eeprom, mut loaded) = (eeprom(&now_ms, false), Settings::default());
    let mut save = RECORD.begin_save(&sample::<Settings>(1));
    let saved = (0..Save::MAX_STEPS).find_map(|_| {
        now_ms.set(now_ms.get() + 16);
        save.step(&mut eeprom).unwrap()
    });
    assert_eq!(saved, Some(Saved::Written));
    RECORD.load(&mut eeprom, &mut loaded).unwrap();
    assert_eq!(loaded, sample(1));

    let hurried = RECORD.save(&mut eeprom, &sample::<Settings>(2));
    assert!(matches!(hurried, Err(RecordError::Storage(_))));
}
