//! The I²C bus between the emulated Pico, a chip's model and an EEPROM.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use embedded_hal::i2c::I2c;
use tvproc_sim::Bus;

use super::eeprom::{self, Eeprom};

/// What passed between a start and the next start or stop, at the emulator's times.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub(super) address: u8,
    pub(super) read: bool,
    pub(super) acknowledged: bool,
    pub(super) bytes: Vec<u8>,
    pub(super) start: Duration,
    pub(super) end: Duration,
}

pub(super) struct Wire {
    pub(super) bus: Bus,
    /// The address of the model on `bus`, while it has power.
    pub(super) chip: Option<u8>,
    pub(super) eeprom: Eeprom,
    /// Whether something holds SCL low.
    pub(super) stuck: bool,
    pub(super) log: Vec<Frame>,
    open: Option<Frame>,
    status: [u8; 2],
}

impl Wire {
    pub(super) fn new(bus: &Bus, chip: Option<u8>) -> Self {
        Self {
            bus: bus.clone(),
            chip,
            eeprom: Eeprom::BLANK,
            stuck: false,
            log: Vec::new(),
            open: None,
            status: [0; 2],
        }
    }

    /// Returns 0 for no acknowledgement, 1 for one, and 2 for a bus that never moves again.
    pub(super) fn connect(
        &mut self,
        now: Duration,
        address: u8,
        read: bool,
        hz: u32,
    ) -> Result<u64> {
        if self.stuck {
            return Ok(2);
        }
        self.stop(now)?;
        self.bus.clock().advance_to(now);
        self.bus.set_speed(hz)?;
        let is_chip = self.chip == Some(address);
        if is_chip && read {
            self.bus.read(address, &mut self.status)?;
        }
        let acknowledged = is_chip || address == eeprom::ADDRESS && self.eeprom.answers(now);
        self.open = Some(Frame {
            address,
            read,
            acknowledged,
            bytes: Vec::new(),
            start: now,
            end: now,
        });
        Ok(acknowledged.into())
    }

    pub(super) fn write(&mut self, byte: u8) -> Result<()> {
        self.open.as_mut().context("no frame")?.bytes.push(byte);
        Ok(())
    }

    pub(super) fn read(&mut self) -> Result<u8> {
        let frame = self.open.as_mut().context("no frame")?;
        let byte = match frame.address {
            eeprom::ADDRESS => self.eeprom.read(),
            _ => *self
                .status
                .get(frame.bytes.len())
                .context("a status read was too long")?,
        };
        frame.bytes.push(byte);
        Ok(byte)
    }

    pub(super) fn stop(&mut self, now: Duration) -> Result<()> {
        let Some(frame) = self.open.take() else {
            return Ok(());
        };
        match (frame.acknowledged, frame.address, frame.read) {
            (false, ..) | (_, eeprom::ADDRESS, true) => {}
            (_, eeprom::ADDRESS, false) => self.eeprom.write(now, &frame.bytes),
            (_, _, true) => ensure!(frame.bytes.len() == 2, "a status read was too short"),
            // The model's clock still stands at the frame's start, and it adds the wire time itself.
            (_, address, false) => self.bus.write(address, &frame.bytes)?,
        }
        self.log.push(Frame { end: now, ..frame });
        Ok(())
    }

    /// Fails if the firmware broke a rule of the chip's datasheet.
    pub(super) fn audit(&self) -> Result<()> {
        let violations = self.bus.violations();
        ensure!(violations.is_empty(), "violations: {violations:?}");
        Ok(())
    }
}
