//! The MC44002 starts its horizontal drive only when told to, and only on a full load.

use std::collections::HashSet;

use tvproc_core::{AcceptHazard, Registers, SubAddress};
use tvproc_mc44002::{Command, Settings};
use tvproc_sim::Outcome;

use crate::rig::{Cut, OnBus, Rig};

type Mc44002Rig = OnBus<Settings>;

fn running() -> Mc44002Rig {
    let mut set = Mc44002Rig::loaded(Settings::DEFAULT);
    set.tv.command(Command::StartDrive).unwrap();
    assert!(set.chip.is_driving());
    set.take_traffic();
    set
}

/// Sets that are not scanning: new, loaded, stopped, and two that lost power unnoticed.
fn idle_sets() -> [Mc44002Rig; 5] {
    let (mut stopped, loaded_then_lost, running_then_lost) =
        (running(), Mc44002Rig::loaded(Settings::DEFAULT), running());
    stopped.tv.command(Command::StopDrive).unwrap();
    stopped.take_traffic();
    loaded_then_lost.chip.power_cycle();
    running_then_lost.chip.power_cycle();
    [
        Mc44002Rig::new(Settings::DEFAULT),
        Mc44002Rig::loaded(Settings::DEFAULT),
        stopped,
        loaded_then_lost,
        running_then_lost,
    ]
}

/// Starts each idle set, cuts the start short at each byte or await in turn, and calls `check`.
/// It also does so for a start that is not cut.
fn after_every_cut(check: impl Fn(Mc44002Rig, bool)) {
    for &cut in Cut::ALL {
        let cuts = (0..).take_while(|&after| {
            let finished = idle_sets().map(|mut set| {
                let finished = set.attempt(Command::StartDrive, cut, after);
                check(set, finished);
                finished
            });
            finished.contains(&false)
        });
        assert!(cuts.count() >= 19 * 3, "18 registers and the start");
    }
}

#[test]
fn no_start_without_all_18_registers_acknowledged() {
    after_every_cut(|set, finished| {
        let mut acknowledged = HashSet::new();
        for frame in set.bus.take_log() {
            match frame.bytes[..] {
                [0x00, ..] => assert_eq!(acknowledged.len(), 18),
                [at, _] if frame.outcome == Outcome::Acknowledged => _ = acknowledged.insert(at),
                _ => {}
            }
        }
        if set.chip.is_driving() {
            assert!(set.chip.is_loaded() && !set.seen().hazardous);
        }
        assert!(set.chip.is_driving() || !finished);
        assert_eq!(set.chip.violations(), []);
    });
}

#[test]
fn a_flush_after_a_cut_start_stops_the_drive_first() {
    after_every_cut(|mut set, finished| {
        set.take_traffic();
        let pending = !set.tv.is_synced();
        set.flush().unwrap();
        if pending {
            assert_eq!(set.take_frames()[0], [0x86, 0xe0]);
            set.assert_in_step();
        }
        assert_eq!(set.chip.is_driving(), finished);
    });
}

#[test]
fn a_cut_start_can_be_tried_again() {
    after_every_cut(|mut set, finished| {
        if !finished {
            set.flush().unwrap();
            set.tv.command(Command::StartDrive).unwrap();
        }
        assert!(set.chip.is_driving());
        set.assert_in_step();
    });
}

#[test]
fn a_cut_stop_is_completed_by_the_next_flush() {
    for &cut in Cut::ALL {
        for after in 0..6 {
            #[cfg(feature = "async")]
            let after = after + usize::from(matches!(cut, Cut::DroppedFuture));
            let mut set = running();
            set.attempt(Command::StopDrive, cut, after);
            set.flush().unwrap();
            assert!(!set.chip.is_driving(), "{cut:?} after {after}");
            set.assert_in_step();
        }
    }
}

/// A future is dropped before its first poll when a timeout wins a `select` at once. The other
/// async methods keep their request in that case.
#[cfg(feature = "async")]
#[test]
fn a_stop_dropped_before_its_first_poll_is_completed_by_the_next_flush() {
    let mut set = running();
    drop(set.tv.command_async(Command::StopDrive));
    set.flush().unwrap();
    assert!(!set.chip.is_driving());
}

#[test]
fn no_edit_refresh_or_resync_starts_the_drive() {
    let driving = running().settings();
    for mut set in idle_sets() {
        set.update(|s| *s = driving).unwrap();
        set.try_update(|s| s.force_register(SubAddress(0x86), 0xa0, AcceptHazard))
            .unwrap();
        set.tv.refresh(18).unwrap();
        set.resync().unwrap();
        set.reboot(driving);
        set.flush().unwrap();
        assert!(!set.chip.is_driving());
        assert!(
            set.take_frames()
                .iter()
                .all(|frame| (0x77..=0x88).contains(&frame[0]))
        );
    }
}

#[test]
fn a_new_driver_stops_a_running_chip_before_it_loads() {
    let mut set = running();
    set.reboot(Settings::DEFAULT);
    set.flush().unwrap();
    assert_eq!(set.take_frames()[0], [0x86, 0xe0]);
    set.assert_in_step();
}

/// After a watchdog reset, firmware may start the set without a flush first.
#[test]
fn a_new_driver_starts_a_running_chip_within_the_rules() {
    let mut set = running();
    set.reboot(Settings::DEFAULT);
    set.chip.next_field();
    set.tv.command(Command::StartDrive).unwrap();
    set.assert_in_step();
}
