//! `apply` and `console` on a port.

use tvproc_core::Chip;

use super::firmware::rig;
use crate::adapter;

#[test]
fn apply_changes_only_what_is_named_and_in_one_step() {
    let (bench, device) = adapter::rig("drive");
    (bench.run("apply an5693k contrast=70 colour=1 --port port --save set.toml"))
        .prints("contrast 64 → 70\ncolour 64 → 1\n")
        .says("until the device restarts");
    assert!(
        device
            .mock()
            .ask("dump")
            .starts_with("an5693k = 01 09 80 46 ")
    );
    assert_eq!(device.changes(), [".load"]);
    assert!(bench.read("set.toml").contains("tint = 9\n"));
}

#[test]
fn apply_loads_a_settings_file_whole() {
    let (bench, device) = rig();
    bench.run("apply an5693k --save set.toml").succeeds();
    (bench.run("apply an5693k --settings set.toml --port port")).prints("tint 9 → 64\n");
    assert_eq!(device.host().settings, Chip::DEFAULT);
}

#[test]
fn apply_loads_a_file_into_an_adapter_that_listens_and_says_that_it_waits() {
    let (bench, device) = adapter::rig("listen");
    bench.run("apply an5693k --save set.toml").succeeds();
    (bench.run("apply an5693k --settings set.toml --port port"))
        .prints("tint 9 → 64\n")
        .says("the chip gets this after `mode drive`");
    assert_eq!(device.changes(), [".load"]);
}

#[test]
fn a_hazard_needs_force() {
    let (bench, device) = rig();
    let line = "apply an5693k service_mode=on --port port";
    bench.run(line).fails("needs --force");
    assert!(device.host().log.is_empty());
    (bench.run(&format!("{line} --force"))).prints("service_mode off → on\n");
}

#[test]
fn nothing_is_changed_unless_everything_is_in_order() {
    for (mode, line, message) in [
        (
            "drive",
            "apply an5607nk",
            "set up for the an5693k, not the an5607nk",
        ),
        (
            "drive",
            "console m52775fp",
            "set up for the an5693k, not the m52775fp",
        ),
        ("drive", "apply an5693k colour=1 tint=128", "0..=127"),
        (
            "drive",
            "apply an5693k --settings part.toml",
            "lack registers 0x00",
        ),
        (
            "drive",
            "console --settings part.toml",
            "lack registers 0x00",
        ),
        (
            "drive",
            "apply an5693k --save notes.txt",
            "refusing to overwrite",
        ),
        (
            "drive",
            "console --settings set.toml --save notes.txt",
            "refusing to overwrite",
        ),
        ("bridge", "console --save set.toml", "refusing to overwrite"),
        ("listen", "apply an5693k tint=1", "port is in listen mode"),
        ("bridge", "apply an5693k tint=1", "change them with rules"),
        (
            "bridge",
            "console --settings set.toml",
            "change them with rules",
        ),
    ] {
        let (bench, device) = adapter::rig(mode);
        bench.run("apply an5693k --save set.toml").succeeds();
        (bench.settings("part.toml", "an5693k", "contrast = 1")).write("notes.txt", "mine");
        bench.run(&format!("{line} --port port")).fails(message);
        assert!(device.changes().is_empty(), "{line}");
    }
}

#[test]
fn the_console_answers_as_it_does_on_the_model() {
    let (bench, _device) = rig();
    let script = "\u{feff}set tint 50%\r\nlist\rsett\n\nset service_mode on\ndump";
    let model = bench.feed("console an5693k", script);
    (bench.feed("console --port port", script)).prints(&model.shows("tint = 64").stdout);
}

#[test]
fn a_line_that_a_console_could_misread_is_not_sent() {
    let (bench, device) = rig();
    let script = format!("set tint 10\x08\n{:200}0\nget tint\n", "set tint 1");
    (bench.feed("console --port port", &script))
        .shows("error: `set tint 10\\u{8}` has a character that is not printable ASCII\n")
        .shows("is longer than 153 characters\ntint = 9 ");
    assert!(device.host().log.is_empty());
}

#[test]
fn save_stores_in_the_device_and_in_the_file() {
    let (bench, device) = adapter::rig("drive");
    let script = "set contrast 70\nset service_mode on confirm\nsave\n";
    (bench.feed("console --port port --save set.toml", script)).shows("saved\n");
    assert_eq!(device.changes(), script.lines().collect::<Vec<_>>());
    let file = bench.read("set.toml");
    for line in ["contrast = 70\n", "tint = 9\n", "service_mode = \"off\"\n"] {
        assert!(file.contains(line), "{file}");
    }
}

#[test]
fn a_bridge_is_saved_to_a_file_as_its_rules() {
    let (bench, _device) = adapter::rig("listen");
    let script = "mode bridge\nrule offset tint +2\nsave\n";
    (bench.feed("console --port port --save rules.toml", script)).shows("saved\n");
    assert!(bench.read("rules.toml").contains("\"offset tint +2\","));
}

#[test]
fn the_speed_can_be_given() {
    let (bench, device) = rig();
    bench.run("console --port port --baud 9600").succeeds();
    assert_eq!(device.cable().baud(), 9600);
}
