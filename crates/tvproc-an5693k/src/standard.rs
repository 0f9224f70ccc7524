//! Selecting the colour standard.

use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{Board, ColourStandard, FieldRate, Refused, Socket, Standard, Switch};

use crate::{Crystal, FieldRateMode, SecamDetection, Settings, System};

/// A standard sets the system, the crystal, SECAM forcing and a manual field rate. To let the chip
/// follow the signal's field rate, set [`FieldRateMode::Auto`] afterwards.
///
/// SECAM needs [`Board::with_secam_decoder`]. On such a board, the other standards turn SECAM
/// detection off. PAL M and N need crystals of their own.
impl ColourStandard for Settings {
    fn standard(&self) -> Option<Standard> {
        let crystal = self.board.crystal(match self.crystal() {
            Crystal::Mhz4_43 => Socket::Mhz4_43,
            Crystal::Mhz3_58 => Socket::Mhz3_58,
        });
        let at = |rate| decoded(crystal, self.system() == System::Ntsc, rate);
        let standard = match self.field_rate_mode() {
            FieldRateMode::Manual => at(self.field_rate()),
            FieldRateMode::Auto => at(FieldRate::Hz50).or(at(FieldRate::Hz60)),
        };
        match self.force_secam() {
            Switch::Off => standard,
            Switch::On => (standard == Some(Standard::Pal) && self.board.has_secam_decoder())
                .then_some(Standard::Secam),
        }
    }

    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        let secam = standard == Standard::Secam;
        let socket = (self.board.socket_for(standard))
            .filter(|_| !secam || self.board.has_secam_decoder())
            .ok_or(Refused::Unsupported(standard))?;
        self.set_crystal(match socket {
            Socket::Mhz4_43 => Crystal::Mhz4_43,
            Socket::Mhz3_58 => Crystal::Mhz3_58,
        });
        self.set_system(match standard.is_ntsc() {
            true => System::Ntsc,
            false => System::Pal,
        });
        self.set_force_secam(secam);
        if self.board.has_secam_decoder() {
            self.set_secam_detection(match secam {
                true => SecamDetection::Enabled,
                false => SecamDetection::Disabled,
            });
        }
        self.set_field_rate_mode(FieldRateMode::Manual);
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
