//! The M52775FP: write-only at 0x5D, sub-addresses 00–10, 12 and 13.
//!
//! The datasheet never mentions auto-increment, so the model takes one register a frame. Sub-address
//! 11 is not in the map, and counts as unknown. The chip decodes NTSC only and has no killer pin.

use crate::device::{Burst, Core, Logic};
use crate::{Bus, Chip, Decoder, FieldRate, Hazard, Standard, hazard};

/// A simulated M52775FP. See the [module](self) for what it assumes.
pub type M52775fp = Chip<Model>;

/// The type parameter of [`Chip`] in [`M52775fp`]. You never build one yourself.
#[derive(Debug)]
#[non_exhaustive]
pub struct Model;

impl M52775fp {
    /// Puts a chip on `bus`. `seed` decides its registers at each power-on.
    pub fn new(bus: &Bus, seed: u64) -> Self {
        Self::attach(bus, seed, Model)
    }

    /// What the registers mean.
    pub fn state(&self) -> State {
        let core = &self.device().core;
        let coarse_delay = [220, 320, 420, 420][usize::from(core.byte(0x06) & 3)];
        State {
            colour: core.byte(0x08) & 0x7F,
            tint: core.byte(0x07) & 0x7F,
            brightness: core.byte(0x0A) & 0x7F,
            contrast: core.byte(0x05) & 0x7F,
            sharpness: core.byte(0x04) & 0x3F,
            cutoff: [0x0D, 0x0E, 0x0F].map(|at| core.byte(at).into()),
            drive_red: core.byte(0x0B) & 0x3F,
            drive_blue: core.byte(0x0C) & 0x3F,
            horizontal_position: core.byte(0x09) >> 3 & 0x0F,
            if_delay: core.byte(0x00) & 0x3F,
            if_defeat: core.bit(0x04, 6),
            audio_attenuator: core.byte(0x03) & 0x7F,
            external_audio: core.bit(0x01, 6),
            input: match (core.bit(0x06, 3), core.bit(0x06, 2)) {
                (false, _) => Input::Separate,
                (true, false) => Input::Tv,
                (true, true) => Input::External,
            },
            luma_delay_ns: coarse_delay + if core.bit(0x02, 1) { 0 } else { 50 },
            black_stretch: core.bit(0x06, 4),
            trap: core.bit(0x02, 5),
            trap_adjust: [core.bit(0x10, 5), core.bit(0x02, 4)],
            video_mute: core.bit(0x0B, 6),
            killer_off: core.bit(0x09, 2),
            high_afc_gain: core.bit(0x13, 5),
            line_frequency_up: core.bit(0x06, 6),
            two_windows: core.bit(0x12, 5),
            standard: core.receiver.standard(Decoder::Ntsc, None, FieldRate::Hz60),
            colour_found: core.powered && core.receiver.decodes(core.now),
            hazards: hazard::active([
                (core.bit(0x13, 3), Hazard::VerticalScanStopped),
                (core.bit(0x13, 4), Hazard::HorizontalDriveStopped),
            ]),
        }
    }
}

impl crate::Model for Model {}

impl Logic for Model {
    const ADDRESS: u8 = 0x5D;
    const REGISTERS: &[u8] = &[
        0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0x0A, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F, 0x10, 0x12, 0x13,
    ];

    fn select(sub_address: u8) -> Option<(u8, Burst)> {
        Self::REGISTERS
            .contains(&sub_address)
            .then_some((sub_address, Burst::Forbidden))
    }

    fn changed(&mut self, core: &mut Core) {
        core.receiver.tune(core.now, true, Some(Decoder::Ntsc));
    }
}

/// A video input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// Composite video from the tuner.
    Tv,
    /// External composite video.
    External,
    /// Separate luma and chroma.
    Separate,
}

/// The decoded registers of an [`M52775fp`]. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The saturation, 0–127.
    pub colour: u8,
    /// The hue, 0–127.
    pub tint: u8,
    /// The brightness, 0–127.
    pub brightness: u8,
    /// The contrast, 0–127.
    pub contrast: u8,
    /// The video tone, 0–63.
    pub sharpness: u8,
    /// The red, green and blue cut-offs, 0–255.
    pub cutoff: [u16; 3],
    /// The red gun's gain, 0–63.
    pub drive_red: u8,
    /// The blue gun's gain, 0–63.
    pub drive_blue: u8,
    /// The AFC-2 phase, 0–15.
    pub horizontal_position: u8,
    /// The IF delay adjustment, 0–63.
    pub if_delay: u8,
    /// The IF defeat switch is on.
    pub if_defeat: bool,
    /// The audio attenuator, 0–127.
    pub audio_attenuator: u8,
    /// The sound comes from the external input.
    pub external_audio: bool,
    /// The selected video input.
    pub input: Input,
    /// The coarse and the fine luma delay together.
    pub luma_delay_ns: u16,
    /// Black stretch is on.
    pub black_stretch: bool,
    /// The chroma trap is on.
    pub trap: bool,
    /// The trap's fine adjustments 1 and 2.
    pub trap_adjust: [bool; 2],
    /// The picture is muted.
    pub video_mute: bool,
    /// The colour killer is disabled.
    pub killer_off: bool,
    /// The line AFC has its high gain.
    pub high_afc_gain: bool,
    /// The free-running line frequency is trimmed up.
    pub line_frequency_up: bool,
    /// The vertical countdown uses two windows.
    pub two_windows: bool,
    /// The standard that the crystal makes, if any.
    pub standard: Option<Standard>,
    /// The signal is being decoded in colour.
    pub colour_found: bool,
    /// The hazards in force.
    pub hazards: Vec<Hazard>,
}

crate::summary::display_state!(State);
