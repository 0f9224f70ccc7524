//! The steps of one call, apart from their I/O.
//!
//! [The module's documentation](super#one-call) lists the steps. Names in quotes are sections of the
//! datasheet.

use tvproc_core::map::Image;
use tvproc_core::{Code, Switch};

use super::beam::{Beam, too_bright};
use super::config::Config;
use super::g2::G2;
use super::ident::Ident;
use super::job::Job;
use super::power::{Power, State};
use super::refresh::Refresh;
use super::registers::{ALL, BRIGHTNESS, CONTRAST, TUNING, WINDOWED};
use super::report::{Facts, News};
use super::timebase::{Signal, Timebase};
use super::window::{Tick, Window};
use crate::part::Part;
use crate::reverted::Reverted;
use crate::settings::DRIVE;
use crate::{Command, HorizontalDrive, SettingsOf, Status};

/// How far a call has come. If its future is dropped, the next call sees here where it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Progress {
    Opened,
    Observed,
    Closed,
}

/// What the steps of one call hand on to each other.
pub(super) struct Call {
    /// The registers for this field interval.
    window: u32,
    /// The registers that were out of date when the call began.
    backlog: u32,
    refresh: u32,
    /// The call has sent a stop, or tried to. It then writes nothing else.
    stopped: bool,
    starting: bool,
    pulse_missing: bool,
}

impl Call {
    /// Step 3: writes register 86, if the status that was just read shows the set scanning.
    ///
    /// That register holds H EN (Table 2b), so it would restart a drive that a flash-over has stopped.
    /// It also waits after a failed write, since the field interval may be over by then (Appendix B).
    pub(super) fn after_read(&self, read: Option<Status>, failed: bool) -> Job {
        let scanning = read.is_some_and(|it| it.drive_enabled() && it.flyback_present());
        if scanning && !failed {
            Job::write(self.window & BRIGHTNESS)
        } else {
            Job::NOTHING
        }
    }
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Logic<P: Part> {
    pub(super) config: Config,
    pub(super) power: Power,
    pub(super) timebase: Timebase,
    pub(super) ident: Ident,
    pub(super) g2: G2,
    beam: Beam,
    /// The lowest contrast that the chip may have, while a new one is on its way.
    lowest_contrast: u8,
    window: Window,
    refresh: Refresh,
    progress: Progress,
    pub(super) status: Option<Status>,
    told: Facts,
    pub(super) wanted: SettingsOf<P>,
    /// `wanted` as it was before the user's last edit, which may have replaced it whole.
    pub(super) earlier: SettingsOf<P>,
}

impl<P: Part> Logic<P> {
    pub(super) const fn new(mut wanted: SettingsOf<P>) -> Self {
        wanted.reverted = Reverted::NOTHING;
        Self {
            config: Config::DEFAULT,
            power: Power::NEW,
            timebase: Timebase::NEW,
            ident: Ident::NEW,
            g2: G2::NEW,
            beam: Beam::NEW,
            lowest_contrast: 0,
            window: Window::NEW,
            refresh: Refresh::NEW,
            progress: Progress::Closed,
            status: None,
            told: Facts::NEW,
            wanted,
            earlier: wanted,
        }
    }

    /// Puts the chassis's rates and board back into the user's settings, if an assignment lost them.
    pub(super) fn keep_choices(&mut self) {
        self.wanted.inherit(&self.earlier);
        self.earlier = self.wanted;
    }

    /// The user's settings. If an assignment has just lost a doubled rate, the earlier ones instead:
    /// a record of the wrong rate would start the set at it.
    pub(super) fn safe_to_store(&self) -> &SettingsOf<P> {
        let mut kept = self.wanted;
        kept.inherit(&self.earlier);
        if kept.bytes == self.wanted.bytes {
            &self.wanted
        } else {
            &self.earlier
        }
    }

