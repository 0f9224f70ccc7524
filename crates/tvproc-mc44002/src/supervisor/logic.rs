//! One field, apart from its I/O.

use tvproc_core::Code;
use tvproc_core::map::Image;

use super::beam::Beam;
use super::g2::G2;
use super::ident::Ident;
use super::job::Job;
use super::power::Power;
use super::report::{Facts, News, Reported};
use super::timebase::Timebase;
use super::window::{CONTRAST, WINDOWED, Window};
use super::{Config, Signal, State, Tick};
use crate::part::Part;
use crate::settings::bits;
use crate::{Command, HorizontalDrive, SettingsOf, Status};

/// The registers that the identification flags depend on.
const TUNING: u32 = 1 << bits::xs::INDEX | 1 << bits::cai::INDEX | 1 << bits::hi::INDEX;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)] // What each field needs comes first, within reach of short loads.
pub(super) struct Logic<P: Part> {
    pub(super) power: Power,
    pub(super) timebase: Timebase,
    pub(super) ident: Ident,
    pub(super) g2: G2,
    beam: Beam,
    window: Window,
    /// The registers that were out of date when this field began, before the refresh was added.
    backlog: u32,
    /// Whether the last field's job went out whole.
    job_done: bool,
    pulse_missing: bool,
    pub(super) status: Option<Status>,
    reported: Reported,
    pub(super) config: Config,
    pub(super) wanted: SettingsOf<P>,
}

impl<P: Part> Logic<P> {
    pub(super) const fn new(wanted: SettingsOf<P>) -> Self {
        Self {
            power: Power::NEW,
            timebase: Timebase::NEW,
            ident: Ident::NEW,
            g2: G2::NEW,
            beam: Beam::NEW,
            window: Window::NEW,
            backlog: 0,
            job_done: true,
            pulse_missing: false,
            status: None,
            reported: Reported::NEW,
            config: Config::DEFAULT,
            wanted,
        }
    }

    /// Brings the image up to date, and chooses the frames for the field interval.
    pub(super) fn open(&mut self, image: &mut Image<SettingsOf<P>>, tick: Tick) -> Job {
        let state = self.power.state();
        if !state.is_driving() {
            (self.timebase, self.g2, self.beam) = (Timebase::NEW, G2::NEW, Beam::NEW);
        }
        if self.timebase.signal() != Signal::Locked || !self.ident.forced.is_empty() {
            self.ident.reset(&self.config);
        }
        image.edit(|settings| self.compose(settings));
        if self.power.wants_load() {
            image.invalidate(u32::MAX);
        }
        self.backlog = image.pending();
        image.invalidate_next(self.config.refresh);

        let due = if state.is_driving() {
            image.pending()
        } else {
            0
        };
        let limiting = self.beam.is_limiting();
        let queue = self
            .window
            .choose(&self.config, tick, limiting, self.backlog, due);
        let starved = limiting && queue == 0 && self.backlog & CONTRAST != 0;
        self.pulse_missing = state == State::Running
            && (starved || tick == Tick::Timeout && self.config.field_pulse);
        Job {
            command: None,
            queue,
            flush: 0,
        }
    }

    /// The user's settings, with what the supervisor steers laid over them.
    #[inline(never)]
    fn compose(&mut self, settings: &mut SettingsOf<P>) {
        // Only the start and stop commands move the drive bit, and the line rate waits for a stop.
        let (drive, line_rate) = (settings.horizontal_drive(), settings.line_rate());
        *settings = self.wanted;
        settings.put_horizontal_drive(drive);
        if drive == HorizontalDrive::On {
            settings.put_line_rate(line_rate);
        }
        self.timebase.apply(settings);
        self.ident.apply(&self.config, settings);
        self.g2.apply(settings);
        let ceiling = Code::saturating(self.beam.ceiling().into());
        settings.set_contrast(settings.contrast().min(ceiling));
    }

    /// Acts on the status, if there is a valid one, and chooses the rest of the field's frames.
    pub(super) fn decide(
        &mut self,
        chip: &SettingsOf<P>,
        written: bool,
        read: Option<Status>,
    ) -> Job {
        self.status = read;
        let written = core::mem::take(&mut self.job_done) && written;
        let start = self.power.observe(&self.config, written, read);
        let state = self.power.state();
        if let Some(status) = read
            && state == State::Running
        {
            self.steer(status, chip);
        }
        let stopped = chip.horizontal_drive() == HorizontalDrive::Off
            && read.is_some_and(|status| !status.drive_enabled());
        let reset_peak = read
            .is_some_and(Status::excess_peak_current)
            .then_some(Command::ResetPeakFlag);
        let (command, flush) = match state.is_driving() {
            true => (reset_peak, !WINDOWED),
            false if !stopped => (Some(Command::StopDrive), 0),
            false if start => (Some(Command::StartDrive), 0),
            false => (reset_peak, u32::MAX),
        };
        Job {
            command,
            queue: 0,
            flush,
        }
    }

    #[inline(never)]
    fn steer(&mut self, status: Status, chip: &SettingsOf<P>) {
        let config = &self.config;
        let (contrast, hurry) = (chip.contrast().get() as u8, self.g2.needs_full_contrast());
        self.beam.observe(config, status, contrast, hurry);
        self.g2.observe(config, status, self.backlog);
        let was_locked = self.timebase.signal() == Signal::Locked;
        self.timebase.observe(config, status);
        if was_locked && status.signal_present() && self.backlog & TUNING == 0 {
            self.ident.observe(config, status);
        }
    }

    /// Takes the outcome of the job that had `command`.
    pub(super) fn close(&mut self, command: Option<Command>, done: bool) -> News {
        self.job_done = done;
        if done && command == Some(Command::StartDrive) {
            self.power.enter(State::Starting);
        }
        let facts = Facts {
            state: self.power.state(),
            entries: self.power.entries(),
            signal: self.timebase.signal(),
            standard: self.ident.standard(),
            limiting: self.beam.is_limiting(),
            g2: self.g2.advice(),
            pulse_missing: self.pulse_missing,
        };
        let stop_failed = !done && command == Some(Command::StopDrive);
        self.reported.news(facts, stop_failed)
    }
}
