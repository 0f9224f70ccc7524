//! Beam limiting: a ceiling on the contrast that falls fast and rises slowly.
//!
//! This is the "2nd solution" of the datasheet's "Color Difference Stages": the MCU reads the beam
//! flags and lowers the contrast. Table 5's notes leave the method to the software, so the steps and
//! times are ours.

use super::config::Config;
use crate::Status;

/// The highest contrast code.
pub(super) const FULL: u8 = 63;
const MAX_DOUBLINGS: u8 = 3;

/// Whether any of the three flags asks for less beam current.
///
/// See Table 5: "Overload Average Beam Current", "Excess Average Beam Current" and "Excess Peak Beam
/// Current".
pub(super) fn too_bright(status: Status) -> bool {
    status.overload() || status.excess_average_current() || status.excess_peak_current()
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Beam {
    /// Fields until the next code is given back.
    wait: u16,
    ceiling: u8,
    /// How often the hold time has doubled.
    doublings: u8,
    /// The ceiling was last raised, by one code. A flag now means that this code was one too many.
    probing: bool,
    /// The last field cut the contrast. The flags cannot show that yet, because contrast acts through
    /// loops that sample once a field ("Auto Gray Scale Control Loops").
    blind: bool,
    /// [`lift`](Self::lift) was used, and the limiter has not let go by itself since.
    lifted: bool,
}

impl Beam {
    pub(super) const NEW: Self = Self {
        wait: 0,
        ceiling: FULL,
        doublings: 0,
        probing: false,
        blind: false,
        lifted: false,
    };

    pub(super) fn ceiling(&self) -> u8 {
        self.ceiling
    }

    pub(super) fn is_limiting(&self) -> bool {
        self.ceiling != FULL
    }

    /// Moves the ceiling by one field's flags.
    ///
    /// `applied` is the contrast that is being sent. Until it arrives, the chip may have one as low as
    /// `on_chip`. A cut starts from `on_chip`, so that it never raises the contrast.
    pub(super) fn observe(&mut self, config: &Config, status: Status, applied: u8, on_chip: u8) {
        let blind = core::mem::take(&mut self.blind);
        if !too_bright(status) {
            self.recover(config, applied, on_chip);
        } else if status.overload() {
            // The phosphor is at risk (Table 5), so this does not wait to see what the last cut did.
            self.cut(config, on_chip, config.overload_step);
        } else if blind {
            // The last cut may be enough.
        } else if self.probing {
            self.doublings = MAX_DOUBLINGS.min(self.doublings + 1);
            self.cut(config, on_chip, 1);
        } else {
            self.cut(config, on_chip, config.excess_step);
        }
    }

    /// Gives all the contrast back at once, for a picture that has gone black. It works only once:
    /// if a flag returns, the limit is real.
    pub(super) fn lift(&mut self, config: &Config) {
        if self.is_limiting() && !self.lifted {
            *self = Self::NEW;
            self.lifted = true;
            self.wait = config.hold_fields.into();
        }
    }

    fn cut(&mut self, config: &Config, from: u8, step: u8) {
        self.ceiling = from.saturating_sub(step);
        self.wait = u16::from(config.hold_fields) << self.doublings;
        self.probing = false;
        self.blind = true;
    }

    fn recover(&mut self, config: &Config, applied: u8, on_chip: u8) {
        if self.wait > 1 {
            self.wait -= 1;
        } else if applied < self.ceiling || !self.is_limiting() {
            // Nothing is left to limit.
            *self = Self::NEW;
        } else if on_chip < applied {
            // The last code that was given back has not been tried yet.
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
