//! What firmware learns from a field.

use tvproc_core::{Error, Standard};

use super::{G2Advice, Signal, State};
use crate::Status;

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
    /// Field pulses stopped coming while the set runs, or come too late to send a limited contrast;
    /// or that ended. If it lasts, go to standby: the vertical scan may have collapsed.
    FieldPulseMissing(bool),
}

/// Everything whose change is an event.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Facts {
    pub(super) state: State,
    /// [`Power::entries`](super::power::Power::entries).
    pub(super) entries: u8,
    pub(super) signal: Signal,
    pub(super) standard: Option<Standard>,
    pub(super) limiting: bool,
    pub(super) g2: Option<G2Advice>,
    pub(super) pulse_missing: bool,
}

impl Facts {
    const NEW: Self = Self {
        state: State::Standby,
        entries: 0,
        signal: Signal::Acquiring,
        standard: None,
        limiting: false,
        g2: None,
        pulse_missing: false,
    };

    /// One byte a fact: comparing those takes a third of the flash that `PartialEq` does.
    const fn key(&self) -> [u8; 6] {
        [
            self.entries,
            self.signal as u8,
            match self.standard {
                Some(standard) => standard as u8,
                None => Standard::ALL.len() as u8,
            },
            self.limiting as u8,
            match self.g2 {
                Some(advice) => advice as u8,
                None => 3,
            },
            self.pulse_missing as u8,
        ]
    }
}

/// The [`Facts::key`] of what firmware was last told.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Reported([u8; 6]);

impl Reported {
    pub(super) const NEW: Self = Self(Facts::NEW.key());

    pub(super) fn news(&mut self, facts: Facts, stop_failed: bool) -> News {
        let mut changed = 0;
        for (index, (told, &now)) in self.0.iter_mut().zip(&facts.key()).enumerate() {
            changed |= u8::from(core::mem::replace(told, now) != now) << index;
        }
        // A failed stop goes with a new state, and right after it.
        let state = changed & 1;
        let stop = state & u8::from(stop_failed && !facts.state.needs_supply());
        News {
            facts,
            changed: (changed ^ state | stop) << 1 | state,
        }
    }
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct News {
    facts: Facts,
    /// One bit for each kind of [`Event`], in their order.
    changed: u8,
}

/// The outcome of one [`poll`](super::Supervisor::poll). `E` is the bus's own error.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "it may hold a fault, which firmware must answer by cutting the supply"]
pub struct Report<E> {
    pub(super) news: News,
    pub(super) written: Result<(), Error<E>>,
    pub(super) status: Result<Status, Error<E>>,
    pub(super) done: Result<(), Error<E>>,
}

impl<E> Report<E> {
    /// What changed since the last report, the most serious first.
    pub fn events(&self) -> impl Iterator<Item = Event> + use<E> {
        let News { facts, changed } = self.news;
        let all = [
            Event::State(facts.state),
            Event::StopFailed,
            Event::Signal(facts.signal),
            Event::Standard(facts.standard),
            Event::BeamLimiting(facts.limiting),
            Event::G2(facts.g2),
            Event::FieldPulseMissing(facts.pulse_missing),
        ];
        (0..all.len()).filter_map(move |index| {
            all.get(index)
                .copied()
                .filter(|_| changed >> index & 1 != 0)
        })
    }

    /// A bus error of this call, for the log. The supervisor retries by itself.
    pub fn error(&self) -> Option<&Error<E>> {
        match (&self.done, &self.written, &self.status) {
            (Err(error), _, _) | (_, Err(error), _) | (_, _, Err(error)) => Some(error),
            _ => None,
        }
    }
}
