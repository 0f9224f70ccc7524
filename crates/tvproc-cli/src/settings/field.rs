//! A field's value, as people read it and as they type it.

use std::fmt::{self, Display};

use anyhow::{Result, bail, ensure};
use tvproc_core::BadValue;
use tvproc_core::table::FieldInfo;

use crate::wording::{list, nearest, quoted};

/// A field's code, of which a capture may have shown only some bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Value {
    pub(crate) code: u16,
    /// The bits that are not known. They are 0 in `code`.
    pub(crate) missing: u16,
}

impl Value {
    pub(crate) fn known(code: u16) -> Self {
        Self { code, missing: 0 }
    }

    /// Whether no bit of `field` is known.
    pub(crate) fn is_absent(self, field: FieldInfo) -> bool {
        self.missing >= field.bits().max()
    }

    /// The value's name, its number, its bits as in `0b1?0`, or `missing`.
    pub(crate) fn shown(self, field: FieldInfo) -> impl Display {
        fmt::from_fn(move |f| match self.missing {
            0 if is_register(field) => write!(f, "{:#04x}", self.code),
            0 => field.show(self.code).fmt(f),
            _ if self.is_absent(field) => f.write_str("missing"),
            _ => {
                f.write_str("0b")?;
                let bits = field.bits().scale().convert(self.code);
                let mut places = (0..width(field)).rev();
                places.try_for_each(|place| match self.missing >> place & 1 {
                    0 => (bits >> place & 1).fmt(f),
                    _ => f.write_str("?"),
                })
            }
        })
    }

    /// Reads a pattern of the bits of `field`, as [`shown`](Self::shown) writes it after `0b`.
    pub(super) fn from_pattern(field: FieldInfo, bits: &str) -> Result<Self> {
        let width = width(field);
        ensure!(
            bits.len() == width && bits.chars().all(|bit| "01?".contains(bit)),
            "{} is not a pattern of the {width} bits of {}",
            quoted(format!("0b{bits}").as_bytes()),
            field.name()
        );
        let ones = |of| (bits.chars()).fold(0, |word, bit| word << 1 | u16::from(bit == of));
        let missing = ones('?');
        let code = field.bits().scale().convert(ones('1')) & !missing;
        Ok(Self { code, missing })
    }
}

fn width(field: FieldInfo) -> usize {
    let spans = field.bits().spans().iter();
    spans.map(|span| usize::from(span.width)).sum()
}

/// Whether `field` is a whole register of a described chip, such as `r0a`.
pub(crate) fn is_register(field: FieldInfo) -> bool {
    let digits = field.name().strip_prefix('r').filter(|it| it.len() == 2);
    let number = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
    matches!(field.bits().spans(), [span] if number == Some(span.sub_address.0))
}

/// Writes `bits` into the place of `field`, with none of the rules between fields.
///
/// They may exceed the field's highest code, as a mask of missing bits does.
pub(super) fn place(field: FieldInfo, bytes: &mut [u8], mut bits: u16) {
    for span in field.bits().spans().iter().rev() {
        let byte = &mut bytes[usize::from(span.index)];
        *byte = span.with_code(*byte, bits);
        bits >>= span.width;
    }
}

/// The numbers that `field` takes: `0..=127`, or `-32..=31`.
fn numbers(field: FieldInfo) -> String {
    let scale = field.bits().scale();
    format!("{}..={}", scale.number(0), scale.number(scale.max()))
}

/// What `field` takes: `0..=127`, or `off, on`.
pub(crate) fn range(field: FieldInfo) -> String {
    match field.values() {
        [] => numbers(field),
        values => list(values.iter().map(|value| value.0)),
    }
}

/// The code that `text` stands for. It fits the field, but may have no name.
pub(super) fn code(field: FieldInfo, text: &str) -> Result<u16> {
    let (name, numbers, shown) = (field.name(), numbers(field), quoted(text.as_bytes()));
    let is_number = field.values().is_empty();
    match field.parse(text) {
        Ok(code) => Ok(code),
        Err(_) if is_number && text.ends_with('%') => {
            bail!("{name} takes a whole 0% to 100%, not {shown}")
        }
        Err(signed @ BadValue::Signed) => {
            bail!("{name} takes {}, not {shown}: {signed}", range(field))
        }
        Err(BadValue::OutOfRange) if is_number => {
            bail!("{shown} is out of range for {name}, which takes {numbers}")
        }
        Err(BadValue::OutOfRange) => bail!(
            "{shown} is out of range for {name}, which takes {numbers}: {}",
            range(field)
        ),
        Err(_) if is_number => bail!("{name} takes a whole number in {numbers}, not {shown}"),
        Err(_) => bail!(
            "{name} has no value {shown}; the nearest is `{}`, of {}",
            nearest(text, field.values().iter().map(|value| value.0)),
            range(field)
        ),
    }
}
