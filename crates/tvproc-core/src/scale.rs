//! How a field's codes are written as numbers, and how a value is read from text.

use crate::Level;

/// The numbers that a field's codes stand for.
///
/// Codes always run from 0 to [`max`](Self::max). In an unsigned field the number is the code. In a
/// signed field code 0 is the lowest number, so a higher code is always a higher number.
///
/// ```
/// use tvproc_core::Scale;
///
/// let height = Scale::signed(8);
/// assert_eq!((height.number(0), height.number(height.max())), (-128, 127));
/// assert_eq!(height.code(-1), Some(127));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scale {
    max: u16,
    /// The code of the number 0.
    zero: u16,
}

/// Why a text is not a value of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BadValue {
    /// The number has a sign, and the field is unsigned. It was probably meant as a step.
    #[error("a number with a sign is a step, not a value")]
    Signed,
    /// The number or the percentage is outside the field's range.
    #[error("it is out of range")]
    OutOfRange,
    /// The text is neither a number nor the name of a value.
    #[error("it is neither a number nor the name of a value")]
    Unreadable,
}

impl Scale {
    /// The numbers from 0 to `max`.
    pub const fn unsigned(max: u16) -> Self {
        Self { max, zero: 0 }
    }

    /// The numbers that `width` bits hold in two's complement. The width is clamped to 1 to 16.
    pub const fn signed(width: u32) -> Self {
        let zero: u16 = match width {
            0 => 1,
            1..=16 => 1 << (width - 1),
            _ => 1 << 15,
        };
        let max = zero - 1 + zero;
        Self { max, zero }
    }

    /// The highest code.
    pub const fn max(self) -> u16 {
        self.max
    }

    /// Whether there are negative numbers.
    pub const fn is_signed(self) -> bool {
        self.zero != 0
    }

    /// The number that `code` stands for.
    pub const fn number(self, code: u16) -> i32 {
        code as i32 - self.zero as i32
    }

    /// The code of `number`, if it is in range.
    pub fn code(self, number: i32) -> Option<u16> {
        let code = u16::try_from(number.checked_add(self.zero.into())?).ok()?;
        (code <= self.max).then_some(code)
    }

    /// Turns a field's bits into its code, or the code back into bits.
    pub const fn convert(self, bits_or_code: u16) -> u16 {
        bits_or_code ^ self.zero
    }

    /// Reads a value as people type it, and returns its code. The console, the bridge's rules and
    /// the bench tool all use this one parser.
    ///
    /// | Text | Meaning |
    /// |---|---|
    /// | `free_running`, `Free-Running` | The value that has this name in `names` |
    /// | `true`, `false` | The same as `on` and `off`. A field of one bit takes all four |
    /// | `64`, `0x40`, `0b1000000` | That number |
    /// | `-4`, `+4` | That number, in a signed field only |
    /// | `70%` | That part of the range, in a field without names only |
    ///
    /// A number in range is taken even where it has no name.
    ///
    /// # Errors
    ///
    /// What is wrong with the text.
    pub fn parse(self, text: &str, names: &[(impl AsRef<str>, u16)]) -> Result<u16, BadValue> {
        if let Some(code) = self.named(text, names) {
            return Ok(code);
        }
        match text.strip_suffix('%') {
            Some(percent) if names.is_empty() => self.percentage(percent.trim_end()),
            _ => self.plain_number(text),
        }
    }

    fn named(self, text: &str, names: &[(impl AsRef<str>, u16)]) -> Option<u16> {
        if names.is_empty() && self == Self::unsigned(1) {
            return code_among(text, &[("off", 0), ("on", 1)]);
        }
        code_among(text, names)
    }

    fn percentage(self, text: &str) -> Result<u16, BadValue> {
        if text.starts_with(['+', '-']) {
            return Err(BadValue::Signed);
        }
        match u8::try_from(digits(text, 10)?) {
            Ok(percent @ ..=100) => Ok(Level::percent(percent).to_code(self.max)),
            _ => Err(BadValue::OutOfRange),
        }
    }

    fn plain_number(self, text: &str) -> Result<u16, BadValue> {
        let unsigned = text.strip_prefix(['+', '-']);
        let size = magnitude(unsigned.unwrap_or(text))?;
        if unsigned.is_some() && !self.is_signed() {
            return Err(BadValue::Signed);
        }
        let number = if text.starts_with('-') { -size } else { size };
        self.code(number).ok_or(BadValue::OutOfRange)
    }
}

/// Reads a code of `0..=max` as people type it: `64`, `0x40`, or `70%` for [`Level::percent`].
///
/// A sign is refused, as `+1` was meant as a step. [`Scale::parse`] also takes names, and says what
/// is wrong.
pub fn parse_code(text: &str, max: u16) -> Option<u16> {
    let scale = Scale::unsigned(max);
    match text.strip_suffix('%') {
        Some(percent) => scale.percentage(percent.trim_end()).ok(),
        None => scale.plain_number(text).ok(),
    }
}

/// Whether `typed` is `name`, in any letter case and with `-` in the place of any `_`.
pub(crate) fn is_spelling(typed: &str, name: &str) -> bool {
    let plain = |letter: u8| match letter {
        b'-' => b'_',
        other => other.to_ascii_lowercase(),
    };
    typed.bytes().map(plain).eq(name.bytes().map(plain))
}

fn code_among(text: &str, names: &[(impl AsRef<str>, u16)]) -> Option<u16> {
    let find = |text: &str| {
        let found = names.iter().find(|it| is_spelling(text, it.0.as_ref()));
        found.map(|it| it.1)
    };
    find(text).or_else(|| match text {
        _ if is_spelling(text, "true") => find("on"),
        _ if is_spelling(text, "false") => find("off"),
        _ => None,
    })
}

/// A number without a sign: decimal, or after `0x` or `0b`.
fn magnitude(text: &str) -> Result<i32, BadValue> {
    match text.split_at_checked(2) {
        Some(("0x" | "0X", rest)) => digits(rest, 16),
        Some(("0b" | "0B", rest)) => digits(rest, 2),
        _ => digits(text, 10),
    }
}

fn digits(text: &str, radix: u32) -> Result<i32, BadValue> {
    if text.is_empty() || !text.chars().all(|digit| digit.is_digit(radix)) {
        return Err(BadValue::Unreadable);
    }
    i32::from_str_radix(text, radix).or(Err(BadValue::OutOfRange))
}
