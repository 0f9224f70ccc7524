//! Channel changes, and signals that come and go.

use std::cell::Cell;
use std::time::Duration;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use tvproc_mc44002::supervisor::{Event, Signal, Supervisor, Tick};
use tvproc_mc44002::{PhaseGain, Settings, Standard};
use tvproc_sim as sim;
use tvproc_sim::FieldRate::{Hz50, Hz60};
use tvproc_sim::mc44002::VerticalMode::{self, AutoCountdown, Forced, InjectionLock};

use crate::rig::{PAL, Rig};

/// The vertical mode, the phase gain's divisor, and whether calibration runs.
fn steering(rig: &Rig) -> (VerticalMode, u8, bool) {
    let state = rig.chip.state();
    (
        state.vertical_mode,
        state.phase_gain_divisor,
        state.calibrating,
    )
}

#[test]
fn a_channel_change_injects_and_then_counts_down() {
    let mut rig = Rig::running();
    assert_eq!(steering(&rig), (AutoCountdown, 6, false));
    rig.tv.change_channel();
    assert_eq!(
        rig.field(),
        [Event::Signal(Signal::Acquiring), Event::Standard(None)]
    );
    assert_eq!(steering(&rig), (InjectionLock, 1, true));
    assert_eq!(rig.until(Event::Signal(Signal::Locked)), 7);
    assert_eq!(rig.tv.signal(), Signal::Locked);
    assert_eq!(rig.until(Event::Standard(Some(Standard::Pal))), 6);
    assert_eq!(steering(&rig), (AutoCountdown, 6, false));
}

#[test]
fn no_signal_forces_the_last_raster_until_one_returns() {
    for (signal, rate) in [(PAL, Hz50), (sim::Standard::Ntsc.into(), Hz60)] {
        let mut rig = Rig::running();
        rig.chip.set_signal(signal);
        rig.run(60);
        rig.chip.set_signal(sim::Signal::None);
        // The countdown holds for 8 fields.
        assert_eq!(rig.until(Event::Signal(Signal::Absent)), 19);
        rig.run(2);
        assert_eq!(steering(&rig), (Forced(rate), 1, true));
        rig.configure(|config| config.refresh = 0);
        for _ in 0..400 {
            assert_eq!((rig.field(), rig.written()), (vec![], vec![]));
        }

        rig.chip.set_signal(sim::Standard::Secam.into());
        rig.until(Event::Signal(Signal::Acquiring));
        assert_eq!(rig.until(Event::Signal(Signal::Locked)), 8);
        rig.until(Event::Standard(Some(Standard::Secam)));
        assert_eq!(steering(&rig), (AutoCountdown, 6, false));
    }
}

#[test]
fn a_flicker_of_sync_does_not_disturb_the_forced_raster() {
    let rig = Rig::new();
    rig.chip.set_signal(sim::Signal::None);
    let mut rig = rig.started();
    for _ in 0..10 {
        rig.chip.set_signal(PAL);
        assert_eq!(rig.run(6), []);
        rig.chip.set_signal(sim::Signal::None);
        assert_eq!(rig.run(2), []);
    }
    assert_eq!(steering(&rig), (Forced(Hz50), 1, true));
}

/// The model's bus, on which the countdown flag can be held high.
struct CountingDown<'a>(sim::Bus, &'a Cell<bool>);

impl ErrorType for CountingDown<'_> {
    type Error = <sim::Bus as ErrorType>::Error;
}

impl I2c for CountingDown<'_> {
    fn transaction(&mut self, at: u8, operations: &mut [Operation<'_>]) -> Result<(), Self::Error> {
        self.0.transaction(at, operations)?;
        if let [Operation::Read([first, _])] = operations {
            *first |= u8::from(self.1.get()) << 2;
        }
        Ok(())
    }
}

#[test]
fn a_forced_rasters_countdown_is_not_taken_for_a_signal() {
    let (rig, stuck) = (Rig::new(), Cell::new(false));
    rig.chip.set_signal(sim::Signal::None);
    let mut tv = Supervisor::new(CountingDown(rig.bus.clone(), &stuck), Settings::DEFAULT);
    tv.start();
    for field in 0..200 {
        stuck.set(field >= 150);
        rig.chip.next_field();
        assert!(tv.poll(Tick::Field(0)).error().is_none());
        assert!(!stuck.get() || tv.signal() == Signal::Absent, "{field}");
    }
    assert!(tv.status().unwrap().signal_present());
}

#[test]
fn a_brief_drop_out_leaves_the_timebases_alone() {
    let mut rig = Rig::running();
    rig.chip.drop_out(Duration::from_millis(200));
    let events = rig.run(60);
    assert_eq!(
        events,
        [Event::Standard(None), Event::Standard(Some(Standard::Pal))]
    );
}

#[test]
fn the_locked_phase_gain_is_the_users() {
    let mut rig = Rig::running();
    for (gain, divisor) in [(PhaseGain::VCR, 1), (PhaseGain::BROADCAST, 6)] {
        rig.tv.settings_mut().set_phase_gain(gain);
        rig.field();
        assert_eq!(steering(&rig), (AutoCountdown, divisor, false));
    }
}
