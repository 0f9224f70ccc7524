//! The chip, cut down to what the tube can feel. The bit positions are Table 2's, not the driver's.

/// 2×Fh and FSI.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Rates {
    pub(super) lines_doubled: bool,
    pub(super) fields_doubled: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Chip {
    pub(super) unpowered: bool,
    /// The timebase was started since power-on. From then on, H EN alone runs the drive.
    started: bool,
    enabled: bool,
    pub(super) calibrating: bool,
    pub(super) rates: Rates,
    /// SSC is 0 and SSA is 1.
    ssa_alone: bool,
    ssb: bool,
    pub(super) luma: bool,
    pub(super) contrast: u8,
    pub(super) brightness: u8,
}

impl Chip {
    pub(super) fn is_driving(&self) -> bool {
        self.started && self.enabled
    }

    pub(super) fn decodes_ntsc(&self) -> bool {
        self.ssa_alone && !self.ssb
    }

    pub(super) fn write(&mut self, sub_address: u8, value: u8) {
        match sub_address {
            0x00 => self.started |= self.enabled,
            0x77 => self.rates.fields_doubled = value & 0x20 != 0,
            0x78 => self.calibrating = value & 0x40 == 0,
            0x7c => self.ssa_alone = value & 0xc0 == 0x40,
            0x7d => self.ssb = value & 0x40 != 0,
            0x81 => self.luma = value & 0xc0 != 0,
            0x85 => {
                self.rates.lines_doubled = value & 0x40 != 0;
                self.contrast = value & 0x3f;
            }
            0x86 => {
                self.enabled = value & 0x40 == 0;
                self.brightness = value & 0x3f;
            }
            _ => {}
        }
    }

    /// A flash-over sets every register to `value`. The model applies that only to H EN, because no
    /// invariant depends on the other corrupt bits.
    pub(super) fn flash_over(&mut self, value: u8) {
        self.enabled = value & 0x40 == 0;
    }

    pub(super) fn lose_power(&mut self) {
        *self = Self {
            unpowered: true,
            ..Self::default()
        };
    }

    /// Table 5, with `flags` for all but the drive.
    pub(super) fn status(&self, flags: u16) -> [u8; 2] {
        const OK: u16 = 0x0020;
        const DRIVE: u16 = 0x4000;
        (OK | flags | if self.is_driving() { DRIVE } else { 0 }).to_be_bytes()
    }
}

pub(super) fn is_stop(sub_address: u8, value: u8) -> bool {
    sub_address == 0x86 && value & 0x40 != 0
}

/// What the line stage and the tube do during a field, while they are driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scan {
    Normal = 0x8000,
    NoFlyback = 0x0000,
    Excess = 0x9000,
    Peak = 0x8001,
    Overload = 0x9200,
    G2Up = 0x8080,
    G2Down = 0x8040,
}

/// What the input carries during a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Pal = 0x040c,
    Ntsc = 0x0c08,
    Secam = 0x0402,
    Monochrome525 = 0x0c00,
    Nothing = 0x2000,
}
