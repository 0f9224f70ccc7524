//! The set: what happens in each field.

use core::fmt;

use defmt::{Display2Format, info, warn};
use embedded_hal::digital::OutputPin;
use embedded_hal_bus::i2c::RefCellDevice;
use pico::Bus;
use rp2040_hal::gpio::{FunctionSioOutput, Pin, PullDown, bank0::Gpio7};
use tvproc_mc44002::part::Mc44002;
use tvproc_mc44002::supervisor::{Event, G2Advice, State, Supervisor, Tick};

use crate::store::{self, Store};

/// A running set goes to standby after this many time-outs in a row, about 0.3 s. The vertical scan
/// may have collapsed into one line, which burns the tube.
const MISSING_PULSES: u8 = 10;

type Tv<'bus> = Supervisor<Mc44002, RefCellDevice<'bus, Bus>>;
type Supply = Pin<Gpio7, FunctionSioOutput, PullDown>;

/// Why the firmware itself keeps the set in standby.
pub enum Hold {
    NoSettings(store::Error),
    Watchdog,
    NoFieldPulse,
}

impl fmt::Display for Hold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoSettings(error) => error.fmt(f),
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

    pub fn run_field(&mut self, tick: Tick) {
        // First, as the field window is open now.
        let report = self.tv.poll(tick);

        // The supervisor has just tried to stop the drive, if it had to. The supply follows the
        // state whether or not that got through.
        let state = self.tv.state();
        let Ok(()) = self.supply.set_state(state.needs_supply().into());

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

        self.missing_pulses = match (state, tick) {
            (State::Running, Tick::Timeout) => self.missing_pulses + 1,
            _ => 0,
        };
        if self.missing_pulses == MISSING_PULSES {
            self.hold(Hold::NoFieldPulse);
        }

        // Last: it has the bus for 1.2 ms at most, long before the next field.
        self.store.step();
    }
}
