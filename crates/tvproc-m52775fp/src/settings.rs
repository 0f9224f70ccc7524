//! The register map: "I²C bus formats" and "Data byte conditions" in the datasheet.

use tvproc_core::{
    AcceptHazard, Board, Code, ColourStandard, Refused, Registers, Standard, SubAddress, Switch,
    choice, impl_controls, register_map,
};

/// Everything that an M52775FP can be told.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Settings {
    bytes: [u8; 19],
}

register_map! {
    impl[] Settings, name = "m52775fp", bus = true, default = {};

    registers {
        0x00 = 0x20 { __: 2, delay_adj: 6 }
        0x01 = 0x00 { __: 1, audio_sw: 1, __: 6 }
        0x02 = 0x12 { __: 2, trap: 1, tadj2: 1, __: 2, dl_fine: 1, __: 1 }
        0x03 = 0x20 { __: 1, audio_att: 7 }
        0x04 = 0x00 { __: 1, defeat: 1, video_tone: 6 }
        0x05 = 0x20 { __: 1, contrast: 7 }
        0x06 = 0x02 { __: 1, hadj: 1, __: 1, black: 1, yc_in: 1, tv_ext: 1, dl_time: 2 }
        0x07 = 0x40 { __: 1, tint: 7 }
        0x08 = 0x20 { __: 1, colour: 7 }
        0x09 = 0x50 { __: 1, h_phase: 4, kill_off: 1, __: 2 }
        0x0A = 0x20 { __: 1, bright: 7 }
        0x0B = 0x20 { __: 1, v_mute: 1, drive_r: 6 }
        0x0C = 0x20 { __: 2, drive_b: 6 }
        0x0D = 0x80 { cutoff_r: 8 }
        0x0E = 0x80 { cutoff_g: 8 }
        0x0F = 0x80 { cutoff_b: 8 }
        0x10 = 0x00 { __: 2, tadj1: 1, __: 5 }
        0x12 = 0x00 { __: 2, two_window: 1, __: 5 }
        0x13 = 0x00 { __: 2, afc_gain: 1, h_stop: 1, service_sw: 1, __: 3 }
    }

    fields {
        /// Picture gain.
        contrast: Code<127> = [contrast];
        /// Black level.
        brightness: Code<127> = [bright];
        /// Saturation.
        colour: Code<127> = [colour];
        /// Hue, over about 90°.
        tint: Code<127> = [tint];
        /// Edge emphasis, which the datasheet calls video tone.
        sharpness: Code<63> = [video_tone];
        /// Picture centring: the phase of the second horizontal loop.
        horizontal_position: Code<15> = [h_phase];

        /// Gain of the red gun.
        drive_red: Code<63> = [drive_r];
        /// Gain of the blue gun.
        drive_blue: Code<63> = [drive_b];
        /// Black level of the red gun.
        cutoff_red: Code<255> = [cutoff_r];
        /// Black level of the green gun.
        cutoff_green: Code<255> = [cutoff_g];
        /// Black level of the blue gun.
        cutoff_blue: Code<255> = [cutoff_b];

        /// The IF block's delay adjustment.
        if_delay: Code<63> = [delay_adj];
        /// The IF block's defeat switch.
        if_defeat: Switch = [defeat];
        /// Source of the sound.
        audio_input: AudioInput = [audio_sw];
        /// The audio attenuator.
        audio_attenuator: Code<127> = [audio_att];

        /// Source of the picture.
        input: Input = [yc_in, tv_ext];
        /// Mutes the picture.
        video_mute: Switch = [v_mute];
        /// Stretches dark tones towards black.
        black_stretch: Switch = [black];
        /// Luma delay.
        luma_delay: LumaDelay = [dl_time];
        /// Addition to the luma delay.
        luma_delay_fine: LumaDelayFine = [dl_fine];
        /// Chroma trap in the luma path.
        trap: Trap = [trap];
        /// First fine adjustment of the trap.
        trap_fine1: Switch = [tadj1];
        /// Second fine adjustment of the trap.
        trap_fine2: Switch = [tadj2];
        /// Colour killer.
        killer: Killer = [kill_off];

        /// Gain of the horizontal AFC.
        afc_gain: AfcGain = [afc_gain];
        /// Trim of the free-running line frequency.
        line_frequency: LineFrequency = [hadj];
        /// Two-window vertical countdown.
        two_window: Switch = [two_window];

        /// Stops the vertical scan, leaving one line that can burn the tube.
        service_mode: Switch = [service_sw], hazard Momentary if Switch::On;
        /// Line drive; stopping it holds the output high.
        horizontal_drive: HorizontalDrive = [h_stop], hazard Momentary if HorizontalDrive::Off;
    }

    derived {}
}

