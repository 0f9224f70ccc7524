//! What the firmware does once in each field (one vertical scan).

use core::fmt;

use defmt::{Display2Format, info, warn};
use embedded_hal::digital::{OutputPin, StatefulOutputPin};
use embedded_hal_bus::i2c::RefCellDevice;
use pico::{Bus, BusError, Stuck, let_debugger_pause_watchdog};
use rp2040_hal::gpio::{FunctionSioOutput, Pin, PullDown, bank0::Gpio7};
use tvproc_mc44002::Error;
use tvproc_mc44002::part::Mc44002;
use tvproc_mc44002::supervisor::{Event, Fault, G2Advice, State, Supervisor, Tick};
use tvproc_service::RecordError;

use crate::store::{self, Store};

/// A running set goes to standby after this many timeouts in a row, about 0.3 s. The vertical scan
/// may have collapsed into one line, which burns the tube.
const MISSING_PULSES: u8 = 10;

type Tv<'bus> = Supervisor<Mc44002, RefCellDevice<'bus, Bus>>;
type Supply = Pin<Gpio7, FunctionSioOutput, PullDown>;

/// Why the firmware itself keeps the set in standby.
pub enum Hold {
    NoSettings(store::Error),
    Stuck(Stuck),
    Watchdog,
    NoFieldPulse,
}

impl fmt::Display for Hold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSettings(error) => error.fmt(f),
            Self::Stuck(line) => write!(f, "the bus stuck: {line}"),
            Self::Watchdog => f.write_str("the watchdog reset the MCU"),
            Self::NoFieldPulse => f.write_str("the field pulses stopped"),
        }
    }
}

pub struct Chassis<'bus> {
    pub tv: Tv<'bus>,
    pub store: Store<'bus>,
    pub held: Option<Hold>,
    pub g2: Option<G2Advice>,
    /// The line that was held low at the last attempt to use the bus.
    pub stuck: Option<Stuck>,
    /// Whether the stored settings are still unread, because the bus was stuck.
    pub unread: bool,
    /// How many more fields the supply must stay off, after a stop that did not reach the chip.
    ///
    /// During that time the supervisor assumes that the horizontal drive is still on. If the set
    /// were started, it would not wait for the chip to power up.
    pub rest: u8,
    supply: Supply,
    missing_pulses: u8,
}

impl<'bus> Chassis<'bus> {
    pub fn new(tv: Tv<'bus>, supply: Supply, store: Store<'bus>) -> Self {
        Self {
            tv,
            store,
            held: None,
            g2: None,
            stuck: None,
            unread: true,
            rest: 0,
            supply,
            missing_pulses: 0,
        }
    }

    /// Goes to standby, and keeps the reason for the console's `status`.
    pub fn hold(&mut self, reason: Hold) {
        warn!("standby: {}", Display2Format(&reason));
        self.tv.standby();
        self.held = Some(reason);
    }

    /// Reads the stored settings and returns `true`, or goes to standby.
    pub fn load(&mut self) -> bool {
        self.unread = false;
        let Err(error) = self.store.load(self.tv.settings_mut()) else {
            return true;
        };
        let failure = match error {
            RecordError::Storage(eeprom24x::Error::I2C(failure)) => Some(failure),
            _ => None,
        };
        self.unread = matches!(failure, Some(BusError::Stuck(_) | BusError::Disturbed));
        self.hold(match failure {
            Some(BusError::Stuck(line)) => Hold::Stuck(line),
            _ => Hold::NoSettings(error),
        });
        false
    }

    pub fn run_field(&mut self, tick: Tick) {
        // This comes first, because some registers must be written within 1 ms of the flyback.
        let report = self.tv.poll(tick);

        // The supervisor has just tried to stop the drive, if it had to. The supply follows the
        // state whether or not that got through.
        let state = self.tv.state();
        let was_on = self.supply.is_set_high() == Ok(true);
        self.switch_supply(state.needs_supply());

        let stop_failed = report.events().any(|event| event == Event::StopFailed);
        self.rest = if was_on && stop_failed {
            self.tv.config().power_up_fields
        } else if report.error().is_some() {
            self.rest.saturating_sub(1)
        } else {
            0
        };

        for event in report.events() {
            info!("{}", event);
            match event {
                Event::State(State::Calibrating) => self.held = None,
                Event::G2(advice) => self.g2 = advice,
                _ => {}
            }
        }
        // Before the start, the chip may have no power to answer with.
        if let (Some(error), State::Starting | State::Running) = (report.error(), state) {
            warn!("{}", error);
        }

        self.stuck = match report.error() {
            Some(
                Error::Write {
                    error: BusError::Stuck(line),
                    ..
                }
                | Error::Read(BusError::Stuck(line)),
            ) => Some(*line),
            _ => None,
        };
        if let (Some(line), State::Fault(Fault::Bus)) = (self.stuck, state) {
            // Turn the fault into a standby that names the stuck line. Only `restart` clears a
            // fault. It also asks for a start, which `hold` cancels before the next poll.
            self.tv.restart();
            self.hold(Hold::Stuck(line));
        }
        if self.unread && self.stuck.is_none() {
            self.load();
        }

        self.missing_pulses = match (state, tick) {
            (State::Running, Tick::Timeout) => self.missing_pulses + 1,
            _ => 0,
        };
        if self.missing_pulses == MISSING_PULSES {
            self.hold(Hold::NoFieldPulse);
        }

        // This comes last. It takes the bus for at most 1.2 ms, so it ends long before the next
        // field.
        self.store.step();
    }

    /// Switches the supply, and sets what the watchdog does under a debugger.
    ///
    /// While the supply is on, a halted core cannot protect the tube, so the watchdog resets it. In
    /// standby the watchdog waits, because flashing needs a halted core.
    fn switch_supply(&mut self, on: bool) {
        if on {
            let_debugger_pause_watchdog(false);
            let Ok(()) = self.supply.set_high();
        } else {
            let Ok(()) = self.supply.set_low();
            let_debugger_pause_watchdog(true);
        }
    }
}
