//! What the control pins can be told.

use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{
    Board, Code, ColourStandard, FieldRate, Refused, Socket, Standard, choice, impl_controls,
    register_map,
};

register_map! {
    /// Everything that a µPC1830 can be told. The analogue controls count in steps of 20 mV.
    pub struct Settings { board: Board = Board::DUAL }
    name = "upc1830";

    // The chip has no registers. This is only how the settings are stored.
    packed {
        0 = 125 {
            /// Gain of the luma output: pin 38, in steps of 20 mV.
            contrast: 8 as Code<250>,
        }
        1 = 125 {
            /// Saturation in the matrix: pin 20, in steps of 20 mV.
            colour: 8 as Code<250>,
        }
        2 = 100 {
            /// Saturation in the decoder: pin 37, in steps of 20 mV; keep it at 100 with the matrix.
            subcolour: 8 as Code<250>,
        }
        3 = 100 {
            /// Hue: pin 21, in steps of 20 mV, neutral at 100.
            tint: 8 as Code<200>,
        }
        4 = 0 {
            _: 3,
            /// Composite or Y/C video: pin 34.
            input_format: 1 as InputFormat,
            /// Colour system of the decoder and the matrix: pin 42.
            mode: 2 as Mode,
            /// Chroma crystal in use: pin 41.
            crystal: 1 as Crystal,
            /// Field rate: pin 6.
            field_rate: 1 as FieldRate,
        }
    }

    order {
        contrast, colour, subcolour, tint, field_rate, crystal, mode,
    }
}

choice! {
    /// A chroma crystal.
    pub enum Crystal {
        /// The one on pin 29.
        Mhz4_43 = 0,
        /// The one on pin 28.
        Mhz3_58 = 1,
    }

    /// The colour system of the decoder and the matrix.
    pub enum Mode {
        /// Both PAL.
        Pal = 0,
        /// Both NTSC.
        Ntsc = 1,
        /// The NTSC decoder with the PAL matrix.
        NtscPalMatrix = 2,
    }

    /// The form of the video input.
    pub enum InputFormat {
        /// Composite on pin 36.
        Composite = 0,
        /// Luma on pin 36, chroma on pin 34.
        Yc = 1,
    }
}

/// The tint at either end, typically.
const TINT_DEGREES: i16 = 45;
/// The codes from the neutral tint to either end.
const TINT_CODES: i16 = 100;

impl Settings {
    /// The tint in degrees from neutral. This is **approximate**: it assumes a straight line through
    /// ±45°, where only ±35° is guaranteed.
    pub fn tint_degrees(&self) -> i8 {
        let offset = self.tint().get() as i16 - TINT_CODES;
        rounded_div(offset * TINT_DEGREES, TINT_CODES) as i8
    }

    /// Sets the **approximate** [`tint_degrees`](Self::tint_degrees).
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] beyond ±45°.
    pub fn set_tint_degrees(&mut self, degrees: i8) -> Result<(), Refused> {
        let degrees = i16::from(degrees);
        if degrees.abs() > TINT_DEGREES {
            return Err(Refused::Conflict("the tint spans -45 to 45 degrees"));
        }
        let code = TINT_CODES + rounded_div(degrees * TINT_CODES, TINT_DEGREES);
        self.set_tint(Code::saturating(code as u16));
        Ok(())
    }
}

fn rounded_div(value: i16, by: i16) -> i16 {
    (value + value.signum() * (by / 2)) / by
}

/// A standard sets pins 6, 41 and 42. NTSC keeps [`Mode::NtscPalMatrix`] if that is selected. PAL M
/// and N need their crystals. The driver also refuses a standard that the wiring cannot select; see
/// [`Upc1830::standards`](crate::Upc1830::standards).
impl ColourStandard for Settings {
    fn standard(&self) -> Option<Standard> {
        let crystal = self.board.crystal(match self.crystal() {
            Crystal::Mhz4_43 => Socket::Mhz4_43,
            Crystal::Mhz3_58 => Socket::Mhz3_58,
        });
        decoded(crystal, self.mode() != Mode::Pal, self.field_rate())
    }

    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        self.set_crystal(match (standard, self.board.socket_for(standard)) {
            (Standard::Secam, _) | (_, None) => return Err(Refused::Unsupported(standard)),
            (_, Some(Socket::Mhz4_43)) => Crystal::Mhz4_43,
            (_, Some(Socket::Mhz3_58)) => Crystal::Mhz3_58,
        });
        self.set_mode(match (standard.is_ntsc(), self.mode()) {
            (false, _) => Mode::Pal,
            (true, Mode::Pal) => Mode::Ntsc,
            (true, ntsc) => ntsc,
        });
        self.set_field_rate(standard.field_rate());
        Ok(())
    }

    fn board(&self) -> Board {
        self.board
    }

    fn set_board(&mut self, board: Board) -> Result<(), Refused> {
        self.board = board;
        fall_back_to_supported(self);
        Ok(())
    }
}

impl_controls!(Settings: Contrast, Colour, Tint);