choice! {
    /// The source of the sound.
    pub enum AudioInput {
        /// The tuner.
        Tv = 0,
        /// Pin 53.
        External = 1,
    }

    /// The source of the picture.
    pub enum Input {
        /// Luma on pin 41, chroma on pin 36.
        Yc = 0 | 1,
        /// Composite on pin 41.
        Tv = 2,
        /// Composite on pin 36.
        External = 3,
    }

    /// The luma delay.
    pub enum LumaDelay {
        /// 220 ns.
        Ns220 = 0,
        /// 320 ns.
        Ns320 = 1,
        /// 420 ns.
        Ns420 = 2,
        /// The fourth code, which the datasheet also gives as 420 ns.
        Ns420Alt = 3,
    }

    /// An addition to the luma delay.
    pub enum LumaDelayFine {
        /// 50 ns.
        Plus50Ns = 0,
        /// Nothing.
        None = 1,
    }

    /// The chroma trap in the luma path.
    pub enum Trap {
        /// Bypassed, as for Y/C input.
        Bypassed = 0,
        /// In circuit.
        On = 1,
    }

    /// The colour killer.
    pub enum Killer {
        /// It removes the colour when there is no burst.
        Enabled = 0,
        /// The colour stays on.
        Disabled = 1,
    }

    /// The gain of the horizontal AFC.
    pub enum AfcGain {
        /// Normal.
        Normal = 0,
        /// High.
        High = 1,
    }

    /// The trim of the free-running line frequency.
    pub enum LineFrequency {
        /// Lower.
        Down = 0,
        /// Higher.
        Up = 1,
    }

    /// The line drive on pin 10.
    pub enum HorizontalDrive {
        /// Running.
        On = 0,
        /// Stopped.
        Off = 1,
    }
}

impl Settings {
    /// The "default condition of all blocks" under which the datasheet's figures were measured.
    pub const TEST_CONDITIONS: Self = Self::from_bytes(
        [
            0x20, 0x00, 0x00, 0x40, 0x20, 0x20, 0x02, 0x40, 0x20, 0x40, 0x20, 0x20, 0x20, 0x80,
            0x80, 0x80, 0x00, 0x00, 0x00,
        ],
        AcceptHazard,
    );
}

impl Registers for Settings {
    const ADDRESS: u8 = 0x5D;
    const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
    const AUTO_INCREMENT: bool = false;
}

/// NTSC is the chip's only standard, and has no bits. The chip has one crystal, so its board is
/// always [`Board::NTSC`].
impl ColourStandard for Settings {
    fn standard(&self) -> Option<Standard> {
        Some(Standard::Ntsc)
    }

    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        match standard {
            Standard::Ntsc => Ok(()),
            _ => Err(Refused::Unsupported(standard)),
        }
    }

    fn board(&self) -> Board {
        Board::NTSC
    }

    fn set_board(&mut self, board: Board) -> Result<(), Refused> {
        match board.socket_for(Standard::Ntsc) {
            Some(_) => Ok(()),
            None => Err(Refused::Conflict("the M52775FP needs the NTSC crystal")),
        }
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
