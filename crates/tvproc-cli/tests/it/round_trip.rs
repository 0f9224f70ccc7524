//! From registers to settings and back.

use std::collections::BTreeMap;

use fastrand::Rng;

use crate::support::*;

/// Saves a capture of `shown` as `name`, and returns what `apply` must load from it.
fn capture(
    bench: &Bench,
    chip: &str,
    address: u8,
    shown: &BTreeMap<u8, u8>,
    name: &str,
) -> BTreeMap<u8, u8> {
    let frame = |(at, byte)| format!("w2@{address:#04x} {at:#04x} {byte:#04x}\n");
    let frames: String = shown.iter().map(frame).collect();
    bench
        .feed(&format!("decode - --chip {chip} --save {name}"), &frames)
        .succeeds();
    let mut loaded = shown.clone();
    // H EN, which is active low.
    loaded.entry(0x86).and_modify(|byte| *byte |= 0x40);
    loaded
}

fn load(bench: &Bench, chip: &str, options: &str) -> BTreeMap<u8, u8> {
    let run = bench.run(&format!("apply {chip} --force --settings {options}"));
    registers(&run.succeeds().stdout)
}

#[test]
fn any_bytes_come_back_in_any_order_of_keys() {
    let mut rng = Rng::with_seed(3);
    for (chip, address, sub_addresses) in i2c_chips() {
        let bench = Bench::new();
        for round in 0..12 {
            let mut byte = || {
                [0x00, 0xff]
                    .get(round)
                    .copied()
                    .unwrap_or_else(|| rng.u8(..))
            };
            let shown = sub_addresses.iter().map(|&at| (at, byte())).collect();
            // Each round saves over the last.
            let expected = capture(&bench, chip, address, &shown, "set.toml");
            let text = bench.read("set.toml");
            let mut lines: Vec<_> = text.lines().collect();
            rng.shuffle(&mut lines);
            bench.write("shuffled.toml", lines.join("\n"));
            assert_eq!(load(&bench, chip, "shuffled.toml"), expected, "{text}");
        }
    }
}

#[test]
fn two_halves_of_a_capture_make_the_whole() {
    let mut rng = Rng::with_seed(4);
    for (chip, address, mut sub_addresses) in [i2c_chips(), i2c_chips(), i2c_chips()].concat() {
        let bench = Bench::new();
        rng.shuffle(&mut sub_addresses);
        let mut expected = BTreeMap::new();
        for half in sub_addresses.chunks(sub_addresses.len().div_ceil(2)) {
            let shown = half.iter().map(|&at| (at, rng.u8(..))).collect();
            expected.extend(capture(&bench, chip, address, &shown, "set.toml"));
            let mut loaded = load(&bench, chip, "set.toml");
            loaded.retain(|at, _| expected.contains_key(at));
            assert_eq!(loaded, expected, "{}", bench.read("set.toml"));
        }
        assert!(bench.read("set.toml").contains("\nmissing = []\n"));
    }
}

#[test]
fn the_upc1830_comes_back_too() {
    let bench = Bench::new();
    let saved =
        bench.run("apply upc1830 tint=200 subcolour=0 mode=ntsc_pal_matrix --save set.toml");
    saved.shows("pin 21 4000 mV");
    let loaded = bench.run("apply upc1830 --settings set.toml");
    assert_eq!(loaded.prints(&saved.stdout).stderr, "");
}

#[test]
#[ignore = "needs sigrok-cli"]
fn our_waveform_gives_the_settings_back_through_sigrok() {
    let mut rng = Rng::with_seed(5);
    for (chip, address, sub_addresses) in i2c_chips() {
        let bench = Bench::new();
        let mut shown: BTreeMap<_, _> = sub_addresses.iter().map(|&at| (at, rng.u8(..))).collect();
        shown.entry(0x86).and_modify(|byte| *byte |= 0x40);
        capture(&bench, chip, address, &shown, "a.toml");
        assert_eq!(load(&bench, chip, "a.toml --vcd bus.vcd"), shown);
        bench
            .run(&format!("decode bus.vcd --chip {chip} --save b.toml"))
            .succeeds();
        assert_eq!(bench.read("b.toml"), bench.read("a.toml"));
    }
}
