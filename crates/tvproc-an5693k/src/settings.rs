//! The register map: "I²C Bus Addressing" and "Switch Operation" in the datasheet.

use tvproc_core::{
    AcceptHazard, Board, Code, FieldRate, Registers, Section, SubAddress, Switch, choice,
    impl_controls, register_map, two_section_cutoffs,
};

/// Everything that an AN5693K can be told.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    bytes: [u8; 15],
    pub(crate) board: Board,
}

register_map! {
    impl[] Settings, name = "an5693k", bus = true, default = { board: Board::DUAL };

    registers {
        0x00 = 0x40 { p_n: 1, colour: 7 }
        0x01 = 0x40 { pn_s: 1, tint: 7 }
        0x02 = 0x80 { brightness: 8 }
        0x03 = 0x40 { ssw: 1, contrast: 7 }
        0x04 = 0xA0 { dac2_offset: 1, __: 1, sharpness: 6 }
        0x05 = 0x80 { cutoff_r: 8 }
        0x06 = 0x40 { cutoff_g: 8 }
        0x07 = 0x80 { cutoff_b: 8 }
        0x08 = 0x80 { drive_r: 8 }
        0x09 = 0x80 { drive_b: 8 }
        0x0A = 0x88 { video_adjust: 4, h_centre: 4 }
        0x0B = 0x01 { dac2: 8 }
        0x0C = 0x40 { secam_disable: 1, dac1: 7 }
        0x0D = 0x40 { __: 1, dac3: 7 }
        0x0E = 0x01 {
            trigger_stop: 1, trap_fixed: 1, offset_b: 1, offset_r: 1,
            v_osc: 1, v_manual: 1, trap_through: 1, vco: 1
        }
    }

    fields {
        /// Picture gain.
        contrast: Code<127> = [contrast];
        /// Black level.
        brightness: Code<255> = [brightness];
        /// Saturation; 0 turns the chroma off.
        colour: Code<127> = [colour];
        /// NTSC hue, from reddish to greenish skin.
        tint: Code<127> = [tint];
        /// Edge emphasis.
        sharpness: Code<63> = [sharpness];
        /// Picture centring, from left to right, over about 3.2 µs.
        horizontal_position: Code<15> = [h_centre];

        /// Gain of the red gun.
        drive_red: Code<255> = [drive_r];
        /// Gain of the blue gun.
        drive_blue: Code<255> = [drive_b];
        /// Black level of the red gun, within its section.
        cutoff_red_code: Code<255> = [cutoff_r];
        /// Section of the red cut-off.
        cutoff_red_section: Section = [offset_r];
        /// Black level of the green gun; its one section spans both of the others'.
        cutoff_green: Code<255> = [cutoff_g];
        /// Black level of the blue gun, within its section.
        cutoff_blue_code: Code<255> = [cutoff_b];
        /// Section of the blue cut-off.
        cutoff_blue_section: Section = [offset_b];

        /// Colour system of the decoder.
        system: System = [p_n];
        /// Chroma crystal in use; the trap follows it.
        crystal: Crystal = [vco];
        /// Hands the colour over to the SECAM decoder, whatever that detects.
        force_secam: Switch = [pn_s];
        /// Whether the SECAM decoder may take over by itself, through pin 47.
        secam_detection: SecamDetection = [secam_disable];
        /// Who chooses between 50 and 60 Hz.
        field_rate_mode: FieldRateMode = [v_manual];
        /// Field rate in manual mode.
        field_rate: FieldRate = [v_osc];
        /// Whether the vertical scan follows the signal's sync.
        vertical_sync: VerticalSync = [trigger_stop];
        /// Chroma trap in the luma path.
        trap: Trap = [trap_through];
        /// Frequency of the chroma trap.
        trap_tuning: TrapTuning = [trap_fixed];
        /// Gain of the composite video from pin 28 to pin 29, over about 6 dB.
        video_level: Code<15> = [video_adjust];

        /// External DAC 1, on pin 24.
        dac1: Code<127> = [dac1];
        /// External DAC 2, on pin 25, within its section.
        dac2: Code<255> = [dac2];
        /// Section of external DAC 2.
        dac2_section: Section = [dac2_offset];
        /// External DAC 3, on pin 26.
        dac3: Code<127> = [dac3];

        /// Stops the vertical scan and the luma, leaving one line that can burn the tube.
        service_mode: Switch = [ssw], hazard Momentary if Switch::On;
    }

    derived {
        /// Black level of the red gun, across both sections.
        cutoff_red: Code<479>;
        /// Black level of the blue gun, across both sections.
        cutoff_blue: Code<479>;
    }
}

choice! {
    /// The colour system of the decoder.
    pub enum System {
        /// PAL; tint has no effect.
        Pal = 0,
        /// NTSC.
        Ntsc = 1,
    }

    /// A chroma crystal.
    pub enum Crystal {
        /// The one on pin 8.
        Mhz3_58 = 0,
        /// The one on pin 7.
        Mhz4_43 = 1,
    }

    /// Whether a SECAM decoder may take over by itself.
    pub enum SecamDetection {
        /// It may.
        Enabled = 0,
        /// Pin 47 is ignored.
        Disabled = 1,
    }

    /// Who chooses between 50 and 60 Hz.
    pub enum FieldRateMode {
        /// The chip follows the signal.
        Auto = 0,
        /// [`Settings::field_rate`] does.
        Manual = 1,
    }

    /// Whether the vertical scan follows the signal's sync.
    pub enum VerticalSync {
        /// It does.
        Locked = 0,
        /// It runs free, which keeps a blue screen steady over noise.
        FreeRunning = 1,
    }

    /// The chroma trap in the luma path.
    pub enum Trap {
        /// In circuit.
        On = 0,
        /// Bypassed, as for Y/C input.
        Bypassed = 1,
    }

    /// The frequency of the chroma trap.
    pub enum TrapTuning {
        /// That of the crystal in use.
        Auto = 0,
        /// Fixed, above both subcarriers.
        Fixed = 1,
    }
}

// The high section starts 224 codes up: 256 less the typical overlap.
two_section_cutoffs! {
    impl Settings, max = 479;
    cutoff_red: cutoff_r, offset_r;
    cutoff_blue: cutoff_b, offset_b;
}

impl Settings {
    /// The PAL bus conditions under which the datasheet's figures were measured.
    pub const TEST_CONDITIONS: Self = Self::from_bytes(
        [
            0x40, 0x40, 0x80, 0x40, 0x80, 0x00, 0x00, 0x00, 0x80, 0x80, 0x88, 0x01, 0x40, 0x40,
            0x01,
        ],
        AcceptHazard,
    );
}

impl Registers for Settings {
    const ADDRESS: u8 = 0x45;
    const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
    const AUTO_INCREMENT: bool = true;

    #[inline]
    fn held(&self, pending: u32, memo: &mut u8) -> u32 {
        self.held_cutoffs(pending, memo)
    }
}

impl_controls! {
    impl[] Settings:
    Contrast { contrast },
    Brightness { brightness },
    Colour { colour },
    Tint { tint },
    Sharpness { sharpness },
    WhiteBalance { drive_red, drive_blue },
    Cutoff { cutoff_red, cutoff_green, cutoff_blue },
    HorizontalPosition { horizontal_position },
}
