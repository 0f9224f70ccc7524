//! Start-up, standby and protection.
//!
//! The datasheet says what must be done, and each rule below names its section. It gives no times,
//! so all counts are ours.

use super::config::Config;
use crate::Status;

/// How many whole calibrations fit into the wait for a start, besides the supply's time to come up.
const CALIBRATION_ATTEMPTS: u16 = 8;

/// Where the chassis is in its life cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum State {
    /// The horizontal drive should be off.
    ///
    /// It may still run, even in a new supervisor, until a [`poll`](super::Supervisor::poll) returns
    /// no [`error`](super::Report::error).
    ///
    /// The chip may be without power, so bus errors are no fault here.
    Standby,
    /// The chip is loaded, and its line oscillator calibrates.
    Calibrating,
    /// The drive was started. The supervisor waits for the chip to report drive and flyback.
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
    /// A beam overload lasted for [`overload_fields`](Config::overload_fields), in spite of the limiter.
    Overload,
    /// The bus failed, or gave unusable flags, for too long.
    Bus,
    /// The drive went off by itself: the chip lost its power or its registers.
    StateLost,
    /// The chip took the start command, but reports no drive.
    NoDrive,
}

/// Whether the drive really runs, as far as we know. The [`State`] only says whether it should.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Drive {
    /// The last status showed it off.
    Off,
    /// The chip does not answer, and may simply be without power. We take the drive to be off if it
    /// was off at the last answer, if the chip took a stop before the supply was cut, or if the supply
    /// has been off for long.
    Unconfirmed,
    /// It was seen running, or a start was begun.
    MayRun,
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Power {
    state: State,
    /// Firmware has not yet been told that this state was entered. A restart enters a state again.
    entered: bool,
    drive: Drive,
    /// Counts the fields in a row in which the drive may have been running, while it should have
    /// been off or while the bus was failing. No call by the user resets the count.
    uncontrolled: u16,
    calibration: Calibration,
    /// Fields spent waiting for the drive and flyback flags after a start.
    start_wait: u8,
    /// Fields with the supply off in which the chip did not answer, while its drive may still run.
    silent_while_off: u8,
    overload: Overload,
}

impl Power {
    pub(super) const NEW: Self = Self {
        state: State::Standby,
        entered: false,
        drive: Drive::Off,
        uncontrolled: 0,
        calibration: Calibration::NEW,
        start_wait: 0,
        silent_while_off: 0,
        overload: Overload::NONE,
    };

    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn enter(&mut self, state: State) {
        self.state = state;
        self.entered = true;
        self.calibration = Calibration::NEW;
        self.start_wait = 0;
        self.silent_while_off = 0;
        self.overload = Overload::NONE;
    }

    /// The state, if it was entered since the last call of this.
    pub(super) fn take_entered(&mut self) -> Option<State> {
        core::mem::take(&mut self.entered).then_some(self.state)
    }

    /// Whether the drive should be off, and no status has shown that it is.
    pub(super) fn needs_stop(&self) -> bool {
        !self.state.is_driving() && self.drive != Drive::Off
    }

    /// Whether the calibration begins, or begins again, with a full load.
    ///
    /// The chip has no power-on values: the MCU must send every register ("I²C Bus").
    pub(super) fn needs_load(&self) -> bool {
        self.state == State::Calibrating && self.calibration.good_fields == 0
    }

    /// Says whether the calibration is over. If so, the drive counts as running from now on.
    ///
    /// An uncalibrated line oscillator can be 40 % out, which is too much for the line output stage
    /// ("Horizontal Timebase").
    pub(super) fn begin_start(&mut self, config: &Config) -> bool {
        let calibrated = self.calibration.good_fields >= config.calibration_fields;
        let due = self.state == State::Calibrating && calibrated;
        if due {
            self.drive = Drive::MayRun;
        }
        due
    }

    /// Takes the field's status, or `None` if it could not be read.
    pub(super) fn observe(&mut self, config: &Config, read: Option<Status>) {
        if self.state == State::Starting {
            self.start_wait = self.start_wait.saturating_add(1);
        }
        if self.state.is_driving() {
            if self.overload.has_lasted(config, read) {
                self.enter(State::Fault(Fault::Overload));
            } else if let Some(status) = read {
                self.check_scan(config, status);
            }
        }
        self.drive = match read {
            Some(status) if status.drive_enabled() || self.state.is_driving() => Drive::MayRun,
            Some(_) => Drive::Off,
            None if self.drive == Drive::MayRun => Drive::MayRun,
            None => Drive::Unconfirmed,
        };
    }

    /// A started chassis without flyback must be shut down at once (Table 5, "Horizontal Flyback
    /// Present"). The drive flag comes only after a whole load (Table 5, "Horizontal Drive Enabled"),
    /// so we take its loss to mean that the chip has lost its registers.
    fn check_scan(&mut self, config: &Config, status: Status) {
        let starting = self.state == State::Starting;
        if status.drive_enabled() && status.flyback_present() {
            if starting {
                // `enter` would reset the count of an overload that has already begun.
                self.state = State::Running;
                self.entered = true;
                self.start_wait = 0;
            }
        } else if starting && self.start_wait < config.start_fields {
            // The flags may still come.
        } else if status.drive_enabled() {
            self.enter(State::Fault(Fault::NoFlyback));
        } else if starting {
            self.enter(State::Fault(Fault::NoDrive));
        } else {
            self.enter(State::Fault(Fault::StateLost));
        }
    }

