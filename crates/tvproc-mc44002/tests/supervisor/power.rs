//! Start-up, standby and protection.

use tvproc_mc44002::supervisor::{Event, Fault, State, Supervisor, Tick};
use tvproc_mc44002::{Chip, Error, Level, Settings};
use tvproc_sim as sim;

use crate::rig::Rig;

fn fault(fault: Fault) -> Event {
    Event::State(State::Fault(fault))
}

fn all_registers() -> Vec<u8> {
    (0x77..=0x88).collect()
}

#[test]
fn standby_loads_the_chip_and_never_starts_it() {
    let mut rig = Rig::new();
    assert_eq!(rig.run(300), []);
    assert!(rig.chip.is_loaded() && !rig.chip.is_driving());
    assert!(!rig.tv.state().needs_supply());
}

#[test]
fn start_up_loads_calibrates_starts_confirms_and_locks() {
    let mut rig = Rig::new();
    rig.run(3);
    rig.tv.start();
    assert!(rig.tv.state().needs_supply());
    assert_eq!(rig.field(), [Event::State(State::Calibrating)]);
    assert_eq!(rig.written(), all_registers());
    for _ in 0..99 {
        // Only the refresh.
        assert_eq!((rig.field(), rig.written().len()), (vec![], 1));
    }
    assert!(rig.chip.state().calibrating && !rig.chip.is_driving());

    assert_eq!(rig.field(), [Event::State(State::Starting)]);
    let mut order: Vec<u8> = [0x86].into_iter().chain(0x77..=0x85).collect();
    order.extend([0x87, 0x88, 0x86, 0x00]);
    assert_eq!(rig.written(), order);
    assert!(rig.chip.state().calibrating && rig.chip.is_driving());

    assert_eq!(rig.field(), [Event::State(State::Running)]);
    assert!(rig.tv.status().unwrap().flyback_present());
    rig.run(7);
    assert!(rig.chip.state().calibrating);
    rig.field();
    assert!(!rig.chip.state().calibrating);
}

#[test]
fn a_chip_left_running_is_stopped_before_anything_else() {
    let mut rig = Rig::running();
    rig.tv = Supervisor::new(rig.bus.clone(), Settings::DEFAULT);
    rig.field();
    assert_eq!(rig.writes(), [[0x86, 0xe0]]);
    assert!(!rig.chip.is_driving());
}

#[test]
fn standby_stops_at_once_and_start_begins_again() {
    let mut rig = Rig::running();
    rig.tv.start();
    assert_eq!(rig.tv.state(), State::Running);
    rig.tv.standby();
    assert_eq!(rig.tick(Tick::Timeout)[0], Event::State(State::Standby));
    assert_eq!(rig.writes(), [[0x86, 0xe0]]);
    rig.run(50);
    assert!(!rig.chip.is_driving());
    rig.tv.start();
    assert_eq!(rig.until(Event::State(State::Running)), 102);
}

#[test]
fn restart_while_running_stops_first() {
    let mut rig = Rig::running();
    rig.tv.restart();
    assert!(!rig.field().contains(&Event::StopFailed));
    assert!(!rig.chip.is_driving());
    assert_eq!(rig.until(Event::State(State::Running)), 102);
}

#[test]
fn missing_flyback_stops_the_drive_in_the_same_call_and_latches() {
    let mut rig = Rig::running();
    rig.chip.set_flyback_failed(true);
    assert_eq!(rig.tick(Tick::Timeout)[0], fault(Fault::NoFlyback));
    assert!(!rig.chip.is_driving() && !rig.tv.state().needs_supply());

    rig.chip.set_flyback_failed(false);
    rig.tv.standby();
    rig.tv.start();
    rig.run(300);
    assert_eq!(rig.tv.state(), State::Fault(Fault::NoFlyback));
    assert!(!rig.chip.is_driving());
    rig.tv.restart();
    assert_eq!(rig.until(Event::State(State::Running)), 102);
}

#[test]
fn flyback_that_never_comes_is_a_fault_at_the_limit() {
    let mut rig = Rig::new();
    rig.chip.set_flyback_failed(true);
    rig.tv.start();
    rig.until(Event::State(State::Starting));
    assert_eq!(rig.until(fault(Fault::NoFlyback)), 25);
    assert!(!rig.chip.is_driving());
}

#[test]
fn a_start_that_the_chip_ignores_is_a_fault_at_the_limit() {
    let mut rig = Rig::new();
    rig.tv.start();
    rig.run(100);
    rig.bus.inject(sim::Fault::DropWrite(19));
    assert_eq!(rig.field(), [Event::State(State::Starting)]);
    assert_eq!(rig.until(fault(Fault::NoDrive)), 25);
}

#[test]
fn a_failed_start_calibrates_again() {
    // The status read is three bytes; the start's 20 frames follow.
    for byte in 3..3 + 20 * 3 {
        let mut rig = Rig::new();
        rig.tv.start();
        rig.run(100);
        rig.bus.inject(sim::Fault::RefuseByte(byte));
        assert_eq!(rig.field(), []);
        assert!(!rig.chip.is_driving());
        assert_eq!(rig.until(Event::State(State::Starting)), 102);
    }
}

