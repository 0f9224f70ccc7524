//! The adapter in `bridge` mode.

use std::time::Duration;

use tvproc_adapter::mock::MockAdapter;
use tvproc_sim::{An5693k, Bus, Mc44002};

use crate::{assert_has, tell};

fn bridging(bus: &Bus, chip: &str) -> MockAdapter {
    let mut adapter = MockAdapter::new(bus);
    tell(&mut adapter, &[&format!("chip {chip}"), "mode bridge"]);
    adapter
}

#[test]
fn saved_rules_apply_to_the_first_frame_after_a_restart() {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut adapter = bridging(&bus, "an5693k");
    tell(&mut adapter, &["rule offset contrast +3", "save"]);
    adapter.restart();
    assert!(adapter.mcu_writes(0x45, &[0x02, 100, 20]));
    assert_eq!(bus.log()[0].to_string(), "w3@0x45 0x02 0x64 0x17");
    assert_eq!(chip.state().contrast, 23);
}

#[test]
fn it_answers_only_writes_to_its_chip() {
    let bus = Bus::new();
    let mut adapter = bridging(&bus, "an5693k");
    assert!(!adapter.mcu_writes(0x50, &[0, 1]));
    assert!(!adapter.mcu_writes(0x45, &[0; 256]));
    assert_eq!(adapter.mcu_reads(0x45, 1), None);
    assert!(bus.log().iter().all(|frame| frame.address == 0x45));
}

#[test]
fn a_switch_counts_once_it_is_still_and_the_output_follows_it() {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut adapter = bridging(&bus, "an5693k");
    assert_eq!(adapter.output_pin(), None);
    let lines = ["rule force contrast 9 when switch2", "output switch2"];
    tell(&mut adapter, &lines);
    adapter.mcu_writes(0x45, &[0x03, 20]);
    adapter.set_switches([false, true, false, false]);
    for (wait_ms, contrast, output) in [(9, 20, false), (3, 9, true)] {
        adapter.run(Duration::from_millis(wait_ms));
        assert_eq!(chip.state().contrast, contrast);
        assert_eq!(adapter.output_pin(), Some(output));
    }
    tell(&mut adapter, &["mode listen"]);
    assert_eq!(adapter.output_pin(), None);
}

#[test]
fn the_mcu_reads_a_status_only_while_the_chip_answers() {
    let bus = Bus::new();
    let chip = Mc44002::new(&bus, 1);
    let mut adapter = bridging(&bus, "mc44002");
    assert_has(&adapter.ask("mode drive"), "needs its protection run");
    assert!(adapter.mcu_reads(chip.address(), 2).is_some());
    chip.power_off();
    adapter.run(Duration::from_millis(200));
    assert_eq!(adapter.mcu_reads(chip.address(), 2), None);
}