    /// Ends a field. It `failed` if any transfer did, and `stopped` if it sent a stop.
    pub(super) fn end_field(&mut self, config: &Config, failed: bool, stopped: bool) {
        if self.state == State::Calibrating {
            self.count_calibration(config, failed, stopped);
        }
        self.watch_drive(config, failed);
        if self.drive == Drive::MayRun && !self.state.needs_supply() && failed {
            // After so long with no supply and no answer, the chip is taken to be without power.
            self.silent_while_off = self.silent_while_off.saturating_add(1);
            if self.silent_while_off >= config.power_up_fields {
                self.silent_while_off = 0;
                self.drive = Drive::Unconfirmed;
            }
        }
    }

    /// Notes that the chip took a stop. Firmware may now cut the chip's supply too, and then no status
    /// will ever confirm it.
    pub(super) fn stop_acknowledged(&mut self) {
        if self.drive == Drive::MayRun && !self.state.needs_supply() {
            self.drive = Drive::Unconfirmed;
        }
    }

    fn count_calibration(&mut self, config: &Config, failed: bool, stopped: bool) {
        let calibration = &mut self.calibration;
        calibration.all_fields += 1;
        if failed || self.drive != Drive::Off {
            // The cause may be a loss of power, which undoes the calibration.
            calibration.good_fields = 0;
            calibration.failures += 1;
            if calibration.failures >= config.power_up_fields {
                return self.enter(State::Fault(Fault::Bus));
            }
        } else if !stopped {
            calibration.good_fields = calibration.good_fields.saturating_add(1);
        }
        if calibration.all_fields >= longest_calibration(config) {
            self.enter(State::Fault(Fault::Bus));
        }
    }

    /// Shuts down if a drive that may be running stays unwanted, or the bus keeps failing.
    ///
    /// The chip protects nothing by itself. It relies on the MCU to read its flags ("Flags Returned
    /// by the MC44002/7").
    fn watch_drive(&mut self, config: &Config, failed: bool) {
        let live = self.drive == Drive::MayRun && self.state.needs_supply();
        let unwanted = !self.state.is_driving();
        if !(live && (failed || unwanted)) {
            self.uncontrolled = 0;
            return;
        }
        self.uncontrolled += 1;
        // A drive that should be off is allowed one more field: the one in which we found it
        // running.
        if self.uncontrolled >= u16::from(config.bus_failure_fields) + u16::from(unwanted) {
            self.uncontrolled = 0;
            self.enter(State::Fault(Fault::Bus));
        }
    }
}

/// How far the calibration has come.
#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Calibration {
    /// Fields since the state was entered.
    all_fields: u16,
    /// Fields in a row without a failure.
    good_fields: u8,
    /// Fields that failed, or found the drive on.
    failures: u8,
}

impl Calibration {
    const NEW: Self = Self {
        all_fields: 0,
        good_fields: 0,
        failures: 0,
    };
}

/// For how many fields the supply may be on without a start.
///
/// A count of failures is not enough. One that comes late, such as a refused start command, costs a
/// whole calibration each time.
fn longest_calibration(config: &Config) -> u16 {
    // An attempt also has a field for the start, and one for the stop after a failed start.
    let attempt = u16::from(config.calibration_fields) + 2;
    u16::from(config.power_up_fields) + CALIBRATION_ATTEMPTS * attempt
}

/// How long an overload has lasted.
///
/// An overload can damage the phosphor, and the MCU must then shut the supply down (the end of
/// "Vertical Timebase"). Table 5's notes say to lower the contrast, so the limiter gets time to try.
#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Overload {
    /// It rises in each field of overload, and falls in each clear one. While it is above 0, a field
    /// without a status counts as an overload.
    count: u16,
    /// Fields, read or not, since a status showed none.
    since_clear: u16,
}

impl Overload {
    const NONE: Self = Self {
        count: 0,
        since_clear: 0,
    };

    /// Takes one field, and says whether the overload's time is up.
    fn has_lasted(&mut self, config: &Config, read: Option<Status>) -> bool {
        if read.is_some_and(|status| !status.overload()) {
            self.count = self.count.saturating_sub(1);
            self.since_clear = 0;
            return false;
        }
        self.since_clear += 1;
        if read.is_none() && self.count == 0 {
            return false;
        }
        self.count += 1;
        let limit = u16::from(config.overload_fields);
        let confirmed = read.is_some() && self.count >= limit;
        // Failed reads may hide the start of an overload, or keep it from being confirmed. Together they
        // may delay the shutdown by this many fields.
        let delay = u16::from(config.bus_failure_fields.saturating_sub(1));
        confirmed || self.since_clear >= limit + delay
    }
}
