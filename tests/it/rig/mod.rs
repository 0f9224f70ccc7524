//! A rig is a driver wired to its model. One trait serves chips with and without a bus.

mod on_bus;
mod on_pins;

use std::error::Error;
use std::time::Duration;

use fastrand::Rng;
use tvproc_core::{Chip, ColourStandard, Refused, Standard, Standards};
use tvproc_sim::{self as sim, Clock, Crystal, Signal};

pub(crate) use on_bus::{Cut, Flush, Modelled, OnBus};
pub(crate) use on_pins::OnPins;

use crate::chips::Controls;

pub(crate) type Outcome = Result<(), Box<dyn Error>>;

/// What the tests expect of a chip's settings.
pub(crate) trait Subject: ColourStandard {
    /// Every standard that some board lets it decode.
    const DECODES: Standards;

    fn controls() -> Controls<Self>;
}

/// What every model can tell.
#[derive(Debug)]
pub(crate) struct Seen {
    /// The codes of contrast, colour and tint.
    pub(crate) picture: [u16; 3],
    pub(crate) standard: Option<sim::Standard>,
    pub(crate) colour_found: bool,
    pub(crate) hazardous: bool,
}

pub(crate) trait Rig: Sized {
    type Settings: Subject;

    /// A new driver, which has sent nothing, and a model that has just been powered.
    fn new(settings: Self::Settings) -> Self;
    fn settings(&self) -> Self::Settings;
    fn try_update(
        &mut self,
        edit: impl FnOnce(&mut Self::Settings) -> Result<(), Refused>,
    ) -> Outcome;
    fn resync(&mut self) -> Outcome;
    /// Replaces the driver and leaves the chip as it is, as a reset of the MCU does.
    fn reboot(&mut self, settings: Self::Settings);

    fn clock(&self) -> &Clock;
    fn seen(&self) -> Seen;
    /// The frames or pin writes since the last call.
    fn take_traffic(&mut self) -> usize;
    /// Asserts that nothing is pending, and that the model equals the settings and saw no violation.
    fn assert_in_step(&self);

    /// Lets this many bytes or pin writes pass, then fails one.
    fn fail_after(&self, count: usize);
    /// Changes every register or pin behind the driver's back.
    fn corrupt(&self);
    fn set_crystals(&self, crystals: [Crystal; 2]);
    fn set_signal(&self, signal: Signal);
    fn drop_out(&self, length: Duration);

    fn update(&mut self, edit: impl FnOnce(&mut Self::Settings)) -> Outcome {
        self.try_update(|settings| {
            edit(settings);
            Ok(())
        })
    }

    fn flush(&mut self) -> Outcome {
        self.update(|_| {})
    }

    fn loaded(settings: Self::Settings) -> Self {
        let mut rig = Self::new(settings);
        rig.flush().unwrap();
        rig.take_traffic();
        rig
    }
}

/// `settings` after `edits` random ones by name, less those that are refused.
pub(crate) fn scrambled<C: Chip>(mut settings: C, edits: usize, rng: &mut Rng) -> C {
    for _ in 0..edits {
        let field = rng.choice(C::FIELDS).unwrap();
        field.set(&mut settings, rng.u16(..=field.max())).ok();
    }
    settings
}

/// The defaults, and some seeded settings far from them.
pub(crate) fn samples<C: Chip>() -> [C; 4] {
    let mut rng = Rng::with_seed(1);
    [0, 200, 200, 200].map(|edits| scrambled(C::DEFAULT, edits, &mut rng))
}

/// The simulator's name for `standard`.
pub(crate) fn simulated(standard: Standard) -> sim::Standard {
    let same = |it: &&sim::Standard| format!("{it:?}") == format!("{standard:?}");
    *sim::Standard::ALL.iter().find(same).unwrap()
}

/// Polls `future` up to `polls` times, and drops it. `None` if it had not finished.
#[cfg(feature = "async")]
pub(crate) fn poll_then_drop<F: Future>(future: F, polls: usize) -> Option<F::Output> {
    use std::task::Poll;

    let mut future = std::pin::pin!(future);
    (0..polls).find_map(|_| match embassy_futures::poll_once(&mut future) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}
