//! Finds the firmware's violations. It looks only at what the firmware sent and could see, so that an
//! injected fault is never blamed on the firmware.

use std::time::Duration;

use super::registers::{Bit, CALKILL, CONTRAST, FIRST, H_EN, LAST, NORM, START, XS};
use crate::Violation;
use crate::clock::{MILLISECOND, Nanos};
use crate::violation::Violations;

/// How long after field flyback registers 85 to 88 may be written (Appendix B).
const WINDOW: Nanos = MILLISECOND;

#[derive(Debug, Default)]
pub(super) struct Audit {
    /// The last byte acknowledged for each register since power-on.
    sent: [Option<u8>; 18],
    /// The bytes from before a power loss. They count until the firmware can know of the loss.
    carried: [Option<u8>; 18],
    /// The firmware has started drive and not stopped it.
    expects_drive: bool,
    bus_down: bool,
    /// XS has differed from NORM since this field began, and no bus fault explains it.
    odd_field: bool,
    odd_reported: bool,
}

/// The chassis as a byte arrives.
pub(super) struct Moment {
    pub(super) started: bool,
    pub(super) driving: bool,
    /// From field flyback to the end of the byte's frame.
    pub(super) after_flyback: Nanos,
}

impl Audit {
    pub(super) fn sent(&mut self, sub_address: u8, value: u8, at: Moment, out: &mut Violations) {
        match sub_address {
            START => self.start(out),
            FIRST..=LAST => self.write(sub_address, value, at, out),
            _ => {}
        }
    }

    fn start(&mut self, out: &mut Violations) {
        if (FIRST..=LAST).any(|at| self.believed(at).is_none()) {
            out.report(Violation::StartBeforeLoad);
        }
        if self.bit(H_EN) == Some(true) {
            return;
        }
        self.expects_drive = true;
        if self.bit(CALKILL) == Some(true) {
            out.report(Violation::StartUncalibrated);
        }
        if self.at_odds() {
            self.odd_reported = true;
            out.report(Violation::CrystalAtOddsWithNorm);
        }
    }

    fn write(&mut self, sub_address: u8, value: u8, at: Moment, out: &mut Violations) {
        let stop = sub_address == H_EN.0 && H_EN.in_byte(value);
        let running = at.driving && self.expects_drive;
        if sub_address >= CONTRAST && running && !stop && at.after_flyback > WINDOW {
            let after_flyback = Duration::from_nanos(at.after_flyback);
            out.report(Violation::OutsideFieldWindow {
                sub_address,
                after_flyback,
            });
        }
        if sub_address == H_EN.0 {
            self.expects_drive = !stop && (self.expects_drive || at.started);
        }
        self.sent[usize::from(sub_address - FIRST)] = Some(value);
        if (sub_address == XS.0 || sub_address == NORM.0) && !self.at_odds() {
            (self.odd_field, self.odd_reported) = (false, false);
        }
    }

    /// A field ends and the next begins.
    pub(super) fn flyback(&mut self, driving: bool, out: &mut Violations) {
        let odd = driving && self.expects_drive && !self.bus_down && self.at_odds();
        if odd && self.odd_field && !self.odd_reported {
            self.odd_reported = true;
            out.report(Violation::CrystalAtOddsWithNorm);
        }
        self.odd_field = odd;
    }

    pub(super) fn drive_stopped(&mut self) {
        self.odd_field = false;
    }

    pub(super) fn disturb(&mut self, lasting: bool) {
        (self.odd_field, self.bus_down) = (false, lasting);
    }

    pub(super) fn power_lost(&mut self) {
        for (carried, sent) in self.carried.iter_mut().zip(&mut self.sent) {
            *carried = sent.take().or(*carried);
        }
    }

    /// The firmware read the drive flag as clear, which is the only sign of a power loss.
    pub(super) fn saw_drive_off(&mut self, started: bool) {
        if self.expects_drive && !started {
            (self.expects_drive, self.carried) = (false, [None; 18]);
        }
    }

    fn believed(&self, sub_address: u8) -> Option<u8> {
        let index = usize::from(sub_address - FIRST);
        self.sent[index].or(self.carried[index])
    }

    fn bit(&self, bit: Bit) -> Option<bool> {
        self.believed(bit.0).map(|byte| bit.in_byte(byte))
    }

    fn at_odds(&self) -> bool {
        matches!((self.bit(XS), self.bit(NORM)), (Some(xs), Some(norm)) if xs != norm)
    }
}
