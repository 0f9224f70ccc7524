//! The G2 adjustment: Appendix C of the datasheet.

use tvproc_core::{Level, Switch};

use super::Config;
use super::window::{CONTRAST, WINDOWED};
use crate::part::Part;
use crate::{RgbInputs, SettingsOf, Status};

/// What to do with the G2 (screen) control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum G2Advice {
    /// Raise it, until the chip asks for less.
    Raise,
    /// Lower it slowly, until the chip stops asking.
    Lower,
    /// Leave it there.
    Correct,
}

/// The contrast is at its maximum only between two phases that have the picture black.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    Raise,
    Lower,
    Correct,
    Settling,
    Darkening,
    Restoring,
    Off,
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct G2 {
    phase: Phase,
    /// Fields of settling left.
    wait: u8,
}

impl G2 {
    pub(super) const NEW: Self = Self {
        phase: Phase::Off,
        wait: 0,
    };

    pub(super) fn begin(&mut self) {
        self.phase = Phase::Darkening;
    }

    pub(super) fn end(&mut self) {
        if self.phase != Phase::Off {
            self.phase = Phase::Restoring;
        }
    }

    pub(super) fn needs_full_contrast(&self) -> bool {
        self.phase <= Phase::Settling
    }

    pub(super) fn advice(&self) -> Option<G2Advice> {
        match self.phase {
            Phase::Raise => Some(G2Advice::Raise),
            Phase::Lower => Some(G2Advice::Lower),
            Phase::Correct => Some(G2Advice::Correct),
            _ => None,
        }
    }

    /// `backlog` has the registers that were out of date when the field began.
    pub(super) fn observe(&mut self, config: &Config, status: Status, backlog: u32) {
        self.phase = match self.phase {
            Phase::Darkening if backlog & !WINDOWED == 0 => {
                self.wait = config.g2_settle_fields;
                Phase::Settling
            }
            Phase::Settling if self.wait != 0 => {
                self.wait -= 1;
                Phase::Settling
            }
            Phase::Restoring if backlog & CONTRAST == 0 => Phase::Off,
            Phase::Darkening | Phase::Restoring | Phase::Off => return,
            _ if status.g2_down_request() => Phase::Lower,
            Phase::Lower | Phase::Correct if !status.g2_up_request() => Phase::Correct,
            _ => Phase::Raise,
        };
    }

    pub(super) fn apply<P: Part>(&self, settings: &mut SettingsOf<P>) {
        if self.phase != Phase::Off {
            settings.set_internal_luma(Switch::Off);
            settings.set_external_luma(Switch::Off);
            settings.set_rgb_inputs(RgbInputs::Disabled);
            settings.set_colour(Level::MIN);
            settings.set_brightness(Level::MIN);
        }
        if self.needs_full_contrast() {
            settings.put_contrast(Level::MAX.into());
        }
    }
}