    /// Step 1: brings the image up to date, and sends a stop or fills the field interval.
    pub(super) fn open(&mut self, image: &mut Image<SettingsOf<P>>, tick: Tick) -> (Call, Job) {
        self.count_dropped_call();
        self.progress = Progress::Opened;
        self.status = None;
        let state = self.power.state();
        if !state.is_driving() {
            self.timebase = Timebase::NEW;
            self.g2 = G2::NEW;
            self.beam = Beam::NEW;
            self.window = Window::NEW;
        }
        if self.timebase.signal() != Signal::Locked || self.ident.forced.is_some() {
            self.ident.reset(&self.config);
        }
        self.follow_contrast(image);
        self.keep_choices();
        image.edit(|settings| self.compose(settings));

        let mut call = Call {
            window: 0,
            backlog: image.pending(),
            refresh: self.refresh.take(self.config.refresh),
            stopped: false,
            starting: false,
            pulse_missing: false,
        };
        let contrast = contrast_of(image.settings());
        self.g2.follow_chip(&self.config, contrast, call.backlog);
        let job = if state.is_driving() {
            self.fill_window(&mut call, tick)
        } else {
            self.stop_if_needed(&mut call, image.settings())
        };
        (call, job)
    }

    /// A call whose future was dropped is a field of bus failure.
    fn count_dropped_call(&mut self) {
        if self.progress == Progress::Opened {
            self.power.observe(&self.config, None);
        }
        if self.progress != Progress::Closed {
            self.power.end_field(&self.config, true, false);
        }
    }

    fn follow_contrast(&mut self, image: &Image<SettingsOf<P>>) {
        let given = contrast_of(image.settings());
        self.lowest_contrast = match image.pending() & CONTRAST {
            0 => given,
            _ => given.min(self.lowest_contrast),
        };
    }

    /// The user's settings, with what the supervisor steers laid over them.
    fn compose(&mut self, settings: &mut SettingsOf<P>) {
        // Only the start and stop commands move the drive bit. The scan rates wait for a stop, since
        // the line output stage cannot cope with a wrong one ("Horizontal Timebase").
        let drive = settings.horizontal_drive();
        let rates = match drive {
            HorizontalDrive::On => &*settings,
            HorizontalDrive::Off => &self.wanted,
        };
        let line_rate = rates.line_rate();
        let doubling = rates.field_doubling();

        *settings = self.wanted;
        if doubling == Switch::On {
            // The chip cannot scan at 120 Hz ("Vertical Timebase"). With this bit set, the steps below
            // avoid 60 Hz while either the chip or the user has the doubling on.
            settings.put_field_doubling(Switch::On);
        }
        self.timebase.apply(settings);
        self.ident.apply(&self.config, settings);
        self.g2.apply(settings);
        let ceiling = Code::saturating(self.beam.ceiling().into());
        settings.set_contrast(settings.contrast().min(ceiling));
        settings.put_horizontal_drive(drive);
        settings.put_line_rate(line_rate);
        settings.put_field_doubling(doubling);
        // `keep_choices` has settled the rates and the board, so the driver must take them as they are.
        settings.reverted = Reverted::ALL;
    }

    /// Registers 85 to 88 disturb the picture unless they are written within 1.0 ms of field flyback
    /// (Appendix B).
    fn fill_window(&mut self, call: &mut Call, tick: Tick) -> Job {
        let config = &self.config;
        let limited = if self.beam.is_limiting() {
            call.backlog & CONTRAST
        } else {
            0
        };
        call.window = (self.window).choose(config, tick, limited, call.backlog, call.refresh);

        let no_pulse = tick == Tick::Timeout && config.field_pulse;
        let limit_left_out = limited & !call.window != 0;
        call.pulse_missing = self.power.state() == State::Running
            && (no_pulse || limit_left_out || self.window.is_late(config));
        Job::write(call.window & !BRIGHTNESS)
    }

