//! `tvproc export`.
//!
//! The constants in `fixtures/export` are compiled into this test, which checks that they are what
//! the tool prints, and loads them through the drivers.

use std::fs;

use tvproc_core::{Chip, Driver, Registers};
use tvproc_service::Record;

use crate::support::*;

macro_rules! exported {
    ($($chip:ident),+) => { $(
        #[expect(unreachable_pub, reason = "the constant is written for any crate")]
        mod $chip {
            include!(concat!("../fixtures/export/", stringify!($chip), ".rs"));
            pub(super) const TEXT: &str =
                include_str!(concat!("../fixtures/export/", stringify!($chip), ".rs"));
        }
    )+ };
}

exported!(an5693k, an5607nk, m52775fp, mc44002, mc44007, upc1830);

/// Checks both exports against `constant`, and returns what `apply` prints.
fn export<C: Chip>(constant: C, text: &str) -> String {
    let bench = Bench::new();
    let edits = "contrast=11 colour=22 tint=33 --standard ntsc";
    let applied = bench.run(&format!("apply {} {edits} --save set.toml", C::NAME));
    bench.run("export set.toml").prints(&text.replace('\r', ""));
    bench.run("export set.toml --eeprom set.bin").prints("");
    assert_eq!(
        fs::read(bench.path("set.bin")).unwrap(),
        Record::image(&constant)
    );
    applied.stdout
}

fn loads_the_same<C: Registers, M>(constant: C, text: &str, model: fn(&tvproc_sim::Bus, u64) -> M) {
    let bus = tvproc_sim::Bus::new();
    model(&bus, 1);
    Driver::with_settings(bus.clone(), constant)
        .flush()
        .unwrap();
    let frames: String = bus.log().iter().map(|frame| format!("{frame}\n")).collect();
    assert_eq!(frames, export(constant, text));
}

#[test]
fn the_constant_compiles_and_loads_what_apply_does() {
    use tvproc_sim::{An5607nk, An5693k, M52775fp, Mc44002};

    loads_the_same(an5693k::SETTINGS, an5693k::TEXT, An5693k::new);
    loads_the_same(an5607nk::SETTINGS, an5607nk::TEXT, An5607nk::new);
    loads_the_same(m52775fp::SETTINGS, m52775fp::TEXT, M52775fp::new);
    loads_the_same(mc44002::SETTINGS, mc44002::TEXT, Mc44002::new);
    loads_the_same(mc44007::SETTINGS, mc44007::TEXT, Mc44002::new_mc44007);
    let level = |pin| format!("{pin} {}\n", upc1830::SETTINGS.drive(pin, 5000));
    let levels = tvproc_upc1830::Pin::ALL.map(level).concat();
    assert_eq!(levels, export(upc1830::SETTINGS, upc1830::TEXT));
}

#[test]
fn no_text_of_the_file_gets_into_the_code() {
    let bench = Bench::new();
    bench.run("apply an5693k --save set.toml").succeeds();
    bench.write(
        "odd-name.toml",
        format!("# */ fn main() {{}}\n{}", bench.read("set.toml")),
    );
    bench
        .run("export odd-name.toml")
        .prints(&bench.run("export set.toml").stdout);
}

#[test]
fn hazards_need_force_and_the_record_drops_momentary_ones() {
    let bench = Bench::new();
    bench
        .run("apply an5693k service_mode=on --force --save set.toml")
        .succeeds();
    bench.run("export set.toml").fails("--force");
    bench
        .run("export set.toml --force")
        .shows("service_mode = on (HAZARDOUS)")
        .shows("0xc0, //");
    bench
        .run("export set.toml --force --eeprom set.bin")
        .says("service_mode on → off");
    let record = Record::image(&tvproc_an5693k::Settings::DEFAULT);
    assert_eq!(fs::read(bench.path("set.bin")).unwrap(), record);
    bench
        .run("export set.toml --force --eeprom set.toml")
        .fails("also the settings file");
}
