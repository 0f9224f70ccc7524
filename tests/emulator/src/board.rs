//! An emulated board. Running it also moves the clock of the models on its bus.

use std::time::Duration;

use anyhow::{Result, ensure};

use crate::emulator::Emulator;
use crate::ms;
use crate::program::Program;
use crate::wire::Wire;

/// Ten bits at 38,400 baud.
pub const CHARACTER: Duration = Duration::from_micros(260);

/// A watched pin took this level.
#[derive(Clone, Copy)]
pub struct Edge {
    pub at: Duration,
    pub pin: u8,
    pub high: bool,
}

/// What a device on the bus holds low.
#[derive(Clone, Copy, Debug)]
pub enum Hold {
    Nothing,
    Scl,
    Sda,
    SdaFor { clocks: u64 },
}

/// What a board has beside its bus, its UART and its pins.
pub trait Extras: Default {
    /// Takes an event of the emulator's. Returns false if it is not one of these.
    fn take(&mut self, _event: &str, _numbers: &[u64]) -> bool {
        false
    }

    /// What to show of these when a test fails.
    fn describe(&self) -> String {
        String::new()
    }
}

impl Extras for () {}

/// The emulator with a program in it, and all that the program has done so far.
pub struct Board<E = ()> {
    pub wire: Wire,
    pub edges: Vec<Edge>,
    /// What the UART has sent.
    pub printed: String,
    pub seen: E,
    pub now: Duration,
    /// Unless this is set, a reset by the watchdog fails the test.
    pub may_reset: bool,
    /// After the watchdog has fired, the board stands still until it is rebooted.
    pub watchdog_fired: bool,
    pub program: &'static Program,
    pub emulator: Emulator,
    booted: Duration,
    hold: Hold,
}

impl<E: Extras> Board<E> {
    /// Boots the board. If `scratch` is given, the watchdog caused the reset, and that is the value
    /// in its fifth scratch register.
    pub(crate) fn start(
        program: &'static Program,
        wire: Wire,
        scratch: Option<u32>,
    ) -> Result<Self> {
        Ok(Self {
            emulator: program.boot(scratch)?,
            wire,
            edges: Vec::new(),
            printed: String::new(),
            seen: E::default(),
            now: Duration::ZERO,
            may_reset: false,
            watchdog_fired: false,
            program,
            booted: Duration::ZERO,
            hold: Hold::Nothing,
        })
    }

    pub fn run(&mut self, span: Duration) -> Result<()> {
        self.run_to(self.now + span)
    }

    pub fn run_to(&mut self, end: Duration) -> Result<()> {
        let results = self.call("run", &[self.own_time(end)])?;
        self.now = self.booted + Duration::from_nanos(results[0]);
        self.watchdog_fired = results[1] != 0;
        ensure!(
            self.may_reset || !self.watchdog_fired,
            "the watchdog reset the board at {:?}",
            self.now
        );
        self.wire.advance_to(self.now);
        Ok(())
    }

    /// Runs until `done`, and fails after `limit`.
    pub fn wait(
        &mut self,
        what: &str,
        limit: Duration,
        done: impl Fn(&Self) -> bool,
    ) -> Result<()> {
        let end = self.now + limit;
        while !done(self) {
            ensure!(
                self.now < end,
                "no {what} within {limit:?}{}",
                self.seen.describe()
            );
            self.run(ms(1))?;
        }
        Ok(())
    }

    /// Carries out one of the emulator's commands, and returns its results.
    pub fn call(&mut self, name: &str, arguments: &[u64]) -> Result<Vec<u64>> {
        self.emulator.call_with(name, arguments, |event, numbers| {
            match (event, numbers) {
                ("uart", &[byte]) => self.printed.push(char::from(byte as u8)),
                ("pin", &[at, pin, high]) => self.edges.push(Edge {
                    at: self.booted + Duration::from_nanos(at),
                    pin: pin as u8,
                    high: high != 0,
                }),
                _ if self.seen.take(event, numbers) => {}
                _ => return self.wire.take(event, numbers, self.booted),
            }
            Ok(None)
        })
    }

    fn own_time(&self, time: Duration) -> u64 {
        time.saturating_sub(self.booted).as_nanos() as u64
    }
}

/// The boards of the examples.
impl Board {
    pub fn boot(program: &'static Program, wire: Wire) -> Result<Self> {
        Self::start(program, wire, None)
    }

    /// Boots again. Scheduled inputs and watches are lost.
    pub fn reboot(&mut self) -> Result<()> {
        self.emulator = self.program.boot(self.watchdog_fired.then_some(0))?;
        self.booted = self.now;
        self.watchdog_fired = false;
        self.hold(self.hold)
    }

    pub fn drive(&mut self, pin: u8, high: bool, at: Duration) -> Result<()> {
        self.call("drive", &[pin.into(), high.into(), self.own_time(at)])
            .map(drop)
    }

    pub fn watch(&mut self, pin: u8) -> Result<()> {
        self.call("watch", &[pin.into()]).map(drop)
    }

    /// Begins to send `line` to the UART, at the speed of the wire.
    pub fn type_line(&mut self, line: &str) -> Result<()> {
        self.type_text(&format!("{line}\r"))
    }

    pub fn type_text(&mut self, text: &str) -> Result<()> {
        for (index, byte) in (1..).zip(text.bytes()) {
            self.call(
                "type",
                &[byte.into(), self.own_time(self.now + CHARACTER * index)],
            )?;
        }
        Ok(())
    }

    /// Makes a device hold a line low, even through a reset.
    pub fn hold(&mut self, hold: Hold) -> Result<()> {
        self.hold_at(hold, self.now)
    }

    pub fn hold_at(&mut self, hold: Hold, at: Duration) -> Result<()> {
        self.hold = hold;
        let [scl, sda_clocks] = match hold {
            Hold::Nothing => [0, 0],
            Hold::Scl => [1, 0],
            Hold::Sda => [0, u32::MAX.into()],
            Hold::SdaFor { clocks } => [0, clocks],
        };
        self.call("hold", &[scl, sda_clocks, self.own_time(at)])
            .map(drop)
    }

    /// What `defmt` has logged since the last call. Only text that is not interned is legible.
    pub fn take_log(&mut self) -> Result<String> {
        self.program.take_log(&mut self.emulator)
    }
}