    /// Step 4: acts on the status, if there is a valid one, and sends a start or the other registers.
    pub(super) fn decide(
        &mut self,
        call: &mut Call,
        image: &Image<SettingsOf<P>>,
        read: Option<Status>,
    ) -> Job {
        self.progress = Progress::Observed;
        self.status = read;
        self.power.observe(&self.config, read);
        let state = self.power.state();
        if let (State::Running, Some(status)) = (state, read) {
            self.follow_contrast(image);
            self.steer(status, image.settings(), call.backlog);
        }

        if call.stopped || self.needs_stop(image.settings()) {
            return Job::NOTHING;
        }
        if self.power.begin_start(&self.config) {
            // The command sends all the registers first, as "I²C Bus" requires.
            call.starting = true;
            return Job::command(Command::StartDrive);
        }
        let due = image.pending() | call.refresh;
        let registers = if state.is_driving() {
            due & !WINDOWED
        } else if self.power.needs_load() {
            ALL
        } else {
            due
        };
        // The peak flag stays set until a write to FF resets it (Table 2b).
        let peak = read.is_some_and(Status::excess_peak_current);
        Job {
            command: peak.then_some(Command::ResetPeakFlag),
            registers,
        }
    }

    fn steer(&mut self, status: Status, chip: &SettingsOf<P>, backlog: u32) {
        let config = &self.config;
        (self.beam).observe(config, status, contrast_of(chip), self.lowest_contrast);
        if self.g2.needs_full_contrast() && !too_bright(status) {
            self.beam.lift(config);
        }
        self.g2.observe(config, status, contrast_of(chip), backlog);
        let was_locked = self.timebase.signal() == Signal::Locked;
        self.timebase.observe(config, status);
        // Table 6 holds only for a signal, and for the crystal that the chip really has selected.
        if was_locked && status.signal_present() && backlog & TUNING == 0 {
            self.ident.observe(config, status, chip.field_doubling());
        }
    }

    /// Step 5: counts the call, which `failed` if any transfer did, and sends a stop if one is due.
    pub(super) fn close(&mut self, call: &mut Call, chip: &SettingsOf<P>, failed: bool) -> Job {
        self.progress = Progress::Closed;
        if call.starting && !failed {
            self.power.enter(State::Starting);
        }
        self.power.end_field(&self.config, failed, call.stopped);
        self.stop_if_needed(call, chip)
    }

    fn needs_stop(&self, chip: &SettingsOf<P>) -> bool {
        // After `Fault::StateLost` the chip's drive is off, but our copy of register 86 still has it on.
        let left_on = chip.horizontal_drive() == HorizontalDrive::On;
        self.power.needs_stop() || left_on && !self.power.state().is_driving()
    }

    fn stop_if_needed(&self, call: &mut Call, chip: &SettingsOf<P>) -> Job {
        if call.stopped || !self.needs_stop(chip) {
            return Job::NOTHING;
        }
        call.stopped = true;
        Job::command(Command::StopDrive)
    }

    /// Records the outcome of the stop, and returns the events that firmware has not had yet.
    pub(super) fn finish(&mut self, call: &Call, image: &Image<SettingsOf<P>>) -> News {
        let now = Facts {
            signal: self.timebase.signal(),
            standard: self.ident.standard(),
            limiting: self.beam.is_limiting(),
            g2: self.g2.advice(),
            pulse_missing: call.pulse_missing,
        };
        let stop_failed = call.stopped && image.pending() & DRIVE != 0;
        if call.stopped && !stop_failed {
            self.power.stop_acknowledged();
        }
        let entered = self.power.take_entered();
        let shut_down = entered.is_some_and(|state| !state.needs_supply());
        News {
            entered,
            stop_failed: shut_down && stop_failed,
            told: core::mem::replace(&mut self.told, now),
            now,
        }
    }
}

fn contrast_of<P: Part>(settings: &SettingsOf<P>) -> u8 {
    settings.contrast().get() as u8
}