/// How many calls the supply stays on, if the byte `refused` of every `period`th call fails.
fn calls_until_it_gives_up(mut rig: Rig, period: usize, refused: usize) -> usize {
    for call in 1..=1000 {
        if call % period == period - 1 {
            rig.bus.inject(sim::Fault::RefuseByte(refused));
        }
        rig.field();
        if !rig.tv.state().needs_supply() {
            assert_eq!(rig.tv.state(), State::Fault(Fault::Bus));
            assert!(!rig.chip.is_driving());
            return call;
        }
    }
    panic!("the state is still {:?}", rig.tv.state());
}

#[test]
fn a_start_that_is_always_refused_is_given_up() {
    // The read, 19 frames, and the sub-address of the start.
    let start = 3 + 19 * 3 + 1;
    let mut cold = Rig::new();
    cold.tv.start();
    assert_eq!(calls_until_it_gives_up(cold, 102, start), 916);

    let mut warm = Rig::running();
    warm.tv.restart();
    // The stop takes one call.
    warm.field();
    assert_eq!(calls_until_it_gives_up(warm, 102, start), 915);
}

#[test]
fn so_is_a_calibration_that_always_fails_near_its_end() {
    let mut rig = Rig::new();
    rig.tv.start();
    assert_eq!(calls_until_it_gives_up(rig, 90, 3), 916);
}

#[test]
fn a_chip_that_powers_up_late_gets_its_whole_calibration() {
    let mut rig = Rig::new();
    rig.chip.power_off();
    assert_eq!(rig.run(200), []);
    rig.tv.start();
    rig.run(90);
    rig.chip.power_on();
    assert_eq!(rig.until(Event::State(State::Starting)), 102);
}

#[test]
fn a_chip_that_never_powers_up_is_a_bus_fault() {
    let mut rig = Rig::new();
    rig.chip.power_off();
    rig.tv.start();
    assert_eq!(rig.field(), [Event::State(State::Calibrating)]);
    assert_eq!(rig.until(fault(Fault::Bus)), 99);
}

#[test]
fn lasting_overload_stops_the_drive() {
    let mut rig = Rig::running();
    for _ in 0..3 {
        rig.chip.set_forced_overload(true);
        rig.run(11);
        rig.chip.set_forced_overload(false);
        rig.run(11);
    }
    assert_eq!(rig.tv.state(), State::Running);
    rig.chip.set_forced_overload(true);
    assert_eq!(rig.until(fault(Fault::Overload)), 12);
    assert!(!rig.chip.is_driving());
}

#[test]
fn unreadable_fields_neither_end_an_overload_nor_confirm_it() {
    let mut rig = Rig::running();
    rig.chip.set_forced_overload(true);
    rig.run(10);
    rig.bus.inject(sim::Fault::StuckReads(4));
    assert_eq!(rig.until(fault(Fault::Overload)), 5);

    let mut rig = Rig::running();
    rig.bus.inject(sim::Fault::StuckReads(4));
    rig.run(4);
    rig.chip.set_forced_overload(true);
    assert_eq!(rig.until(fault(Fault::Overload)), 12);
}

#[test]
fn an_invalid_status_is_never_taken_as_flags() {
    // Stuck would read as no flyback, floating as overload.
    for invalid in [sim::Fault::StuckReads, sim::Fault::FloatingReads] {
        let mut rig = Rig::running();
        for _ in 0..5 {
            rig.bus.inject(invalid(4));
            assert_eq!(rig.run(4), []);
            assert_eq!(rig.tv.status(), None);
            assert_eq!(rig.field(), []);
        }
        assert_eq!(rig.chip.state().contrast, 32);
        rig.bus.inject(invalid(5));
        assert_eq!(rig.until(fault(Fault::Bus)), 5);
        assert!(!rig.chip.is_driving());
    }
}

#[test]
fn writes_that_keep_failing_are_a_bus_fault_though_reads_work() {
    let mut rig = Rig::running();
    rig.configure(|config| config.refresh = 0);
    rig.tv.settings_mut().set_colour(Level::MAX);
    for field in 1..=5 {
        rig.bus.inject(sim::Fault::RefuseByte(0));
        assert_eq!(rig.field().contains(&fault(Fault::Bus)), field == 5);
    }
    assert!(!rig.chip.is_driving());
}

#[test]
fn a_fault_is_reported_when_its_stop_cannot_be_sent() {
    let mut rig = Rig::running();
    rig.bus.inject(sim::Fault::RefuseAll);
    assert_eq!(rig.run(4), []);
    let report = rig.tv.poll(Tick::Timeout);
    let events: Vec<_> = report.events().take(2).collect();
    assert_eq!(events, [fault(Fault::Bus), Event::StopFailed]);
    assert!(
        matches!(report.error(), Some(Error::Write { sub_address, .. }) if sub_address.0 == 0x86)
    );
    assert!(!rig.run(5).contains(&Event::StopFailed));

    rig.bus.clear_faults();
    assert!(rig.tv.poll(Tick::Timeout).error().is_none());
    assert!(!rig.chip.is_driving());
}

