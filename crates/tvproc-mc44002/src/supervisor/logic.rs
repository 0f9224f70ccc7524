//! One field, apart from its I/O.

use tvproc_core::map::Image;
use tvproc_core::{Code, Standard};

use super::beam::Beam;
use super::g2::G2;
use super::ident::Ident;
use super::job::Job;
use super::power::Power;
use super::report::{Progress, Summary};
use super::timebase::Timebase;
use super::window::Window;
use super::{Config, Signal, State, Tick};
use crate::part::Part;
use crate::settings::bits;
use crate::{HorizontalDrive, SettingsOf, Status};

/// The registers that the identification flags depend on.
const TUNING: u32 = 1 << bits::xs::INDEX | 1 << bits::cai::INDEX | 1 << bits::hi::INDEX;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
    pub(super) standard: Option<Standard>,
    pub(super) status: Option<Status>,
    reported: Summary,
    pub(super) config: Config,
    pub(super) wanted: SettingsOf<P>,
}

impl<P: Part> Logic<P> {
    pub(super) fn new(wanted: SettingsOf<P>) -> Self {
        Self {
            power: Power::NEW,
            timebase: Timebase::NEW,
            ident: Ident::new(wanted.rate()),
            g2: G2::NEW,
            beam: Beam::NEW,
            window: Window::NEW,
            backlog: 0,
            job_done: true,
            pulse_missing: false,
            standard: None,
            status: None,
            reported: Summary::NEW,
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
        if self.timebase.signal() != Signal::Locked {
            self.ident.reset(&self.config);
        }
        image.edit(|settings| self.compose(settings));
        if self.power.wants_load() {
            image.invalidate();
        }
        self.backlog = image.pending();
        image.invalidate_next(self.config.refresh);
        self.pulse_missing =
            state == State::Running && tick == Tick::Timeout && self.config.window_us.is_some();

        let due = if state.is_driving() {
            image.pending()
        } else {
            0
        };
        let limiting = self.beam.is_limiting();
        Job::Window(
            self.window
                .choose(&self.config, tick, limiting, self.backlog, due),
        )
    }

    /// The user's settings, with what the supervisor steers laid over them.
    fn compose(&mut self, settings: &mut SettingsOf<P>) {
        // Only the start and stop commands move the drive bit.
        let drive = settings.horizontal_drive();
        *settings = self.wanted;
        settings.put_horizontal_drive(drive);
        self.timebase.apply(settings);
        self.standard = self.ident.apply(&self.config, settings);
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
        match state.is_driving() {
            false if !stopped => Job::Stop,
            false if start => Job::Start,
            driving => Job::Flush {
                driving,
                reset_peak: read.is_some_and(Status::excess_peak_current),
            },
        }
    }

    fn steer(&mut self, status: Status, chip: &SettingsOf<P>) {
        let config = &self.config;
        self.beam
            .observe(config, status, chip.contrast().get() as u8);
        self.g2
            .observe(config, status, self.backlog, &mut self.beam);
        let was_locked = self.timebase.signal() == Signal::Locked;
        self.timebase.observe(config, status);
        if was_locked && status.signal_present() && self.backlog & TUNING == 0 {
            self.ident.observe(config, status, chip);
        }
    }

    /// Takes the outcome of `job`.
    pub(super) fn close(&mut self, job: Job, done: bool) -> Progress {
        self.job_done = done;
        if done && matches!(job, Job::Start) {
            self.power.enter(State::Starting);
        }
        let after = Summary {
            state: self.power.state(),
            signal: self.timebase.signal(),
            standard: self.standard,
            limiting: self.beam.is_limiting(),
            g2: self.g2.advice(),
            pulse_missing: self.pulse_missing,
        };
        Progress {
            before: core::mem::replace(&mut self.reported, after),
            after,
            stop_failed: !done && matches!(job, Job::Stop),
        }
    }
}
