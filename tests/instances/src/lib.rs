//! Uses the generic code of the `no_std` libraries, so that a cross build compiles it.
//!
//! Most of tvproc is generic. Building a library alone makes no machine code of that part and checks
//! none of its constants, so it would miss a fault of a 16-bit `usize` or of a target's code generator.
#![no_std]

use embedded_hal::i2c::{ErrorKind, I2c};
use tvproc_an5693k::{An5693k, Level, Settings};
use tvproc_bridge::Bridge;
use tvproc_mc44002::part::Mc44002;
use tvproc_mc44002::supervisor::{Report, Supervisor, Tick};
use tvproc_service::{Console, Failed, Host, Record, Reply};

type Bus<'a> = &'a mut dyn I2c<Error = ErrorKind>;

pub fn driver(tv: &mut An5693k<Bus>, level: Level) -> bool {
    tv.update(|s| s.set_cutoff_red(level)).is_ok()
}

pub fn supervisor(tv: &mut Supervisor<Mc44002, Bus>, tick: Tick) -> Report<ErrorKind> {
    tv.poll(tick)
}

pub fn bridge(bridge: &mut Bridge<tvproc_mc44002::Settings>, mut bus: Bus, frame: &[u8]) -> bool {
    bridge.receive(frame);
    bridge.poll(&mut bus, 0).is_ok()
}

pub fn record(settings: &Settings) -> [u8; Record::SIZE] {
    Record::image(settings)
}

pub struct ConsoleHost(Settings);

impl Host for ConsoleHost {
    type Settings = Settings;

    fn settings(&self) -> Settings {
        self.0
    }

    fn apply(&mut self, settings: Settings, _: &mut Reply) -> Result<(), Failed> {
        self.0 = settings;
        Ok(())
    }
}

pub fn console(console: &mut Console, input: &[u8], set: &mut ConsoleHost) -> usize {
    console.feed(input, set)
}
