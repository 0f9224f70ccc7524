//! What a board has fitted around its colour decoder.

use core::fmt;

use crate::{Standard, Subcarrier};

/// One of a decoder's two crystal positions, named after the crystal that it usually holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Socket {
    /// The 4.43 MHz position; 17.7 MHz on an MC44002/7.
    Mhz4_43,
    /// The 3.58 MHz position; 14.3 MHz on an MC44002/7.
    Mhz3_58,
}

/// The crystals of a board, and whether it has a separate SECAM decoder. They limit the colour
/// standards that you can select.
///
/// ```
/// use tvproc_core::{Board, Socket, Standard, Subcarrier};
///
/// let argentine = Board::PAL.with_crystal(Socket::Mhz3_58, Subcarrier::PalN);
/// assert_eq!(argentine.socket_for(Standard::PalN), Some(Socket::Mhz3_58));
/// assert_eq!(argentine.socket_for(Standard::Ntsc), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Board(u8); // Three bits a socket, 0 when empty, and the SECAM bit.

const SECAM_DECODER: u8 = 0x80;

impl Board {
    /// Only the 4.43 MHz crystal.
    pub const PAL: Self = Self(0).with_crystal(Socket::Mhz4_43, Subcarrier::Pal);
    /// Only the 3.58 MHz crystal.
    pub const NTSC: Self = Self(0).with_crystal(Socket::Mhz3_58, Subcarrier::Ntsc);
    /// Both usual crystals.
    pub const DUAL: Self = Self::PAL.with_crystal(Socket::Mhz3_58, Subcarrier::Ntsc);

    /// This board with a crystal for `subcarrier` in `socket`, in place of what was there.
    #[must_use]
    pub const fn with_crystal(self, socket: Socket, subcarrier: Subcarrier) -> Self {
        let shift = 3 * socket as u8;
        Self(self.0 & !(7 << shift) | (subcarrier as u8) << shift)
    }

    /// This board with a SECAM decoder beside the chip, such as the AN5637.
    #[must_use]
    pub const fn with_secam_decoder(self) -> Self {
        Self(self.0 | SECAM_DECODER)
    }

    /// Whether a separate SECAM decoder is fitted.
    pub const fn has_secam_decoder(self) -> bool {
        self.0 & SECAM_DECODER != 0
    }

    /// The crystal in `socket`.
    pub const fn crystal(self, socket: Socket) -> Option<Subcarrier> {
        match self.0 >> (3 * socket as u8) & 7 {
            1 => Some(Subcarrier::Pal),
            2 => Some(Subcarrier::Ntsc),
            3 => Some(Subcarrier::PalM),
            4 => Some(Subcarrier::PalN),
            _ => None,
        }
    }

    /// The socket that holds the crystal for `standard`.
    pub fn socket_for(self, standard: Standard) -> Option<Socket> {
        let holds = |socket| self.crystal(socket) == Some(standard.subcarrier());
        if holds(Socket::Mhz4_43) {
            Some(Socket::Mhz4_43)
        } else {
            holds(Socket::Mhz3_58).then_some(Socket::Mhz3_58)
        }
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Board")
            .field("mhz4_43", &self.crystal(Socket::Mhz4_43))
            .field("mhz3_58", &self.crystal(Socket::Mhz3_58))
            .field("secam_decoder", &self.has_secam_decoder())
            .finish()
    }
}
