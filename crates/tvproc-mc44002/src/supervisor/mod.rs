//! The control loop that runs a chassis. The datasheet leaves it to the MCU.
//!
//! A [`Supervisor`] starts the chassis, protects it, and limits the beam current. It also identifies
//! the colour standard and steers the timebases. It costs nothing in firmware that does not use it.
//!
//! Call [`poll`](Supervisor::poll) once in every field, and switch the main supply by the state:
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
//! On this page, a *field* is one vertical scan, and a *call* is one call of `poll`. The *drive* is the
//! horizontal drive, which also makes the high voltage. A *frame* is one I²C transfer.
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
//! Calibration takes [`calibration_fields`](Config::calibration_fields) good calls in a row. A failure
//! begins it again, and so does a start command that the chip refuses. The supervisor gives up with
//! [`Fault::Bus`] at the [`power_up_fields`](Config::power_up_fields)th failure. It also gives up after
//! `power_up_fields + 8 × (calibration_fields + 2)` calls without a start, which is 916 by default.
//!
//! # One call
//!
//! Registers 85 to 88 hold contrast, brightness, colour and tint. Writing them disturbs the picture,
//! except in the first millisecond after field flyback. We call that time the *field interval*. At
//! 100 kHz it has room for three frames.
//!
//! A call sends these, in order:
//!
//! 1. While the drive is on: as many of registers 85, 87 and 88 as the field interval has room for. If
//!    the drive should be off, the call sends the stop instead, until a status shows that it is off.
//! 2. The status read.
//! 3. Register 86, if the interval has room for both the read and this write.
//! 4. The start, if it is due. Otherwise the peak flag's reset, and the other registers.
//! 5. The stop, if this call found a reason for one.
//!
//! A contrast that the beam limiter has lowered gets the room first. Next come the changes that have
//! waited longest, and then the [refresh](Config::refresh). A call that begins with a stop writes
//! nothing else.
//!
//! # How soon the drive stops
//!
//! | Fault | The stop goes out |
//! |---|---|
//! | [`Fault::NoFlyback`], [`Fault::StateLost`] | In the call that reads it. |
//! | [`Fault::Overload`] | After [`overload_fields`](Config::overload_fields) calls of overload. Each clear reading takes one off the count. |
//! | No drive or flyback after a start | After [`start_fields`](Config::start_fields) calls. |
//! | [`Fault::Bus`] | After [`bus_failure_fields`](Config::bus_failure_fields) calls in a row with a failure. |
//! | A drive that may be on while calibrating, as after a failed start | At once. If no status shows the drive off within `bus_failure_fields` + 1 calls, it is a [`Fault::Bus`]. |
//!
//! Failed reads can delay the first three rows, by fewer than `bus_failure_fields` calls in all. A
//! dropped future is counted when the next call begins, which can add one call to any row. The stop
//! never waits for the field interval. It is repeated until a status shows the drive off.
//!
//! After [`Event::StopFailed`] the drive may still be on, so a new start falls under the last row. That
//! ends when the chip acknowledges a stop, or when the supply has been off for `power_up_fields` calls.
//! From then on a dead bus looks like a chip without power, and becomes a fault only after
//! `power_up_fields` calls.
//!
//! # Flash-overs
//!
//! A flash-over in the tube can change any register. The refresh repairs that, by sending every
//! register again in turn.
//!
//! Register 86 needs care, because it also holds the drive's enable bit. If a flash-over has stopped
//! the drive, writing 86 would restart it, perhaps at the wrong line rate. So 86 goes out only straight
//! after a status that shows the set scanning. The supervisor cannot catch a flash-over in the 0.3 ms
//! between that read and the write. Nor can it notice one that leaves the drive running.
//!
//! So register 86 needs room for two frames. Only one fits on a bus under 61 kHz, or in a call that is
//! over 380 µs late. Then 86 is not refreshed. A new brightness waits for
//! [`late_fields`](Config::late_fields) calls, and then overruns the interval by one frame. That may
//! show on the screen for a moment.
//!
//! # How this is checked
//!
//! A model check visits every state that the supervisor can reach, with small counts in the
//! [`Config`]. The source of `supervisor/model_check` states the rules, and says what it leaves out.

mod beam;
mod config;
mod g2;
mod ident;
mod job;
mod logic;
#[cfg(all(test, feature = "async"))]
mod model_check;
mod power;
mod refresh;
mod registers;
mod report;
mod timebase;
mod window;

pub use config::Config;
pub use g2::G2Advice;
pub use power::{Fault, State};
pub use report::{Event, Report};
pub use timebase::Signal;
pub use window::Tick;

use tvproc_core::{Driver, Refused, Standard};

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
}

