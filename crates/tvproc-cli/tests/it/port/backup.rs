//! `backup` and `restore`. Every later release must read the two fixtures as this one does.

use super::firmware::rig;
use crate::adapter::{self, Adapter};
use crate::support::Bench;

const BRIDGE: &str = include_str!("../../fixtures/backup-1-bridge.toml");
const FIRMWARE: &str = include_str!("../../fixtures/backup-1-firmware.toml");

#[test]
fn a_bridge_is_restored_while_the_adapter_listens_and_comes_back_the_same() {
    let (bench, device) = adapter::rig("drive");
    (bench
        .write("old.toml", BRIDGE)
        .run("restore old.toml --port port"))
    .prints("");
    assert_eq!(
        device.changes(),
        [
            "mode listen",
            "output not switch1",
            "rules commit",
            "mode bridge",
            "save"
        ]
    );
    bench.run("backup new.toml --port port").prints("");
    let further_choices = "board = \"pal ntsc\"\nstandard = \"pal\"\n";
    assert_eq!(bench.read("new.toml"), format!("{BRIDGE}{further_choices}"));

    bench.write("new.toml", BRIDGE.replace("-4", "-5"));
    bench.run("restore new.toml --port port").succeeds();
    assert_eq!(device.changes(), ["rules commit", "save"]);
}

#[test]
fn other_firmware_is_restored_and_comes_back_the_same() {
    let (bench, device) = rig();
    (bench
        .write("old.toml", FIRMWARE)
        .run("restore old.toml --port port"))
    .succeeds();
    assert_eq!(device.host().settings.contrast().get(), 70);
    assert_eq!(device.host().log, ["apply", "save"]);
    bench.run("backup old.toml --port port").succeeds();
    assert_eq!(bench.read("old.toml"), FIRMWARE);
}

#[test]
fn a_backup_saved_by_notepad_is_read() {
    let (bench, device) = adapter::rig("bridge");
    let text = format!("\u{feff}{}", BRIDGE.replace('\n', "\r\n"));
    let bytes: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    (bench
        .write("old.toml", bytes)
        .run("restore old.toml --port port"))
    .succeeds();
    assert_eq!(device.rules().len(), 2);
}

#[test]
fn a_backup_with_anything_wrong_changes_nothing() {
    let bridge = |from, to| (Some("bridge"), BRIDGE.replace(from, to));
    let firmware = |from, to| (None, FIRMWARE.replace(from, to));
    for ((mode, text), message) in [
        (bridge("backup = 1", "backup = 2"), "use a newer tvproc"),
        (bridge("backup = 1", "version = 1"), "not a backup"),
        (bridge("rules", "rule"), "line 5: there is no key `rule`"),
        (bridge("\"bridge\"", "\"brige\""), "line 4: `mode` takes"),
        (bridge("\"bridge\"", "\"drive\""), "lacks `settings`"),
        (bridge("chip = \"an5693k\"", ""), "names no chip"),
        (
            bridge("an5693k", "an5607nk"),
            "changing the chip needs --force",
        ),
        (
            bridge("limit tint", "limit tin"),
            "nothing was changed: rule `limit tin",
        ),
        (bridge("-4", "-4\\u0008"), "not printable ASCII"),
        (
            bridge("offset contrast -4", "force service_mode on confirm"),
            "needs --force",
        ),
        (bridge("not switch1", " "), "`keep` has an empty value"),
        (bridge("output", "unrule"), "the device keeps no `unrule`"),
        ((None, BRIDGE.into()), "port is other firmware"),
        ((Some("drive"), FIRMWARE.into()), "port is the adapter"),
        (firmware("an5693k", "an5607nk"), "not the an5607nk"),
        (firmware("4009", "400"), "line 4: `settings` takes bytes"),
        (
            firmware("4009", "40"),
            "nothing was changed: the an5693k takes 15 bytes",
        ),
    ] {
        let restore = |bench: Bench| {
            (bench
                .write("old.toml", &text)
                .run("restore old.toml --port port"))
            .fails(message);
        };
        if let Some(mode) = mode {
            let (bench, device) = adapter::rig(mode);
            restore(bench);
            assert!(device.changes().is_empty(), "{message}");
        } else {
            let (bench, device) = rig();
            restore(bench);
            assert!(device.host().log.is_empty(), "{message}");
        }
    }
}

#[test]
fn a_restore_that_stops_half_way_says_how_far_it_got() {
    let (bench, device) = rig();
    device.host().is_worn = true;
    (bench
        .write("old.toml", FIRMWARE)
        .run("restore old.toml --port port"))
    .fails("in effect (the settings)")
    .says("saving: the flash is worn");
}

#[test]
fn a_backup_holds_no_momentary_hazard_and_destroys_no_other_file() {
    let (bench, _device) = rig();
    bench.run("apply an5693k --save set.toml").succeeds();
    (bench.run("backup set.toml --port port")).fails("refusing to overwrite");
    (bench.feed("console --port port", "set service_mode on confirm\n")).succeeds();
    (bench.run("backup new.toml --port port")).fails("service_mode has its hazardous value");
    assert!(!bench.path("new.toml").exists());
}

#[test]
fn rules_that_only_an_earlier_release_took_are_restored_with_a_warning() {
    for (chip, rule, warning, listed) in [
        (
            "mc44002",
            "force brightness 63",
            "as a new rule it would be refused",
            "force brightness 63 confirm",
        ),
        (
            "m52775fp",
            "force horizontal_drive on",
            "rule 2 is not in effect",
            "force horizontal_drive on",
        ),
    ] {
        let bench = Bench::new();
        let device = Adapter::new(&bench, tvproc_sim::M52775fp::new, &[]);
        let rules = format!("rules = ['offset contrast -4', '{rule}']");
        bench.write(
            "old.toml",
            format!("backup = 1\nchip = '{chip}'\nmode = 'bridge'\n{rules}"),
        );
        bench
            .run("restore old.toml --port port")
            .succeeds()
            .says(warning);
        device.mock().restart();
        assert_eq!(device.rules(), ["offset contrast -4", listed]);
    }
}
