//! Beam limiting: a ceiling on the contrast that falls fast and rises slowly.

use super::Config;
use crate::Status;

pub(super) const FULL: u8 = 63;
const MAX_DOUBLINGS: u8 = 3;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Beam {
    /// Fields until the next code is given back.
    wait: u16,
    ceiling: u8,
    /// How often the hold time has doubled.
    doublings: u8,
    /// The last move was up, so a flag now means that the limit is one code lower.
    probing: bool,
    /// The last field cut the contrast, which the flags cannot show yet.
    blind: bool,
}

impl Beam {
    pub(super) const NEW: Self = Self {
        wait: 0,
        ceiling: FULL,
        doublings: 0,
        probing: false,
        blind: false,
    };

    pub(super) fn ceiling(&self) -> u8 {
        self.ceiling
    }

    pub(super) fn is_limiting(&self) -> bool {
        self.ceiling != FULL
    }

    /// `applied` is the contrast that the chip was given. With `hurry`, it all comes back at once.
    pub(super) fn observe(&mut self, config: &Config, status: Status, applied: u8, hurry: bool) {
        let blind = core::mem::take(&mut self.blind);
        let step = if status.overload() {
            config.overload_step
        } else if !status.excess_average_current() && !status.excess_peak_current() {
            return self.recover(config, applied, hurry);
        } else if blind {
            return;
        } else if self.probing {
            self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
            1
        } else {
            config.excess_step
        };
        self.ceiling = applied.saturating_sub(step);
        self.wait = u16::from(config.hold_fields) << self.doublings;
        (self.probing, self.blind) = (false, true);
    }

    fn recover(&mut self, config: &Config, applied: u8, hurry: bool) {
        if self.wait > 1 && !hurry {
            self.wait -= 1;
        } else if hurry || applied < self.ceiling || !self.is_limiting() {
            // Nothing is left to limit.
            *self = Self::NEW;
        } else {
            if self.probing {
                self.doublings = 0;
            }
            self.ceiling += 1;
            self.probing = true;
            self.wait = config.recover_fields.into();
        }
    }
}
