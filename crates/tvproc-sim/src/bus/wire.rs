//! What happens on the wire, a byte at a time.

use std::sync::{Arc, Mutex};

use crate::fault::Faults;
use crate::lock::lock;
use crate::target::Target;
use crate::{Clock, Direction, Error, Frame, Outcome};

#[derive(Debug)]
pub(super) struct Wire {
    clock: Clock,
    pub(super) hz: u32,
    pub(super) targets: Vec<(u8, Arc<Mutex<dyn Target>>)>,
    pub(super) faults: Faults,
    pub(super) log: Vec<Frame>,
    pub(super) logging: bool,
    /// A transfer holds the bus.
    pub(super) busy: bool,
}

/// A frame under way.
pub(super) struct Open {
    frame: Frame,
    garbled: Option<u8>,
}

impl Open {
    pub(super) fn direction(&self) -> Direction {
        self.frame.direction
    }

    pub(super) fn cancel(&mut self) {
        if !matches!(self.frame.outcome, Outcome::Refused(_)) {
            self.frame.outcome = Outcome::Cancelled;
        }
    }

    /// Fails the frame at its latest byte.
    fn refuse(&mut self) -> Error {
        let (address, byte) = (self.frame.address, self.frame.bytes.len());
        self.frame.outcome = Outcome::Refused(byte);
        match self.frame.direction {
            Direction::Read if byte > 0 => Error::BrokenRead { address, byte },
            _ => Error::NoAcknowledge { address, byte },
        }
    }
}

impl Wire {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            clock,
            hz: 100_000,
            targets: Vec::new(),
            faults: Faults::default(),
            log: Vec::new(),
            logging: true,
            busy: false,
        }
    }

    /// Sends a start condition.
    pub(super) fn start(&self, address: u8, direction: Direction) -> Open {
        let frame = Frame {
            address,
            direction,
            bytes: Vec::new(),
            outcome: Outcome::Acknowledged,
            start: self.clock.now(),
            clocks: 0,
        };
        let mut open = Open {
            frame,
            garbled: None,
        };
        self.spend(&mut open, 1);
        open
    }

    pub(super) fn address(&mut self, open: &mut Open) -> Result<(), Error> {
        self.spend(open, 9);
        let direction = open.direction();
        if self.faults.refuses_byte() || !self.any(open, |target| target.begin(direction, self.hz))
        {
            return Err(open.refuse());
        }
        match direction {
            Direction::Write if self.faults.drops_write() => open.frame.outcome = Outcome::Dropped,
            Direction::Write => {}
            Direction::Read => open.garbled = self.faults.garbles_read(),
        }
        Ok(())
    }

    pub(super) fn write(&mut self, open: &mut Open, byte: u8) -> Result<(), Error> {
        self.spend(open, 9);
        open.frame.bytes.push(byte);
        let latch = open.frame.outcome != Outcome::Dropped;
        if self.faults.refuses_byte() || !self.any(open, |target| target.write(byte, latch)) {
            return Err(open.refuse());
        }
        Ok(())
    }

    pub(super) fn read(&mut self, open: &mut Open) -> Result<u8, Error> {
        self.spend(open, 9);
        let mut byte = 0xFF;
        self.any(open, |target| {
            byte &= target.read();
            true
        });
        let byte = open.garbled.unwrap_or(byte);
        open.frame.bytes.push(byte);
        if self.faults.refuses_byte() {
            return Err(open.refuse());
        }
        Ok(byte)
    }

    /// Ends a frame with a stop condition, or without one before a repeated start.
    pub(super) fn end(&mut self, mut open: Open, stop: bool) {
        self.spend(&mut open, stop.into());
        let intact = open.frame.outcome == Outcome::Acknowledged && open.garbled.is_none();
        self.any(&open, |target| {
            target.end(intact);
            true
        });
        if !intact {
            self.disturb();
        }
        if self.logging {
            self.log.push(open.frame);
        }
    }

    /// Tells the chips that the firmware met a bus fault. They then do not blame it for a write
    /// that the fault kept from them.
    pub(super) fn disturb(&self) {
        for (_, target) in &self.targets {
            lock(target).disturb(self.faults.refuse_all);
        }
    }

    fn spend(&self, open: &mut Open, clocks: u32) {
        open.frame.clocks = open.frame.clocks.saturating_add(clocks);
        self.clock
            .tick(u64::from(clocks) * 1_000_000_000 / u64::from(self.hz));
    }

    /// Calls every chip at the frame's address, and tells whether one acknowledged.
    fn any(&self, open: &Open, mut call: impl FnMut(&mut dyn Target) -> bool) -> bool {
        let mut acknowledged = false;
        for (address, target) in &self.targets {
            if *address == open.frame.address {
                acknowledged |= call(&mut *lock(target));
            }
        }
        acknowledged
    }
}
