//! What the bridge knows of the chip's registers, which cannot be read back.
//!
//! A chip that does not acknowledge its address may be without power, and come back empty. So such
//! a silence makes every register unknown, and the bridge writes them all again.
//!
//! Many controllers cannot tell that silence from a chip that refuses one register's data. If each
//! attempt at that register made the rest unknown, the reload would never end. So when a transfer
//! that failed before fails again, although the chip has taken others, the rest are only *doubtful*.
//! They are written again once that transfer succeeds, or before the line drive is turned on.

use tvproc_core::table::Tabled;

use crate::register::{ALL, Mask};
use crate::transfer::Failure;
use crate::view::View;

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Memory<C> {
    /// What the chip acknowledged.
    pub(crate) view: View<C>,
    /// The registers that count as known, although the chip may have lost them.
    pub(crate) doubtful: Mask,
    /// Whether the bridge has treated a missing answer as a refused register, since it last marked
    /// the doubtful registers as unknown.
    pub(crate) has_excused_silence: bool,
    /// The registers whose last write failed.
    pub(crate) failing: Mask,
    pub(crate) is_read_failing: bool,
}

impl<C: Tabled> Memory<C> {
    pub(crate) const fn unknown(settings: C) -> Self {
        Self {
            view: View::unknown(settings),
            doubtful: 0,
            has_excused_silence: false,
            failing: 0,
            is_read_failing: false,
        }
    }

    /// Notes that the chip acknowledged `frame`, which writes `registers`.
    pub(crate) fn wrote(&mut self, frame: &[u8], registers: Mask) {
        if self.failing & registers != 0 {
            self.recovered();
        }
        self.view.write(frame);
        self.failing &= !registers;
        self.doubtful &= !registers;
    }

    /// Notes that a write of `registers` failed, and returns what the failure counts as.
    pub(crate) fn write_failed(&mut self, registers: Mask, failure: Failure) -> Failure {
        let counts_as = match failure {
            Failure::Refused => Failure::Refused,
            Failure::Silent => self.fell_silent(self.failing & registers != 0),
        };
        self.view.known &= !registers;
        self.failing |= registers;
        counts_as
    }

    /// Notes a read of the status.
    pub(crate) fn read(&mut self, has_failed: bool) {
        if has_failed {
            self.fell_silent(self.is_read_failing);
        } else if self.is_read_failing {
            self.recovered();
        }
        self.is_read_failing = has_failed;
    }

    fn fell_silent(&mut self, has_failed_before: bool) -> Failure {
        let has_taken_others = self.view.known != 0;
        if has_failed_before && has_taken_others {
            self.doubt_all();
            self.has_excused_silence = true;
            Failure::Refused
        } else {
            self.view.known = 0;
            Failure::Silent
        }
    }

    /// A transfer that was failing has succeeded. So it was not refused, and the chip may have been away.
    fn recovered(&mut self) {
        if self.has_excused_silence {
            self.forget_doubtful();
        }
    }

    pub(crate) fn doubt_all(&mut self) {
        self.doubtful = ALL;
    }

    pub(crate) fn forget_doubtful(&mut self) {
        self.view.known &= !self.doubtful;
        self.doubtful = 0;
        self.has_excused_silence = false;
    }
}
