//! What the four I²C chips have in common: a register file behind a sub-address protocol.

use std::fmt::Debug;

use crate::clock::Nanos;
use crate::receiver::Receiver;
use crate::target::Target;
use crate::violation::Violations;
use crate::{Clock, Direction, Violation};

/// What one type of chip adds to the register file.
pub(crate) trait Logic: Debug + Send + 'static {
    const ADDRESS: u8;
    const REGISTERS: &[u8];

    /// How data after this sub-address byte is stored, and where it begins.
    fn select(sub_address: u8) -> Option<(u8, Burst)>;
    /// A register, a crystal or the power changed.
    fn changed(&mut self, core: &mut Core);
    /// The power came or went. `changed` follows.
    fn power_changed(&mut self, _core: &Core) {}
    /// Time has moved on to `core.now`.
    fn catch_up(&mut self, _core: &mut Core) {}
    /// The firmware sent a byte. If `latch` is true, it is about to be stored.
    fn sent(&mut self, _core: &mut Core, _sub_address: u8, _value: u8, _latch: bool) {}
    /// The status bytes, unless the chip is write-only.
    fn status(&self, _core: &Core) -> Option<[u8; 2]> {
        None
    }
    /// These status bytes reached the firmware.
    fn status_seen(&mut self, _status: [u8; 2]) {}
    fn disturb(&mut self, _lasting: bool) {}
}

/// Where the second data byte of a frame goes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Burst {
    Next,
    Same,
    Forbidden,
}

#[derive(Debug)]
pub(crate) struct Core {
    pub(crate) now: Nanos,
    pub(crate) powered: bool,
    /// By sub-address.
    pub(crate) registers: [u8; 256],
    pub(crate) written: [bool; 256],
    pub(crate) receiver: Receiver,
    pub(crate) violations: Violations,
    /// One bus clock of the current frame.
    pub(crate) bus_clock: Nanos,
}

impl Core {
    pub(crate) fn byte(&self, sub_address: u8) -> u8 {
        self.registers[usize::from(sub_address)]
    }

    pub(crate) fn bit(&self, sub_address: u8, bit: u8) -> bool {
        self.byte(sub_address) >> bit & 1 == 1
    }
}

/// The chip's place in the current frame.
#[derive(Clone, Copy, Debug)]
enum Phase {
    Idle,
    SubAddress,
    FirstData(u8, Burst),
    MoreData(u8, Burst),
    Ignoring,
    Reading([u8; 2], usize),
}

#[derive(Debug)]
pub(crate) struct Device<M> {
    pub(crate) core: Core,
    pub(crate) logic: M,
    clock: Clock,
    rng: fastrand::Rng,
    phase: Phase,
}

impl<M: Logic> Device<M> {
    pub(crate) fn new(clock: Clock, seed: u64, logic: M) -> Self {
        let core = Core {
            now: clock.nanos(),
            powered: false,
            registers: [0; 256],
            written: [false; 256],
            receiver: Receiver::new(),
            violations: Violations::default(),
            bus_clock: 0,
        };
        let rng = fastrand::Rng::with_seed(seed);
        let mut device = Self {
            core,
            logic,
            clock,
            rng,
            phase: Phase::Idle,
        };
        device.set_power(true);
        device
    }

    /// Brings the model up to the clock. Every access begins with this.
    pub(crate) fn catch_up(&mut self) {
        self.core.now = self.clock.nanos();
        self.logic.catch_up(&mut self.core);
    }

    pub(crate) fn changed(&mut self) {
        self.logic.changed(&mut self.core);
    }

    pub(crate) fn set_power(&mut self, on: bool) {
        if on == self.core.powered {
            return;
        }
        self.core.powered = on;
        self.core.written = [false; 256];
        self.phase = Phase::Idle;
        if on {
            for &sub_address in M::REGISTERS {
                self.core.registers[usize::from(sub_address)] = self.rng.u8(..);
            }
            self.core.receiver.restart(self.core.now);
        }
        self.logic.power_changed(&self.core);
        self.changed();
    }

    fn store(&mut self, sub_address: u8, burst: Burst, value: u8, latch: bool) -> Phase {
        self.catch_up();
        self.logic.sent(&mut self.core, sub_address, value, latch);
        if latch {
            self.core.registers[usize::from(sub_address)] = value;
            self.core.written[usize::from(sub_address)] = true;
        }
        self.changed();
        Phase::MoreData(sub_address, burst)
    }

    fn reject(&mut self, violation: Violation) -> Phase {
        self.core.violations.report(violation);
        Phase::Ignoring
    }
}

impl<M: Logic> Target for Device<M> {
    fn begin(&mut self, direction: Direction, hz: u32) -> bool {
        self.catch_up();
        if !self.core.powered {
            return false;
        }
        if hz > 100_000 {
            self.core.violations.report(Violation::TooFast(hz));
        }
        self.core.bus_clock = 1_000_000_000 / Nanos::from(hz);
        self.phase = match direction {
            Direction::Write => Phase::SubAddress,
            Direction::Read => match self.logic.status(&self.core) {
                Some(status) => Phase::Reading(status, 0),
                None => {
                    self.core.violations.report(Violation::ReadOfWriteOnly);
                    return false;
                }
            },
        };
        true
    }

    fn write(&mut self, byte: u8, latch: bool) -> bool {
        self.phase = match self.phase {
            Phase::Idle | Phase::Reading(..) => return false,
            Phase::Ignoring => Phase::Ignoring,
            Phase::SubAddress => match M::select(byte) {
                Some((at, burst)) => Phase::FirstData(at, burst),
                None => self.reject(Violation::UnknownSubAddress(byte)),
            },
            Phase::FirstData(at, burst) | Phase::MoreData(at, burst @ Burst::Same) => {
                self.store(at, burst, byte, latch)
            }
            Phase::MoreData(at, Burst::Next) if M::REGISTERS.contains(&(at + 1)) => {
                self.store(at + 1, Burst::Next, byte, latch)
            }
            Phase::MoreData(_, Burst::Next) => self.reject(Violation::BurstPastEnd),
            Phase::MoreData(_, Burst::Forbidden) => self.reject(Violation::NoAutoIncrement),
        };
        true
    }

    fn read(&mut self) -> u8 {
        let Phase::Reading(status, count) = self.phase else {
            return 0xFF;
        };
        self.phase = Phase::Reading(status, count + 1);
        if count == status.len() {
            self.core.violations.report(Violation::LongRead);
        }
        status.get(count).copied().unwrap_or(0xFF)
    }

    fn end(&mut self, intact: bool) {
        match self.phase {
            Phase::FirstData(..) | Phase::Reading(_, 0 | 1) if intact => {
                self.core.violations.report(Violation::ShortFrame);
            }
            Phase::Reading(status, _) if intact => self.logic.status_seen(status),
            _ => {}
        }
        self.phase = Phase::Idle;
    }

    fn disturb(&mut self, lasting: bool) {
        self.catch_up();
        self.logic.disturb(lasting);
    }

    fn violations(&mut self) -> Vec<Violation> {
        self.catch_up();
        self.core.violations.0.clone()
    }
}
