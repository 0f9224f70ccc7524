//! Selecting the colour standard.

use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{
    Board, ColourStandard, FieldRate, Refused, Socket, Standard, Subcarrier, Switch,
};

use crate::part::Part;
use crate::settings::bits;
use crate::{ColourSource, Crystal, Lines, SecamIdent, SettingsOf, SystemSelect};

/// The chip cannot scan at 120 Hz.
pub(crate) const NO_120_HZ: Refused = Refused::Conflict("field doubling needs a 625-line standard");

pub(crate) fn crystal_for(standard: Standard) -> Crystal {
    match standard.subcarrier() {
        Subcarrier::Pal => Crystal::Mhz17_7,
        _ => Crystal::Mhz14_3,
    }
}

pub(crate) fn source_for(standard: Standard) -> ColourSource {
    match standard {
        Standard::Secam => ColourSource::Secam,
        _ if standard.is_ntsc() => ColourSource::Ntsc,
        _ => ColourSource::Pal,
    }
}

/// A standard sets the colour source, the crystal and its divider, the blanking, SECAM
/// identification, the input filter, system select, and the line count of a forced raster.
///
/// - SECAM needs the MC44002.
/// - PAL M and N need their crystal in [`Socket::Mhz3_58`]. The other socket takes only the PAL one.
/// - 60 Hz standards are refused while [`field_doubling`](SettingsOf::field_doubling) is on.
///
/// Declare the board before you kill the colour or select an external source. Those are not
/// standards, so `set_board` would replace them with one.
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
        if !self.supports(standard) {
            return Err(Refused::Unsupported(standard));
        }
        let (crystal, source) = (crystal_for(standard), source_for(standard));
        let secam = standard == Standard::Secam;
        self.tune(crystal, standard.field_rate(), source, secam);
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
        next.put_board(board);
        fall_back_to_supported(&mut next);
        if next.standard().is_none() {
            return Err(NO_120_HZ);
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

    fn rate(&self) -> FieldRate {
        match self.blanking_lines() {
            Lines::Lines525 => FieldRate::Hz60,
            Lines::Lines625 => FieldRate::Hz50,
        }
    }

    /// The 17.7 MHz crystal, unless the board has only the other.
    pub(crate) fn first_crystal(&self) -> Crystal {
        match self.fitted(Crystal::Mhz17_7) {
            Some(_) => Crystal::Mhz17_7,
            None => Crystal::Mhz14_3,
        }
    }

    /// Whether the crystals, the part and the field doubling allow `standard`.
    pub(crate) fn supports(&self, standard: Standard) -> bool {
        self.fitted(crystal_for(standard)) == Some(standard.subcarrier())
            && (P::SECAM || standard != Standard::Secam)
            && (self.field_doubling() == Switch::Off || standard.field_rate() == FieldRate::Hz50)
    }

    /// Sets every bit that a standard involves. The caller keeps SECAM from the MC44007.
    pub(crate) fn tune(
        &mut self,
        crystal: Crystal,
        rate: FieldRate,
        source: ColourSource,
        seek_secam: bool,
    ) {
        let ident = if seek_secam {
            SecamIdent::Horizontal
        } else {
            SecamIdent::None
        };
        self.put_raw_secam_ident(ident as u16);
        self.put_crystal(crystal);
        self.set_system_select(SystemSelect::Active);
        self.put_raw_colour_source(source as u16);
        self.match_input_filter(source);
        self.set_line_count(rate);
    }

    /// Sets the blanking, and the raster if it is forced.
    pub(crate) fn set_line_count(&mut self, rate: FieldRate) {
        self.put_blanking_lines(match rate {
            FieldRate::Hz50 => Lines::Lines625,
            FieldRate::Hz60 => Lines::Lines525,
        });
        // CAI low forces the raster, and CBI then chooses 525 lines.
        if bits::cai::get(&self.bytes) == 0 {
            bits::cbi::put(&mut self.bytes, (rate == FieldRate::Hz60).into());
        }
    }
}
