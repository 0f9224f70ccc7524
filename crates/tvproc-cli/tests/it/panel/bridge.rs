//! The panel on the adapter in `bridge` mode.

use std::time::Duration;

use tvproc_an5693k::Settings;
use tvproc_core::{Chip, Registers};

use super::panel;
use super::pty::*;
use crate::adapter::Adapter;
use crate::support::*;

fn mcu_sends(adapter: &Adapter, frame: &[u8]) {
    assert!(adapter.mock().mcu_writes(0x45, frame));
}

/// The MCU has sent the defaults of the first four registers.
fn bridged(bench: &Bench, rules: &[&str]) -> (Terminal, Adapter) {
    let adapter = Adapter::new(
        bench,
        tvproc_sim::An5693k::new,
        &["chip an5693k", "mode bridge"],
    );
    for rule in rules {
        adapter.mock().ask(&format!("rule {rule}"));
    }
    mcu_sends(&adapter, &[&[0], &Settings::DEFAULT.bytes()[..4]].concat());
    (panel(bench, "--port port"), adapter)
}

#[test]
fn a_step_edits_an_offset_and_the_mcu_stays_live() {
    let bench = Bench::new();
    let (mut it, device) = bridged(&bench, &[]);
    it.shows("bridge mode").shows("MCU chip rule");
    it.press("+++").row("> contrast 64 67 +3");
    assert_eq!(device.rules(), ["offset contrast +3"]);
    mcu_sends(&device, &[0x03, 20]);
    it.row("> contrast 20 23 +3");
    it.press("10\r").row("> contrast 20 10 -10");
    it.press(" ").row("> contrast 20 20");
    it.press("u").row("> contrast 20 23 +3");
    it.press("---").row("> contrast 20 20").lacks("1 unsaved");
    assert!(device.rules().is_empty());
}

#[test]
fn a_named_value_is_forced_and_an_unseen_one_is_refused() {
    let bench = Bench::new();
    let (mut it, device) = bridged(&bench, &[]);
    it.press("/system\r+").row("> system pal ntsc force ntsc");
    it.press("-").row("> system pal pal");
    it.press("/sharpness\r+").row("> sharpness ? ?");
    it.shows("has not sent sharpness yet");
    assert!(device.rules().is_empty());
}

#[test]
fn other_rules_keep_the_last_word_and_no_offset_hides_behind_them() {
    let bench = Bench::new();
    let theirs = ["limit contrast 0..70", "force contrast 5 when switch1"];
    let (mut it, device) = bridged(&bench, &theirs);
    it.press("100\r").shows("64 70 +6");
    it.press("k")
        .lacks("holds")
        .press("+")
        .shows("another rule holds contrast at 70");
    it.press("-").shows("64 69 +5");
    device.mock().set_switches([true, false, false, false]);
    device.mock().run(Duration::from_millis(50));
    it.press(">").shows("another rule holds contrast at 5");
    assert_eq!(device.rules(), ["offset contrast +5", theirs[0], theirs[1]]);
    assert!(it.press("qr").ends().success());
    assert_eq!(device.rules(), theirs);
}

#[test]
fn a_step_is_one_code_beside_a_follow_or_another_offset() {
    let theirs = ["follow tint colour", "offset tint +9 when not switch1"];
    let bench = Bench::new();
    let (mut it, device) = bridged(&bench, &theirs);
    mcu_sends(&device, &[0x00, 20]);
    it.press("/tint\r").shows("64 29");
    it.press("+").shows("64 30").press("+").shows("64 31");
    assert_eq!(device.rules(), [theirs[0], "offset tint +2", theirs[1]]);
}

#[test]
fn a_step_back_from_beyond_the_range_shows_at_once() {
    let bench = Bench::new();
    let (mut it, _device) = bridged(&bench, &["offset contrast +100"]);
    it.press("-").row("> contrast 64 126 +62");
}

#[test]
fn a_forced_hazard_needs_consent_and_ends_with_the_panel() {
    let bench = Bench::new();
    let (mut it, device) = bridged(&bench, &["offset tint -1"]);
    it.press("/service\r+").shows("can damage the set");
    it.press("y").shows("HAZARD: service_mode = on");
    it.press("-")
        .lacks("HAZARD")
        .press("u")
        .shows("can damage the set");
    it.press("y").shows("HAZARD: service_mode = on");
    assert!(it.press("q").ends().success());
    assert_eq!(device.rules(), ["offset tint -1"]);
}

#[test]
fn the_hazard_of_the_mcu_is_not_undone_but_named() {
    let bench = Bench::new();
    let (mut it, device) = bridged(&bench, &[]);
    mcu_sends(&device, &[0x03, 0xc0]);
    it.shows("HAZARD: service_mode = on");
    assert_eq!(it.press("q").ends().code(), Some(1));
    it.shows("THE SET MAY STILL HAVE service_mode = on");
}

#[test]
fn a_rule_that_only_the_bridge_knows_to_be_risky_needs_the_word() {
    type Mc44002 = tvproc_mc44002::Settings;
    let bench = Bench::new();
    let device = Adapter::new(
        &bench,
        tvproc_sim::Mc44002::new,
        &["chip mc44002", "mode bridge"],
    );
    for (at, &byte) in Mc44002::SUB_ADDRESSES.iter().zip(Mc44002::DEFAULT.bytes()) {
        assert!(device.mock().mcu_writes(0x44, &[at.0, byte]));
    }
    let mut it = panel(&bench, "--port port");
    it.press("/crystal\r+").shows("Type `confirm`");
    it.press("y\r").shows("not confirmed");
    assert!(device.rules().is_empty());
    it.press("+").shows("Type `confirm`");
    it.press("confirm\r").shows("1 unsaved");
    it.press(" ").shows("that would change crystal");
    assert_eq!(device.rules(), ["force crystal mhz14_3 confirm"]);
    it.press("u").shows("Type `confirm`");
    it.press("confirm\r").lacks("1 unsaved");
    it.press("U").shows("that would change crystal");
    assert!(device.rules().is_empty());
}
