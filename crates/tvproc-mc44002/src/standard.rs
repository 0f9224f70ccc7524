//! Selecting the colour standard.

use tvproc_core::map::__private::Value;
use tvproc_core::map::{decoded, fall_back_to_supported};
use tvproc_core::{
    Board, ColourStandard, FieldRate, Refused, Socket, Standard, Subcarrier, Switch,
};

use crate::part::Part;
use crate::{ColourSource, Crystal, Lines, SecamIdent, SettingsOf, SystemSelect, VerticalMode};

/// A standard sets the colour source, the crystal and its divider, the blanking, SECAM
/// identification, the input filter, system select, and the line count of a forced raster.
///
/// SECAM needs the MC44002. PAL M and N need their crystal in [`Socket::Mhz3_58`], and the other
/// socket takes only the PAL one. 60 Hz standards are refused while
/// [`field_doubling`](SettingsOf::field_doubling) is on.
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
        let crystal = (self.crystal_for(standard)).ok_or(Refused::Unsupported(standard))?;
        self.tune(crystal, standard.field_rate(), Some(standard), false);
        Ok(())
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

    /// The crystal that `standard` needs, if it can be selected.
    pub(crate) fn crystal_for(&self, standard: Standard) -> Option<Crystal> {
        let doubled = self.field_doubling() == Switch::On;
        match self.board.socket_for(standard)? {
            _ if standard == Standard::Secam && !P::SECAM => None,
            _ if standard.field_rate() == FieldRate::Hz60 && doubled => None,
            Socket::Mhz4_43 => Some(Crystal::Mhz17_7),
            Socket::Mhz3_58 => Some(Crystal::Mhz14_3),
        }
    }

    /// Sets every bit that a standard involves. With none, the colour is killed.
    pub(crate) fn tune(
        &mut self,
        crystal: Crystal,
        rate: FieldRate,
        standard: Option<Standard>,
        seek_secam: bool,
    ) {
        let (source, secam) = match standard {
            None => (ColourSource::None, seek_secam),
            Some(Standard::Secam) => (ColourSource::Secam, true),
            Some(standard) if standard.is_ntsc() => (ColourSource::Ntsc, false),
            Some(_) => (ColourSource::Pal, false),
        };
        let ident = match secam {
            true => SecamIdent::Horizontal,
            false => SecamIdent::None,
        };
        let (lines, forced) = match rate {
            FieldRate::Hz50 => (Lines::Lines625, VerticalMode::Force625),
            FieldRate::Hz60 => (Lines::Lines525, VerticalMode::Force525),
        };
        self.put_crystal(crystal);
        self.put_colour_source(Value::from_code(source.code()));
        self.put_secam_ident(Value::from_code(ident.code()));
        self.set_system_select(SystemSelect::Active);
        self.match_input_filter();
        self.set_blanking_lines(lines);
        if let VerticalMode::Force625 | VerticalMode::Force525 = self.vertical_mode() {
            self.set_vertical_mode(forced);
        }
    }
}
