//! `selftest`. The emulator's tests have the wiring faults.

use tvproc_adapter::hardware::Slot;
use tvproc_adapter::mock::{FlashFault, MockAdapter};
use tvproc_sim::Bus;

use crate::{assert_has, tell};

#[test]
fn it_passes_and_leaves_the_storage_as_it_was() {
    let mut adapter = MockAdapter::new(&Bus::new());
    tell(&mut adapter, &["chip an5693k", "save"]);
    let before = adapter.flash();
    adapter.join_sides();
    assert_has(&adapter.ask("selftest"), "selftest = passed\n");
    for slot in [Slot::First, Slot::Second] {
        assert_eq!(adapter.flash().slot(slot), before.slot(slot));
    }
    adapter.set_flash_fault(Some(FlashFault::Worn));
    assert_has(&adapter.ask("selftest"), "error: the flash did not keep");
}

#[test]
fn in_a_set_it_sends_no_frame() {
    let bus = Bus::new();
    let mut adapter = MockAdapter::new(&bus);
    assert_has(
        &adapter.ask("selftest"),
        "error: the two sides are not joined",
    );
    tell(&mut adapter, &["chip an5693k", "mode bridge"]);
    assert_has(&adapter.ask("selftest"), "needs listen mode");
    assert_eq!(bus.log(), []);
}
