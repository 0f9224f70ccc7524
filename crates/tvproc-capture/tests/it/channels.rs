//! Which channels are SCL and SDA.

use fastrand::Rng;

use crate::support::*;
use crate::wave::*;

/// The bus on the two lowest channels, and `other` of each sample's number and levels above them.
fn beside(other: impl Fn(usize, u8) -> u8) -> Vec<u8> {
    let samples = draw(BUS).into_iter().enumerate();
    samples.map(|(at, bus)| bus | other(at, bus) << 2).collect()
}

#[test]
fn the_bus_is_found_among_other_signals() {
    let mut rng = Rng::with_seed(1);
    let noise: Vec<u8> = (0..2000).map(|_| rng.u8(..2)).collect();
    let samples = beside(|at, _| (at / 3 % 2) as u8 | noise[at] << 1 | ((at / 90 % 2) as u8) << 2);
    let turned: Vec<u8> = samples.iter().map(|it| it.reverse_bits() >> 3).collect();
    read(vcd(&["A", "B", "C", "D", "E"], &turned))
        .gives(FRAMES)
        .notes("SCL on `E` and SDA on `D`");
}

#[test]
fn one_name_is_enough() {
    let samples = draw(BUS);
    read(vcd(&["i2c_scl", "X"], &samples)).gives(FRAMES);
    read_with(&named(None, Some("y")), vcd(&["X", "Y"], &samples)).gives(FRAMES);
}

#[test]
fn a_swap_is_named() {
    let (bus, _) = traffic(&mut Rng::with_seed(2), 50);
    for samples in [draw("S 8a 0 03 0 P"), draw(&bus)] {
        let file = vcd(&["D0", "D1"], &samples);
        for options in [
            named(Some("D1"), Some("D0")),
            named(Some("D1"), None),
            named(None, Some("D0")),
        ] {
            read_with(&options, &file)
                .fails("swapped")
                .fails("SCL on `D0` and SDA on `D1`");
        }
        let mislabelled = vcd(&["SDA", "SCL"], &samples);
        read(&mislabelled).fails("swapped");
        assert_eq!(
            read_with(&named(Some("SDA"), Some("SCL")), &mislabelled).error,
            None
        );
    }
}

#[test]
fn two_buses_must_be_told_apart_but_a_copy_need_not() {
    let second = draw("S a0 0 00 0 P");
    let samples = beside(|at, _| second.get(at).copied().unwrap_or(3));
    for names in [["D0", "D1", "D2", "D3"], ["scl1", "sda1", "scl2", "sda2"]] {
        read(vcd(&names, &samples)).fails("two I²C buses");
        read_with(&named(Some(names[2]), None), vcd(&names, &samples)).gives("w1@0x50 0x00\n");
    }
    read(vcd(&["SCL", "SDA", "SCL", "SDA"], &beside(|_, bus| bus))).gives(FRAMES);
}

#[test]
fn buses_that_differ_only_in_their_acks_are_two() {
    let (driver, bus) = (draw("S 8a 1 03 1 P"), draw("S 8a 0 03 0 P"));
    let both: Vec<u8> = driver.iter().zip(&bus).map(|(a, b)| a | b << 2).collect();
    read(vcd(&["A", "B", "C", "D"], &both)).fails("two I²C buses");
    let file = vcd(&["i2c_scl", "sda_out", "X", "i2c_sda"], &both);
    read(&file).fails("`sda_out`").fails("`i2c_sda`");
    read_with(&named(None, Some("i2c_sda")), &file).gives("w1@0x45 0x03\n");
    read(vcd(&["scl", "sda_out", "X", "Y"], &both)).warns("channels are in doubt");
}

/// A clock on the lowest of four channels. The others change at random, as on SPI, JTAG or a
/// parallel port.
fn other_port(rng: &mut Rng) -> Vec<u8> {
    let rarity = [rng.u8(2..4), rng.u8(2..12), rng.u8(2..40)];
    let (rest, word) = (rng.u8(..2), rng.usize(4..17));
    let mut lines = rng.u8(..) & 0b1110;
    let mut samples = Vec::new();
    for clock in 0..rng.usize(20..120) {
        for (bit, rarity) in (1..).zip(rarity) {
            lines ^= u8::from(rng.u8(..rarity) == 0) << bit;
        }
        let pulse = if clock % word == 0 {
            [rest; 3]
        } else {
            [0, 1, 1]
        };
        samples.extend(pulse.map(|level| lines | level));
    }
    samples
}

#[test]
fn other_ports_never_pass_for_a_bus_in_silence() {
    let mut rng = Rng::with_seed(4);
    let mut warned = 0;
    for names in [["A", "B", "C", "D"], ["sclk", "B", "C", "sdata"]] {
        for _ in 0..300 {
            let reading = read(vcd(&names, &other_port(&mut rng)));
            if reading.error.is_none() {
                reading.warns("channels are in doubt");
                warned += 1;
            }
        }
    }
    assert!(warned > 20, "only {warned} gave frames");
}

#[test]
fn channels_without_a_bus_are_listed() {
    let samples = beside(|at, _| (at / 7 % 4) as u8);
    let file = vcd(&["A", "B", "C", "D"], &samples);
    read_with(&named(Some("C"), Some("D")), &file).fails("no I²C frames to trust with SCL on `C`");
    read_with(&named(Some("Q"), None), &file).fails("`Q` among `A`, `B`, `C`, `D`");
    read(vcd(&["A", "B"], &[3, 3]))
        .fails("among `A`, `B`")
        .fails("--scl");
    read(vcd(&["A"], &[1, 0])).fails("fewer than two");
}

#[test]
fn too_many_channels_to_try_need_names() {
    let others: String = (0..63)
        .map(|n| format!("$var wire 1 c{n} N{n} $end\n"))
        .collect();
    let file = others + &vcd(&["A", "B"], &draw(BUS));
    read(&file).fails("limit of 64");
    read_with(&named(Some("A"), Some("B")), &file).gives(FRAMES);
}
