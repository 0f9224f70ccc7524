//! Fields and their values by name.

use std::fmt::{self, Display};

use anyhow::{Context, Result, bail, ensure};
use tvproc_core::{AcceptHazard, BadValue, Field};

use crate::chips::Supported;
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
    pub(crate) fn is_absent<C: Supported>(self, field: &Field<C>) -> bool {
        self.missing >= field.max()
    }

    /// The value's name, its number, its bits as in `0b1?0`, or `missing`.
    pub(crate) fn shown<C: Supported>(self, field: &Field<C>) -> impl Display {
        fmt::from_fn(move |f| match field.value_name(self.code) {
            Some(name) if self.missing == 0 => f.write_str(name),
            None if self.missing == 0 => self.code.fmt(f),
            _ if self.is_absent(field) => f.write_str("missing"),
            _ => {
                f.write_str("0b")?;
                let mut bits = (0..field.bits().count()).rev();
                bits.try_for_each(|bit| match self.missing >> bit & 1 {
                    0 => (self.code >> bit & 1).fmt(f),
                    _ => f.write_str("?"),
                })
            }
        })
    }

    /// Reads what [`shown`](Self::shown) wrote.
    pub(super) fn parse<C: Supported>(field: &Field<C>, text: &str) -> Result<Self> {
        let Some(bits) = text.strip_prefix("0b").filter(|bits| bits.contains('?')) else {
            return code(field, text).map(Self::known);
        };
        let width = field.bits().count();
        ensure!(
            bits.len() == width && bits.chars().all(|bit| "01?".contains(bit)),
            "{} is not a pattern of the {width} bits of {}",
            quoted(text.as_bytes()),
            field.name()
        );
        let ones = |of| (bits.chars()).fold(0, |word, bit| word << 1 | u16::from(bit == of));
        Ok(Self {
            code: ones('1'),
            missing: ones('?'),
        })
    }
}

/// Whether `field` is a control that is made of other fields.
pub(crate) fn is_derived<C: Supported>(field: &Field<C>) -> bool {
    field.bits().next().is_none() && C::control().protocol.is_some()
}

/// The fields that are not derived. No two share a bit.
pub(crate) fn stored<C: Supported>() -> impl Iterator<Item = &'static Field<C>> {
    C::FIELDS.iter().filter(|field| !is_derived(field))
}

/// The stored fields that `field` is made of: itself, or those that move as it is swept.
pub(crate) fn parts<C: Supported>(field: &'static Field<C>) -> Vec<&'static Field<C>> {
    if !is_derived(field) {
        return vec![field];
    }
    let moves = |part: &&Field<C>| {
        (0..=field.max()).any(|code| {
            let mut trial = C::DEFAULT;
            field.set(&mut trial, code).is_ok() && part.get(&trial) != part.default_code()
        })
    };
    stored().filter(moves).collect()
}

/// Writes `code` into the bits of a stored field, with none of the rules between fields.
pub(super) fn place<C: Supported>(field: &Field<C>, settings: &mut C, code: u16) {
    let width = field.bits().count();
    if width == 0 {
        // A chip without registers has no such rules either.
        let placed = field.force(settings, code, AcceptHazard);
        return placed.expect("codes without bits are checked as they are read");
    }
    for ((sub_address, bit), shift) in field.bits().zip((0..width).rev()) {
        let index = C::sub_addresses().partition_point(|&at| at < sub_address);
        let byte = &mut settings.bytes_mut(AcceptHazard)[index];
        *byte = *byte & !(1 << bit) | u8::from(code >> shift & 1 != 0) << bit;
    }
}

/// The field called `name`, or an error with the nearest name.
pub(super) fn find<C: Supported>(name: &str) -> Result<&'static Field<C>> {
    C::field(name).with_context(|| {
        format!(
            "the {} has no field {}; the nearest is `{}`",
            C::NAME,
            quoted(name.as_bytes()),
            nearest(name, C::FIELDS.iter().map(Field::name))
        )
    })
}

/// What `field` takes: `0..=127`, or `off, on`.
pub(crate) fn range<C: Supported>(field: &Field<C>) -> String {
    match field.values() {
        [] => format!("0..={}", field.max()),
        values => list(values.iter().map(|value| value.0)),
    }
}

/// The code that `text` stands for. It fits the field, but may have no name.
pub(super) fn code<C: Supported>(field: &Field<C>, text: &str) -> Result<u16> {
    let (name, max, shown) = (field.name(), field.max(), quoted(text.as_bytes()));
    let is_number = field.values().is_empty();
    match field.info().parse(text) {
        Ok(code) => Ok(code),
        Err(_) if is_number && text.ends_with('%') => {
            bail!("{name} takes a whole 0% to 100%, not {shown}")
        }
        Err(signed @ BadValue::Signed) => {
            bail!("{name} takes {}, not {shown}: {signed}", range(field))
        }
        Err(BadValue::OutOfRange) if is_number => {
            bail!("{shown} is out of range for {name}, which takes 0..={max}")
        }
        Err(BadValue::OutOfRange) => bail!(
            "{shown} is out of range for {name}, which takes 0..={max}: {}",
            range(field)
        ),
        Err(_) if is_number => bail!("{name} takes a whole number in 0..={max}, not {shown}"),
        Err(_) => bail!(
            "{name} has no value {shown}; the nearest is `{}`, of {}",
            nearest(text, field.values().iter().map(|value| value.0)),
            range(field)
        ),
    }
}
