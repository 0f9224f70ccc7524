//! The panel asks before it turns a hazard on, and never ends with one on without saying so.

use rustix::process::Signal;
use tvproc_core::{AcceptHazard, Chip};

use super::firmware::{Firmware, panel_on};
use super::panel;
use super::pty::*;
use crate::device::Device;
use crate::support::*;

type An5693k = tvproc_an5693k::Settings;
type Mc44002 = tvproc_mc44002::Settings;

const QUESTION: &str = "service_mode = on can damage the set";

fn in_service_mode(bench: &Bench) -> (Terminal, Device<Firmware<An5693k>>) {
    let (mut it, device) = panel_on(bench, An5693k::DEFAULT);
    it.press("/service\r+").shows(QUESTION);
    it.press("y").shows("HAZARD: service_mode = on");
    (it, device)
}

#[test]
fn no_key_reaches_a_hazard_unconfirmed() {
    let bench = Bench::new();
    let (mut it, device) = panel_on(&bench, An5693k::DEFAULT);
    it.press("/service\r");
    for keys in [&RIGHT.repeat(300), ">", "1\r", "\ron\r"] {
        it.press(keys).shows(QUESTION);
        it.press("+ u1\x1b[200~y\x1b[201~\r").shows("not confirmed");
    }
    it.press(":set service_mode on\r")
        .shows("end the line with confirm");
    assert!(it.press("q").ends().success());
    assert_eq!(device.host().applied, []);
}

#[test]
fn every_way_out_ends_a_momentary_hazard_and_the_flip() {
    let ways: [fn(Terminal); 5] = [
        |mut it| assert!(it.press("qy").ends().success()),
        |mut it| assert!(it.press("\x03").ends().success()),
        |mut it| assert!(!it.signal(Signal::INT).ends().success()),
        |mut it| {
            it.signal(Signal::TERM).ends();
            it.shows("service_mode = on was undone");
        },
        Terminal::hang_up,
    ];
    for way in ways {
        let bench = Bench::new();
        let (mut it, device) = in_service_mode(&bench);
        it.press("/contrast\r9\r ").shows("ORIGINAL");
        way(it);
        assert_eq!(device.host().codes("service_mode"), [1, 0]);
        assert_eq!(device.host().codes("contrast"), [64, 9, 64, 9]);
    }
}

#[test]
fn undo_asks_before_it_goes_back_to_a_hazard() {
    let bench = Bench::new();
    let (mut it, device) = in_service_mode(&bench);
    it.press("-").lacks("HAZARD").press("/contrast\r+");
    it.press(&"u".repeat(50)).shows(QUESTION);
    assert_eq!(device.host().codes("service_mode"), [1, 0]);
    it.press("y").shows("HAZARD: service_mode = on");
    it.press("u").lacks("HAZARD");
    assert_eq!(device.host().settings, An5693k::DEFAULT);
    it.press("U").shows("redone: contrast 64 → 65");
    assert_eq!(device.host().codes("service_mode"), [1, 0, 1, 0]);
}

#[test]
fn a_pulled_cable_names_the_hazard_that_may_be_on() {
    let bench = Bench::new();
    let (mut it, mut device) = in_service_mode(&bench);
    device.unplug();
    it.shows("NO CONTACT").shows("HAZARD");
    assert_eq!(it.press("q").ends().code(), Some(1));
    it.shows("THE SET MAY STILL HAVE service_mode = on");

    // The next panel finds it on, and ends it.
    device.plug();
    let mut it = panel(&bench, "--port port");
    assert!(it.shows("HAZARD").press("q").ends().success());
    assert_eq!(device.host().codes("service_mode"), [1, 0]);
}

#[test]
fn a_hazard_that_the_chip_did_not_hear_end_is_named_too() {
    let bench = Bench::new();
    let (mut it, device) = in_service_mode(&bench);
    device.host().bus_is_dead = true;
    it.press("-").shows("FAULT: the chip does not answer");
    it.shows("HAZARD: service_mode may be on");
    assert_eq!(it.press("q").ends().code(), Some(1));
    it.shows("THE SET MAY STILL HAVE service_mode = on");
}

#[test]
fn a_lasting_hazard_needs_the_word_in_both_directions() {
    let bench = Bench::new();
    let (mut it, device) = panel_on(&bench, Mc44002::DEFAULT);
    it.press("/line_rate\r+").shows("Type `confirm`");
    it.press("y\r").shows("not confirmed");
    it.press("+").shows("Type `confirm`");
    it.press("++confirm\r").shows("HAZARD: line_rate = double");
    it.press(" ").shows("that would change line_rate");
    it.press("qr").shows("that would change line_rate");
    for key in ["-", "u"] {
        it.press(key).shows("line_rate = normal can damage the set");
        it.press("\r").shows("not confirmed");
    }
    assert!(it.press("qy").ends().success());
    assert_eq!(device.host().codes("line_rate"), [1]);
}

#[test]
fn a_running_set_is_neither_stopped_nor_started() {
    let drive = Mc44002::field("horizontal_drive").unwrap();
    let mut running = Mc44002::DEFAULT;
    // H EN is bit 6 of register 0x86, and active low.
    running.bytes_mut(AcceptHazard)[0x86 - 0x77] &= !0x40;
    let bench = Bench::new();
    let (mut it, device) = panel_on(&bench, running);
    it.press("+").row("> contrast 33 32");
    assert!(!it.text().contains("HAZARD"));
    assert!(it.press("qy").ends().success());
    assert_eq!(device.host().codes(drive.name()), [drive.get(&running)]);

    // The firmware stops the drive after an edit, which is then undone.
    let mut it = panel(&bench, "--port port");
    it.press("/brightness\r+").row("> brightness 33 32");
    device.host().change(drive.name(), drive.default_code());
    device.host().applied.clear();
    it.press(" ").shows("ORIGINAL");
    it.press("u").shows("undone");
    it.press("/horizontal_drive\r\ron\r")
        .shows("only the start command");
    assert_eq!(device.host().codes(drive.name()), [drive.default_code()]);
}

#[test]
fn a_momentary_hazard_is_never_saved() {
    let bench = Bench::new();
    let mut it = panel(&bench, "an5693k --save set.toml");
    it.press("/service\r+").shows(QUESTION);
    assert!(it.press("ysq").ends().success());
    assert!(bench.read("set.toml").contains("service_mode = \"off\""));
}
