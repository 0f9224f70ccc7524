//! The control pins and their thresholds.

use std::fmt;
use std::ops::Range;

use super::Mode;
use crate::Violation;

/// A control pin. Its discriminant is its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pin {
    /// Pin 6: 50 Hz up to 2.2 V, 60 Hz from 2.8 V.
    FieldRate = 6,
    /// Pin 20.
    Colour = 20,
    /// Pin 21.
    Tint = 21,
    /// Pin 34: Y/C below 3.1 V, composite from 3.7 V. It is also the chroma input.
    InputFormat = 34,
    /// Pin 37.
    Subcolour = 37,
    /// Pin 38.
    Contrast = 38,
    /// Pin 41: 4.43 MHz up to 2.2 V, 3.58 MHz from 2.8 V.
    Crystal = 41,
    /// Pin 42: the three [`Mode`]s, below 1.37 V, from 1.97 V to 3.03 V, and above 3.63 V.
    Mode = 42,
}

impl Pin {
    /// The millivolts that parts disagree on, for each of its thresholds.
    fn bands(self) -> &'static [Range<u16>] {
        const SWITCH: Range<u16> = 2201..2800;
        const INPUT: Range<u16> = 3100..3700;
        match self {
            Self::FieldRate | Self::Crystal => &[SWITCH],
            Self::InputFormat => &[INPUT],
            Self::Mode => &[1370..1970, 3031..3631],
            Self::Colour | Self::Tint | Self::Subcolour | Self::Contrast => &[],
        }
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pin {}", *self as u8)
    }
}

/// Where a part's switching thresholds lie within the datasheet's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Thresholds {
    /// All at the lower limit.
    Minimum,
    /// All midway.
    Typical,
    /// All at the upper limit.
    Maximum,
}

const CHROMA_BIAS: u16 = 1500;
const LOWEST_CHROMA_BIAS: u16 = 1200;

#[derive(Debug)]
pub(super) struct Pins {
    pub(super) vcc: u16,
    pub(super) thresholds: Thresholds,
    /// By pin number.
    driven: [Option<u16>; 43],
}

impl Pins {
    pub(super) fn new() -> Self {
        Self {
            vcc: 5000,
            thresholds: Thresholds::Typical,
            driven: [None; 43],
        }
    }

    pub(super) fn driven(&self, pin: Pin) -> Option<u16> {
        self.driven[pin as usize]
    }

    pub(super) fn drive(&mut self, pin: Pin, millivolts: Option<u16>) -> Option<Violation> {
        self.driven[pin as usize] = millivolts;
        let millivolts = millivolts?;
        if millivolts > self.vcc {
            Some(Violation::AboveVcc(pin, millivolts))
        } else if pin.bands().iter().any(|band| band.contains(&millivolts)) {
            Some(Violation::InThresholdBand(pin, millivolts))
        } else if pin == Pin::InputFormat && millivolts < LOWEST_CHROMA_BIAS {
            Some(Violation::ChromaInputDrivenLow(millivolts))
        } else {
            None
        }
    }

    pub(super) fn is_high(&self, pin: Pin) -> Option<bool> {
        self.thresholds_passed(pin).map(|passed| passed > 0)
    }

    pub(super) fn mode(&self) -> Option<Mode> {
        let modes = [Mode::Pal, Mode::Ntsc, Mode::NtscPalMatrix];
        self.thresholds_passed(Pin::Mode)
            .map(|passed| modes[passed])
    }

    fn thresholds_passed(&self, pin: Pin) -> Option<usize> {
        let millivolts = self
            .driven(pin)
            .or((pin == Pin::InputFormat).then_some(CHROMA_BIAS))?;
        let threshold = |band: &Range<u16>| match self.thresholds {
            Thresholds::Minimum => band.start,
            Thresholds::Typical => band.start.midpoint(band.end),
            Thresholds::Maximum => band.end,
        };
        Some(
            pin.bands()
                .iter()
                .filter(|band| millivolts >= threshold(band))
                .count(),
        )
    }
}
