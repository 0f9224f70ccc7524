//! The voltage that each setting needs: "Mode control section" and pin 34's limits in the datasheet.

use core::fmt;

use tvproc_core::voltage::Drive;
use tvproc_core::{Code, FieldRate};

use crate::{Crystal, InputFormat, Mode, Settings};

/// A control pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pin {
    /// Pin 6: 50 or 60 Hz.
    FieldRate,
    /// Pin 20: saturation in the matrix.
    Colour,
    /// Pin 21: hue.
    Tint,
    /// Pin 34: composite or Y/C.
    InputFormat,
    /// Pin 37: saturation in the decoder.
    Subcolour,
    /// Pin 38: luma gain.
    Contrast,
    /// Pin 41: the 4.43 or the 3.58 MHz subcarrier.
    Crystal,
    /// Pin 42: PAL or NTSC.
    Mode,
}

impl Pin {
    /// Every control pin, by rising number.
    pub const ALL: [Self; 8] = [
        Self::FieldRate,
        Self::Colour,
        Self::Tint,
        Self::InputFormat,
        Self::Subcolour,
        Self::Contrast,
        Self::Crystal,
        Self::Mode,
    ];

    /// The number on the package.
    pub const fn number(self) -> u8 {
        [6, 20, 21, 34, 37, 38, 41, 42][self as usize]
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pin {}", self.number())
    }
}

const STEP_MV: u16 = 20;
/// How far inside its band a switching pin must be.
const MARGIN_MV: u16 = 200;
/// A high level that is above every threshold and below the lowest Vcc.
const HIGH_MV: u16 = 4300;
/// How far a coarse output may miss an analogue level.
const TOLERANCE_MV: u16 = 100;

/// What a pin needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Need {
    Analogue(u16),
    Band { aim: u16, min: u16, max: u16 },
    Released,
}

impl Need {
    const fn below(threshold: u16) -> Self {
        let (aim, min, max) = (0, 0, threshold - MARGIN_MV);
        Self::Band { aim, min, max }
    }

    const fn above(threshold: u16) -> Self {
        let (aim, min, max) = (HIGH_MV, threshold + MARGIN_MV, u16::MAX);
        Self::Band { aim, min, max }
    }

    const fn between(low: u16, high: u16) -> Self {
        let (aim, min, max) = (low.midpoint(high), low + MARGIN_MV, high - MARGIN_MV);
        Self::Band { aim, min, max }
    }

    pub(crate) fn aim(self) -> Drive {
        match self {
            Self::Analogue(aim) | Self::Band { aim, .. } => Drive::Millivolts(aim),
            Self::Released => Drive::Released,
        }
    }

    /// Whether an output can meet the need. `nearest` says what it gives when asked for a level.
    pub(crate) fn is_met(self, vcc_mv: u16, nearest: impl Fn(Drive) -> Option<Drive>) -> bool {
        let gives = |wanted| match nearest(Drive::Millivolts(wanted)) {
            Some(Drive::Millivolts(level)) => Some(level),
            _ => None,
        };
        let lands =
            |aim, min, max: u16| gives(aim).is_some_and(|it| (min..=max.min(vcc_mv)).contains(&it));
        match self {
            Self::Released => nearest(Drive::Released) == Some(Drive::Released),
            Self::Band { aim, min, max } => lands(aim, min, max),
            // The tolerance is for an output's steps. It does not stretch its span, or move a strap.
            Self::Analogue(aim) => {
                lands(aim, aim.saturating_sub(TOLERANCE_MV), aim + TOLERANCE_MV)
                    && gives(0).is_some_and(|lowest| lowest <= aim + STEP_MV / 2)
                    && gives(u16::MAX)
                        .is_some_and(|highest| aim.saturating_sub(STEP_MV / 2) <= highest)
            }
        }
    }
}

impl Settings {
    /// The level that the driver asks for on `pin`, on a chip supplied with `vcc_mv`.
    pub fn drive(&self, pin: Pin, vcc_mv: u16) -> Drive {
        self.need(pin, vcc_mv).aim()
    }

    pub(crate) fn need(&self, pin: Pin, vcc_mv: u16) -> Need {
        let analogue = |code: u16| Need::Analogue((code * STEP_MV).min(vcc_mv));
        let logic = |high| match high {
            true => Need::above(2800),
            false => Need::below(2200),
        };
        match pin {
            Pin::Contrast => analogue(self.contrast().get()),
            Pin::Colour => analogue(self.colour().get()),
            Pin::Subcolour => analogue(self.subcolour().get()),
            Pin::Tint => analogue(self.tint().get()),
            Pin::FieldRate => logic(self.field_rate() == FieldRate::Hz60),
            Pin::Crystal => logic(self.crystal() == Crystal::Mhz3_58),
            Pin::Mode => match self.mode() {
                Mode::Pal => Need::below(1370),
                Mode::Ntsc => Need::between(1970, 3030),
                Mode::NtscPalMatrix => Need::above(3630),
            },
            Pin::InputFormat => match self.input_format() {
                InputFormat::Composite => Need::above(3700),
                InputFormat::Yc => Need::Released,
            },
        }
    }

    /// These settings with `pin`'s field at the value nearest to `level`.
    pub(crate) fn adopting(mut self, pin: Pin, level: Drive) -> Self {
        let millivolts = match level {
            Drive::Millivolts(millivolts) => millivolts,
            Drive::Released => 0,
        };
        let code = millivolts.saturating_add(STEP_MV / 2) / STEP_MV;
        match (pin, millivolts) {
            (Pin::Contrast, _) => self.set_contrast(Code::saturating(code)),
            (Pin::Colour, _) => self.set_colour(Code::saturating(code)),
            (Pin::Subcolour, _) => self.set_subcolour(Code::saturating(code)),
            (Pin::Tint, _) => self.set_tint(Code::saturating(code)),
            // The default of each switch failed, so only its other values are worth trying.
            (Pin::FieldRate, _) => self.set_field_rate(FieldRate::Hz60),
            (Pin::Crystal, _) => self.set_crystal(Crystal::Mhz3_58),
            (Pin::InputFormat, _) => self.set_input_format(InputFormat::Yc),
            (Pin::Mode, ..3330) => self.set_mode(Mode::Ntsc),
            (Pin::Mode, _) => self.set_mode(Mode::NtscPalMatrix),
        }
        self
    }
}
