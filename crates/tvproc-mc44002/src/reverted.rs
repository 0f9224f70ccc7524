//! Marks the settings that the user has changed back to their defaults.
//!
//! A driver keeps its chassis's line rate when it is given default settings, but must obey a user
//! who lowers the rate on purpose. Both hold the same bits, so the second carries a mark. A value
//! other than the default needs no mark, since somebody must have set it.

use tvproc_core::{Board, Switch};

use crate::part::Part;
use crate::{LineRate, SettingsOf};

/// The values that were changed back to their defaults since a driver last took the settings.
///
/// Its equality must stay derived. Equal settings then behave alike, and `DEFAULT` can be a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Reverted {
    line_rate: bool,
    field_doubling: bool,
    board: bool,
}

impl Reverted {
    pub(crate) const NOTHING: Self = Self {
        line_rate: false,
        field_doubling: false,
        board: false,
    };

    /// With every mark set, settings take over nothing from those that they replace.
    pub(crate) const ALL: Self = Self {
        line_rate: true,
        field_doubling: true,
        board: true,
    };
}

impl<P: Part> SettingsOf<P> {
    /// Marks each doubled rate, since the deliberate write that follows may lower it.
    pub(crate) fn before_change(&mut self) {
        self.reverted.line_rate |= self.line_rate() == LineRate::Double;
        self.reverted.field_doubling |= self.field_doubling() == Switch::On;
    }

    /// Takes the mark off each rate that the write has left doubled.
    pub(crate) fn after_change(&mut self) {
        self.reverted.line_rate &= self.line_rate() == LineRate::Normal;
        self.reverted.field_doubling &= self.field_doubling() == Switch::Off;
    }

    pub(crate) fn put_board(&mut self, board: Board) {
        if board != self.board {
            self.reverted.board = board == Board::DUAL;
            self.board = board;
        }
    }

    /// Replaces each untouched default with the value in `before`. The marks have then done their work.
    pub(crate) fn inherit(&mut self, before: &Self) {
        if self.line_rate() == LineRate::Normal && !self.reverted.line_rate {
            self.put_line_rate(before.line_rate());
        }
        if self.field_doubling() == Switch::Off && !self.reverted.field_doubling {
            self.put_field_doubling(before.field_doubling());
        }
        if self.board == Board::DUAL && !self.reverted.board {
            self.board = before.board;
        }
        self.reverted = Reverted::NOTHING;
    }
}
