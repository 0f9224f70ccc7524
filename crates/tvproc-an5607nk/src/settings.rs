//! The register map: "I²C Bus protocol" (1) and (2) in the datasheet.

use tvproc_core::{
    Board, Code, FieldRate, Registers, Section, SubAddress, Switch, choice, impl_controls,
    register_map, two_section_cutoffs,
};

/// Everything that an AN5607NK can be told. The default is the chip's power-on state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    bytes: [u8; 12],
    pub(crate) board: Board,
}

register_map! {
    impl[] Settings, name = "an5607nk", bus = true, default = { board: Board::DUAL };

    registers {
        0x00 = 0x41 { __: 1, colour: 7 }
        0x01 = 0x41 { __: 1, tint: 7 }
        0x02 = 0x81 { brightness: 8 }
        0x03 = 0x41 { __: 1, contrast: 7 }
        0x04 = 0x41 { __: 1, sharpness: 7 }
        0x05 = 0x81 { cutoff_r: 8 }
        0x06 = 0x81 { cutoff_g: 8 }
        0x07 = 0x81 { cutoff_b: 8 }
        0x08 = 0x81 { drive_r: 8 }
        0x09 = 0x81 { drive_b: 8 }
        0x0A = 0x08 { fuzzy: 1, offset_b: 1, offset_g: 1, offset_r: 1, h_centre: 4 }
        // Inferred: see the crate's documentation.
        0x0B = 0x01 { vco: 1, blk: 1, rgb_back: 3, rgb_mode: 1, vfs: 1, pns: 1 }
    }

    fields {
        /// Picture gain.
        contrast: Code<127> = [contrast];
        /// Black level.
        brightness: Code<255> = [brightness];
        /// Saturation.
        colour: Code<127> = [colour];
        /// NTSC hue, over about 90°.
        tint: Code<127> = [tint];
        /// Edge emphasis.
        sharpness: Code<127> = [sharpness];
        /// Picture centring, over about 3.2 µs.
        horizontal_position: Code<15> = [h_centre];

        /// Gain of the red gun.
        drive_red: Code<255> = [drive_r];
        /// Gain of the blue gun.
        drive_blue: Code<255> = [drive_b];
        /// Black level of the red gun, within its section.
        cutoff_red_code: Code<255> = [cutoff_r];
        /// Section of the red cut-off.
        cutoff_red_section: Section = [offset_r];
        /// Black level of the green gun, within its section.
        cutoff_green_code: Code<255> = [cutoff_g];
        /// Section of the green cut-off.
        cutoff_green_section: Section = [offset_g];
        /// Black level of the blue gun, within its section.
        cutoff_blue_code: Code<255> = [cutoff_b];
        /// Section of the blue cut-off.
        cutoff_blue_section: Section = [offset_b];
        /// The FUZZY function, whose input is pin 48.
        fuzzy: Switch = [fuzzy];

        /// Colour system of the decoder (position inferred).
        system: System = [pns];
        /// Chroma crystal in use (position inferred).
        crystal: Crystal = [vco];
        /// Field rate (position inferred).
        field_rate: FieldRate = [vfs];
        /// RGB background (position of red inferred).
        background: Background = [rgb_back];
        /// Whether the vertical scan follows the sync behind a background (position inferred).
        vertical_sync: VerticalSync = [rgb_mode];

        /// Blanking; without it the beam draws during flyback (position inferred).
        blanking: Blanking = [blk], hazard Momentary if Blanking::Off;
    }

    derived {
        /// Black level of the red gun, across both sections.
        cutoff_red: Code<441>;
        /// Black level of the green gun, across both sections.
        cutoff_green: Code<441>;
        /// Black level of the blue gun, across both sections.
        cutoff_blue: Code<441>;
    }
}

choice! {
    /// The colour system of the decoder.
    pub enum System {
        /// NTSC.
        Ntsc = 0,
        /// PAL.
        Pal = 1,
    }

    /// A chroma crystal.
    pub enum Crystal {
        /// The one on pin 34.
        Mhz4_43 = 0,
        /// The one on pin 32.
        Mhz3_58 = 1,
    }

    /// Which guns the background turns on.
    pub enum Background {
        /// None: the picture shows.
        Off = 0,
        /// Blue.
        Blue = 1,
        /// Green.
        Green = 2,
        /// Green and blue.
        Cyan = 3,
        /// Red.
        Red = 4,
        /// Red and blue.
        Magenta = 5,
        /// Red and green.
        Yellow = 6,
        /// All three.
        White = 7,
    }

    /// Whether the vertical scan follows the signal's sync.
    pub enum VerticalSync {
        /// It does.
        Locked = 0,
        /// It runs free, which keeps a background steady over noise.
        FreeRunning = 1,
    }

    /// The blanking of the RGB outputs.
    pub enum Blanking {
        /// Normal.
        On = 0,
        /// Removed.
        Off = 1,
    }
}

// The high section starts 186 codes up: 0.95 V, where 255 codes are 1.3 V.
two_section_cutoffs! {
    impl Settings, max = 441;
    cutoff_red: cutoff_r, offset_r;
    cutoff_green: cutoff_g, offset_g;
    cutoff_blue: cutoff_b, offset_b;
}

impl Settings {
    /// The tint at which the datasheet measures no phase shift.
    pub const TINT_CENTER: Code<127> = Code::of::<0x37>();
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
