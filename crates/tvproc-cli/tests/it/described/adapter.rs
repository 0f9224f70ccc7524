//! A described chip in the adapter. An AN5693K's model stands in for it.

use std::time::Duration;

use tvproc_sim::An5693k;

use crate::adapter::{Adapter, rig};
use crate::panel::panel;
use crate::support::Bench;

const CHIP: &str = r#"chip = "tda0001"
address = 0x45
registers = "0x00..0x0e"
[fields]
contrast = "0x03.6-0"
height = { bits = "0x02.7-0", signed = true, about = "Vertical size" }
trap = "0x0e.2"
"#;
const BACKUP: &str = include_str!("../../fixtures/backup-1-described.toml");

fn blank() -> (Bench, Adapter) {
    let bench = Bench::new();
    bench.write("chip.toml", CHIP).write("golden.toml", BACKUP);
    let adapter = Adapter::new(&bench, An5693k::new, &[]);
    (bench, adapter)
}

/// An adapter that bridges the chip, with the rule `offset height +4`.
fn modded() -> (Bench, Adapter) {
    let (bench, adapter) = blank();
    bench.write("mod.rules", "offset height +4\n");
    (bench.feed("chip chip.toml --rules mod.rules --port port", "confirm\n")).succeeds();
    (bench.feed("console chip.toml --port port", "mode bridge\nsave\n")).shows("mode = bridge");
    (bench, adapter)
}

/// What the adapter's console says of the height, after the MCU has sent `byte` for it.
fn height_after(adapter: &Adapter, byte: u8) -> String {
    let mut mock = adapter.mock();
    assert!(mock.mcu_writes(0x45, &[0x02, byte]));
    mock.run(Duration::from_millis(10));
    mock.ask("get height")
}

#[test]
fn a_new_description_needs_confirm_once() {
    let (bench, adapter) = blank();
    let command = "chip chip.toml --port port";
    for answer in ["", "yes\n"] {
        (bench.feed(command, answer))
            .says("knows none of the tda0001's hazards")
            .fails("nothing was changed");
    }
    assert!(!adapter.mock().ask("chip").contains("tda0001"));
    bench.feed(command, "CONFIRM\r\n").succeeds();
    assert!(adapter.mock().ask("chip").contains("tda0001"));
    bench.run(command).succeeds();
}

#[test]
fn a_slip_in_the_file_or_the_rules_sends_nothing() {
    let (bench, adapter) = blank();
    bench.write("bad.toml", CHIP.replace("0x0e.2", "0x03.2"));
    (bench.run("chip bad.toml --port port --force")).fails("line 7: bit 2 of register 0x03");
    bench.write("mod.rules", "force hieght 0");
    (bench.run("chip chip.toml --rules mod.rules --port port --force"))
        .fails("the nearest is `height`");
    assert!(adapter.changes().is_empty());
}

#[test]
fn the_user_is_warned_before_a_served_chip_is_replaced() {
    let (bench, _adapter) = rig("drive");
    bench.write("chip.toml", CHIP);
    (bench.run("chip chip.toml --port port")).fails("will stop serving the an5693k");
}

#[test]
fn naming_another_field_keeps_the_mode_and_the_rules() {
    let (bench, adapter) = modded();
    bench.write("chip.toml", format!("{CHIP}tint = '0x01.6-0'\n"));
    let run = bench.feed("chip chip.toml --port port", "confirm\n");
    assert!(!run.succeeds().stderr.contains("will stop"), "{run:?}");
    assert!(height_after(&adapter, 0xfa).contains("height = -2"));

    bench.write("chip.toml", CHIP.replace("0x45", "0x46"));
    (bench.run("chip chip.toml --port port")).fails("will stop serving the tda0001");
}

#[test]
fn other_firmware_takes_no_chip_file() {
    let (bench, _device) = crate::port::firmware::rig();
    bench.write("chip.toml", CHIP);
    (bench.run("chip chip.toml --port port --force")).fails("takes no chip files");
}

#[test]
fn one_backup_is_a_whole_mod() {
    let (bench, _adapter) = modded();
    bench.run("backup mod.toml --port port").succeeds();
    assert_eq!(bench.read("mod.toml"), BACKUP);

    let (bench, adapter) = blank();
    (bench.run("restore golden.toml --port port")).fails("needs --force");
    assert!(adapter.changes().is_empty());
    (bench.run("restore golden.toml --port port --force")).succeeds();
    adapter.mock().restart();
    assert!(height_after(&adapter, 0xfa).contains("height = -2"));
    // The user has accepted this description already.
    bench.run("restore golden.toml --port port").succeeds();
}

#[test]
fn a_backup_replaces_another_description_of_the_same_chip() {
    let (bench, adapter) = modded();
    assert!(!adapter.mock().ask("output height=0").contains("error"));
    bench.write("other.toml", BACKUP.replace("height", "size"));
    (bench.run("restore other.toml --port port --force")).succeeds();
    assert_eq!(adapter.rules(), ["offset size +4"]);
    (bench.run("console chip.toml --port port")).fails("`tvproc chip` puts it there");

    bench.write("bad.toml", BACKUP.replace("0x0e.2", "0x0f.2"));
    (bench.run("restore bad.toml --port port --force")).fails("line 13: 0x0f is not one of");
}

#[test]
fn the_panel_shows_and_takes_signed_numbers() {
    let (bench, adapter) = modded();
    height_after(&adapter, 0xfa);
    assert!(adapter.mock().mcu_writes(0x45, &[0x0e, 0x00]));
    let mut it = panel(&bench, "chip.toml --port port");
    it.press("/height\r").row("> height -6 -2 +4");
    it.shows("-128 to 127; hazards unknown");
    it.press("+++").row("> height -6 1 +7");
    it.press("\r").shows("height =");
    it.press("-20\r").row("> height -6 -20 -14");
    it.press("/trap\r").row("> trap 0 0");
    it.press("+").row("> trap 0 1 force 1");
    assert_eq!(adapter.rules(), ["offset height -14", "force trap 1"]);
}
