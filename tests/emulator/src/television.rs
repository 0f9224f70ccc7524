//! A television around the `chassis` example.
//!
//! The MC44002 runs from the supply that the Pico switches, and field pulses come from the vertical
//! output stage, so there are none until the set scans.

use std::time::Duration;

use anyhow::{Result, ensure};
use tvproc_sim::{Bus, Mc44002, Signal, Standard};

use crate::board::Board;
use crate::eeprom::Eeprom;
use crate::ms;
use crate::program::Program;
use crate::wire::{Frame, Wire};

const FIELD_PIN: u8 = 6;
const SUPPLY_PIN: u8 = 7;
/// How long the supply takes to follow its pin, either way.
const SUPPLY_LAG: Duration = ms(200);

pub struct Television {
    pub pico: Board,
    pub chip: Mc44002,
    /// Whether the vertical output stage works.
    pub vertical_scan: bool,
    /// When each field pulse began, or is about to.
    pub pulses: Vec<Duration>,
}

impl Television {
    /// Plugs in a set with a PAL signal, whose EEPROM starts with `stored`.
    pub fn new(stored: &[u8]) -> Result<Self> {
        let bus = Bus::new();
        let chip = Mc44002::new(&bus, 5);
        chip.power_off();
        chip.set_signal(Signal::Colour(Standard::Pal));
        let mut eeprom = Eeprom::BLANK;
        eeprom.bytes[..stored.len()].copy_from_slice(stored);
        let mut wire = Wire::to(&bus, &chip);
        wire.chip = None;
        wire.eeprom = Some(eeprom);
        let mut pico = Board::boot(Program::example("chassis")?, wire)?;
        pico.may_reset = true;
        pico.watch(SUPPLY_PIN)?;
        Ok(Self {
            pico,
            chip,
            vertical_scan: true,
            pulses: Vec::new(),
        })
    }

    /// A set that was switched on from the console.
    pub fn running() -> Result<Self> {
        let mut set = Self::new(&[])?;
        set.run(ms(50))?;
        set.ask("on", "ok")?;
        set.wait_for_picture()?;
        Ok(set)
    }

    /// The contents of an EEPROM with which a set starts by itself, at contrast 21.
    pub fn aligned() -> Result<[u8; 256]> {
        let mut set = Self::new(&[])?;
        set.run(ms(50))?;
        set.ask("set contrast 21", "contrast = 21")?;
        set.ask("save", "saving")?;
        set.wait_until_saved()?;
        Ok(set.eeprom().bytes)
    }

    pub fn eeprom(&self) -> &Eeprom {
        self.pico.wire.eeprom.as_ref().expect("`new` fits one")
    }

    /// Whether the supply pin is high, and since when.
    pub fn supply(&self) -> (bool, Duration) {
        let last = self.pico.edges.last();
        last.map_or((false, Duration::ZERO), |edge| (edge.high, edge.at))
    }

    pub fn run(&mut self, span: Duration) -> Result<()> {
        let end = self.pico.now + span;
        while self.pico.now < end {
            self.step()?;
        }
        Ok(())
    }

    /// Runs until `done`, and fails after `limit`.
    pub fn wait(
        &mut self,
        what: &str,
        limit: Duration,
        done: impl Fn(&Self) -> bool,
    ) -> Result<()> {
        let end = self.pico.now + limit;
        while !done(self) {
            ensure!(
                self.pico.now < end,
                "no {what} within {limit:?}; the console said {:?}",
                self.pico.printed
            );
            self.step()?;
        }
        Ok(())
    }

    /// Types `line`, and waits for an answer with `expected` in it.
    pub fn ask(&mut self, line: &str, expected: &str) -> Result<()> {
        self.pico.printed.clear();
        self.pico.type_line(line)?;
        self.wait(&format!("{expected:?}"), ms(200), |set| {
            let answer = set.pico.printed.split_once("\r\n").unwrap_or_default().1;
            answer.contains(expected) && answer.ends_with("> ")
        })
    }

    pub fn wait_for_picture(&mut self) -> Result<()> {
        self.wait("colour picture", ms(6000), |set| {
            let state = set.chip.state();
            state.flyback
                && state.standard == Some(Standard::Pal)
                && state.colour_found
                && !state.calibrating
        })
    }

    pub fn wait_until_saved(&mut self) -> Result<()> {
        self.wait("end of the save", ms(1500), |set| {
            set.pico.printed.contains("saved")
        })
    }

    /// Fails if the supply pin has gone high since `from`, or the line drive runs.
    pub fn ensure_off_since(&self, from: Duration) -> Result<()> {
        let came_on = self
            .pico
            .edges
            .iter()
            .any(|edge| edge.at >= from && edge.high);
        ensure!(!came_on && !self.chip.is_driving(), "the set came on");
        Ok(())
    }

    /// The frames that began in this span of time.
    pub fn frames(&self, from: Duration, to: Duration) -> impl Iterator<Item = &Frame> {
        let frames = self.pico.wire.log.iter();
        frames.filter(move |frame| (from..to).contains(&frame.start))
    }

    fn step(&mut self) -> Result<()> {
        if self.pico.watchdog_fired {
            self.pico.reboot()?;
            self.pico.watch(SUPPLY_PIN)?;
        }
        let (on, since) = self.supply();
        if self.pico.now >= since + SUPPLY_LAG && on != self.pico.wire.chip.is_some() {
            match on {
                true => self.chip.power_on(),
                false => self.chip.power_off(),
            }
            self.pico.wire.chip = on.then_some(self.chip.address());
        }
        let flyback = self.chip.next_flyback();
        let near = flyback < self.pico.now + ms(5) && self.pulses.last() != Some(&flyback);
        if near && self.vertical_scan && self.chip.state().flyback {
            self.pulses.push(flyback);
            // The pulse rings once.
            for (high, micros) in [(true, 0), (false, 40), (true, 80), (false, 900)] {
                self.pico
                    .drive(FIELD_PIN, high, flyback + Duration::from_micros(micros))?;
            }
        }
        self.pico.run(ms(1))
    }
}
