//! The register map: Tables 2b, 3 and 4 of the datasheet.

use core::marker::PhantomData;

use tvproc_core::{
    AcceptHazard, Board, Code, Flags, LatchedFlag, Registers, ReportsStatus, SubAddress, Switch,
    impl_controls, register_map,
};

use crate::part::Part;
use crate::reverted::Reverted;
use crate::status::{self, Status};
use crate::values::*;

/// The register that holds H EN, as a mask.
pub(crate) const DRIVE: u32 = 1 << bits::horizontal_drive::INDEX;
pub(crate) const START_TIMEBASE: SubAddress = SubAddress(0x00);
pub(crate) const RESET_PEAK_FLAG: SubAddress = SubAddress(0xFF);

register_map! {
    /// Everything that the part `P` can be told. Name it as [`Settings`](crate::Settings) or
    /// [`Mc44007Settings`](crate::Mc44007Settings).
    pub struct SettingsOf<P: Part> {
        pub(crate) board: Board = Board::DUAL,
        pub(crate) reverted: Reverted = Reverted::NOTHING,
        part: PhantomData<P> = PhantomData,
    }
    name = P::NAME, around_raw = [before_change, after_change];

    registers {
        0x77 = 0xD3 {
            /// Low-pass filter at the video inputs; for composite PAL and NTSC.
            ///
            /// The datasheet calls it T3.
            input_filter: 1 as Switch,
            /// Composite or Y/C video.
            ///
            /// The datasheet calls it S-VHS.
            #[set(|s, value| { s.set_input_format(value); Ok(()) })]
            input_format: 1 as InputFormat,
            /// 100 Hz vertical scan, for a chassis with a field store; not with NTSC.
            ///
            /// The datasheet calls it FSI.
            #[hazard(Lasting, Switch::On)]
            #[set(|s, value| s.set_field_doubling(value, AcceptHazard))]
            field_doubling: 1 as Switch,
            /// Line standard that the vertical blanking suits.
            ///
            /// The datasheet calls it BAI.
            #[guard(Confirm(Some(Lines::Lines525 as u16)))]
            #[set(|s, value| s.unless_120_hz(|s| s.set_blanking_lines(value)))]
            blanking_lines: 1 as Lines,
            [ici]: 1,
            [ifi]: 1,
            [cbi]: 1,
            [cai]: 1,
        }
        0x78 = 0xA0 {
            /// Time constant of the vertical sync separator.
            ///
            /// The datasheet calls it INTSEL.
            vertical_time_constant: 1 as TimeConstant,
            /// Calibration of the line oscillator, which is 40 % out without it.
            ///
            /// The datasheet calls it CALKILL.
            #[guard(Locked)]
            calibration: 1 as Calibration,
            /// Picture height.
            vertical_amplitude: 6,
        }
        0x79 = 0xC0 {
            [hi]: 1,
            [vi]: 1,
            /// How much the height is corrected for beam current.
            vertical_breathing: 6,
        }
        0x7A = 0x20 {
            [xs]: 1,
            /// What pin 30 tells the MC44140 delay line.
            ///
            /// The datasheet calls it SSD.
            system_select: 1 as SystemSelect,
            /// East-west (pincushion) correction.
            parabola_amplitude: 6,
        }
        0x7B = 0x20 {
            [t1]: 1,
            [t2]: 1,
            /// Keystone correction.
            parabola_tilt: 6,
        }
        0x7C = 0x20 {
            [ssc]: 1,
            [ssa]: 1,
            /// Vertical linearity.
            vertical_linearity: 6,
        }
        0x7D = 0xE0 {
            [p1]: 1,
            [ssb]: 1,
            /// Corner correction, for flat square tubes.
            corner_correction: 6,
        }
        0x7E = 0xE0 {
            [p3]: 1,
            [p2]: 1,
            /// Picture width.
            horizontal_amplitude: 6,
        }
        0x7F = 0x08 {
            [d3]: 1,
            [d1]: 1,
            _: 2,
            /// Shape of the picture.
            ///
            /// The datasheet calls it VDI.
            aspect: 1 as Aspect,
            /// Colour matrix of Table 1.
            ///
            /// The datasheet calls it NT2 to NT0.
            matrix: 3 as Matrix,
        }
        0x80 = 0x20 {
            /// Whether fast commutation may switch in the RGB inputs.
            ///
            /// The datasheet calls it D EN.
            rgb_inputs: 1 as RgbInputs,
            [d2]: 1,
            /// Vertical centring.
            vertical_position: 6,
        }
        0x81 = 0x60 {
            /// Luma from pin 25.
            ///
            /// The datasheet calls it Y2 EN.
            external_luma: 1 as Switch,
            /// Luma from the decoder.
            ///
            /// The datasheet calls it Y1 EN.
            internal_luma: 1 as Switch,
            /// Picture centring: the phase of the line drive.
            horizontal_position: 6,
        }
        0x82 = 0xA0 {
            /// When the RGB loops sample; continuous sampling is for testing the IC.
            ///
            /// The datasheet calls it TEST.
            #[hazard(Momentary, Sampling::Continuous)]
            sampling: 1 as Sampling,
            /// Whether the saturation control acts on the RGB inputs.
            ///
            /// The datasheet calls it YX EN.
            rgb_saturation: 1 as Switch,
            /// Intensity of the blue gun.
            #[guard(RaisesBeam)]
            #[set(|s, value| { s.set_drive_blue(value); Ok(()) })]
            drive_blue: 6,
        }
        0x83 = 0x20 {
            _: 1,
            [hgain1]: 1,
            /// Intensity of the green gun.
            #[guard(RaisesBeam)]
            #[set(|s, value| { s.set_drive_green(value); Ok(()) })]
            drive_green: 6,
        }
        0x84 = 0xA0 {
            [hgain2]: 1,
            [norm]: 1,
            /// Intensity of the red gun.
            #[guard(RaisesBeam)]
            #[set(|s, value| { s.set_drive_red(value); Ok(()) })]
            drive_red: 6,
        }
        0x85 = 0xA0 {
            /// The bright sampling pulses, through which contrast and the intensities act.
            ///
            /// The datasheet calls it BRI EN.
            #[guard(Reaches(1))]
            bright_sampling: 1 as Switch,
            /// Rate of the line drive; the wrong one destroys the line output stage.
            ///
            /// The datasheet calls it 2×Fh.
            #[hazard(Lasting, LineRate::Double)]
            #[set(|s, value| { s.set_line_rate(value, AcceptHazard); Ok(()) })]
            line_rate: 1 as LineRate,
            /// Picture gain.
            #[guard(Reaches(0))]
            #[set(|s, value| { s.set_contrast(value); Ok(()) })]
            contrast: 6,
        }
        0x86 = 0xE0 {
            [sse]: 1,
            /// Line drive; only the start command turns it on.
            ///
            /// The datasheet calls it H EN.
            #[hazard(Momentary, HorizontalDrive::On)]
            #[guard(Drive { off: 1 })]
            #[set(Self::stop_only)]
            horizontal_drive: 1 as HorizontalDrive,
            /// Black level.
            #[guard(LimitsBeam)]
            brightness: 6,
        }
        0x87 = 0x20 {
            [ss1]: 1,
            _: 1,
            /// Saturation.
            colour: 6,
        }
        0x88 = 0xA0 {
            /// Video input in use; with Y/C, the one that carries luma.
            ///
            /// The datasheet calls it V1/V2.
            input: 1 as Input,
            [ss2]: 1,
            /// Hue, over 40° or more.
            tint: 6,
        }
    }

    joined {
        /// Response of the input filter.
        filter_response: FilterResponse = [t1, t2],
        /// Luma peaking.
        peaking: Peaking = [p2, p1, p3],
        /// Luma delay; steps 0 to 5 are for composite, 6 and 7 for Y/C.
        #[set(Self::set_luma_delay)]
        luma_delay: LumaDelay = [d1, d2, d3],
        /// Source of the colour; selecting a standard sets it.
        #[guard(Confirm(Some(ColourSource::Ntsc as u16)))]
        #[set(|s, value| s.unless_120_hz(|s| s.set_colour_source(value)))]
        colour_source: P::ColourSource = [ssc, ssa, ssb],
        /// Crystal in use, with the matching divider for line calibration.
        ///
        /// The two are in different registers. If a write fails between them, flush again soon.
        #[guard(Confirm(None))]
        #[set(Self::set_crystal)]
        crystal: Crystal = [xs, norm],
        /// How SECAM is identified.
        secam_ident: P::SecamIdent = [hi, vi],
        /// Source of the sync.
        sync_source: SyncSource = [sse, ss1, ss2],
        /// How the vertical timebase follows the signal.
        #[guard(Confirm(Some(VerticalMode::Force525 as u16)))]
        #[set(|s, value| s.unless_120_hz(|s| s.set_vertical_mode(value)))]
        vertical_mode: VerticalMode = [cai, cbi],
        /// Interlace.
        interlace: Interlace = [ici, ifi],
        /// Gain of the horizontal phase detector.
        phase_gain: PhaseGain = [hgain1, hgain2],
    }

    derived {
        /// Luma peaking as a rising control.
        sharpness: Code<7> = [p2, p1, p3],
    }

    order {
        contrast, brightness, colour, tint, drive_red, drive_green, drive_blue, bright_sampling,
        horizontal_position, horizontal_amplitude, vertical_position, vertical_amplitude,
        vertical_linearity, vertical_breathing, parabola_amplitude, parabola_tilt,
        corner_correction, aspect, input, input_format, input_filter, filter_response, peaking,
        luma_delay, internal_luma, external_luma, rgb_inputs, rgb_saturation, colour_source,
        crystal, secam_ident, system_select, matrix, sync_source, vertical_mode, blanking_lines,
        interlace, vertical_time_constant, phase_gain, calibration, horizontal_drive, line_rate,
        field_doubling, sampling,
    }
}

