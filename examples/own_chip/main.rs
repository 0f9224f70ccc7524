//! Uses a chip that tvproc does not ship: `cargo run --example own_chip`.
//!
//! `tda0000.rs` only declares the chip's registers. That is enough for a driver, the picture
//! controls, stored settings, the service console and the conformance checks.
//! `cargo xtask consumer` also runs this outside the checkout.

#[allow(dead_code, unreachable_pub, reason = "it is written as a library")]
mod tda0000;

use std::convert::Infallible;

use embedded_storage::ReadStorage;
use tda0000::Settings;
use tvproc_conformance::{Bench, hazard, i2c_chip};
use tvproc_core::controls::{Brightness, Contrast};
use tvproc_core::{Hazard, Level};
use tvproc_service::{Activity, Console, Failed, Host, Record, Reply};

/// Works on any chip with these two controls.
fn dim(settings: &mut (impl Contrast + Brightness)) {
    settings.set_contrast(Level::MIN);
    settings.step_brightness(-1);
}

struct Eeprom([u8; Record::SIZE]);

impl ReadStorage for Eeprom {
    type Error = Infallible;

    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.copy_from_slice(&self.0[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

struct ConsoleHost(Settings);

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

/// Types `line` at a console, and returns the answer.
fn ask(set: &mut ConsoleHost, line: &str) -> String {
    let mut console = Console::new();
    let mut input = line.as_bytes();
    let mut answer = Vec::new();
    while !input.is_empty() || console.activity() != Activity::Idle {
        input = &input[console.feed(input, set)..];
        answer.extend(console.output());
        console.consume(console.output().len());
    }
    String::from_utf8_lossy(&answer).into_owned()
}

fn main() {
    i2c_chip::<Settings>();
    hazard::<Settings>("service_mode", Hazard::Momentary, 0x00A0, 0x0020);

    let mut bench = Bench::loaded(Settings::DEFAULT);
    bench.sends(&[0x003F], |s| s.set_contrast(Level::MAX));
    bench.bursts(&[&[0x00, 0x00, 0x7F]], dim);

    let mut eeprom = Eeprom(Record::image(bench.tv.settings()));
    let mut set = ConsoleHost(Settings::DEFAULT);
    Record::at(0).load(&mut eeprom, &mut set.0).unwrap();
    assert_eq!(set.0, *bench.tv.settings());

    let answer = ask(&mut set, "set contrast 10\n");
    assert!(answer.contains("contrast = 10"), "{answer}");
    bench.sends(&[0x000A], |s| *s = set.0);

    println!("the TDA0000 works");
}
