//! The closed control loop that the datasheet leaves to the MCU.
//!
//! A [`Supervisor`] starts and protects the chassis, limits the beam current, identifies the colour
//! standard, steers the timebases, and writes registers 85 to 88 only in the field interval. It
//! costs nothing in firmware that does not use it.
//!
//! ```
//! use embedded_hal::{digital::OutputPin, i2c::I2c};
//! use tvproc_mc44002::supervisor::{Event, Supervisor, Tick};
//! use tvproc_mc44002::{Level, Settings};
//!
//! fn run(i2c: impl I2c, mut supply: impl OutputPin, mut wait_for_field: impl FnMut() -> Tick) {
//!     let mut tv = Supervisor::new(i2c, Settings::DEFAULT);
//!     tv.settings_mut().set_contrast(Level::percent(70));
//!     tv.start();
//!     loop {
//!         let report = tv.poll(wait_for_field());
//!         supply.set_state(tv.state().needs_supply().into()).ok();
//!         for event in report.events() {
//!             if let Event::Standard(Some(standard)) = event {
//!                 // Show `standard` on the screen.
//!             }
//!         }
//!     }
//! }
//! ```
//!
//! # States
//!
//! ```text
//!          start()             calibrated           drive and flyback
//! Standby ────────► Calibrating ────────► Starting ─────────────────► Running
//!    ▲               │  ▲   │               │   │                      │   │
//!    └───────────────┴──┼───┼───────────────┴───┼──────────────────────┘   │
//!        standby()      │   ▼                   ▼                          ▼
//!             restart() └─ Fault ◄──────────────┴──────────────────────────┘
//! ```
//!
//! Every start loads the whole chip twice: before the calibration, and again with the start command.
//!
//! # One call
//!
//! 1. Pending registers among 85 to 88, as many as fit in the window: a limited contrast first, then
//!    those left over from the last field, then other changes, then the refresh.
//! 2. The status read.
//! 3. A stop, a start, or the peak flag's reset and the other pending registers.
//!
//! # How soon the drive stops
//!
//! | Fault | The stop goes out |
//! |---|---|
//! | [`Fault::NoFlyback`], [`Fault::StateLost`] | In the call that reads it. |
//! | [`Fault::Overload`] | In the [`overload_fields`](Config::overload_fields)th call of it; each clear reading takes one off the count. |
//! | [`Fault::Bus`] | In the [`bus_failure_fields`](Config::bus_failure_fields)th call that sees a failure. |
//! | A drive that stays on while calibrating | At once; one call after `bus_failure_fields`, it is a [`Fault::Bus`]. |
//! | No drive or flyback after a start | In the [`start_fields`](Config::start_fields)th call. |
//!
//! Failed reads can delay the others by fewer than `bus_failure_fields` calls. The stop never waits
//! for the window, and is repeated until a status shows the drive off.

mod beam;
mod config;
mod g2;
mod ident;
mod job;
mod logic;
mod power;
mod report;
mod timebase;
mod window;

pub use config::Config;
pub use g2::G2Advice;
pub use power::{Fault, State};
pub use report::{Event, Report};
pub use timebase::Signal;
pub use window::Tick;

use tvproc_core::{Driver, Refused, Standard, Standards};

use crate::part::Part;
use crate::{SettingsOf, Status};
use logic::Logic;

/// The part `P` on the bus `I2C`, with the logic that runs its chassis.
///
/// Only [`poll`](Self::poll) touches the bus. The other methods take effect at the next call of it.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Supervisor<P: Part, I2C> {
    logic: Logic<P>,
    tv: Driver<SettingsOf<P>, I2C>,
    /// An async call has begun, and has not got as far as its status.
    #[cfg(feature = "async")]
    reading: bool,
}

impl<P: Part, I2C> Supervisor<P, I2C> {
    /// A supervisor in standby, with the default [`Config`]. Declare the crystals in `settings`
    /// first, with [`set_board`](crate::ColourStandard::set_board).
    pub const fn new(i2c: I2C, settings: SettingsOf<P>) -> Self {
        Self {
            logic: Logic::new(settings),
            tv: Driver::new(i2c),
            #[cfg(feature = "async")]
            reading: false,
        }
    }

    /// The limits and times.
    pub fn config(&self) -> &Config {
        &self.logic.config
    }

    /// Sets the limits and times.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] for a value that cannot protect the tube.
    pub fn set_config(&mut self, config: Config) -> Result<(), Refused> {
        config.check()?;
        self.logic.config = config;
        Ok(())
    }

    /// The user's settings: the ones to show and to store. The supervisor never changes them.
    pub fn settings(&self) -> &SettingsOf<P> {
        &self.logic.wanted
    }

    /// The user's settings, to edit.
    ///
    /// The chip gets them, except for what the supervisor steers: the drive, calibration, vertical
    /// mode, bright sampling, every bit of the standard but an external colour source, a limited
    /// contrast, and the phase gain until lock. A new line rate waits until the drive is off.
    /// For the locked phase gain, choose
    /// [`PhaseGain::BROADCAST`](crate::PhaseGain::BROADCAST) or
    /// [`PhaseGain::VCR`](crate::PhaseGain::VCR).
    pub fn settings_mut(&mut self) -> &mut SettingsOf<P> {
        &mut self.logic.wanted
    }

