//! The G2 adjustment: Appendix C of the datasheet.

use tvproc_core::{Code, Level, Switch};

use super::beam::{FULL, too_bright};
use super::config::Config;
use super::registers::{CONTRAST, PICTURE, SOURCES};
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
    /// The [white-picture check](super::Supervisor::check_g2_white) passed.
    WhitePassed,
    /// The white-picture check failed: the G2 voltage falls too far at high beam current. That is
    /// a fault of its supply, which the control cannot cure.
    WhiteFailed,
}

/// The steps of Appendix C. The picture goes black before the contrast goes to its maximum, and stays
/// black until the contrast is down again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Phase {
    Off,
    /// Step 1: black, at the user's contrast.
    Darkening,
    /// Steps 2 and 3: black, at full contrast.
    Black,
    /// Before step 4: black, at no contrast.
    Dimming,
    /// The input's picture, at a contrast that rises until the beam current is at its limit.
    Climbing(u8),
    /// A beam flag came at this contrast. It is the limit only if the flag comes there again.
    Retrying(u8),
    /// Step 4: the input's picture, at the highest contrast that raises no beam flag.
    White(u8),
    /// Black, at the user's contrast again.
    Restoring,
}

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct G2 {
    phase: Phase,
    /// For how many fields the chip has had the phase's values, up to [`Self::settling_time`].
    settled: u8,
    advice: Option<G2Advice>,
}

impl G2 {
    pub(super) const NEW: Self = Self::at(Phase::Off);

    const fn at(phase: Phase) -> Self {
        Self {
            phase,
            settled: 0,
            advice: None,
        }
    }

    pub(super) fn begin(&mut self) {
        *self = Self::at(Phase::Darkening);
    }

    pub(super) fn check_white(&mut self) {
        *self = Self::at(Phase::Dimming);
    }

    pub(super) fn end(&mut self) {
        if self.phase != Phase::Off {
            *self = Self::at(Phase::Restoring);
        }
    }

    pub(super) fn advice(&self) -> Option<G2Advice> {
        self.advice
    }

    pub(super) fn needs_full_contrast(&self) -> bool {
        self.phase == Phase::Black
    }

    fn checks_white(&self) -> bool {
        matches!(
            self.phase,
            Phase::Climbing(_) | Phase::Retrying(_) | Phase::White(_)
        )
    }

    /// The phase's contrast, if it is not the user's.
    fn contrast(&self) -> Option<u8> {
        match self.phase {
            Phase::Off | Phase::Darkening | Phase::Restoring => None,
            Phase::Black => Some(FULL),
            Phase::Dimming => Some(0),
            Phase::Climbing(it) | Phase::Retrying(it) | Phase::White(it) => Some(it),
        }
    }

    fn settling_time(&self, config: &Config) -> u8 {
        match self.phase {
            Phase::Climbing(_) | Phase::Retrying(_) => config.recover_fields.max(1),
            _ => config.g2_settle_fields.max(1),
        }
    }

    pub(super) fn apply<P: Part>(&self, settings: &mut SettingsOf<P>) {
        if self.phase != Phase::Off && !self.checks_white() {
            settings.set_internal_luma(Switch::Off);
            settings.set_external_luma(Switch::Off);
            settings.set_rgb_inputs(RgbInputs::Disabled);
            settings.set_colour(Level::MIN);
            settings.set_brightness(Level::MIN);
        }
        if let Some(contrast) = self.contrast() {
            settings.set_contrast(Code::saturating(contrast.into()));
        }
    }

    /// Moves on once the chip has the phase's values. `contrast` is being sent to it, and `backlog`
    /// holds the registers that it has not acknowledged yet.
    pub(super) fn follow_chip(&mut self, config: &Config, contrast: u8, backlog: u32) {
        let has = |registers| backlog & registers == 0;
        match self.phase {
            Phase::Darkening if has(SOURCES) => *self = Self::at(Phase::Black),
            Phase::Dimming if has(CONTRAST) => *self = Self::at(Phase::Climbing(0)),
            Phase::Restoring if has(CONTRAST) => *self = Self::at(Phase::Off),
            _ if has(PICTURE) && self.contrast() == Some(contrast) => {
                self.settled = (self.settled.saturating_add(1)).min(self.settling_time(config));
            }
            phase => *self = Self::at(phase),
        }
    }

    /// Takes the flags, with the `contrast` and `backlog` of [`follow_chip`](Self::follow_chip).
    pub(super) fn observe(&mut self, config: &Config, status: Status, contrast: u8, backlog: u32) {
        if too_bright(status) {
            // If the limiter is still sending a lower contrast, the flag belongs to the earlier
            // one.
            let too_high = self.contrast() == Some(contrast) || backlog & CONTRAST == 0;
            *self = Self::at(match self.phase {
                Phase::Retrying(tried @ 1..) if tried == contrast => Phase::White(tried - 1),
                _ if self.checks_white() && too_high => Phase::Retrying(contrast),
                phase => phase,
            });
        } else if self.settled >= self.settling_time(config) {
            match self.phase {
                Phase::Black => self.advice = Some(self.step_3(status)),
                Phase::Climbing(FULL) => *self = Self::at(Phase::White(FULL)),
                Phase::Climbing(contrast) => *self = Self::at(Phase::Climbing(contrast + 1)),
                Phase::Retrying(contrast) => *self = Self::at(Phase::Climbing(contrast)),
                Phase::White(_) => self.advice = Some(step_4(status)),
                Phase::Off | Phase::Darkening | Phase::Dimming | Phase::Restoring => {}
            }
        }
    }

    /// The right point is where the down request has just gone off, so it is approached from above.
    fn step_3(&self, status: Status) -> G2Advice {
        let from_above = matches!(self.advice, Some(G2Advice::Lower | G2Advice::Correct));
        if status.g2_down_request() {
            G2Advice::Lower
        } else if from_above && !status.g2_up_request() {
            G2Advice::Correct
        } else {
            G2Advice::Raise
        }
    }
}

fn step_4(status: Status) -> G2Advice {
    if status.g2_up_request() {
        G2Advice::WhiteFailed
    } else {
        G2Advice::WhitePassed
    }
}
