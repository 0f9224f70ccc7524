//! The user's edits, and what they choose for the chassis.

use super::chip::Rates;
use crate::{
    AcceptHazard, Board, Chip, Code, ColourSource, ColourStandard, LineRate, Lines, Registers,
    Settings, Standard, SubAddress, Switch, VerticalMode,
};

/// The rates and the board that the user has chosen on purpose.
#[derive(Clone, Copy, Hash)]
pub(super) struct Declared {
    pub(super) rates: Rates,
    pub(super) board: Board,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Edit {
    Brightness(u16),
    Contrast(u16),
    AssignDefaults,
    /// Assigns the defaults as a running set once had them.
    AssignOldCopy,
    /// Assigns a record of the defaults that was loaded elsewhere.
    AssignRecord,
    /// Loads a record of this standard, with both rates normal.
    Load(Standard),
    DoubleLines,
    DoubleFields,
    SetBoard(Board),
    Ask60Hz,
}

impl Edit {
    pub(super) fn apply(self, settings: &mut Settings, declared: &mut Declared) {
        match self {
            Self::Brightness(code) => settings.set_brightness(Code::saturating(code)),
            Self::Contrast(code) => settings.set_contrast(Code::saturating(code)),
            Self::AssignDefaults => *settings = Settings::DEFAULT,
            Self::AssignOldCopy => {
                *settings = Settings::DEFAULT;
                (settings.force_register(SubAddress(0x86), 0xa0, AcceptHazard)).unwrap();
            }
            Self::AssignRecord => {
                *settings = Settings::DEFAULT;
                (settings.bytes_mut(AcceptHazard)).copy_from_slice(Settings::DEFAULT.bytes());
            }
            Self::Load(standard) => {
                let mut stored = Settings::DEFAULT;
                stored.set_standard(standard).unwrap();
                (settings.bytes_mut(AcceptHazard)).copy_from_slice(stored.bytes());
                declared.rates = Rates::default();
            }
            Self::DoubleLines => {
                settings.set_line_rate(LineRate::Double, AcceptHazard);
                declared.rates.lines_doubled = true;
            }
            Self::DoubleFields => {
                let taken = settings.set_field_doubling(Switch::On, AcceptHazard);
                declared.rates.fields_doubled |= taken.is_ok();
            }
            Self::SetBoard(board) => {
                if settings.set_board(board).is_ok() {
                    declared.board = board;
                }
            }
            Self::Ask60Hz => {
                settings.set_blanking_lines(Lines::Lines525);
                settings.set_vertical_mode(VerticalMode::Force525);
                settings.set_colour_source(ColourSource::Ntsc);
            }
        }
    }
}
