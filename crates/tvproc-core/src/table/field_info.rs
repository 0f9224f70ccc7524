//! Any chip's fields by name, with all that a console or a tool shows of them.

use core::fmt;

use super::FieldBits;
use crate::scale::is_spelling;
use crate::{BadValue, Chip};

/// A field of any chip: its bits, its summary and the names of its values.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct FieldInfo {
    pub(crate) bits: &'static FieldBits,
    pub(crate) summary: &'static str,
    pub(crate) values: &'static [(&'static str, u16)],
}

impl FieldInfo {
    /// The field's name.
    pub const fn name(&self) -> &'static str {
        self.bits.name()
    }

    /// What the field does, in a sentence. It may be empty on a described chip.
    pub fn summary(&self) -> &'static str {
        self.summary.trim_ascii_start()
    }

    /// Where the field is, its range and its hazard.
    pub const fn bits(&self) -> &'static FieldBits {
        self.bits
    }

    /// Each value's name and code. Empty for a field that is a number.
    pub const fn values(&self) -> &'static [(&'static str, u16)] {
        self.values
    }

    /// The name of `code`, if it has one.
    pub fn value_name(&self, code: u16) -> Option<&'static str> {
        let mut values = self.values.iter();
        values.find(|value| value.1 == code).map(|value| value.0)
    }

    /// The field's code in a chip's register `bytes`. It may be one that has no name.
    pub fn get(&self, bytes: &[u8]) -> u16 {
        if self.bits.is_derived() {
            self.bits.get(bytes)
        } else {
            self.bits.stored(bytes)
        }
    }

    /// The code that `text` stands for, as [`Scale::parse`](crate::Scale::parse) reads it.
    ///
    /// # Errors
    ///
    /// What is wrong with the text.
    pub fn parse(&self, text: &str) -> Result<u16, BadValue> {
        self.bits.scale().parse(text, self.values)
    }

    /// `code` as people read it: its name, or else its number.
    pub fn show(&self, code: u16) -> impl fmt::Display + use<> {
        match self.value_name(code) {
            Some(name) => Shown::Name(name),
            None => Shown::Number(self.bits.scale().number(code)),
        }
    }
}

enum Shown {
    Name(&'static str),
    Number(i32),
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}

/// All the fields of one chip, in the order in which menus list them.
#[derive(Clone, Copy, Debug)]
pub struct Fields(Source);

#[derive(Clone, Copy, Debug)]
enum Source {
    /// Looks a field up in [`Chip::FIELDS`], whose type differs from chip to chip.
    Typed(fn(usize) -> Option<FieldInfo>),
    /// The bits and the summary of each field.
    Described(&'static [(FieldBits, &'static str)]),
}

impl Fields {
    /// The fields of the settings `C`. The chip need not have a bus.
    pub const fn of<C: Chip>() -> Self {
        Self(Source::Typed(|index| Some(C::FIELDS.get(index)?.info())))
    }

    pub(super) const fn described(fields: &'static [(FieldBits, &'static str)]) -> Self {
        Self(Source::Described(fields))
    }

    /// The field at `index`, from 0.
    pub fn get(self, index: usize) -> Option<FieldInfo> {
        match self.0 {
            Source::Typed(get) => get(index),
            Source::Described(fields) => fields.get(index).map(|(bits, summary)| FieldInfo {
                bits,
                summary,
                values: &[],
            }),
        }
    }

    /// Each field in turn.
    pub fn iter(self) -> impl Iterator<Item = FieldInfo> + Clone {
        (0..).map_while(move |index| self.get(index))
    }

    /// The field called `name`, in any letter case and with `-` in the place of any `_`.
    pub fn find(self, name: &str) -> Option<FieldInfo> {
        self.iter().find(|field| is_spelling(name, field.name()))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Fields {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Fields({=usize})", self.iter().count());
    }
}
