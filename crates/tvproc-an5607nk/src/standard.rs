//! Selecting the colour standard.

use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{Board, ColourStandard, Refused, Socket, Standard};

use crate::{Crystal, Settings, System};

/// A standard sets the system, the crystal and the field rate. PAL M and N need their crystals.
/// SECAM is never supported, since the chip is switched to it by a pin and not over the bus.
impl ColourStandard for Settings {
    fn standard(&self) -> Option<Standard> {
        let crystal = self.board.crystal(match self.crystal() {
            Crystal::Mhz4_43 => Socket::Mhz4_43,
            Crystal::Mhz3_58 => Socket::Mhz3_58,
        });
        decoded(crystal, self.system() == System::Ntsc, self.field_rate())
    }

    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        self.set_crystal(match (standard, self.board.socket_for(standard)) {
            (Standard::Secam, _) | (_, None) => return Err(Refused::Unsupported(standard)),
            (_, Some(Socket::Mhz4_43)) => Crystal::Mhz4_43,
            (_, Some(Socket::Mhz3_58)) => Crystal::Mhz3_58,
        });
        self.set_system(match standard.is_ntsc() {
            true => System::Ntsc,
            false => System::Pal,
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
