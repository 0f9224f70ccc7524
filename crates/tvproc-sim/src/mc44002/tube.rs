//! The tube: beam current and G2.

use super::registers::{BRI_EN, BRIGHTNESS, CONTRAST, Y1_EN, Y2_EN, level};
use crate::device::Core;

/// Picture content, in per cent of white.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    /// The level averaged over a field.
    pub average: u8,
    /// The level of the brightest spot.
    pub peak: u8,
}

impl Picture {
    /// A black screen.
    pub const BLACK: Self = Self {
        average: 0,
        peak: 0,
    };
    /// A programme that raises no beam flag at any contrast and brightness.
    pub const ORDINARY: Self = Self {
        average: 35,
        peak: 75,
    };
    /// A white screen.
    pub const WHITE: Self = Self {
        average: 100,
        peak: 100,
    };
}

#[derive(Debug)]
pub(super) struct Tube {
    pub(super) picture: Picture,
    pub(super) forced_overload: bool,
    pub(super) g2: u8,
    /// The contrast that the output loops last took up.
    pub(super) contrast: u8,
}

/// The flags that need a beam.
#[derive(Default)]
pub(super) struct BeamFlags {
    pub(super) excess: bool,
    pub(super) overload: bool,
    pub(super) g2_up: bool,
    pub(super) g2_down: bool,
}

impl Tube {
    pub(super) fn new() -> Self {
        Self {
            picture: Picture::ORDINARY,
            forced_overload: false,
            g2: 50,
            contrast: 0,
        }
    }

    pub(super) fn take_up_contrast(&mut self, core: &Core) {
        if BRI_EN.of(core) {
            self.contrast = level(core, CONTRAST);
        }
    }

    pub(super) fn average_current(&self, core: &Core) -> u16 {
        let current = self.current(core, self.picture.average);
        if self.forced_overload {
            current.max(100)
        } else {
            current
        }
    }

    pub(super) fn excess_peak(&self, core: &Core) -> bool {
        self.current(core, self.picture.peak) > 90
    }

    pub(super) fn flags(&self, core: &Core) -> BeamFlags {
        let average = self.average_current(core);
        let loops =
            (u16::from(self.g2) + 10 * u16::from(self.contrast) / 63).saturating_sub(average / 10);
        BeamFlags {
            excess: average > 60,
            overload: average > 75,
            g2_up: loops < 30,
            g2_down: loops > 70,
        }
    }

    fn current(&self, core: &Core, content: u8) -> u16 {
        let content = if Y1_EN.of(core) || Y2_EN.of(core) {
            content
        } else {
            0
        };
        let pedestal = (i16::from(level(core, BRIGHTNESS)) - 32) / 2;
        (u16::from(content) * u16::from(self.contrast) / 63).saturating_add_signed(pedestal)
    }
}
