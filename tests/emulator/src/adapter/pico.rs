//! An emulated Pico with the adapter's image: see `../../js/adapter`.
//!
//! The pipes are those of [`Emulator`](crate::Emulator), and times are nanoseconds since the reset.
//!
//! | Command | Effect | Results |
//! |---|---|---|
//! | `boot BY_WATCHDOG SCRATCH`, `run UNTIL`, `poke`, `peek` | As for the other examples. | |
//! | `edges AT BITS..` | Adds to the MCU's script. | |
//! | `hold CLOCKS` | The chip holds its SDA low for so many clocks. | |
//! | `desk ..`, `starts` | Wires the circuit for the self-test: see `desk.js`. | the start conditions on it |
//! | `input PIN HIGH`, `output PIN` | Sets an input, or reads an output. | thousandths, if it is driven |
//! | `host OPEN READING` | Plugs USB in, and says what the program there does. | |
//! | `usb BYTE..`, `uart BYTE..` | Types. | |
//! | `slow`, `cut SEED` | Gives flash its worst times, or cuts its power. | |
//! | `measure` | | those of [`Measures`] |
//!
//! The events are `usb BYTE..`, `uart BYTE`, `enumerated VID PID`, `samples BIT..`, `flash TIME SPAN`,
//! and on the chip's bus those of the other boards.

use std::mem;
use std::ops::Range;
use std::time::Duration;

use super::mcu::{Byte, Edge};
use crate::board::{Board, Extras};
use crate::ms;
use crate::program::Program;
use crate::wire::Wire;
use anyhow::{Result, ensure};

/// Where the adapter keeps its records. An image of its storage begins with these.
const RECORDS: Range<u64> = 0x101f_c000..0x1020_0000;
/// Where it keeps the descriptions that go with them. They follow in the image.
const DESCRIPTIONS: Range<u64> = 0x101f_2000..0x101f_a000;

pub struct Measures {
    /// A bit for each pin, apart from the UART's, that was driven since the last measure.
    pub driven: u32,
    /// The longest time since then from the MCU's falling SCL to the Pico's move of SDA.
    pub slowest_answer: Duration,
    pub lowest_stack: u32,
}

/// What the Pico has done so far. A test may take items out of it.
#[derive(Default)]
pub struct Seen {
    pub usb: Vec<u8>,
    /// The vendor and the product, once the host has configured the device.
    pub usb_ids: Option<(u64, u64)>,
    /// When each erase and each program of flash began and was to end.
    pub flash_steps: Vec<Range<Duration>>,
    /// The levels of SDA that the MCU read.
    samples: Vec<bool>,
}

impl Extras for Seen {
    fn take(&mut self, event: &str, numbers: &[u64]) -> bool {
        let time = Duration::from_nanos;
        match (event, numbers) {
            ("usb", _) => self.usb.extend(numbers.iter().map(|&byte| byte as u8)),
            ("enumerated", &[vendor, product]) => self.usb_ids = Some((vendor, product)),
            ("samples", _) => self.samples.extend(numbers.iter().map(|&bit| bit != 0)),
            ("flash", &[start, span]) => self.flash_steps.push(time(start)..time(start + span)),
            _ => return false,
        }
        true
    }

    fn describe(&self) -> String {
        let end = &self.usb[self.usb.len().saturating_sub(300)..];
        format!("; USB ends in {:?}", String::from_utf8_lossy(end))
    }
}

pub type Pico = Board<Seen>;

impl Pico {
    /// At the moment of its reset, with `storage` in flash, its switches open and no USB cable.
    pub fn new(storage: &[u8], wire: Wire) -> Result<Self> {
        Self::reset(storage, wire, None)
    }

    /// Starts a Pico at its reset. If `scratch` is given, the watchdog caused the reset, and that
    /// is the value in its fifth scratch register.
    pub fn reset(storage: &[u8], wire: Wire, scratch: Option<u32>) -> Result<Self> {
        ensure!(
            storage.len() <= RECORDS.count() + DESCRIPTIONS.count(),
            "that is no image of the adapter's storage"
        );
        let mut pico = Self::start(Program::adapter()?, wire, scratch)?;
        let (records, descriptions) = storage.split_at(storage.len().min(RECORDS.count()));
        pico.emulator.poke(RECORDS.start, records)?;
        pico.emulator.poke(DESCRIPTIONS.start, descriptions)?;
        for switch in 1..=4 {
            pico.set_switch(switch, false)?;
        }
        Ok(pico)
    }

    /// Booted, with a program on its USB port.
    pub fn on_usb(storage: &[u8], wire: Wire) -> Result<Self> {
        let mut pico = Self::new(storage, wire)?;
        pico.open_usb()?;
        Ok(pico)
    }

