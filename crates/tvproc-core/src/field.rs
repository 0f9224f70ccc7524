//! A chip's fields by name, for consoles and tools.

use core::fmt;

use crate::map::__private::FieldSpec;
use crate::{AcceptHazard, Chip, Refused, SubAddress};

/// How a hazardous value is meant to be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Hazard {
    /// For a moment, like service mode. Stored settings never bring it back.
    Momentary,
    /// For good, on a chassis built for it, like a doubled line rate. There the other value is
    /// the dangerous one, so a change either way must be deliberate.
    Lasting,
}

/// One row of [`Chip::FIELDS`].
#[derive(Clone, Copy)]
pub struct Field<C>(FieldSpec<C>);

impl<C: Chip> Field<C> {
    #[doc(hidden)]
    pub const fn __new(spec: FieldSpec<C>) -> Self {
        Self(spec)
    }

    /// The name, which is also that of its getter.
    pub const fn name(&self) -> &'static str {
        self.0.name
    }

    /// What the field does, in a sentence.
    pub fn summary(&self) -> &'static str {
        self.0.summary.trim_ascii_start()
    }

    /// Each bit's sub-address and number, most significant first.
    ///
    /// There are none for a control derived from other fields, or on a chip without a bus.
    pub fn bits(&self) -> impl Iterator<Item = (SubAddress, u8)> + use<C> {
        self.0.parts.iter().flat_map(|part| {
            let bits = (part.offset..part.offset + part.width).rev();
            bits.map(|bit| (part.sub_address, bit))
        })
    }

    /// The highest code. The lowest is 0.
    pub const fn max(&self) -> u16 {
        self.0.max
    }

    /// The code in [`Chip::DEFAULT`].
    pub fn default_code(&self) -> u16 {
        self.get(&C::DEFAULT)
    }

    /// Each value's name and code. Empty for a field that is a number.
    pub const fn values(&self) -> &'static [(&'static str, u16)] {
        self.0.values
    }

    /// The name of `code`, if it has one.
    pub fn value_name(&self, code: u16) -> Option<&'static str> {
        let mut values = self.values().iter();
        values.find(|value| value.1 == code).map(|value| value.0)
    }

    /// The code of the value called `name`, in any letter case.
    pub fn value_code(&self, name: &str) -> Option<u16> {
        let mut values = self.values().iter();
        let value = values.find(|value| value.0.eq_ignore_ascii_case(name));
        value.map(|value| value.1)
    }

    /// The kind of hazard, if one of the field's values is hazardous.
    pub fn hazard(&self) -> Option<Hazard> {
        self.0.hazard.map(|(kind, _)| kind)
    }

    /// Whether `code` is the field's hazardous value.
    pub fn is_hazardous(&self, code: u16) -> bool {
        self.0.hazard.is_some_and(|(_, value)| value == code)
    }

    /// The field's bits as a number. After raw access it may be one that has no name.
    pub fn get(&self, settings: &C) -> u16 {
        (self.0.get)(settings)
    }

    /// Calls the field's typed setter, so that whatever goes with the field follows.
    ///
    /// # Errors
    ///
    /// [`Refused::Hazard`], and those of [`force`](Self::force).
    pub fn set(&self, settings: &mut C, code: u16) -> Result<(), Refused> {
        let mut next = *settings;
        self.force(&mut next, code, AcceptHazard)?;
        if self.is_hazardous(code) || next.new_hazard(settings).is_some() {
            return Err(Refused::Hazard(self.name()));
        }
        *settings = next;
        Ok(())
    }

    /// Like [`set`](Self::set), but takes the hazardous value too.
    ///
    /// # Errors
    ///
    /// [`Refused::OutOfRange`], [`Refused::UnnamedCode`], or what the typed setter refuses.
    pub fn force(&self, settings: &mut C, code: u16, _: AcceptHazard) -> Result<(), Refused> {
        let max = self.max();
        if code > max {
            return Err(Refused::OutOfRange { code, max });
        }
        if !self.values().is_empty() && self.value_name(code).is_none() {
            return Err(Refused::UnnamedCode(code));
        }
        (self.0.set)(settings, code)
    }
}

impl<C> fmt::Debug for Field<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Field").field(&self.0.name).finish()
    }
}

#[cfg(feature = "defmt")]
impl<C> defmt::Format for Field<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field({=str})", self.0.name);
    }
}
