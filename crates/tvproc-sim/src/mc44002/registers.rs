//! The parts of Table 2 that the model acts on.

use crate::device::Core;

pub(super) const START: u8 = 0x00;
pub(super) const RESET_PEAK: u8 = 0xFF;
pub(super) const FIRST: u8 = 0x77;
pub(super) const CONTRAST: u8 = 0x85;
pub(super) const BRIGHTNESS: u8 = 0x86;
pub(super) const LAST: u8 = 0x88;

/// A sub-address and a bit number.
#[derive(Clone, Copy)]
pub(super) struct Bit(pub(super) u8, u8);

impl Bit {
    pub(super) fn of(self, core: &Core) -> bool {
        core.bit(self.0, self.1)
    }

    pub(super) fn in_byte(self, byte: u8) -> bool {
        byte >> self.1 & 1 == 1
    }
}

pub(super) const S_VHS: Bit = Bit(0x77, 6);
pub(super) const FSI: Bit = Bit(0x77, 5);
pub(super) const CBI: Bit = Bit(0x77, 1);
pub(super) const CAI: Bit = Bit(0x77, 0);
pub(super) const CALKILL: Bit = Bit(0x78, 6);
pub(super) const HI: Bit = Bit(0x79, 7);
pub(super) const VI: Bit = Bit(0x79, 6);
pub(super) const XS: Bit = Bit(0x7A, 7);
pub(super) const SSC: Bit = Bit(0x7C, 7);
pub(super) const SSA: Bit = Bit(0x7C, 6);
pub(super) const P1: Bit = Bit(0x7D, 7);
pub(super) const SSB: Bit = Bit(0x7D, 6);
pub(super) const P3: Bit = Bit(0x7E, 7);
pub(super) const P2: Bit = Bit(0x7E, 6);
pub(super) const D3: Bit = Bit(0x7F, 7);
pub(super) const D1: Bit = Bit(0x7F, 6);
pub(super) const D2: Bit = Bit(0x80, 6);
pub(super) const Y2_EN: Bit = Bit(0x81, 7);
pub(super) const Y1_EN: Bit = Bit(0x81, 6);
pub(super) const TEST: Bit = Bit(0x82, 7);
pub(super) const HGAIN1: Bit = Bit(0x83, 6);
pub(super) const HGAIN2: Bit = Bit(0x84, 7);
pub(super) const NORM: Bit = Bit(0x84, 6);
pub(super) const BRI_EN: Bit = Bit(0x85, 7);
pub(super) const DOUBLE_FH: Bit = Bit(0x85, 6);
pub(super) const SSE: Bit = Bit(0x86, 7);
/// High disables drive.
pub(super) const H_EN: Bit = Bit(0x86, 6);
pub(super) const SS1: Bit = Bit(0x87, 7);
pub(super) const SS2: Bit = Bit(0x88, 6);

/// The six-bit analogue control of a register.
pub(super) fn level(core: &Core, sub_address: u8) -> u8 {
    core.byte(sub_address) & 0x3F
}

/// Whether the timebase takes sync from composite video, RGB or Y2 (Table 3).
pub(super) fn has_sync_source(core: &Core) -> bool {
    SSE.of(core) || SS1.of(core) != SS2.of(core)
}
