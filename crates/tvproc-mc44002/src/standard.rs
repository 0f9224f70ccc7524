//! Selecting the colour standard.

use tvproc_core::Standard::{Ntsc, Ntsc443, Pal, Pal60, PalM, PalN, Secam};
use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{
    Board, ColourStandard, FieldRate, Refused, Socket, Standard, Standards, Subcarrier, Switch,
};

use crate::part::Part;
use crate::settings::bits;
use crate::{ColourSource, Crystal, Lines, SecamIdent, SettingsOf, SystemSelect};

pub(crate) const FIFTY_HZ: Standards = Standards::of(&[Pal, Secam, PalN]);
pub(crate) const SIXTY_HZ: Standards = Standards::of(&[Ntsc, Ntsc443, Pal60, PalM]);
pub(crate) const ON_17_7: Standards = Standards::of(&[Pal, Secam, Ntsc443, Pal60]);
pub(crate) const ON_14_3: Standards = Standards::of(&[Ntsc, PalM, PalN]);
pub(crate) const NTSC: Standards = Standards::of(&[Ntsc, Ntsc443]);
pub(crate) const PAL: Standards = Standards::of(&[Pal, Pal60, PalM, PalN]);
pub(crate) const SECAM: Standards = Standards::of(&[Secam]);

/// The part of a standard that remains when the colour is killed.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Tuning {
    pub(crate) sixty_hz: bool,
    pub(crate) on_14_3: bool,
}

impl Tuning {
    /// That of the one `standard` in the set.
    pub(crate) fn of(standard: Standards) -> Self {
        Self {
            sixty_hz: !(standard & SIXTY_HZ).is_empty(),
            on_14_3: !(standard & ON_14_3).is_empty(),
        }
    }
}

/// The colour source for a set of one standard or none.
pub(crate) fn source_of(standard: Standards) -> ColourSource {
    // SECAM is 0 and no colour is 3: one bit rules out PAL and SECAM, the other NTSC and SECAM.
    match (
        (standard & (PAL | SECAM)).is_empty(),
        (standard & (NTSC | SECAM)).is_empty(),
    ) {
        (false, false) => ColourSource::Secam,
        (false, true) => ColourSource::Pal,
        (true, false) => ColourSource::Ntsc,
        (true, true) => ColourSource::None,
    }
}

/// A standard sets the colour source, the crystal and its divider, the blanking, SECAM
/// identification, the input filter, system select, and the line count of a forced raster.
///
/// SECAM needs the MC44002. PAL M and N need their crystal in [`Socket::Mhz3_58`], and the other
/// socket takes only the PAL one. 60 Hz standards are refused while
/// [`field_doubling`](SettingsOf::field_doubling) is on. A killed or external colour source is no
/// standard, so `set_board` replaces it: declare the board first.
impl<P: Part> ColourStandard for SettingsOf<P> {
    fn standard(&self) -> Option<Standard> {
        let decoded = |ntsc| decoded(self.fitted(self.crystal()), ntsc, self.rate());
        match self.source() {
            ColourSource::Pal => decoded(false),
            ColourSource::Ntsc => decoded(true),
            ColourSource::Secam if decoded(false) == Some(Standard::Pal) => Some(Standard::Secam),
            _ => None,
        }
    }

    fn set_standard(&mut self, standard: Standard) -> Result<(), Refused> {
        if !self.supported().contains(standard) {
            return Err(Refused::Unsupported(standard));
        }
        let standard = Standards::NONE.with(standard);
        self.tune(Tuning::of(standard), source_of(standard), standard == SECAM);
        Ok(())
    }

    fn board(&self) -> Board {
        self.board
    }

    fn set_board(&mut self, board: Board) -> Result<(), Refused> {
        // NORM follows XS, so a crystal in the wrong socket would calibrate the line 20 % out.
        let pal = |socket| board.crystal(socket).map(|it| it == Subcarrier::Pal);
        if pal(Socket::Mhz4_43) == Some(false) || pal(Socket::Mhz3_58) == Some(true) {
            let rule = "pin 33 takes the 17.7 MHz crystal, and pin 32 one of 14.3 MHz";
            return Err(Refused::Conflict(rule));
        }
        let mut next = *self;
        next.board = board;
        fall_back_to_supported(&mut next);
        if next.standard().is_none() {
            return Err(Refused::Conflict(
                "field doubling needs a 625-line standard",
            ));
        }
        *self = next;
        Ok(())
    }
}

impl<P: Part> SettingsOf<P> {
    pub(crate) fn fitted(&self, crystal: Crystal) -> Option<Subcarrier> {
        self.board.crystal(match crystal {
            Crystal::Mhz17_7 => Socket::Mhz4_43,
            Crystal::Mhz14_3 => Socket::Mhz3_58,
        })
    }

    pub(crate) fn rate(&self) -> FieldRate {
        match self.blanking_lines() {
            Lines::Lines525 => FieldRate::Hz60,
            Lines::Lines625 => FieldRate::Hz50,
        }
    }

    /// The standards that the part, the crystals and the field doubling allow.
    pub(crate) fn supported(&self) -> Standards {
        // `set_board` keeps each family of crystals to its own socket.
        let mut supported = match self.fitted(Crystal::Mhz14_3) {
            Some(Subcarrier::Ntsc) => Standards::NONE.with(Ntsc),
            Some(Subcarrier::PalM) => Standards::NONE.with(PalM),
            Some(Subcarrier::PalN) => Standards::NONE.with(PalN),
            _ => Standards::NONE,
        };
        if self.fitted(Crystal::Mhz17_7) == Some(Subcarrier::Pal) {
            supported = supported
                | if P::SECAM {
                    ON_17_7
                } else {
                    ON_17_7.without(Secam)
                };
        }
        match self.field_doubling() {
            Switch::On => supported & FIFTY_HZ,
            Switch::Off => supported,
        }
    }

    /// Sets every bit that a standard involves. The caller keeps SECAM from the MC44007.
    pub(crate) fn tune(&mut self, tuning: Tuning, source: ColourSource, seek_secam: bool) {
        let ident = match seek_secam {
            true => SecamIdent::Horizontal,
            false => SecamIdent::None,
        };
        self.put_raw_secam_ident(ident as u16);
        self.put_crystal(match tuning.on_14_3 {
            false => Crystal::Mhz17_7,
            true => Crystal::Mhz14_3,
        });
        self.set_system_select(SystemSelect::Active);
        self.put_raw_colour_source(source as u16);
        self.match_input_filter(source);
        self.set_blanking_lines(match tuning.sixty_hz {
            false => Lines::Lines625,
            true => Lines::Lines525,
        });
        // CAI low forces the raster, and CBI then chooses 525 lines.
        if bits::cai::get(&self.bytes) == 0 {
            bits::cbi::put(&mut self.bytes, tuning.sixty_hz.into());
        }
    }
}
