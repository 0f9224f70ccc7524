//! The AN5607NK: write-only at 0x45, sub-addresses 00–0B, with auto-increment.
//!
//! The datasheet gives typical power-on values, but firmware that restarts, or a supply that only
//! dips, cannot count on them. The model therefore powers on with random registers like the others.
//! [`An5607nk::preset_power_on_values`] puts the documented ones in.
//!
//! The model assumes that:
//!
//! - **0B holds, from D7 down, VCO, BLK, R, G, B, RGB-back mode, VFS and PNS.** This is inferred from
//!   the order of the second protocol table, as our copy of the map has lost its columns;
//! - 0A D4, D5 and D6 switch the cut-off sections of red, green and blue;
//! - the upper section begins 186 codes above the lower (0.95 V, where 255 codes are 1.3 V);
//! - with a SECAM decoder fitted, the killer pin also reports SECAM as colour.

use crate::cutoff::PeakCutoff;
use crate::device::{Burst, Core, Logic};
use crate::{Bus, Chip, Crystal, Decoder, FieldRate, Hazard, Standard, StatusPin, hazard};

const SECTION: u16 = 186;
const POWER_ON: [u8; 12] = [
    0x41, 0x41, 0x81, 0x41, 0x41, 0x81, 0x81, 0x81, 0x81, 0x81, 0x08, 0x01,
];

/// A simulated AN5607NK. See the [module](self) for what it assumes.
pub type An5607nk = Chip<Model>;

/// The type parameter of [`Chip`] in [`An5607nk`]. You never build one yourself.
#[derive(Debug)]
pub struct Model {
    peak: PeakCutoff,
    secam_decoder: bool,
}

impl An5607nk {
    /// Puts a chip on `bus`. `seed` decides its registers at each power-on.
    pub fn new(bus: &Bus, seed: u64) -> Self {
        Self::attach(
            bus,
            seed,
            Model {
                peak: PeakCutoff::default(),
                secam_decoder: false,
            },
        )
    }

    /// Replaces the registers with the datasheet's power-on values. They do not count as written.
    pub fn preset_power_on_values(&self) {
        let device = &mut *self.device();
        device.core.registers[..POWER_ON.len()].copy_from_slice(&POWER_ON);
        device.logic.peak.restart(cutoff(&device.core));
        device.changed();
    }

    /// Fits or removes an AN5636K SECAM decoder, which takes over by itself. A new chip has none.
    pub fn set_secam_decoder(&self, fitted: bool) {
        self.device().logic.secam_decoder = fitted;
    }

    /// Pin 41: high while colour is found.
    pub fn killer_pin(&self) -> StatusPin {
        self.status_pin(Model::colour_found)
    }

    /// The highest [cut-off](State::cutoff) that each gun has had since the last call, or since
    /// power-on. It includes levels that lasted for only one byte of a write.
    pub fn take_peak_cutoff(&self) -> [u16; 3] {
        let device = &mut *self.device();
        device.logic.peak.restart(cutoff(&device.core))
    }

    /// What the registers mean.
    pub fn state(&self) -> State {
        let device = self.device();
        let core = &device.core;
        let decoder = decoder(core);
        let field_rate = FieldRate::sixty_if(core.bit(0x0B, 1));
        State {
            colour: core.byte(0x00) & 0x7F,
            tint: core.byte(0x01) & 0x7F,
            brightness: core.byte(0x02),
            contrast: core.byte(0x03) & 0x7F,
            sharpness: core.byte(0x04) & 0x7F,
            cutoff: cutoff(core),
            drive_red: core.byte(0x08),
            drive_blue: core.byte(0x09),
            horizontal_position: core.byte(0x0A) & 0x0F,
            fuzzy: core.bit(0x0A, 7),
            background: [5, 4, 3].map(|bit| core.bit(0x0B, bit)),
            vertical_sync_off: core.bit(0x0B, 2),
            decoder,
            crystal: core.receiver.crystal(),
            field_rate,
            standard: core
                .receiver
                .standard(decoder, Some(field_rate), field_rate),
            colour_found: core.powered && device.logic.colour_found(core),
            hazards: hazard::active([(core.bit(0x0B, 6), Hazard::BlankingOff)]),
        }
    }
}

fn decoder(core: &Core) -> Decoder {
    if core.bit(0x0B, 0) {
        Decoder::Pal
    } else {
        Decoder::Ntsc
    }
}

fn cutoff(core: &Core) -> [u16; 3] {
    [0, 1, 2]
        .map(|gun| u16::from(core.byte(0x05 + gun)) + SECTION * u16::from(core.bit(0x0A, 4 + gun)))
}

impl Model {
    fn colour_found(&self, core: &Core) -> bool {
        match core.receiver.burst(core.now) {
            Some(Decoder::Secam) => self.secam_decoder,
            _ => core.receiver.decodes(core.now),
        }
    }
}

impl crate::Model for Model {}

impl Logic for Model {
    const ADDRESS: u8 = 0x45;
    const REGISTERS: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0x0A, 0x0B];

    fn select(sub_address: u8) -> Option<(u8, Burst)> {
        Self::REGISTERS
            .contains(&sub_address)
            .then_some((sub_address, Burst::Next))
    }

    fn changed(&mut self, core: &mut Core) {
        self.peak.pass(cutoff(core));
        core.receiver
            .tune(core.now, core.bit(0x0B, 7), Some(decoder(core)));
    }

    fn power_changed(&mut self, core: &Core) {
        self.peak.restart(cutoff(core));
    }
}

/// The decoded registers of an [`An5607nk`]. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The saturation, 0–127.
    pub colour: u8,
    /// The hue, 0–127.
    pub tint: u8,
    /// The brightness, 0–255.
    pub brightness: u8,
    /// The contrast, 0–127.
    pub contrast: u8,
    /// The sharpness, 0–127.
    pub sharpness: u8,
    /// The red, green and blue cut-offs. Each is its code, plus 186 in the upper section.
    pub cutoff: [u16; 3],
    /// The red gun's gain, 0–255.
    pub drive_red: u8,
    /// The blue gun's gain, 0–255.
    pub drive_blue: u8,
    /// The horizontal position, 0–15.
    pub horizontal_position: u8,
    /// The FUZZY switch is on.
    pub fuzzy: bool,
    /// The red, green and blue of the plain background.
    pub background: [bool; 3],
    /// The RGB-back mode bit has taken the vertical oscillator off sync.
    pub vertical_sync_off: bool,
    /// The selected decoder.
    pub decoder: Decoder,
    /// What the selected socket holds.
    pub crystal: Crystal,
    /// The selected field rate.
    pub field_rate: FieldRate,
    /// The standard that decoder, crystal and field rate make, if any.
    pub standard: Option<Standard>,
    /// The signal is being decoded in colour.
    pub colour_found: bool,
    /// The hazards in force.
    pub hazards: Vec<Hazard>,
}

crate::summary::display_state!(State);
