//! The register map: Tables 2b, 3 and 4 of the datasheet.

use core::marker::PhantomData;

use tvproc_core::{
    AcceptHazard, Board, Code, Refused, Registers, ReportsStatus, SubAddress, Switch,
    impl_controls, register_map,
};

use crate::Status;
use crate::command::DRIVE;
use crate::part::Part;
use crate::values::*;

/// Everything that the part `P` can be told. Name it as [`Settings`](crate::Settings) or
/// [`Mc44007Settings`](crate::Mc44007Settings).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SettingsOf<P> {
    pub(crate) bytes: [u8; 18],
    pub(crate) board: Board,
    part: PhantomData<P>,
}

register_map! {
    impl[P: Part] SettingsOf<P>,
    name = P::NAME, bus = true, default = { board: Board::DUAL, part: PhantomData };

    registers {
        0x77 = 0xD3 { t3: 1, s_vhs: 1, fsi: 1, bai: 1, ici: 1, ifi: 1, cbi: 1, cai: 1 }
        0x78 = 0xA0 { intsel: 1, calkill: 1, v_amplitude: 6 }
        0x79 = 0xC0 { hi: 1, vi: 1, v_breathing: 6 }
        0x7A = 0x20 { xs: 1, ssd: 1, parabola_amplitude: 6 }
        0x7B = 0x20 { t1: 1, t2: 1, parabola_tilt: 6 }
        0x7C = 0x20 { ssc: 1, ssa: 1, v_linearity: 6 }
        0x7D = 0xE0 { p1: 1, ssb: 1, corner: 6 }
        0x7E = 0xE0 { p3: 1, p2: 1, h_amplitude: 6 }
        0x7F = 0x08 { d3: 1, d1: 1, __: 2, vdi: 1, nt: 3 }
        0x80 = 0x20 { d_en: 1, d2: 1, v_position: 6 }
        0x81 = 0x60 { y2_en: 1, y1_en: 1, h_phase: 6 }
        0x82 = 0xA0 { test: 1, yx_en: 1, blue: 6 }
        0x83 = 0x20 { __: 1, hgain1: 1, green: 6 }
        0x84 = 0xA0 { hgain2: 1, norm: 1, red: 6 }
        0x85 = 0xA0 { bri_en: 1, two_fh: 1, contrast: 6 }
        0x86 = 0xE0 { sse: 1, h_en: 1, brightness: 6 }
        0x87 = 0x20 { ss1: 1, __: 1, saturation: 6 }
        0x88 = 0xA0 { v1_v2: 1, ss2: 1, hue: 6 }
    }

    fields {
        /// Picture gain.
        contrast: Code<63> = [contrast], set |s, value| { s.set_contrast(value); Ok(()) };
        /// Black level.
        brightness: Code<63> = [brightness];
        /// Saturation.
        colour: Code<63> = [saturation];
        /// Hue, over 40° or more.
        tint: Code<63> = [hue];
        /// Intensity of the red gun.
        drive_red: Code<63> = [red], set |s, value| { s.set_drive_red(value); Ok(()) };
        /// Intensity of the green gun.
        drive_green: Code<63> = [green], set |s, value| { s.set_drive_green(value); Ok(()) };
        /// Intensity of the blue gun.
        drive_blue: Code<63> = [blue], set |s, value| { s.set_drive_blue(value); Ok(()) };
        /// The bright sampling pulses, through which contrast and the intensities act.
        bright_sampling: Switch = [bri_en];

        /// Picture centring: the phase of the line drive.
        horizontal_position: Code<63> = [h_phase];
        /// Picture width.
        horizontal_amplitude: Code<63> = [h_amplitude];
        /// Vertical centring.
        vertical_position: Code<63> = [v_position];
        /// Picture height.
        vertical_amplitude: Code<63> = [v_amplitude];
        /// Vertical linearity.
        vertical_linearity: Code<63> = [v_linearity];
        /// How much the height is corrected for beam current.
        vertical_breathing: Code<63> = [v_breathing];
        /// East-west (pincushion) correction.
        parabola_amplitude: Code<63> = [parabola_amplitude];
        /// Keystone correction.
        parabola_tilt: Code<63> = [parabola_tilt];
        /// Corner correction, for flat square tubes.
        corner_correction: Code<63> = [corner];
        /// Shape of the picture.
        aspect: Aspect = [vdi];

        /// Video input in use; with Y/C, the one that carries luma.
        input: Input = [v1_v2];
        /// Composite or Y/C video.
        input_format: InputFormat = [s_vhs], set |s, value| { s.set_input_format(value); Ok(()) };
        /// Low-pass filter at the video inputs; for composite PAL and NTSC.
        input_filter: Switch = [t3];
        /// Response of the input filter.
        filter_response: FilterResponse = [t1, t2];
        /// Luma peaking.
        peaking: Peaking = [p2, p1, p3];
        /// Luma delay; steps 0 to 5 are for composite, 6 and 7 for Y/C.
        luma_delay: LumaDelay = [d1, d2, d3], set Self::set_luma_delay;
        /// Luma from the decoder.
        internal_luma: Switch = [y1_en];
        /// Luma from pin 25.
        external_luma: Switch = [y2_en];
        /// Whether fast commutation may switch in the RGB inputs.
        rgb_inputs: RgbInputs = [d_en];
        /// Whether the saturation control acts on the RGB inputs.
        rgb_saturation: Switch = [yx_en];

        /// Source of the colour; selecting a standard sets it.
        colour_source: P::ColourSource = [ssc, ssa, ssb];
        /// Crystal in use, with the matching divider for line calibration.
        ///
        /// The two are in different registers. If a write fails between them, flush again soon.
        crystal: Crystal = [xs, norm], set Self::set_crystal;
        /// How SECAM is identified.
        secam_ident: P::SecamIdent = [hi, vi];
        /// What pin 30 tells the MC44140 delay line.
        system_select: SystemSelect = [ssd];
        /// Colour matrix of Table 1.
        matrix: Matrix = [nt];

        /// Source of the sync.
        sync_source: SyncSource = [sse, ss1, ss2];
        /// How the vertical timebase follows the signal.
        vertical_mode: VerticalMode = [cai, cbi];
        /// Line standard that the vertical blanking suits.
        blanking_lines: Lines = [bai];
        /// Interlace.
        interlace: Interlace = [ici, ifi];
        /// Time constant of the vertical sync separator.
        vertical_time_constant: TimeConstant = [intsel];
        /// Gain of the horizontal phase detector.
        phase_gain: PhaseGain = [hgain1, hgain2];
        /// Calibration of the line oscillator, which is 40 % out without it.
        calibration: Calibration = [calkill];

        /// Line drive; only the start command turns it on.
        horizontal_drive: HorizontalDrive = [h_en], hazard Momentary if HorizontalDrive::On,
            set Self::stop_only;
        /// Rate of the line drive; the wrong one destroys the line output stage.
        line_rate: LineRate = [two_fh], hazard Lasting if LineRate::Double;
        /// 100 Hz vertical scan, for a chassis with a field store; not with NTSC.
        field_doubling: Switch = [fsi], hazard Lasting if Switch::On,
            set |s, value| s.set_field_doubling(value, AcceptHazard);
        /// When the RGB loops sample; continuous sampling is for testing the IC.
        sampling: Sampling = [test], hazard Momentary if Sampling::Continuous;
    }

    derived {
        /// Luma peaking as a rising control.
        sharpness: Code<7>;
    }
}

