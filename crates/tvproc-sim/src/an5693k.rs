//! The AN5693K: write-only at 0x45, sub-addresses 00–0E.
//!
//! Sub-address `0x` increments after each data byte. `8x` is the data-refresh mode, which sends every
//! byte to the same register.
//!
//! The model assumes that:
//!
//! - 0E D0 = 1 selects 4.43 MHz, as the map and the switch table say and the pin table does not;
//! - the upper cut-off section begins 224 codes above the lower, which is the typical overlap;
//! - pin 45 reports the signal's field rate even while the vertical oscillator is forced;
//! - with a SECAM decoder fitted, the killer pin also reports SECAM as colour.

use crate::cutoff::PeakCutoff;
use crate::device::{Burst, Core, Logic};
use crate::{Bus, Chip, Crystal, Decoder, FieldRate, Hazard, Standard, StatusPin, hazard};

const SECTION: u16 = 224;

/// A simulated AN5693K. See the [module](self) for what it assumes.
pub type An5693k = Chip<Model>;

/// The type parameter of [`Chip`] in [`An5693k`]. You never build one yourself.
#[derive(Debug)]
pub struct Model {
    peak: PeakCutoff,
    secam_decoder: bool,
}

impl An5693k {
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

    /// Fits or removes an AN5637 SECAM decoder. A new chip has none.
    pub fn set_secam_decoder(&self, fitted: bool) {
        self.device().logic.secam_decoder = fitted;
    }

    /// Pin 5: high while colour is found.
    pub fn killer_pin(&self) -> StatusPin {
        self.status_pin(Model::colour_found)
    }

    /// Pin 45: high at 60 Hz. It follows a new rate after 60 ms, and holds without a signal.
    pub fn field_rate_pin(&self) -> StatusPin {
        self.status_pin(|_, core| core.receiver.detected_rate(core.now) == FieldRate::Hz60)
    }

    /// Pin 18: high from 20 ms after sync arrives until it goes.
    pub fn lock_pin(&self) -> StatusPin {
        self.status_pin(|_, core| core.receiver.locked(core.now))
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
        let field_rate = core
            .bit(0x0E, 2)
            .then(|| FieldRate::sixty_if(core.bit(0x0E, 3)));
        let found = core.receiver.detected_rate(core.now);
        State {
            colour: core.byte(0x00) & 0x7F,
            tint: core.byte(0x01) & 0x7F,
            brightness: core.byte(0x02),
            contrast: core.byte(0x03) & 0x7F,
            sharpness: core.byte(0x04) & 0x3F,
            cutoff: cutoff(core),
            drive_red: core.byte(0x08),
            drive_blue: core.byte(0x09),
            horizontal_position: core.byte(0x0A) & 0x0F,
            video_level: core.byte(0x0A) >> 4,
            external_dacs: [
                core.byte(0x0C) & 0x7F,
                core.byte(0x0B),
                core.byte(0x0D) & 0x7F,
            ],
            dac2_offset: core.bit(0x04, 7),
            trap_bypassed: core.bit(0x0E, 1),
            trap_fixed: core.bit(0x0E, 6),
            vertical_trigger_off: core.bit(0x0E, 7),
            secam_detection: !core.bit(0x0C, 7),
            decoder,
            crystal: core.receiver.crystal(),
            field_rate,
            standard: core.receiver.standard(decoder, field_rate, found),
            colour_found: core.powered && device.logic.colour_found(core),
            hazards: hazard::active([(core.bit(0x03, 7), Hazard::VerticalScanStopped)]),
        }
    }
}

fn decoder(core: &Core) -> Decoder {
    match (core.bit(0x01, 7), core.bit(0x00, 7)) {
        (true, _) => Decoder::Secam,
        (false, true) => Decoder::Ntsc,
        (false, false) => Decoder::Pal,
    }
}

fn cutoff(core: &Core) -> [u16; 3] {
    let level = |at, upper| u16::from(core.byte(at)) + SECTION * u16::from(upper);
    [
        level(0x05, core.bit(0x0E, 4)),
        level(0x06, false),
        level(0x07, core.bit(0x0E, 5)),
    ]
}

impl Model {
    fn colour_found(&self, core: &Core) -> bool {
        match core.receiver.burst(core.now) {
            Some(Decoder::Secam) => self.secam_decoder && (core.bit(0x01, 7) || !core.bit(0x0C, 7)),
            _ => core.receiver.decodes(core.now),
        }
    }
}

impl crate::Model for Model {}

impl Logic for Model {
    const ADDRESS: u8 = 0x45;
    const REGISTERS: &[u8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0x0A, 0x0B, 0x0C, 0x0D, 0x0E];

    fn select(sub_address: u8) -> Option<(u8, Burst)> {
        match sub_address {
            0x00..=0x0E => Some((sub_address, Burst::Next)),
            0x80..=0x8E => Some((sub_address & 0x0F, Burst::Same)),
            _ => None,
        }
    }

    fn changed(&mut self, core: &mut Core) {
        self.peak.pass(cutoff(core));
        core.receiver
            .tune(core.now, !core.bit(0x0E, 0), Some(decoder(core)));
    }

    fn power_changed(&mut self, core: &Core) {
        self.peak.restart(cutoff(core));
    }
}

/// The decoded registers of an [`An5693k`]. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The saturation, 0–127.
    pub colour: u8,
    /// The hue, 0–127, from red to green.
    pub tint: u8,
    /// The brightness, 0–255.
    pub brightness: u8,
    /// The contrast, 0–127.
    pub contrast: u8,
    /// The sharpness, 0–63.
    pub sharpness: u8,
    /// The red, green and blue cut-offs. Each is its code, plus 224 in the upper section. Green has one section.
    pub cutoff: [u16; 3],
    /// The red gun's gain, 0–255.
    pub drive_red: u8,
    /// The blue gun's gain, 0–255.
    pub drive_blue: u8,
    /// The horizontal position, 0–15, from left to right.
    pub horizontal_position: u8,
    /// The gain of the composite video, 0–15.
    pub video_level: u8,
    /// The codes of external DACs 1, 2 and 3.
    pub external_dacs: [u8; 3],
    /// External DAC 2 is in its offset section.
    pub dac2_offset: bool,
    /// Luma bypasses the chroma trap.
    pub trap_bypassed: bool,
    /// The trap is fixed above the luma band, and does not follow the subcarrier.
    pub trap_fixed: bool,
    /// The vertical oscillator ignores sync.
    pub vertical_trigger_off: bool,
    /// A SECAM decoder may take over through pin 47.
    pub secam_detection: bool,
    /// The selected decoder.
    pub decoder: Decoder,
    /// What the selected socket holds.
    pub crystal: Crystal,
    /// The forced field rate, or `None` if it follows the signal.
    pub field_rate: Option<FieldRate>,
    /// The standard that decoder, crystal and field rate make, if any.
    pub standard: Option<Standard>,
    /// The signal is being decoded in colour.
    pub colour_found: bool,
    /// The hazards in force.
    pub hazards: Vec<Hazard>,
}

crate::summary::display_state!(State);
