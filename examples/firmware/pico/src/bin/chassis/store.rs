//! The settings in a 24C02, saved one page at a time.

use eeprom24x::{Eeprom24x, SlaveAddr, Storage, addr_size, page_size, unique_serial};
use embedded_hal::delay::DelayNs;
use embedded_hal_bus::i2c::RefCellDevice;
use pico::{Bus, BusError};
use rp2040_hal::fugit::MicrosDurationU64;
use rp2040_hal::timer::{Instant, Timer};
use tvproc_mc44002::Settings;
use tvproc_service::{Record, RecordError, Save, Saved};

const RECORD: Record = Record::at(0);

/// How long a 24C02 does not acknowledge after a write: 5 ms, or 10 ms on old parts.
const WRITE_CYCLE: MicrosDurationU64 = MicrosDurationU64::millis(10);

pub type Error = RecordError<eeprom24x::Error<BusError>>;

/// A delay that returns at once. `eeprom24x` would otherwise block the loop for the write cycle
/// after every page. [`Store::step`] leaves that time between its steps instead.
struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}

type Eeprom<I2C> = Storage<I2C, page_size::B8, addr_size::OneByte, unique_serial::No, NoDelay>;

pub struct Store<'bus> {
    eeprom: Eeprom<RefCellDevice<'bus, Bus>>,
    timer: Timer,
    last_step: Instant,
    save: Option<Save>,
    outcome: Option<Result<Saved, Error>>,
}

impl<'bus> Store<'bus> {
    pub fn new(bus: RefCellDevice<'bus, Bus>, timer: Timer) -> Self {
        Self {
            eeprom: Storage::new(Eeprom24x::new_24x02(bus, SlaveAddr::default()), NoDelay),
            timer,
            last_step: timer.get_counter(),
            save: None,
            outcome: None,
        }
    }

    /// Takes about 25 ms, so call it only in standby.
    pub fn load(&mut self, settings: &mut Settings) -> Result<(), Error> {
        // A reset may have come in the middle of a write cycle.
        pico::sleep_ms(self.timer, WRITE_CYCLE.to_millis());
        RECORD.load(&mut self.eeprom, settings)
    }

    pub fn begin_save(&mut self, settings: &Settings, overwrite: bool) {
        self.save = Some(RECORD.begin_save(settings).overwrite(overwrite));
    }

    /// Reads or writes one page of the save in progress, if the EEPROM is ready.
    pub fn step(&mut self) {
        let ready = self.timer.get_counter() - self.last_step >= WRITE_CYCLE;
        if let Some(save) = self.save.as_mut().filter(|_| ready) {
            self.outcome = save.step(&mut self.eeprom).transpose();
            self.last_step = self.timer.get_counter();
            if self.outcome.is_some() {
                self.save = None;
            }
        }
    }

    /// How the last save ended. Each outcome is returned only once.
    pub fn take_outcome(&mut self) -> Option<Result<Saved, Error>> {
        self.outcome.take()
    }
}