#[test]
fn a_stop_that_was_lost_is_repeated() {
    let mut rig = Rig::running();
    rig.configure(|config| config.refresh = 0);
    rig.tv.standby();
    rig.bus.inject(sim::Fault::DropWrite(0));
    rig.field();
    assert!(rig.chip.is_driving());
    rig.field();
    assert!(!rig.chip.is_driving());
}

#[test]
fn a_chip_that_lost_its_state_is_noticed_and_reloaded() {
    let mut rig = Rig::running();
    rig.chip.power_cycle();
    assert_eq!(rig.field(), [fault(Fault::StateLost)]);
    assert_eq!(rig.writes().last().unwrap(), &[0x86, 0xe0]);
    rig.tv.restart();
    rig.field();
    assert_eq!(rig.written(), all_registers());
    rig.until(Event::State(State::Running));
    rig.run(30);
    let registers: Vec<u8> = rig.chip.registers().into_values().collect();
    assert_eq!(registers, rig.tv.applied().bytes());
}

#[test]
fn a_start_that_may_have_landed_is_watched_on_a_dead_bus() {
    let mut rig = Rig::new();
    rig.tv.start();
    rig.run(100);
    // The read, 19 frames, and the start's last byte.
    rig.bus.inject(sim::Fault::RefuseByte(3 + 19 * 3 + 2));
    rig.field();
    assert_eq!(rig.written()[19..], [0x00, 0x86]);
    rig.bus.inject(sim::Fault::RefuseAll);
    assert_eq!(rig.until(fault(Fault::Bus)), 5);
}

#[test]
fn no_user_call_winds_back_the_watch_on_a_drive() {
    let mut rig = Rig::running();
    rig.bus.inject(sim::Fault::RefuseAll);
    rig.run(3);
    for call in 4..=6 {
        rig.tv.standby();
        rig.tv.restart();
        assert_eq!(rig.field().contains(&fault(Fault::Bus)), call == 6);
    }
}

#[test]
fn a_chip_that_took_its_stop_may_be_slow_to_come_back() {
    let mut rig = Rig::running();
    rig.chip.set_flyback_failed(true);
    rig.field();
    rig.chip.power_off();
    rig.tv.restart();
    rig.run(90);
    rig.chip.power_on();
    assert_eq!(rig.until(Event::State(State::Starting)), 102);
}

#[test]
fn a_drive_whose_stop_failed_is_watched_until_the_supply_has_been_off_for_long() {
    for (off, calls) in [(1, 6), (99, 6), (100, 100)] {
        let mut rig = Rig::running();
        rig.bus.inject(sim::Fault::RefuseAll);
        rig.tv.standby();
        rig.run(off);
        rig.tv.start();
        assert_eq!(rig.until(fault(Fault::Bus)), calls, "{off} calls off");
    }
}

#[test]
fn an_acknowledged_stop_does_not_end_the_watch_while_the_supply_is_on() {
    let mut rig = Rig::running();
    rig.tv.restart();
    rig.bus.inject(sim::Fault::DropWrite(0));
    rig.field();
    rig.bus.inject(sim::Fault::RefuseAll);
    assert_eq!(rig.until(fault(Fault::Bus)), 5);
}

#[test]
fn a_failed_write_or_a_stray_drive_begins_the_calibration_anew() {
    for stray_drive in [false, true] {
        let mut rig = Rig::running();
        rig.tv.restart();
        rig.run(50);
        if stray_drive {
            rig.chip.corrupt(0x86, 0xa0).unwrap();
        } else {
            rig.bus.inject(sim::Fault::RefuseByte(3));
        }
        rig.field();
        let calls = rig.until(Event::State(State::Starting));
        assert_eq!(calls, 101 + usize::from(stray_drive));
    }
}

#[test]
fn four_dead_fields_and_a_good_one_are_no_fault() {
    let mut rig = Rig::running();
    for _ in 0..18 {
        rig.bus.inject(sim::Fault::RefuseAll);
        assert_eq!(rig.run(4), []);
        rig.bus.clear_faults();
        assert_eq!(rig.field(), []);
    }
}

#[test]
fn a_write_that_fails_after_the_read_counts_in_its_own_call() {
    let mut rig = Rig::running();
    rig.configure(|config| config.refresh = 0);
    rig.tv.settings_mut().set_vertical_amplitude(Level::MAX);
    for field in 1..=5 {
        rig.bus.inject(sim::Fault::RefuseByte(3));
        assert_eq!(rig.field().contains(&fault(Fault::Bus)), field == 5);
    }
    assert!(!rig.chip.is_driving());
}

#[test]
fn failed_reads_put_off_an_overloads_stop_by_four_calls_in_all() {
    let mut rig = Rig::running();
    rig.chip.set_forced_overload(true);
    rig.bus.inject(sim::Fault::StuckReads(4));
    rig.run(14);
    rig.bus.inject(sim::Fault::StuckReads(4));
    assert_eq!(rig.until(fault(Fault::Overload)), 2);
}
