//! The adapter in `drive` mode.

use std::time::Duration;

use tvproc_adapter::mock::MockAdapter;
use tvproc_sim::upc1830::Pin;
use tvproc_sim::{An5693k, Bus};

use crate::{assert_has, tell};

#[test]
fn it_loads_the_chip_again_after_a_power_loss() {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    let mut adapter = MockAdapter::new(&bus);
    tell(&mut adapter, &["chip an5693k", "set contrast 99"]);
    assert_eq!(bus.log(), []);
    tell(&mut adapter, &["mode drive"]);
    assert_eq!(chip.state().contrast, 99);

    chip.power_off();
    adapter.run(Duration::from_millis(30));
    assert_has(&adapter.ask("status"), "fault = the chip does not answer");
    chip.power_on();
    adapter.run(Duration::from_millis(30));
    assert!(chip.is_loaded());
    assert_eq!(chip.state().contrast, 99);
}

#[test]
fn the_search_locks_when_the_killer_reports_colour() {
    let bus = Bus::new();
    let _chip = An5693k::new(&bus, 1);
    let mut adapter = MockAdapter::new(&bus);
    let lines = ["chip an5693k", "standard auto", "mode drive"];
    tell(&mut adapter, &lines);
    assert_has(&adapter.ask("status"), "search = searching");
    adapter.set_killer(true);
    adapter.run(Duration::from_secs(1));
    assert_has(&adapter.ask("status"), "search = locked");
}

#[test]
fn the_control_voltages_are_released_when_drive_ends() {
    let mut adapter = MockAdapter::new(&Bus::new());
    tell(&mut adapter, &["chip upc1830", "mode drive"]);
    assert!(adapter.upc1830().millivolts(Pin::Contrast).is_some());
    tell(&mut adapter, &["mode listen"]);
    assert_eq!(adapter.upc1830().millivolts(Pin::Contrast), None);
}