impl<P: Part> Registers for SettingsOf<P> {
    const ADDRESS: u8 = 0x44;
    const AUTO_INCREMENT: bool = false;
    const COMMANDS: &'static [(SubAddress, &'static str)] = &[
        (START_TIMEBASE, "start the horizontal timebase"),
        (RESET_PEAK_FLAG, "reset the peak flag"),
    ];
    const STATUS_BYTES: usize = 2;
    const START: Option<SubAddress> = Some(START_TIMEBASE);
    // The chip takes a write at its 27th clock ("I²C Bus").
    const WRITE_NEEDS_STOP: bool = false;
    const RUNNING_STATUS: [u8; 4] = status::RUNNING;
    const LATCHED_FLAG: Option<LatchedFlag> = Some(status::peak_flag(RESET_PEAK_FLAG));

    fn is_valid_status(status: &[u8]) -> bool {
        Status::from_slice(status).is_some()
    }

    fn is_driving(status: &[u8]) -> bool {
        Status::from_slice(status).is_some_and(Status::drive_enabled)
    }

    /// If a stop of the drive is pending, all other registers wait for it.
    fn held(&self, pending: u32, _: &mut u8) -> u32 {
        let stopping = pending & DRIVE != 0 && self.horizontal_drive() == HorizontalDrive::Off;
        if stopping {
            !DRIVE
        } else {
            self.held_for_ssb(pending)
        }
    }

    /// See [what belongs to the chassis](Self#what-belongs-to-the-chassis).
    fn review(&mut self, before: &Self) {
        self.protect_chassis(before);
    }
}

impl<P: Part> ReportsStatus for SettingsOf<P> {
    type Status = Status;
}

impl_controls! {
    SettingsOf<P: Part>:
    Contrast, Brightness, Colour, Tint, Sharpness, WhiteBalance, HorizontalPosition
}
