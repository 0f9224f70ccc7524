//! A console on a serial port.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{mem, process};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use serialport::{ClearBuffer, SerialPort};

use super::answers::Identity;
use super::wire::{Wire, patience};
use super::{discovery, opening, released};
use crate::wording::quoted;

/// The speeds of the `chassis` example and of the adapter. We try the chassis's first, so that a
/// running set never gets bytes at the wrong speed.
const BAUD_RATES: [u32; 2] = [38_400, 115_200];
/// Clears a half-typed line, which Enter alone would run. The control code makes the console refuse
/// that line. After noise the console may refuse one more line, so an empty one follows.
const CLEAR_LINE: &str = "\x15\r\r";
/// Longer lines are split, so that a device cannot fill the memory.
const MAX_LINE: usize = 16 * 1024;

/// A port as the user named it.
#[derive(Clone, Debug)]
pub(crate) struct Device {
    /// Its name, or `auto`.
    pub(crate) name: PathBuf,
    pub(crate) baud: Option<NonZeroU32>,
}

pub(super) struct Port {
    serial: BufReader<Box<dyn SerialPort>>,
    /// The start of the next line.
    partial: Vec<u8>,
}

/// A port on which a console has answered.
pub(super) struct Greeted {
    pub(super) port: Port,
    pub(super) identity: Identity,
    /// The tag that was used.
    pub(super) tag: u16,
    /// The lines that came before the answer.
    pub(super) earlier: Vec<String>,
}

impl Device {
    pub(super) fn greet(&self) -> Result<Greeted> {
        let name = match self.name.to_str() {
            Some("auto") => discovery::find()?,
            Some(name) => name.into(),
            None => bail!("the port's name is not valid Unicode"),
        };
        let rates = self.baud.map_or(BAUD_RATES.into(), |baud| vec![baud.get()]);
        let port = Port::open(&name, rates[0]);
        port.and_then(|port| port.greet(&name, &rates))
            .context(name)
    }
}

impl Port {
    fn open(name: &str, baud: u32) -> Result<Self> {
        let serial = opening::open(name, baud)?;
        Ok(Self {
            serial: BufReader::new(serial),
            partial: Vec::new(),
        })
    }

    fn greet(mut self, name: &str, rates: &[u32]) -> Result<Greeted> {
        // An answer that an earlier run left in the port has another tag.
        let tag = process::id() as u16;
        let mut earlier = Vec::new();
        for &rate in rates {
            opening::set_speed(self.serial.get_mut(), rate)?;
            let wire: &mut dyn Wire = &mut self;
            wire.send(CLEAR_LINE)?;
            wire.request(tag, ".hello")?;
            let deadline = Instant::now() + patience()? / rates.len() as u32;
            if let Some(answer) =
                wire.answer(tag, deadline, patience()?, |line| earlier.push(line))?
            {
                return Ok(Greeted {
                    identity: Identity::parse(name, &answer.accepted()?)?,
                    port: self,
                    tag,
                    earlier,
                });
            }
            ensure!(
                !earlier
                    .iter()
                    .any(|line| released::knows_no_requests(line, tag)),
                "this console is older than --port; build its firmware with a newer tvproc-service"
            );
        }
        earlier.push(String::from_utf8_lossy(&self.partial).into());
        match earlier.iter().find(|line| !line.trim().is_empty()) {
            Some(line) => bail!(
                "this is not a tvproc console, or it needs another --baud; it said {}",
                quoted(line.as_bytes())
            ),
            None => bail!("no answer; check the device's power, its firmware and the wiring"),
        }
    }
}

impl Wire for Port {
    fn send(&mut self, text: &str) -> Result<()> {
        let serial = self.serial.get_mut();
        serial
            .set_timeout(patience()?)
            .map_err(io::Error::from)
            .map_err(lost)?;
        serial.write_all(text.as_bytes()).map_err(lost)
    }

    fn line(&mut self, deadline: Instant) -> Result<Option<String>> {
        while !self.partial.ends_with(b"\n") && self.partial.len() < MAX_LINE {
            let left = deadline.saturating_duration_since(Instant::now());
            if left < Duration::from_millis(1) {
                return Ok(None);
            }
            let serial = self.serial.get_mut();
            serial
                .set_timeout(left)
                .map_err(io::Error::from)
                .map_err(lost)?;
            let bytes = match self.serial.fill_buf() {
                Ok([]) => return Err(lost(ErrorKind::UnexpectedEof.into())),
                Ok(bytes) => bytes,
                Err(error) if is_pause(&error) => continue,
                Err(error) => return Err(lost(error)),
            };
            let count = bytes
                .take(MAX_LINE as u64)
                .read_until(b'\n', &mut self.partial)?;
            self.serial.consume(count);
        }
        let line = mem::take(&mut self.partial);
        Ok(Some(
            String::from_utf8_lossy(&line)
                .trim_end_matches(['\r', '\n'])
                .into(),
        ))
    }
}

impl Drop for Port {
    /// Closing would wait for a device that takes no input.
    fn drop(&mut self) {
        let _ = self.serial.get_ref().clear(ClearBuffer::Output);
    }
}

fn is_pause(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted)
}

/// Keeps only the error's text. Otherwise `main` would take a pulled cable's broken pipe for a closed
/// stdout, and exit with success.
fn lost(error: io::Error) -> Error {
    anyhow!("the connection is lost; check the cable ({error})")
}
