//! An emulated Pico on its wires, in the time of the models.

use std::time::Duration;

use anyhow::{Result, bail};

use super::wire::Wire;
use crate::emulator::Emulator;
use crate::uf2;

/// Ten bits at 38,400 baud.
const CHARACTER: Duration = Duration::from_micros(260);

/// A watched pin took this level.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) at: Duration,
    pub(super) pin: u8,
    pub(super) high: bool,
}

pub(super) struct Pico {
    pub(super) wire: Wire,
    pub(super) edges: Vec<Edge>,
    /// What the UART has sent.
    pub(super) printed: String,
    pub(super) now: Duration,
    /// Once it has, the Pico stands still until [`reset`](Self::reset).
    pub(super) watchdog_fired: bool,
    example: &'static str,
    emulator: Emulator,
    booted: Duration,
}

impl Pico {
    pub(super) fn boot(example: &'static str, wire: Wire) -> Result<Self> {
        Ok(Self {
            wire,
            edges: Vec::new(),
            printed: String::new(),
            now: Duration::ZERO,
            watchdog_fired: false,
            example,
            emulator: boot(example, false)?,
            booted: Duration::ZERO,
        })
    }

    /// Boots again. Scheduled inputs and watches are lost.
    pub(super) fn reset(&mut self) -> Result<()> {
        self.emulator = boot(self.example, self.watchdog_fired)?;
        (self.booted, self.watchdog_fired) = (self.now, false);
        Ok(())
    }

    pub(super) fn run(&mut self, span: Duration) -> Result<()> {
        let results = self.call("run", &[self.own_time(self.now + span)])?;
        self.now = self.booted + Duration::from_nanos(results[0]);
        self.watchdog_fired = results[1] != 0;
        self.wire.bus.clock().advance_to(self.now);
        Ok(())
    }

    pub(super) fn drive(&mut self, pin: u8, high: bool, at: Duration) -> Result<()> {
        self.call("drive", &[pin.into(), high.into(), self.own_time(at)])
            .map(drop)
    }

    pub(super) fn watch(&mut self, pin: u8) -> Result<()> {
        self.call("watch", &[pin.into()]).map(drop)
    }

    /// Begins to send `line` to the UART, at the speed of the wire.
    pub(super) fn type_line(&mut self, line: &str) -> Result<()> {
        for (index, byte) in (1..).zip(line.bytes().chain([b'\r'])) {
            self.call(
                "type",
                &[byte.into(), self.own_time(self.now + CHARACTER * index)],
            )?;
        }
        Ok(())
    }

    fn own_time(&self, time: Duration) -> u64 {
        time.saturating_sub(self.booted).as_nanos() as u64
    }

    fn call(&mut self, name: &str, arguments: &[u64]) -> Result<Vec<u64>> {
        let time = |nanos| self.booted + Duration::from_nanos(nanos);
        self.emulator.call_with(name, arguments, |event, numbers| {
            match (event, numbers) {
                ("connect", &[at, address, read, hz]) => {
                    let answer = self
                        .wire
                        .connect(time(at), address as u8, read != 0, hz as u32);
                    return answer.map(Some);
                }
                ("read", []) => return Ok(Some(self.wire.read()?.into())),
                ("write", &[byte]) => self.wire.write(byte as u8)?,
                ("stop", &[at]) => self.wire.stop(time(at))?,
                ("uart", &[byte]) => self.printed.push(char::from(byte as u8)),
                ("pin", &[at, pin, high]) => self.edges.push(Edge {
                    at: time(at),
                    pin: pin as u8,
                    high: high != 0,
                }),
                _ => bail!("unexpected event {event} {numbers:?}"),
            }
            Ok(None)
        })
    }
}

fn boot(example: &str, by_watchdog: bool) -> Result<Emulator> {
    let mut emulator = Emulator::new(Some(&uf2::path(example)))?;
    emulator.call("boot", &[by_watchdog.into()])?;
    Ok(emulator)
}