    /// The settings that the chip has or is being given.
    pub fn applied(&self) -> &SettingsOf<P> {
        self.tv.settings()
    }

    /// Where the chassis is in its life cycle.
    pub fn state(&self) -> State {
        self.logic.power.state()
    }

    /// The flags of the last call, if it could read them.
    pub fn status(&self) -> Option<Status> {
        self.logic.status
    }

    /// What the timebases make of the input.
    pub fn signal(&self) -> Signal {
        self.logic.timebase.signal()
    }

    /// The standard being decoded, or `None` while the colour is killed.
    pub fn standard(&self) -> Option<Standard> {
        self.logic.ident.standard()
    }

    /// The standard that was forced, or `None` while it is identified.
    pub fn forced_standard(&self) -> Option<Standard> {
        self.logic.ident.forced.iter().next()
    }

    /// Leaves standby, and brings up the high voltage. In any other state, a fault included, it does
    /// nothing.
    pub fn start(&mut self) {
        if self.state() == State::Standby {
            self.logic.power.enter(State::Calibrating);
        }
    }

    /// Stops the drive. A fault stays latched.
    pub fn standby(&mut self) {
        if self.state().needs_supply() {
            self.logic.power.enter(State::Standby);
        }
    }

    /// Clears any fault, stops the drive if it runs, and starts from the beginning.
    ///
    /// A dead bus looks like a chip that is still without power, so it takes
    /// [`power_up_fields`](Config::power_up_fields) to become a fault again.
    pub fn restart(&mut self) {
        self.logic.power.enter(State::Calibrating);
    }

    /// Says that the tuner or the input is changing, so that the new signal is captured at once.
    pub fn change_channel(&mut self) {
        self.logic.timebase = timebase::Timebase::NEW;
    }

    /// Decodes `standard` whatever the flags say, or with `None` identifies the standard again.
    ///
    /// # Errors
    ///
    /// [`Refused::Unsupported`] if the part or the board cannot decode it.
    pub fn force_standard(&mut self, standard: Option<Standard>) -> Result<(), Refused> {
        let forced = match standard {
            Some(it) if self.settings().supported().contains(it) => Standards::NONE.with(it),
            Some(it) => return Err(Refused::Unsupported(it)),
            None => Standards::NONE,
        };
        self.logic.ident.forced = forced;
        Ok(())
    }

    /// Begins the G2 adjustment of the datasheet's Appendix C.
    ///
    /// The picture goes black, at minimum brightness and then maximum contrast. Each
    /// [`Event::G2`] says which way to turn the control; stop turning at [`G2Advice::Correct`].
    /// Protection goes on meanwhile.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] unless the state is [`State::Running`].
    pub fn begin_g2(&mut self) -> Result<(), Refused> {
        if self.state() != State::Running {
            return Err(Refused::Conflict("the set is not running"));
        }
        self.logic.g2.begin();
        Ok(())
    }

    /// Ends the G2 adjustment. The user's contrast comes back, and then the picture.
    pub fn end_g2(&mut self) {
        self.logic.g2.end();
    }

    /// Gives the bus back. The chip keeps running as it is, **without protection**.
    pub fn release(self) -> I2C {
        self.tv.release()
    }
}

impl<P: Part, I2C: embedded_hal::i2c::I2c> Supervisor<P, I2C> {
    /// Runs one field. Call it at the start of every field flyback, and about every 30 ms with
    /// [`Tick::Timeout`] while there is none. All times in the [`Config`] count these calls.
    pub fn poll(&mut self, tick: Tick) -> Report<I2C::Error> {
        let window = self.logic.open(self.tv.image_mut(), tick);
        let written = self.tv.command(window);
        let status = self.tv.status();
        let read = status.as_ref().ok().copied();
        let job = self.logic.decide(self.tv.settings(), written.is_ok(), read);
        let done = self.tv.command(job);
        let news = self.logic.close(job.command, done.is_ok());
        Report {
            news,
            written,
            status,
            done,
        }
    }
}

#[cfg(feature = "async")]
impl<P: Part, I2C: embedded_hal_async::i2c::I2c> Supervisor<P, I2C> {
    /// [`poll`](Self::poll). Give its task a high priority: a delay between frames eats the window.
    ///
    /// A future that is dropped loses no write and no event, and counts as a field of bus failure. So
    /// if a time-out drops it, still set the supply from [`state`](Self::state).
    pub async fn poll_async(&mut self, tick: Tick) -> Report<I2C::Error> {
        if core::mem::replace(&mut self.reading, true) {
            self.logic.power.observe(&self.logic.config, false, None);
        }
        let window = self.logic.open(self.tv.image_mut(), tick);
        let written = self.tv.command_async(window).await;
        let status = self.tv.status_async().await;
        self.reading = false;
        let read = status.as_ref().ok().copied();
        let job = self.logic.decide(self.tv.settings(), written.is_ok(), read);
        let done = self.tv.command_async(job).await;
        let news = self.logic.close(job.command, done.is_ok());
        Report {
            news,
            written,
            status,
            done,
        }
    }
}
