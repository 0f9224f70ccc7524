//! Where a field is among a chip's registers, and how its code is read and written there.

use core::fmt;

use crate::map::sections::{halves_of, level_of};
use crate::{AcceptHazard, Chip, Guard, Hazard, Scale, Span};

/// A field as bits among any chip's register bytes. It has no summary and no names of values, so
/// it costs little flash.
#[derive(Clone, Copy)]
pub struct FieldBits(pub(crate) BitsSpec);

/// The contents of a [`FieldBits`].
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub struct BitsSpec {
    pub name: &'static str,
    pub spans: &'static [Span],
    pub scale: Scale,
    /// How many codes have names.
    pub named: u16,
    pub hazard: Option<(Hazard, u16)>,
    pub guard: Option<Guard>,
    pub coding: Coding,
}

/// How a field's code comes from its bits.
#[allow(missing_docs)]
#[derive(Clone, Copy, Debug)]
pub enum Coding {
    /// The code is the bits of one span, and each code means itself. Most fields are like this.
    Plain(Span),
    /// A cut-off across two sections.
    Cutoff { section: Span, code: Span },
    /// The bits are the code. `acts_as` maps a code that has no name to the one that it means.
    Stored { acts_as: fn(u16) -> u16 },
    /// The chip's own getter and setter compute it from other fields.
    Derived {
        get: fn(&[u8]) -> u16,
        put: fn(&mut [u8], u16),
    },
}

/// Settings that hold `bytes`, for the getter of a derived field.
pub fn settings_from<C: Chip>(bytes: &[u8]) -> C {
    let mut settings = C::DEFAULT;
    copy(bytes, settings.bytes_mut(AcceptHazard));
    settings
}

/// Edits `bytes` as settings, for the setter of a derived field.
pub fn edit_bytes<C: Chip>(bytes: &mut [u8], edit: impl FnOnce(&mut C)) {
    let mut settings = settings_from::<C>(bytes);
    edit(&mut settings);
    copy(settings.bytes(), bytes);
}

/// Copies as many bytes as both have.
pub(super) fn copy(from: &[u8], to: &mut [u8]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

impl FieldBits {
    #[doc(hidden)]
    pub const fn __new(spec: BitsSpec) -> Self {
        let mut field = Self(spec);
        if let (Coding::Stored { .. }, [span]) = (spec.coding, spec.spans) {
            if !field.has_gaps() && field.max() == span.code_in(u8::MAX) {
                field.0.coding = Coding::Plain(*span);
            }
        }
        field
    }

    /// The field's name.
    pub const fn name(&self) -> &'static str {
        self.0.name
    }

    /// The bits that the field covers, most significant first. For a derived field, these are the
    /// bits that it is computed from.
    pub const fn spans(&self) -> &'static [Span] {
        self.0.spans
    }

    /// The registers that the field has bits in. Bit *n* stands for register byte *n*.
    pub const fn registers(&self) -> u64 {
        let mut registers = 0;
        let mut rest = self.0.spans;
        while let [span, others @ ..] = rest {
            registers |= 1_u64.wrapping_shl(span.index as u32);
            rest = others;
        }
        registers
    }

    /// The field's range, and the numbers that its codes stand for.
    pub const fn scale(&self) -> Scale {
        self.0.scale
    }

    /// The highest code. The lowest is 0.
    pub const fn max(&self) -> u16 {
        self.0.scale.max()
    }

    /// Whether the field takes named values, and a code up to [`max`](Self::max) has no name.
    pub const fn has_gaps(&self) -> bool {
        self.0.named != 0 && self.0.named <= self.max()
    }

    /// The kind of hazard, if one of the field's values is hazardous.
    pub const fn hazard(&self) -> Option<Hazard> {
        match self.0.hazard {
            Some((kind, _)) => Some(kind),
            None => None,
        }
    }

    /// Whether `code` is the field's hazardous value.
    pub const fn is_hazardous(&self, code: u16) -> bool {
        matches!(self.0.hazard, Some((_, hazardous)) if hazardous == code)
    }

    /// How a set's MCU protects the tube through this field, if it does.
    pub const fn guard(&self) -> Option<Guard> {
        self.0.guard
    }

    /// Whether the field is computed from other fields, as a cut-off across two sections is.
    pub const fn is_derived(&self) -> bool {
        matches!(
            self.0.coding,
            Coding::Cutoff { .. } | Coding::Derived { .. }
        )
    }

    /// The field's code in `bytes`. Bits that have no name of their own give the code that they
    /// act as.
    #[inline]
    pub fn get(&self, bytes: &[u8]) -> u16 {
        match self.0.coding {
            Coding::Plain(span) => self.0.scale.convert(read(span, bytes)),
            Coding::Cutoff { section, code } => {
                level_of(read(section, bytes), read(code, bytes), self.max())
            }
            Coding::Stored { acts_as } => acts_as(self.stored(bytes)),
            Coding::Derived { get, .. } => get(bytes),
        }
    }

    /// The code that the bits make, whether or not it has a name.
    pub(super) fn stored(&self, bytes: &[u8]) -> u16 {
        let mut bits = 0_u16;
        for &span in self.0.spans {
            bits = bits.wrapping_shl(span.width.into()) | read(span, bytes);
        }
        self.0.scale.convert(bits)
    }

    /// Gives the field `code` in `bytes`, or [`max`](Self::max) if that is lower.
    ///
    /// No bit outside its [`spans`](Self::spans) changes. Neither hazards nor the rules between
    /// fields are checked.
    #[inline]
    pub fn put(&self, bytes: &mut [u8], code: u16, _: AcceptHazard) {
        let new = code.min(self.max());
        match self.0.coding {
            Coding::Plain(span) => write(span, bytes, self.0.scale.convert(new)),
            // The sections overlap, so a level that the chip has already keeps its section.
            Coding::Cutoff { .. } if self.get(bytes) == new => {}
            Coding::Cutoff { section, code } => {
                let (in_section, in_code) = halves_of(new, self.max());
                write(section, bytes, in_section);
                write(code, bytes, in_code);
            }
            Coding::Stored { .. } => self.store(bytes, new),
            Coding::Derived { put, .. } => put(bytes, new),
        }
    }

    fn store(&self, bytes: &mut [u8], code: u16) {
        let mut bits = self.0.scale.convert(code);
        for &span in self.0.spans.iter().rev() {
            write(span, bytes, bits);
            bits = bits.wrapping_shr(span.width.into());
        }
    }
}

#[inline]
fn read(span: Span, bytes: &[u8]) -> u16 {
    span.code_in(bytes.get(usize::from(span.index)).copied().unwrap_or(0))
}

#[inline]
fn write(span: Span, bytes: &mut [u8], code: u16) {
    if let Some(byte) = bytes.get_mut(usize::from(span.index)) {
        *byte = span.with_code(*byte, code);
    }
}

impl fmt::Debug for FieldBits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FieldBits").field(&self.name()).finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for FieldBits {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "FieldBits({=str})", self.name());
    }
}
