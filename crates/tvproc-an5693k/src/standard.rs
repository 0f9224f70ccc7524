//! Selecting the colour standard.

use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{Board, ColourStandard, Refused, Socket, Standard, Switch};

use crate::{Crystal, FieldRateMode, SecamDetection, Settings, System};

/// A standard sets the system, the crystal, SECAM forcing and a manual field rate. To let the chip
/// follow the signal's field rate, set [`FieldRateMode::Auto`] afterwards.
///
/// SECAM needs [`Board::with_secam_decoder`], and enables its detection. PAL M and N need their
/// crystals.
impl ColourStandard for Settings {
    fn standard(&self) -> Option<Standard> {
        let crystal = self.board.crystal(match self.crystal() {
            Crystal::Mhz4_43 => Socket::Mhz4_43,
            Crystal::Mhz3_58 => Socket::Mhz3_58,
        });
        let standard = decoded(crystal, self.system() == System::Ntsc, self.field_rate());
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
        if secam {
            self.set_secam_detection(SecamDetection::Enabled);
        }
        self.set_field_rate_mode(FieldRateMode::Manual);
        self.set_field_rate(standard.field_rate());
        Ok(())
    }

    fn set_board(&mut self, board: Board) -> Result<(), Refused> {
        self.board = board;
        fall_back_to_supported(self);
        Ok(())
    }
}
