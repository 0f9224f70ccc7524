//! Start-up, standby and protection.

use super::Config;
use crate::Status;

/// Where the chassis is in its life cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// The drive is off. The chip may be without power: bus errors are no fault here.
    Standby,
    /// The chip is loaded, and its line oscillator calibrates.
    Calibrating,
    /// The drive was started; its flags are awaited.
    Starting,
    /// The set is scanning.
    Running,
    /// The drive is off until [`restart`](super::Supervisor::restart). Cut the supply.
    Fault(Fault),
}

impl State {
    /// Whether the chassis's main supply should be on.
    pub const fn needs_supply(self) -> bool {
        matches!(self, Self::Calibrating | Self::Starting | Self::Running)
    }

    pub(super) const fn is_driving(self) -> bool {
        matches!(self, Self::Starting | Self::Running)
    }
}

/// Why the supervisor shut the chassis down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fault {
    /// The drive is on, but line flyback stopped or never came.
    NoFlyback,
    /// The beam overload lasted.
    Overload,
    /// The bus failed, or gave unusable flags, for too long.
    Bus,
    /// The drive went off by itself: the chip lost its power or its registers.
    StateLost,
    /// The chip took the start command, but reports no drive.
    NoDrive,
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Power {
    state: State,
    /// Counts the changes of state, so that one that returns to the same state shows too.
    entries: u8,
    /// Good fields of calibration, or fields since the start.
    fields: u16,
    /// Fields that failed: in all while calibrating, in a row while driving.
    failures: u8,
    /// Fields of overload, less those without.
    overloaded: u16,
}

impl Power {
    pub(super) const NEW: Self = Self {
        state: State::Standby,
        entries: 0,
        fields: 0,
        failures: 0,
        overloaded: 0,
    };

    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn enter(&mut self, state: State) {
        *self = Self {
            state,
            entries: self.entries.wrapping_add(1),
            ..Self::NEW
        };
    }

    pub(super) fn entries(&self) -> u8 {
        self.entries
    }

    /// Whether the calibration begins, or begins again, with a full load.
    pub(super) fn wants_load(&self) -> bool {
        self.state == State::Calibrating && self.fields == 0
    }

    /// Takes one field, and says whether to start the drive now.
    #[inline(never)]
    pub(super) fn observe(&mut self, config: &Config, written: bool, read: Option<Status>) -> bool {
        let (drive_on, failed) = (
            read.is_some_and(Status::drive_enabled),
            !written || read.is_none(),
        );
        let mut limit = config.bus_failure_fields;
        self.fields = self.fields.wrapping_add(1);
        if self.state.is_driving() {
            if let Some(fault) = self.protect(config, read) {
                self.enter(State::Fault(fault));
                return false;
            }
            if !failed {
                self.failures = 0;
                return false;
            }
        } else if self.state != State::Calibrating {
            return false;
        } else if !failed && !drive_on {
            return self.fields > config.calibration_fields.into();
        } else {
            // The failure may be a loss of power, which undoes the calibration.
            self.fields = 0;
            // A running chip gets one more, for the call that finds and stops it.
            limit = if drive_on {
                limit.saturating_add(1)
            } else {
                config.power_up_fields
            };
        }
        self.failures = self.failures.wrapping_add(1);
        if self.failures >= limit {
            self.enter(State::Fault(Fault::Bus));
        }
        false
    }

    fn protect(&mut self, config: &Config, read: Option<Status>) -> Option<Fault> {
        // An overload's time runs on through unreadable fields, but only flags can end it either way.
        let overloaded = read.map_or(self.overloaded != 0, Status::overload);
        if overloaded {
            self.overloaded = self.overloaded.wrapping_add(1);
        } else if self.overloaded != 0 {
            self.overloaded -= 1;
        }
        let status = read?;
        let starting = self.state == State::Starting;
        match (status.drive_enabled(), status.flyback_present()) {
            _ if overloaded && self.overloaded >= config.overload_fields.into() => {
                Some(Fault::Overload)
            }
            (true, true) => {
                self.state = State::Running;
                self.entries = self.entries.wrapping_add(starting.into());
                None
            }
            _ if starting && self.fields < config.start_fields.into() => None,
            (true, false) => Some(Fault::NoFlyback),
            (false, _) if starting => Some(Fault::NoDrive),
            (false, _) => Some(Fault::StateLost),
        }
    }
}
