//! What the panel asks of a field that a set has described.

use anyhow::{Result, bail};
use tvproc_core::{BadValue, Hazard};

use crate::client::FieldInfo;
use crate::wording::{list, quoted};

impl FieldInfo {
    /// The name of `code`, its number, or `?` if it is not known.
    pub(super) fn shown(&self, code: Option<u16>) -> String {
        let named = self.values.iter().find(|value| Some(value.1) == code);
        match (named, code) {
            (Some((name, _)), _) => name.clone(),
            (None, Some(code)) => self.scale.number(code).to_string(),
            (None, None) => "?".into(),
        }
    }

    /// What the field takes: `0 to 127`, or `off, on`.
    pub(super) fn takes(&self) -> String {
        match self.values.as_slice() {
            [] => format!(
                "{} to {}",
                self.scale.number(0),
                self.scale.number(self.scale.max())
            ),
            values => list(values.iter().map(|value| &value.0)),
        }
    }

    /// The code that `text` names or spells.
    pub(super) fn parse(&self, text: &str) -> Result<u16> {
        let code = self.scale.parse(text, &self.values);
        let cause = match code {
            Ok(code) if self.place(code).is_some() => return Ok(code),
            Err(signed @ BadValue::Signed) => format!(": {signed}"),
            _ => String::new(),
        };
        let text = quoted(text.as_bytes());
        bail!("{} takes {}, not {text}{cause}", self.name, self.takes())
    }

    /// Where `code` stands among the values, if it is one of them.
    pub(super) fn place(&self, code: u16) -> Option<usize> {
        match self.values.as_slice() {
            [] => Some(usize::from(code.min(self.scale.max()))),
            values => values.iter().position(|value| value.1 == code),
        }
    }

    pub(super) fn last_place(&self) -> usize {
        (self.values.len().checked_sub(1)).unwrap_or(self.scale.max().into())
    }

    /// The value `by` places from `code`, or the one at that end.
    pub(super) fn stepped(&self, code: u16, by: isize) -> u16 {
        let moved = |place: usize| place.saturating_add_signed(by).min(self.last_place());
        let place = self.place(code).map_or(0, moved);
        self.values.get(place).map_or(place as u16, |value| value.1)
    }

    /// The size of a big step: a sixteenth of the range.
    pub(super) fn leap(&self) -> isize {
        match self.values.as_slice() {
            [] => (self.scale.max() as isize / 16 + 1).max(2),
            _ => 1,
        }
    }

    /// Whether the two have bits in common, as a derived control and its parts do.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        (self.mask.iter().zip(&other.mask)).any(|(ours, theirs)| ours & theirs != 0)
    }

    /// The kind of hazard, unless the value is one that only the firmware can choose.
    pub(super) fn guard(&self) -> Option<Hazard> {
        self.hazard.filter(|_| !self.reserved).map(|it| it.0)
    }

    pub(super) fn hazardous_value(&self) -> String {
        self.shown(self.hazard.map(|it| it.1))
    }

    pub(super) fn is_momentary(&self) -> bool {
        self.guard() == Some(Hazard::Momentary)
    }

    pub(super) fn is_hazardous(&self, code: Option<u16>) -> bool {
        self.guard().is_some() && self.hazard.map(|it| it.1) == code
    }

    /// Whether the user must confirm a change to `code`, or to an unknown code.
    ///
    /// A lasting hazard needs that both ways. On a chassis that is built for the hazardous value,
    /// the usual value does the damage.
    pub(super) fn needs_consent(&self, code: Option<u16>) -> bool {
        let harmless = self.is_momentary() && code.is_some() && !self.is_hazardous(code);
        self.guard().is_some() && !harmless
    }

    /// A value that is no hazard, and the default if that will do.
    pub(super) fn safe_code(&self) -> u16 {
        let named = self.values.iter().map(|value| value.1);
        let mut codes = [self.default]
            .into_iter()
            .chain(named)
            .chain(0..=self.scale.max());
        (codes.find(|&code| !self.is_hazardous(Some(code)))).unwrap_or(self.default)
    }
}
