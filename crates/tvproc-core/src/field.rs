//! A chip's fields by name, for consoles and tools.

use core::fmt;

use crate::table::FieldInfo;
use crate::{AcceptHazard, Hazard, RawField, Refused, SubAddress};

/// One named setting of a chip, such as `contrast`, for code that chooses it at run time.
///
/// Get one from [`Chip::field`](crate::Chip::field) or [`Chip::FIELDS`](crate::Chip::FIELDS). Its
/// value is a *code*: a number from 0 to [`max`](Self::max).
#[derive(Clone, Copy)]
pub struct Field<C>(FieldSpec<C>);

/// The contents of a [`Field`].
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub struct FieldSpec<C> {
    pub summary: &'static str,
    pub raw: RawField<C>,
    pub has_bits: bool,
    pub values: &'static [(&'static str, u16)],
    pub get: fn(&C) -> u16,
    pub set: fn(&mut C, u16) -> Result<(), Refused>,
}

impl<C> Field<C> {
    #[doc(hidden)]
    pub const fn __new(spec: FieldSpec<C>) -> Self {
        Self(spec)
    }

    /// The name, which is also that of its getter.
    pub const fn name(&self) -> &'static str {
        self.raw().name()
    }

    /// What the field does, in a sentence.
    pub fn summary(&self) -> &'static str {
        self.info().summary()
    }

    /// Each bit's sub-address and number, most significant first.
    ///
    /// There are none for a control derived from other fields, or on a chip without a bus.
    pub fn bits(&self) -> impl Iterator<Item = (SubAddress, u8)> + use<C> {
        let spans = if self.0.has_bits {
            self.raw().spans()
        } else {
            &[]
        };
        spans.iter().flat_map(|span| {
            let bits = (span.offset..span.offset + span.width).rev();
            bits.map(|bit| (span.sub_address, bit))
        })
    }

    /// The field as bits alone.
    pub const fn raw(&self) -> &RawField<C> {
        &self.0.raw
    }

    /// The same field without the type of its settings, for code that serves any chip.
    pub const fn info(&self) -> FieldInfo {
        FieldInfo {
            bits: self.raw().bits(),
            summary: self.0.summary,
            values: self.0.values,
        }
    }

    /// The highest code. The lowest is 0.
    pub const fn max(&self) -> u16 {
        self.raw().max()
    }

    /// Each value's name and code. Empty for a field that is a number.
    pub const fn values(&self) -> &'static [(&'static str, u16)] {
        self.0.values
    }

    /// The name of `code`, if it has one.
    pub fn value_name(&self, code: u16) -> Option<&'static str> {
        self.info().value_name(code)
    }

    /// The code of the value called `name`, in any letter case.
    pub fn value_code(&self, name: &str) -> Option<u16> {
        let mut values = self.values().iter();
        let value = values.find(|value| value.0.eq_ignore_ascii_case(name));
        value.map(|value| value.1)
    }

    /// The code that `text` stands for, as [`Scale::parse`](crate::Scale::parse) reads it.
    pub fn parse(&self, text: &str) -> Option<u16> {
        self.info().parse(text).ok()
    }

    /// The kind of hazard, if one of the field's values is hazardous.
    pub fn hazard(&self) -> Option<Hazard> {
        self.raw().hazard()
    }

    /// Whether `code` is the field's hazardous value.
    pub fn is_hazardous(&self, code: u16) -> bool {
        self.raw().is_hazardous(code)
    }

    /// The field's code. After a write of a whole register, it may be one that has no name.
    ///
    /// In a signed field, its [`Scale`](crate::Scale) gives the number that the code stands for.
    pub fn get(&self, settings: &C) -> u16 {
        (self.0.get)(settings)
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
        f.debug_tuple("Field").field(&self.name()).finish()
    }
}

#[cfg(feature = "defmt")]
impl<C> defmt::Format for Field<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Field({=str})", self.name());
    }
}
