//! The async entry point.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use embassy_futures::block_on;
use tvproc_mc44002::supervisor::{Event, Fault, State, Tick};
use tvproc_sim as sim;

use crate::rig::Rig;

#[test]
fn async_sends_the_same_frames_and_reports_the_same() {
    let (mut blocking, mut other) = (Rig::new(), Rig::new());
    for field in 0..300 {
        for rig in [&mut blocking, &mut other] {
            match field {
                2 => rig.tv.start(),
                150 => rig.chip.set_signal(sim::Standard::Pal60.into()),
                220 => rig.bus.inject(sim::Fault::RefuseByte(4)),
                250 => rig.chip.set_flyback_failed(true),
                _ => {}
            }
            rig.chip.next_field();
        }
        let expected = blocking.tv.poll(Tick::Field(0));
        let report = block_on(other.tv.poll_async(Tick::Field(0)));
        assert!(report.events().eq(expected.events()));
        assert_eq!(report.error(), expected.error());
        assert_eq!(other.bus.take_log(), blocking.bus.take_log());
    }
    assert_eq!(other.tv.state(), State::Fault(Fault::NoFlyback));
}

/// Runs a field, and drops it after `polls`. Says whether it was dropped.
fn drop_after(rig: &mut Rig, polls: usize) -> bool {
    rig.chip.next_field();
    let mut future = pin!(rig.tv.poll_async(Tick::Field(0)));
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).all(|_| matches!(future.as_mut().poll(&mut context), Poll::Pending))
}

#[test]
fn a_dropped_fault_is_reported_and_stopped_by_the_next_call() {
    for polls in 0.. {
        let mut rig = Rig::running();
        rig.chip.set_flyback_failed(true);
        if !drop_after(&mut rig, polls) {
            return assert!(polls > 6);
        }
        assert_eq!(rig.field()[0], Event::State(State::Fault(Fault::NoFlyback)));
        assert!(!rig.chip.is_driving());
    }
}

#[test]
fn a_dropped_start_leaves_no_drive_unwatched() {
    for polls in 0.. {
        let mut rig = Rig::new();
        rig.configure(|config| config.calibration_fields = 3);
        rig.tv.start();
        rig.run(3);
        if !drop_after(&mut rig, polls) {
            return assert!(polls > 20 * 3);
        }
        rig.field();
        assert_eq!(rig.chip.is_driving(), rig.tv.state() == State::Starting);
        rig.until(Event::State(State::Running));
    }
}

#[test]
fn a_bus_that_hangs_until_each_call_is_dropped_is_a_fault() {
    let mut rig = Rig::running();
    rig.configure(|config| config.refresh = 0);
    // Each call is counted when the next one begins.
    for _ in 0..6 {
        assert_eq!(rig.tv.state(), State::Running);
        assert!(drop_after(&mut rig, 1));
    }
    assert_eq!(rig.tv.state(), State::Fault(Fault::Bus));
}
