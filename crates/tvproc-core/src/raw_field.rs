//! A field as bits, for firmware that has no room for the table of names.

use core::fmt;
use core::marker::PhantomData;

use crate::table::FieldBits;
use crate::{AcceptHazard, Guard, Hazard, Span};

/// A field of the settings `C` as bits alone, for firmware that is short of flash. It leaves out
/// the field's summary, its values' names and its typed setter.
///
/// Get one from [`Field::raw`](crate::Field::raw), or from a [`TypedField`]. The second way keeps
/// the other fields out of your firmware.
#[derive(Clone, Copy)]
pub struct RawField<C>(RawSpec<C>);

/// The contents of a [`RawField`].
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub struct RawSpec<C> {
    pub bits: &'static FieldBits,
    pub is_cutoff: bool,
    pub get: fn(&C) -> u16,
    pub put: fn(&mut C, u16),
}

impl<C> RawField<C> {
    #[doc(hidden)]
    pub const fn __new(spec: RawSpec<C>) -> Self {
        Self(spec)
    }

    /// The same field without the type of its settings, for code that serves any chip.
    pub const fn bits(&self) -> &'static FieldBits {
        self.0.bits
    }

    /// The name, which is also that of its getter.
    pub const fn name(&self) -> &'static str {
        self.bits().name()
    }

    /// The bits that the field covers, most significant first. Those of a derived control are
    /// the bits that it is computed from.
    pub const fn spans(&self) -> &'static [Span] {
        self.bits().spans()
    }

    /// The registers that the field has bits in: bit *n* stands for byte *n* of the settings.
    pub const fn registers(&self) -> u32 {
        self.bits().registers() as u32
    }

    /// The highest code. The lowest is 0.
    pub const fn max(&self) -> u16 {
        self.bits().max()
    }

    /// Whether the field has named values, but some code up to [`max`](Self::max) has no name.
    pub const fn has_gaps(&self) -> bool {
        self.bits().has_gaps()
    }

    /// The kind of hazard, if one of the field's values is hazardous.
    pub const fn hazard(&self) -> Option<Hazard> {
        self.bits().hazard()
    }

    /// Whether `code` is the field's hazardous value.
    pub const fn is_hazardous(&self, code: u16) -> bool {
        self.bits().is_hazardous(code)
    }

    /// How a set's MCU protects the tube through this field, if it does.
    pub const fn guard(&self) -> Option<Guard> {
        self.bits().guard()
    }

    /// Whether the field is computed from other fields, as a cut-off across two sections is.
    pub const fn is_derived(&self) -> bool {
        self.bits().is_derived()
    }

    /// Whether this is a cut-off across two sections. Its [`spans`](Self::spans) are then the
    /// section and the code. The code is in an earlier register than the section.
    ///
    /// The order of the two writes matters. When the section rises, write the code first. When it
    /// falls, write the code last. The gun is then never brighter than both the old and the new
    /// level.
    pub const fn is_cutoff(&self) -> bool {
        self.0.is_cutoff
    }

    /// The code of the value that the typed getter returns. If the bits have no name of their own,
    /// this is the code of the named value that they act as.
    pub fn get(&self, settings: &C) -> u16 {
        (self.0.get)(settings)
    }

    /// Gives the field `code`, or [`max`](Self::max) if that is lower. No bit outside its
    /// [`spans`](Self::spans) changes, and neither hazards nor rules between fields are checked.
    pub fn put(&self, settings: &mut C, code: u16, _: AcceptHazard) {
        (self.0.put)(settings, code.min(self.max()));
    }
}

impl<C> fmt::Debug for RawField<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RawField").field(&self.name()).finish()
    }
}

#[cfg(feature = "defmt")]
impl<C> defmt::Format for RawField<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "RawField({=str})", self.name());
    }
}

/// A field of the settings `C` whose values have the type `T`.
///
/// The settings have one such constant for each field, such as `CONTRAST_FIELD`. With it, the
/// compiler checks both the field's name and its values.
#[derive(Clone, Copy)]
pub struct TypedField<C: 'static, T> {
    raw: &'static RawField<C>,
    value: PhantomData<T>,
}

impl<C, T> TypedField<C, T> {
    #[doc(hidden)]
    pub const fn __new(raw: &'static RawField<C>) -> Self {
        Self {
            raw,
            value: PhantomData,
        }
    }

    /// The name, which is also that of its getter.
    pub const fn name(&self) -> &'static str {
        self.raw.name()
    }

    /// The field's bits.
    pub const fn raw(&self) -> &'static RawField<C> {
        self.raw
    }
}

impl<C, T> fmt::Debug for TypedField<C, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("TypedField").field(&self.name()).finish()
    }
}

#[cfg(feature = "defmt")]
impl<C, T> defmt::Format for TypedField<C, T> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "TypedField({=str})", self.name());
    }
}
