//! The register map: "I²C bus formats" and "Data byte conditions" in the datasheet.

use tvproc_core::{
    AcceptHazard, Board, ColourStandard, Refused, Registers, Standard, Switch, choice,
    impl_controls, register_map,
};

register_map! {
    /// Everything that an M52775FP can be told.
    pub struct Settings;
    name = "m52775fp";

    registers {
        0x00 = 0x20 {
            _: 2,
            /// The IF block's delay adjustment.
            if_delay: 6,
        }
        0x01 = 0x00 {
            _: 1,
            /// Source of the sound.
            audio_input: 1 as AudioInput,
            _: 6,
        }
        0x02 = 0x12 {
            _: 2,
            /// Chroma trap in the luma path.
            trap: 1 as Trap,
            /// Second fine adjustment of the trap.
            trap_fine2: 1 as Switch,
            _: 2,
            /// Addition to the luma delay.
            luma_delay_fine: 1 as LumaDelayFine,
            _: 1,
        }
        0x03 = 0x20 {
            _: 1,
            /// The audio attenuator.
            audio_attenuator: 7,
        }
        0x04 = 0x00 {
            _: 1,
            /// The IF block's defeat switch.
            if_defeat: 1 as Switch,
            /// Edge emphasis, which the datasheet calls video tone.
            sharpness: 6,
        }
        0x05 = 0x20 {
            _: 1,
            /// Picture gain.
            contrast: 7,
        }
        0x06 = 0x02 {
            _: 1,
            /// Trim of the free-running line frequency.
            line_frequency: 1 as LineFrequency,
            _: 1,
            /// Stretches dark tones towards black.
            black_stretch: 1 as Switch,
            [yc_in]: 1,
            [tv_ext]: 1,
            /// Luma delay.
            luma_delay: 2 as LumaDelay,
        }
        0x07 = 0x40 {
            _: 1,
            /// Hue, over about 90°.
            tint: 7,
        }
        0x08 = 0x20 {
            _: 1,
            /// Saturation.
            colour: 7,
        }
        0x09 = 0x50 {
            _: 1,
            /// Picture centring: the phase of the second horizontal loop.
            horizontal_position: 4,
            /// Colour killer.
            killer: 1 as Killer,
            _: 2,
        }
        0x0A = 0x20 {
            _: 1,
            /// Black level.
            brightness: 7,
        }
        0x0B = 0x20 {
            _: 1,
            /// Mutes the picture.
            video_mute: 1 as Switch,
            /// Gain of the red gun.
            drive_red: 6,
        }
        0x0C = 0x20 {
            _: 2,
            /// Gain of the blue gun.
            drive_blue: 6,
        }
        0x0D = 0x80 {
            /// Black level of the red gun.
            cutoff_red: 8,
        }
        0x0E = 0x80 {
            /// Black level of the green gun.
            cutoff_green: 8,
        }
        0x0F = 0x80 {
            /// Black level of the blue gun.
            cutoff_blue: 8,
        }
        0x10 = 0x00 {
            _: 2,
            /// First fine adjustment of the trap.
            trap_fine1: 1 as Switch,
            _: 5,
        }
        0x12 = 0x00 {
            _: 2,
            /// Two-window vertical countdown.
            two_window: 1 as Switch,
            _: 5,
        }
        0x13 = 0x00 {
            _: 2,
            /// Gain of the horizontal AFC.
            afc_gain: 1 as AfcGain,
            /// Line drive; stopping it holds the output high.
            #[hazard(Momentary, HorizontalDrive::Off)]
            #[guard(Stop(HorizontalDrive::Off as u16))]
            horizontal_drive: 1 as HorizontalDrive,
            /// Stops the vertical scan, leaving one line that can burn the tube.
            #[hazard(Momentary, Switch::On)]
            service_mode: 1 as Switch,
            _: 3,
        }
    }

    joined {
        /// Source of the picture.
        input: Input = [yc_in, tv_ext],
    }

    order {
        contrast, brightness, colour, tint, sharpness, horizontal_position, drive_red, drive_blue,
        cutoff_red, cutoff_green, cutoff_blue, if_delay, if_defeat, audio_input, audio_attenuator,
        input, video_mute, black_stretch, luma_delay, luma_delay_fine, trap, trap_fine1, trap_fine2,
        killer, afc_gain, line_frequency, two_window, service_mode,
    }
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
    Settings: Contrast, Brightness, Colour, Tint, Sharpness, WhiteBalance, Cutoff,
    HorizontalPosition,
}
