//! The two scales of a control: a level, which is alike on every chip, and the chip's own code.

use crate::Refused;
use crate::map::value::Value;

/// A position on any control, from [`MIN`](Self::MIN) to [`MAX`](Self::MAX).
///
/// A higher level never gives a lower code. The scale is fine enough to reach every [`Code`] of
/// every control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Level(u16);

impl Level {
    /// The lowest code.
    pub const MIN: Self = Self(0);
    /// The middle code: 64 on a 7-bit control.
    pub const CENTER: Self = Self(0x8000);
    /// The highest code.
    pub const MAX: Self = Self(u16::MAX);

    /// The level at `raw` / 65535 of the range, as from an ADC.
    pub const fn from_raw(raw: u16) -> Self {
        Self(raw)
    }

    /// The position out of 65535.
    pub const fn to_raw(self) -> u16 {
        self.0
    }

    /// The level at `percent` of the range. It saturates at 100.
    #[inline]
    pub const fn percent(percent: u8) -> Self {
        let percent = if percent > 100 { 100 } else { percent };
        // × 655.35, rounded, without a division: small cores have none.
        Self(((percent as u32 * 167_770 + 128) >> 8) as u16)
    }

    /// The nearest whole percentage.
    pub const fn to_percent(self) -> u8 {
        ((self.0 as u32 * 100 + 0x8000) >> 16) as u8
    }

    #[inline]
    pub(crate) const fn to_code(self, max: u16) -> u16 {
        ((self.0 as u32 * (max as u32 + 1)) >> 16) as u16
    }

    /// Rounds up, which makes `to_code` its exact inverse.
    pub(crate) const fn from_code(code: u16, max: u16) -> Self {
        match max {
            0 => Self::MIN,
            _ => Self((code as u32 * u16::MAX as u32).div_ceil(max as u32) as u16),
        }
    }
}

/// A value on a control's own scale, `0..=MAX`. A code above `MAX` cannot be built.
///
/// ```
/// use tvproc_core::{Code, Level};
///
/// assert_eq!(Code::<127>::from(Level::CENTER), Code::of::<64>());
/// assert!(Code::<127>::new(128).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Code<const MAX: u16>(u16);

impl<const MAX: u16> Code<MAX> {
    /// Checks a code at run time.
    ///
    /// # Errors
    ///
    /// [`Refused::OutOfRange`] above `MAX`.
    pub const fn new(code: u16) -> Result<Self, Refused> {
        if code > MAX {
            return Err(Refused::OutOfRange { code, max: MAX });
        }
        Ok(Self(code))
    }

    /// Checks a code at compile time.
    ///
    /// ```compile_fail,E0080
    /// let too_wide = tvproc_core::Code::<127>::of::<128>();
    /// ```
    pub const fn of<const CODE: u16>() -> Self {
        const { assert!(CODE <= MAX, "the code is too wide for this control") };
        Self(CODE)
    }

    /// `code`, or `MAX` if that is lower.
    pub const fn saturating(code: u16) -> Self {
        match Self::new(code) {
            Ok(code) => code,
            Err(_) => Self(MAX),
        }
    }

    /// The number.
    pub const fn get(self) -> u16 {
        self.0
    }
}

impl<const MAX: u16> Value for Code<MAX> {
    const MAX: u16 = MAX;
    const NAMES: &'static [(&'static str, u16)] = &[];

    fn from_code(code: u16) -> Self {
        Self::saturating(code)
    }

    fn code(self) -> u16 {
        self.get()
    }
}

impl<const MAX: u16> From<Level> for Code<MAX> {
    fn from(level: Level) -> Self {
        Self(level.to_code(MAX))
    }
}

impl<const MAX: u16> From<Code<MAX>> for Level {
    fn from(code: Code<MAX>) -> Self {
        Self::from_code(code.0, MAX)
    }
}

impl<const MAX: u16> TryFrom<u16> for Code<MAX> {
    type Error = Refused;

    fn try_from(code: u16) -> Result<Self, Refused> {
        Self::new(code)
    }
}

impl<const MAX: u16> From<Code<MAX>> for u16 {
    fn from(code: Code<MAX>) -> Self {
        code.0
    }
}

impl<const MAX: u16> core::fmt::Display for Code<MAX> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.0.fmt(f)
    }
}
