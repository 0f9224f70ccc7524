//! What firmware learns from a field.

use tvproc_core::{Error, Standard};

use super::{G2Advice, Signal, State};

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
    /// What to do with the G2 control now; `None` when the adjustment has ended.
    G2(Option<G2Advice>),
    /// Field pulses stopped coming while the set runs, or that ended. If the vertical scan may have
    /// collapsed, go to standby.
    FieldPulseMissing(bool),
}

/// Everything whose change is an event.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Summary {
    pub(super) state: State,
    pub(super) signal: Signal,
    pub(super) standard: Option<Standard>,
    pub(super) limiting: bool,
    pub(super) g2: Option<G2Advice>,
    pub(super) pulse_missing: bool,
}

impl Summary {
    pub(super) const NEW: Self = Self {
        state: State::Standby,
        signal: Signal::Acquiring,
        standard: None,
        limiting: false,
        g2: None,
        pulse_missing: false,
    };
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Progress {
    pub(super) before: Summary,
    pub(super) after: Summary,
    pub(super) stop_failed: bool,
}

impl Progress {
    fn event(&self, index: u8) -> Option<Event> {
        let (before, after) = (self.before, self.after);
        let new_state = before.state != after.state;
        Some(match index {
            0 if new_state => Event::State(after.state),
            1 if new_state && self.stop_failed && !after.state.needs_supply() => Event::StopFailed,
            2 if before.signal != after.signal => Event::Signal(after.signal),
            3 if before.standard != after.standard => Event::Standard(after.standard),
            4 if before.limiting != after.limiting => Event::BeamLimiting(after.limiting),
            5 if before.g2 != after.g2 => Event::G2(after.g2),
            6 if before.pulse_missing != after.pulse_missing => {
                Event::FieldPulseMissing(after.pulse_missing)
            }
            _ => return None,
        })
    }
}

/// The outcome of one [`poll`](super::Supervisor::poll). `E` is the bus's own error.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "it may hold a fault, which firmware must answer by cutting the supply"]
pub struct Report<E> {
    progress: Progress,
    error: Option<Error<E>>,
}

impl<E> Report<E> {
    pub(super) fn new(progress: Progress, error: Option<Error<E>>) -> Self {
        Self { progress, error }
    }

    /// What changed since the last report, the most serious first.
    pub fn events(&self) -> impl Iterator<Item = Event> + use<E> {
        let progress = self.progress;
        (0..7).filter_map(move |index| progress.event(index))
    }

    /// A bus error of this call, for the log. The supervisor retries by itself.
    pub fn error(&self) -> Option<&Error<E>> {
        self.error.as_ref()
    }
}