    pub fn open_usb(&mut self) -> Result<()> {
        self.set_host(true, true)?;
        self.wait("USB device", ms(100), |pico| pico.seen.usb_ids.is_some())?;
        // An empty line tells it that the program is ready.
        self.send("usb", b"\r")?;
        self.run(ms(4))
    }

    pub fn set_host(&mut self, open: bool, reading: bool) -> Result<()> {
        self.call("host", &[open.into(), reading.into()]).map(drop)
    }

    /// Adds to what the MCU will do, without running.
    pub fn schedule(&mut self, edges: &[Edge]) -> Result<()> {
        for edges in edges.chunks(4000) {
            let bits =
                |it: &Edge| u64::from(it.sda) | u64::from(it.scl) << 1 | u64::from(it.sample) << 2;
            let numbers = edges
                .iter()
                .flat_map(|it| [it.at.as_nanos() as u64, bits(it)]);
            self.call("edges", &numbers.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    /// Runs through `edges`, and returns the bytes that the MCU has seen on its bus.
    pub fn play(&mut self, edges: &[Edge]) -> Result<Vec<Byte>> {
        for edges in edges.chunks(4000) {
            self.schedule(edges)?;
            // Stop short of the end, so that the next edges are scheduled in time.
            self.run_to(edges[edges.len() / 2].at)?;
        }
        self.run_to(edges.last().map_or(self.now, |edge| edge.at) + Duration::from_micros(5))?;
        let value = |bits: &[bool]| {
            bits.iter()
                .fold(0, |value, &bit| value << 1 | u8::from(bit))
        };
        let samples = mem::take(&mut self.seen.samples);
        Ok(samples
            .chunks_exact(9)
            .map(|bits| (value(&bits[..8]), !bits[8]))
            .collect())
    }

    /// Sends `text` on the port `usb` or `uart`.
    pub fn send(&mut self, port: &str, text: &[u8]) -> Result<()> {
        let bytes: Vec<_> = text.iter().map(|&byte| byte.into()).collect();
        self.call(port, &bytes).map(drop)
    }

    /// Makes a request over USB, and returns whether it succeeded and its lines.
    pub fn request(&mut self, command: &str) -> Result<(bool, String)> {
        let from = self.seen.usb.len();
        self.send("usb", format!("@1 {command}\r").as_bytes())?;
        let outcome = |pico: &Self| {
            let text = String::from_utf8_lossy(&pico.seen.usb[from..]).replace("\r\n", "\n");
            let (lines, end) = text.split_once("\n@1 begin\n")?.1.split_once("@1 ")?;
            end.contains('\n')
                .then(|| (end.starts_with("ok"), lines.to_owned()))
        };
        self.wait(&format!("answer to {command:?}"), ms(4000), |pico| {
            outcome(pico).is_some()
        })?;
        Ok(outcome(self).unwrap_or_default())
    }

    /// Carries out `commands`, which must succeed, and returns the last answer.
    pub fn tell(&mut self, commands: &[&str]) -> Result<String> {
        let mut last = String::new();
        for command in commands {
            let (succeeded, answer) = self.request(command)?;
            ensure!(succeeded, "{command:?} failed: {answer}");
            last = answer;
        }
        Ok(last)
    }

    /// Fails unless the answer to `command`, good or bad, has each of `parts`.
    pub fn expect(&mut self, command: &str, parts: &[&str]) -> Result<()> {
        let (_, answer) = self.request(command)?;
        let missing = parts.iter().find(|&part| !answer.contains(part));
        ensure!(missing.is_none(), "{command:?} lacks {missing:?}: {answer}");
        Ok(())
    }

    pub fn set_switch(&mut self, number: u8, closed: bool) -> Result<()> {
        self.set_input(15 + number, !closed)
    }

    pub fn set_input(&mut self, pin: u8, high: bool) -> Result<()> {
        self.call("input", &[pin.into(), high.into()]).map(drop)
    }

    /// The thousandths of the time that `pin` is high, or `None` if it is released.
    pub fn output(&mut self, pin: u8) -> Result<Option<u64>> {
        Ok(self.call("output", &[pin.into()])?.pop())
    }

    pub fn measure(&mut self) -> Result<Measures> {
        let results = self.call("measure", &[])?;
        Ok(Measures {
            driven: results[0] as u32,
            slowest_answer: Duration::from_nanos(results[1]),
            lowest_stack: results[2] as u32,
        })
    }

    pub fn storage(&mut self) -> Result<Vec<u8>> {
        let mut image = Vec::new();
        for part in [RECORDS, DESCRIPTIONS] {
            image.extend(self.emulator.peek(part.start, part.end - part.start)?);
        }
        Ok(image)
    }
}
