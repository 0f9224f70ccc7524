//! What firmware learns from a field.

use tvproc_core::{Error, Standard};

use super::g2::G2Advice;
use super::power::State;
use super::timebase::Signal;

/// Something that changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Event {
    /// The chassis entered this state. A fault is reported whether or not its stop could be sent.
    State(State),
    /// The stop that goes with the new standby or fault was not acknowledged. Only cutting the
    /// supply is sure to stop the drive.
    StopFailed,
    /// The timebases entered this state.
    Signal(Signal),
    /// This standard is now decoded; `None` means that the colour is killed or external.
    Standard(Option<Standard>),
    /// The beam limiter began to hold the contrast down, or let go.
    BeamLimiting(bool),
    /// What to do with the G2 control now. It is `None` when the adjustment has ended. It is also
    /// `None` while the chip lacks the adjustment's values, as when the beam limiter acts.
    G2(Option<G2Advice>),
    /// `true` when field pulses stop while the set runs, and `false` when they are back.
    ///
    /// Calls that come too late for the field interval count as missing pulses. A call is too late if
    /// a limited contrast has to wait, or if another change has waited for
    /// [`late_fields`](super::Config::late_fields).
    ///
    /// If it lasts, go to standby: the vertical scan may have collapsed.
    FieldPulseMissing(bool),
}

/// The values, besides the [`State`], whose changes are reported as events.
#[derive(Clone, Copy, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Facts {
    pub(super) signal: Signal,
    pub(super) standard: Option<Standard>,
    pub(super) limiting: bool,
    pub(super) g2: Option<G2Advice>,
    pub(super) pulse_missing: bool,
}

impl Facts {
    pub(super) const NEW: Self = Self {
        signal: Signal::Acquiring,
        standard: None,
        limiting: false,
        g2: None,
        pulse_missing: false,
    };
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct News {
    /// The state, if it was entered since the last report.
    pub(super) entered: Option<State>,
    /// That state has the supply off, and its stop was not acknowledged.
    pub(super) stop_failed: bool,
    /// The facts of the last report, and of this one.
    pub(super) told: Facts,
    pub(super) now: Facts,
}

impl News {
    fn next_event(&mut self) -> Option<Event> {
        let Self { told, now, .. } = self;
        if let Some(state) = self.entered.take() {
            Some(Event::State(state))
        } else if core::mem::take(&mut self.stop_failed) {
            Some(Event::StopFailed)
        } else if catch_up(&mut told.signal, now.signal) {
            Some(Event::Signal(now.signal))
        } else if catch_up(&mut told.standard, now.standard) {
            Some(Event::Standard(now.standard))
        } else if catch_up(&mut told.limiting, now.limiting) {
            Some(Event::BeamLimiting(now.limiting))
        } else if catch_up(&mut told.g2, now.g2) {
            Some(Event::G2(now.g2))
        } else if catch_up(&mut told.pulse_missing, now.pulse_missing) {
            Some(Event::FieldPulseMissing(now.pulse_missing))
        } else {
            None
        }
    }
}

/// Brings `told` up to date, and says whether it was behind.
fn catch_up<T: Copy + PartialEq>(told: &mut T, now: T) -> bool {
    core::mem::replace(told, now) != now
}

/// The outcome of one [`poll`](super::Supervisor::poll). `E` is the bus's own error.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "it may hold a fault, which firmware must answer by cutting the supply"]
pub struct Report<E> {
    pub(super) news: News,
    pub(super) error: Option<Error<E>>,
}

impl<E> Report<E> {
    /// What changed since the last report, the most serious first.
    pub fn events(&self) -> impl Iterator<Item = Event> + use<E> {
        let mut news = self.news;
        core::iter::from_fn(move || news.next_event())
    }

    /// The last bus error of this call, for the log. The supervisor retries by itself.
    pub fn error(&self) -> Option<&Error<E>> {
        self.error.as_ref()
    }
}
