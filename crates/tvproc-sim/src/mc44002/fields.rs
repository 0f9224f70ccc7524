//! The vertical timebase.

use super::registers::{CAI, CBI, FSI, has_sync_source};
use crate::FieldRate;
use crate::clock::Nanos;
use crate::device::Core;

/// The sync mode of the vertical timebase (CAI, CBI).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum VerticalMode {
    /// It ignores the signal, and counts 625 or 525 lines.
    Forced(FieldRate),
    /// It follows each sync pulse.
    InjectionLock,
    /// It counts once the signal has proved regular.
    AutoCountdown,
}

impl VerticalMode {
    pub(super) fn of(core: &Core) -> Self {
        match (CAI.of(core), CBI.of(core)) {
            (false, sixty) => Self::Forced(FieldRate::sixty_if(sixty)),
            (true, false) => Self::InjectionLock,
            (true, true) => Self::AutoCountdown,
        }
    }

    pub(super) fn forced_rate(self) -> Option<FieldRate> {
        match self {
            Self::Forced(rate) => Some(rate),
            _ => None,
        }
    }
}

const FIELD_625: Nanos = 20_000_000;
const FIELD_525: Nanos = 16_683_333;
/// The end-stop at 740 half-lines of 32 µs.
const FIELD_FREE: Nanos = 23_680_000;

#[derive(Debug)]
pub(super) struct Fields {
    pub(super) last_flyback: Nanos,
    pub(super) next_flyback: Nanos,
    /// The rate of the current field, or `None` if it runs to the end-stop.
    pub(super) rate: Option<FieldRate>,
    /// The rate that the countdown is engaged on.
    pub(super) engaged: Option<FieldRate>,
    /// Fields in a row that count towards engaging the countdown, or towards releasing it.
    count: u8,
}

impl Fields {
    pub(super) fn new(now: Nanos) -> Self {
        Self {
            last_flyback: now,
            next_flyback: now + FIELD_625,
            rate: None,
            engaged: None,
            count: 0,
        }
    }

    pub(super) fn release(&mut self) {
        (self.engaged, self.count) = (None, 0);
    }

    /// Begins the next field.
    pub(super) fn flyback(&mut self, core: &Core) {
        let at = self.next_flyback;
        let sync = if has_sync_source(core) {
            core.receiver.sync(at)
        } else {
            None
        };
        let mode = VerticalMode::of(core);
        if core.powered && mode == VerticalMode::AutoCountdown {
            self.count_down(sync);
        }
        self.rate = mode.forced_rate().or(sync).or(self.engaged);
        let length = match self.rate {
            Some(FieldRate::Hz50) => FIELD_625,
            Some(FieldRate::Hz60) => FIELD_525,
            None => FIELD_FREE,
        };
        self.last_flyback = at;
        self.next_flyback = at + if FSI.of(core) { length / 2 } else { length };
    }

    fn count_down(&mut self, sync: Option<FieldRate>) {
        self.count = match self.engaged {
            Some(_) if sync == self.engaged => 0,
            None if sync.is_none() => 0,
            None if sync != self.rate => 1,
            _ => self.count + 1,
        };
        if self.count == 8 {
            self.engaged = if self.engaged.is_some() { None } else { sync };
            self.count = 0;
        }
    }

    /// Passes over every whole field up to `now`. Only right while nothing changes between fields.
    pub(super) fn skip_to(&mut self, now: Nanos) {
        let length = self.next_flyback - self.last_flyback;
        self.last_flyback = now - (now - self.last_flyback) % length;
        self.next_flyback = self.last_flyback + length;
    }
}
