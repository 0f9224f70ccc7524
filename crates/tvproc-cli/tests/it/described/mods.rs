//! The mods in `examples/mods`, against the bytes that their published firmware would send.

use std::collections::BTreeMap;

use crate::support::{registers, run, tvproc};

/// The frames that the chip gets when the MCU sends `frames`.
fn bridged(name: &str, options: &[&str], frames: &str) -> String {
    let (chip, rules) = (format!("{name}.toml"), format!("{name}.rules"));
    let mut command = tvproc(&["bridge", &chip, "-", "--rules", &rules]);
    command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/mods"));
    let run = run(command.args(options), frames.as_bytes());
    run.succeeds().stdout.clone()
}

/// The frames that `frame` makes of each value of a byte.
fn for_each_byte(frame: impl Fn(u8) -> String) -> String {
    (0..=u8::MAX).map(frame).collect()
}

#[test]
fn the_sony_mod_clears_one_bit_in_single_writes_and_in_bursts() {
    let frames = |mask: u8| {
        for_each_byte(|byte| {
            let edited = byte & mask;
            format!(
                "w2@0x44 0x0a {edited:#04x}\nw4@0x44 0x09 {byte:#04x} {edited:#04x} {byte:#04x}\n"
            )
        })
    };
    assert_eq!(bridged("sony-cxa2133s", &[], &frames(0xff)), frames(0xfe));
}

#[test]
fn the_jvc_mod_copies_two_controls_within_a_burst() {
    let burst = |byte: u8, r05: u8, r06: u8| {
        let other = !byte;
        format!("w9@0x44 0x00 {byte:#04x} {other:#04x} 0x22 0x33 0x44 {r05:#04x} {r06:#04x} 0x77\n")
    };
    let sent = for_each_byte(|byte| burst(byte, 0x55, 0xe6));
    let expected = for_each_byte(|byte| burst(byte, !byte & 0xfe, byte & 0x7f));
    assert_eq!(bridged("jvc-ta1276an", &[], &sent), expected);
}

#[test]
fn the_jvc_mod_writes_registers_that_the_mcu_does_not() {
    let sent = "w2@0x44 0x00 0xc5\nw2@0x44 0x01 0x63\n";
    let expected = BTreeMap::from([(0x00, 0xc5), (0x01, 0x63), (0x05, 0x62), (0x06, 0x45)]);
    assert_eq!(registers(&bridged("jvc-ta1276an", &[], sent)), expected);
    // The MCU's own values for them never arrive.
    let sent = format!("{sent}w2@0x44 0x05 0x01\nw2@0x44 0x06 0xff\n");
    assert_eq!(registers(&bridged("jvc-ta1276an", &[], &sent)), expected);
}

#[test]
fn the_orion_mod_edits_three_registers_by_its_switch() {
    let frames = |keep_06: u8, keep_13: u8, set_15: u8| {
        for_each_byte(|byte| {
            let writes = [
                (0x02, byte),
                (0x06, byte & keep_06),
                (0x13, byte & keep_13),
                (0x15, byte | set_15),
            ];
            String::from_iter(writes.map(|(at, byte)| format!("w2@0x5d {at:#04x} {byte:#04x}\n")))
        })
    };
    let sent = frames(0xff, 0xff, 0);
    let composite = bridged("orion-mitsubishi", &[], &sent);
    assert_eq!(composite, frames(0xef, 0xdf, 0x10));
    let rgb = bridged("orion-mitsubishi", &["--switch", "1"], &sent);
    assert_eq!(rgb, frames(0xff, 0xd7, 0x10));
}
