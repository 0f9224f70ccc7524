//! The decoded state.

use std::fmt;

use super::fields::VerticalMode;
use super::model::Model;
use super::registers::{self as reg, Bit, level};
use crate::device::Core;
use crate::{Crystal, Decoder, FieldRate, Hazard, Standard, hazard, signal};

/// The decoded registers of an [`Mc44002`](super::Mc44002), and its chassis. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The saturation, 0–63.
    pub colour: u8,
    /// The hue, 0–63.
    pub tint: u8,
    /// The brightness, 0–63.
    pub brightness: u8,
    /// The contrast in the register, 0–63.
    pub contrast: u8,
    /// The contrast on the screen: the register as it last was while BRI EN was 1.
    pub applied_contrast: u8,
    /// The luma peaking, from 0 (none) to 7 (8.5 dB).
    pub sharpness: u8,
    /// The red, green and blue intensities, 0–63.
    pub intensity: [u8; 3],
    /// The horizontal phase, 0–63.
    pub horizontal_position: u8,
    /// The luma delay step, 0–7.
    pub luma_delay: u8,
    /// Y1 or Y2 reaches the screen.
    pub luma_on: bool,
    /// The input is separate luma and chroma.
    pub s_vhs: bool,
    /// The sync mode of the vertical timebase.
    pub vertical_mode: VerticalMode,
    /// What the gain of the line phase detector is divided by: 1, 2, 3 or 6.
    pub phase_gain_divisor: u8,
    /// The line calibration loop is enabled.
    pub calibrating: bool,
    /// The selected decoder, or `None` if colour is killed or external.
    pub decoder: Option<Decoder>,
    /// What the selected socket holds.
    pub crystal: Crystal,
    /// The standard that decoder, crystal and field rate make, if any.
    pub standard: Option<Standard>,
    /// The signal is being decoded in colour.
    pub colour_found: bool,
    /// Horizontal drive runs.
    pub driving: bool,
    /// Line flyback is present.
    pub flyback: bool,
    /// The average beam current, in per cent of full white at full contrast.
    pub beam_current: u16,
    /// The hazards in force.
    pub hazards: Vec<Hazard>,
}

impl State {
    pub(super) fn new(model: &Model, core: &Core) -> Self {
        let word = |bits: [Bit; 3]| {
            bits.iter()
                .fold(0, |word, bit| word << 1 | u8::from(bit.of(core)))
        };
        let decoder = match word([reg::SSC, reg::SSA, reg::SSB]) {
            0b000 if model.has_secam => Some(Decoder::Secam),
            0b001 => Some(Decoder::Pal),
            0b010 => Some(Decoder::Ntsc),
            _ => None,
        };
        let vertical_mode = VerticalMode::of(core);
        let found = model.fields.rate.unwrap_or(FieldRate::Hz50);
        let decodable =
            decoder.is_some_and(|d| d != Decoder::Secam || model.identifies_secam(core));
        let flyback = model.line_flyback(core.now);
        Self {
            colour: level(core, 0x87),
            tint: level(core, 0x88),
            brightness: level(core, reg::BRIGHTNESS),
            contrast: level(core, reg::CONTRAST),
            applied_contrast: model.tube.contrast,
            sharpness: 7 - word([reg::P2, reg::P1, reg::P3]),
            intensity: [0x84, 0x83, 0x82].map(|at| level(core, at)),
            horizontal_position: level(core, 0x81),
            luma_delay: word([reg::D1, reg::D2, reg::D3]),
            luma_on: reg::Y1_EN.of(core) || reg::Y2_EN.of(core),
            s_vhs: !reg::S_VHS.of(core),
            vertical_mode,
            phase_gain_divisor: match (reg::HGAIN1.of(core), reg::HGAIN2.of(core)) {
                (false, false) => 3,
                (false, true) => 6,
                (true, false) => 1,
                (true, true) => 2,
            },
            calibrating: !reg::CALKILL.of(core),
            decoder,
            crystal: core.receiver.crystal(),
            standard: decoder.and_then(|d| {
                core.receiver
                    .standard(d, vertical_mode.forced_rate(), found)
            }),
            colour_found: core.powered && decodable && model.burst(core) == decoder,
            driving: model.driving(),
            flyback,
            beam_current: if flyback {
                model.tube.average_current(core)
            } else {
                0
            },
            hazards: hazard::active([
                (reg::DOUBLE_FH.of(core), Hazard::DoubleLineRate),
                (reg::FSI.of(core), Hazard::DoubleFieldRate),
                (!reg::TEST.of(core), Hazard::TestMode),
            ]),
        }
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            contrast,
            brightness,
            colour,
            tint,
            sharpness,
            intensity: [r, g, b],
            ..
        } = self;
        signal::describe(f, self.standard, self.colour_found)?;
        write!(
            f,
            ", contrast {contrast}, brightness {brightness}, colour {colour}, tint {tint}, \
             sharpness {sharpness}, intensity {r}/{g}/{b}, position {}, drive {}",
            self.horizontal_position,
            if self.driving { "on" } else { "off" },
        )?;
        hazard::describe(f, &self.hazards)
    }
}
