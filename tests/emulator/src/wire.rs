//! The I²C bus from an emulated board to a chip's model, and perhaps an EEPROM.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use embedded_hal::i2c::I2c;
use tvproc_sim::{Bus, Chip, Model};

use crate::eeprom::{self, Eeprom};

/// What passed between a start and the next start or stop, at the emulator's times.
#[derive(Clone, Debug)]
pub struct Frame {
    pub address: u8,
    pub read: bool,
    /// Whether the address and every written byte were acknowledged.
    pub acknowledged: bool,
    pub bytes: Vec<u8>,
    pub start: Duration,
    pub end: Duration,
}

#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub at: Duration,
    pub sda: bool,
    pub scl: bool,
}

/// The bus, with the devices on it and a log of its frames. By default it has no device.
#[derive(Default)]
pub struct Wire {
    bus: Bus,
    /// The model's time when the board was first booted.
    epoch: Duration,
    /// The address of the model on `bus`, while it has power.
    pub chip: Option<u8>,
    /// The address of a chip that has no model. It acknowledges everything, and only `log` records it.
    pub unmodelled: Option<u8>,
    pub eeprom: Option<Eeprom>,
    /// The next frame is refused after this many bytes, the address included.
    pub refuse_after: Option<usize>,
    pub log: Vec<Frame>,
    /// Each change of the lines outside a frame.
    pub levels: Vec<Levels>,
    open: Option<Frame>,
    /// How many bytes of the open frame are acknowledged, the address included.
    acknowledges: usize,
    status: [u8; 2],
}

impl Wire {
    /// A bus with `chip` on it.
    pub fn to<M: Model>(bus: &Bus, chip: &Chip<M>) -> Self {
        bus.set_logging(false);
        Self {
            bus: bus.clone(),
            epoch: bus.clock().now(),
            chip: Some(chip.address()),
            ..Self::default()
        }
    }

    /// The bytes of each acknowledged write so far.
    pub fn writes(&self) -> Vec<Vec<u8>> {
        let writes = self.log.iter().filter(|it| it.acknowledged && !it.read);
        writes.map(|frame| frame.bytes.clone()).collect()
    }

    /// Lets the model's time catch up, unless a frame is on the wire.
    pub(crate) fn advance_to(&self, now: Duration) {
        if self.open.is_none() {
            self.bus.clock().advance_to(self.epoch + now);
        }
    }

    /// Takes an event of the emulator's, whose times count from `booted`, and returns its answer.
    pub(crate) fn take(
        &mut self,
        event: &str,
        numbers: &[u64],
        booted: Duration,
    ) -> Result<Option<u64>> {
        let time = |nanos| booted + Duration::from_nanos(nanos);
        match (event, numbers) {
            ("connect", &[at, address, read, hz]) => {
                self.connect(time(at), address as u8, read != 0, hz as u32)?;
                return Ok(Some(self.acknowledges as u64));
            }
            ("read", []) => return Ok(Some(self.read()?.into())),
            ("write", &[byte]) => self.write(byte as u8)?,
            ("stop", &[at]) => self.stop(time(at))?,
            // The driver must send it again, so nothing is lost by keeping it from the model.
            ("abandon", [_]) => self.open = None,
            ("lines", &[at, sda, scl]) => self.levels.push(Levels {
                at: time(at),
                sda: sda != 0,
                scl: scl != 0,
            }),
            _ => bail!("unexpected event {event} {numbers:?}"),
        }
        Ok(None)
    }

    fn connect(&mut self, now: Duration, address: u8, read: bool, hz: u32) -> Result<()> {
        self.stop(now)?;
        self.advance_to(now);
        self.bus.set_speed(hz)?;
        let is_chip = self.chip == Some(address);
        if is_chip && read {
            self.bus.read(address, &mut self.status)?;
        }
        let is_eeprom = self.eeprom_at(address).is_some_and(|it| it.answers(now));
        let answers = is_chip || is_eeprom || self.unmodelled == Some(address);
        let acknowledges = self.refuse_after.take().unwrap_or(u16::MAX.into());
        self.acknowledges = if answers { acknowledges } else { 0 };
        self.open = Some(Frame {
            address,
            read,
            acknowledged: self.acknowledges > 0,
            bytes: Vec::new(),
            start: now,
            end: now,
        });
        Ok(())
    }

    fn eeprom_at(&mut self, address: u8) -> Option<&mut Eeprom> {
        self.eeprom.as_mut().filter(|_| address == eeprom::ADDRESS)
    }

    fn write(&mut self, byte: u8) -> Result<()> {
        let frame = self.open.as_mut().context("no frame")?;
        frame.bytes.push(byte);
        frame.acknowledged = frame.bytes.len() < self.acknowledges;
        Ok(())
    }

    fn read(&mut self) -> Result<u8> {
        let frame = self.open.as_mut().context("no frame")?;
        let status = self.status.get(frame.bytes.len());
        let byte = match &mut self.eeprom {
            Some(eeprom) if frame.address == eeprom::ADDRESS => eeprom.read(),
            _ => *status.context("a status read was too long")?,
        };
        frame.bytes.push(byte);
        Ok(byte)
    }

    fn stop(&mut self, now: Duration) -> Result<()> {
        let Some(frame) = self.open.take() else {
            return Ok(());
        };
        let has_power = self.chip.is_some();
        let has_model = self.unmodelled != Some(frame.address);
        match (self.eeprom_at(frame.address), frame.read) {
            _ if !frame.acknowledged || !has_model => {}
            (Some(_), true) => {}
            (Some(eeprom), false) => eeprom.write(now, &frame.bytes),
            (None, true) => ensure!(frame.bytes.len() == 2, "a status read was too short"),
            // The chip lost its power in the middle of the frame.
            (None, false) if !has_power => {}
            // The model's clock still stands at the frame's start, and it adds the wire time itself.
            (None, false) => self.bus.write(frame.address, &frame.bytes)?,
        }
        self.log.push(Frame { end: now, ..frame });
        Ok(())
    }

    /// Fails if the firmware broke a rule of the chip's datasheet.
    pub fn audit(&self) -> Result<()> {
        let violations = self.bus.violations();
        ensure!(violations.is_empty(), "violations: {violations:?}");
        Ok(())
    }
}
