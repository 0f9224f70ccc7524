//! Selecting a colour standard, and the steps that chips share in doing so.

use crate::{Board, Chip, FieldRate, Refused, Standard, Standards, Subcarrier};

/// Selecting the colour standard, the same way on every chip.
pub trait ColourStandard: Chip {
    /// The standard that the settings select, or `None` if their bits match no standard.
    fn standard(&self) -> Option<Standard>;

    /// Sets every bit that `standard` involves.
    ///
    /// # Errors
    ///
    /// [`Refused::Unsupported`] if the chip or the board lacks what it needs.
    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused>;

    /// What the board has fitted.
    fn board(&self) -> Board;

    /// Declares what the board has fitted. Until you call this, [`Board::DUAL`] is assumed.
    ///
    /// If the settings select no standard on the new board, this selects the most common one that
    /// the board supports.
    ///
    /// # Errors
    ///
    /// [`Refused::Conflict`] if the chip cannot work with those crystals.
    fn set_board(&mut self, board: Board) -> Result<(), Refused>;

    /// Returns to the defaults, as for a factory reset.
    ///
    /// Unlike assigning [`DEFAULT`](Chip::DEFAULT), this keeps what belongs to the chassis: the
    /// board and the [lasting](crate::Hazard::Lasting) hazards. It selects a standard that they
    /// support.
    fn reset(&mut self) {
        self.reset_fields();
        fall_back_to_supported(self);
    }

    /// The standards that [`set_standard`](Self::set_standard) would take now.
    fn standards(&self) -> Standards {
        let all = Standards::ALL.iter();
        all.filter(|&standard| { *self }.set_standard(standard).is_ok())
            .collect()
    }
}

/// The standard that a decoder receives with this crystal and field rate, if there is one. `ntsc`
/// says whether the decoder is set to NTSC or to PAL.
pub const fn decoded(crystal: Option<Subcarrier>, ntsc: bool, rate: FieldRate) -> Option<Standard> {
    Some(match (crystal, ntsc, rate) {
        (Some(Subcarrier::Pal), false, FieldRate::Hz50) => Standard::Pal,
        (Some(Subcarrier::Pal), false, FieldRate::Hz60) => Standard::Pal60,
        (Some(Subcarrier::Pal), true, FieldRate::Hz60) => Standard::Ntsc443,
        (Some(Subcarrier::Ntsc), true, FieldRate::Hz60) => Standard::Ntsc,
        (Some(Subcarrier::PalM), false, FieldRate::Hz60) => Standard::PalM,
        (Some(Subcarrier::PalN), false, FieldRate::Hz50) => Standard::PalN,
        _ => return None,
    })
}

/// If `settings` select no standard, selects the most common one that they support.
pub fn fall_back_to_supported<C: ColourStandard>(settings: &mut C) {
    if settings.standard().is_none() {
        Standards::ALL
            .iter()
            .any(|standard| settings.set_standard(standard).is_ok());
    }
}