impl<P: Part, I2C> Supervisor<P, I2C> {
    /// A supervisor in standby, with the default [`Config`]. Declare the crystals in `settings`
    /// first, with [`set_board`](crate::ColourStandard::set_board).
    pub const fn new(i2c: I2C, settings: SettingsOf<P>) -> Self {
        Self {
            logic: Logic::new(settings),
            tv: Driver::new(i2c),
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

    /// The user's settings: the ones to show and to store.
    ///
    /// The supervisor changes them in one case only. Assigning whole settings, such as `DEFAULT`, can
    /// lose [the line rate, the field doubling or the board](SettingsOf#what-belongs-to-the-chassis).
    /// The next call of [`poll`](Self::poll) or [`settings_mut`](Self::settings_mut) puts those back.
    ///
    /// A record of the wrong rate would start the set at that rate. So while a rate is lost, this
    /// gives the settings from before the assignment. A factory
    /// [`reset`](crate::ColourStandard::reset) loses nothing, and shows here at once.
    pub fn settings(&self) -> &SettingsOf<P> {
        self.logic.safe_to_store()
    }

    /// The user's settings, to edit.
    ///
    /// The chip gets them, except for what the supervisor steers itself:
    ///
    /// - the drive, the calibration, the vertical mode and bright sampling;
    /// - every bit of the colour standard, though an external colour source is kept;
    /// - the contrast, while the beam limiter holds it down;
    /// - the phase gain, until the signal is locked. For the gain after that, choose
    ///   [`PhaseGain::BROADCAST`](crate::PhaseGain::BROADCAST) or
    ///   [`PhaseGain::VCR`](crate::PhaseGain::VCR).
    ///
    /// A new line rate or field doubling waits until the drive is off.
    pub fn settings_mut(&mut self) -> &mut SettingsOf<P> {
        self.logic.keep_choices();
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
        self.logic.ident.forced
    }

    /// Leaves standby, and brings up the high voltage. In any other state, a fault included, it does
    /// nothing.
    pub fn start(&mut self) {
        if self.state() == State::Standby {
            self.logic.power.enter(State::Calibrating);
        }
    }

    /// Has the next call of [`poll`](Self::poll) stop the drive. A fault stays latched.
    ///
    /// The state is [`State::Standby`] at once, but the drive has stopped only when a call succeeds.
    pub fn standby(&mut self) {
        if self.state().needs_supply() {
            self.logic.power.enter(State::Standby);
        }
    }

    /// Clears any fault, stops the drive if it runs, and starts from the beginning.
    ///
    /// If the last stop failed, first leave the supply off for
    /// [`power_up_fields`](Config::power_up_fields) calls. Before that, the drive may still be on.
    /// A chip that does not answer is then [a fault again](self#how-soon-the-drive-stops) within a few calls.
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
        self.logic.keep_choices();
        if let Some(refused) = standard.filter(|&it| !self.settings().supports(it)) {
            return Err(Refused::Unsupported(refused));
        }
        self.logic.ident.forced = standard;
        Ok(())
    }

    /// Begins the G2 adjustment: steps 1 to 3 of the datasheet's Appendix C.
    ///
    /// The picture goes black, at minimum brightness and then maximum contrast. Each
    /// [`Event::G2`] says which way to turn the control; stop turning at [`G2Advice::Correct`].
    ///
    /// Protection goes on meanwhile. If the tube cannot take the maximum contrast, the beam limiter
    /// holds it down, says so with [`Event::BeamLimiting`], and no advice comes: lower the G2 control.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] unless the state is [`State::Running`].
    pub fn begin_g2(&mut self) -> Result<(), Refused> {
        self.require_running()?;
        self.logic.g2.begin();
        Ok(())
    }

    /// Checks the adjustment on a white picture: step 4 of Appendix C. Feed the input one first.
    ///
    /// The contrast rises from 0, one code each [`recover_fields`](Config::recover_fields), to the
    /// highest that raises no beam flag. Once the loops have settled there, [`Event::G2`] gives
    /// [`G2Advice::WhitePassed`] or [`G2Advice::WhiteFailed`]. End it with [`end_g2`](Self::end_g2).
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] unless the state is [`State::Running`].
    pub fn check_g2_white(&mut self) -> Result<(), Refused> {
        self.require_running()?;
        self.logic.g2.check_white();
        Ok(())
    }

    fn require_running(&self) -> Result<(), Refused> {
        match self.state() {
            State::Running => Ok(()),
            _ => Err(Refused::Conflict("the set is not running")),
        }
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
        let mut error = None;
        let (mut call, first) = self.logic.open(self.tv.image_mut(), tick);
        note(self.tv.command(first), &mut error);
        let read = note(self.tv.status(), &mut error);
        let job = call.after_read(read, error.is_some());
        note(self.tv.command(job), &mut error);
        let job = self.logic.decide(&mut call, self.tv.image_mut(), read);
        note(self.tv.command(job), &mut error);
        let job = (self.logic).close(&mut call, self.tv.settings(), error.is_some());
        note(self.tv.command(job), &mut error);
        let news = self.logic.finish(&call, self.tv.image_mut());
        Report { news, error }
    }
}

#[cfg(feature = "async")]
impl<P: Part, I2C: embedded_hal_async::i2c::I2c> Supervisor<P, I2C> {
    /// The async version of [`poll`](Self::poll).
    ///
    /// Give its task a high priority: any delay between frames uses up the field interval.
    ///
    /// Dropping the future loses no write and no event. The next call counts it as a field of bus
    /// failure, and sends a stop that is due before it reads anything. So if a timeout drops the
    /// future, go on calling, and still set the supply from [`state`](Self::state).
    ///
    /// Needs the `async` feature.
    pub async fn poll_async(&mut self, tick: Tick) -> Report<I2C::Error> {
        let mut error = None;
        let (mut call, first) = self.logic.open(self.tv.image_mut(), tick);
        note(self.tv.command_async(first).await, &mut error);
        let read = note(self.tv.status_async().await, &mut error);
        let job = call.after_read(read, error.is_some());
        note(self.tv.command_async(job).await, &mut error);
        let job = self.logic.decide(&mut call, self.tv.image_mut(), read);
        note(self.tv.command_async(job).await, &mut error);
        let job = (self.logic).close(&mut call, self.tv.settings(), error.is_some());
        note(self.tv.command_async(job).await, &mut error);
        let news = self.logic.finish(&call, self.tv.image_mut());
        Report { news, error }
    }
}

/// The value of `result`. An error is kept in `last`, since a call carries on after one.
fn note<T, E>(result: Result<T, E>, last: &mut Option<E>) -> Option<T> {
    result.map_err(|error| *last = Some(error)).ok()
}