impl<P: Part> SettingsOf<P> {
    fn stop_only(&mut self, drive: HorizontalDrive) -> Result<(), Refused> {
        if drive == HorizontalDrive::On {
            return Err(Refused::Conflict(
                "only the start command turns the drive on",
            ));
        }
        self.put_horizontal_drive(drive);
        Ok(())
    }
}

impl<P: Part> Registers for SettingsOf<P> {
    const ADDRESS: u8 = 0x44;
    const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
    const AUTO_INCREMENT: bool = false;

    /// Drive that should be off goes off before anything else changes under it.
    fn held(&self, pending: u32, _: &mut u8) -> u32 {
        let stopping = pending & DRIVE != 0 && self.horizontal_drive() == HorizontalDrive::Off;
        if stopping { !DRIVE } else { 0 }
    }

    /// An edit, raw or not, can turn the drive off but never on.
    fn review(&mut self, before: &Self) {
        if before.horizontal_drive() == HorizontalDrive::Off {
            self.put_horizontal_drive(HorizontalDrive::Off);
        }
    }
}

impl<P: Part> ReportsStatus for SettingsOf<P> {
    type Status = Status;
}

impl_controls! {
    impl[P: Part] SettingsOf<P>:
    Contrast { contrast },
    Brightness { brightness },
    Colour { colour },
    Tint { tint },
    Sharpness { sharpness },
    WhiteBalance { drive_red, drive_blue },
    HorizontalPosition { horizontal_position },
}
