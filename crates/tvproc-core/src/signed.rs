//! The type of a field that holds a number in two's complement.

use core::fmt;

use crate::map::value::Value;
use crate::{Level, Scale};

/// A number of `BITS` bits in two's complement, for a control whose centre is 0.
///
/// In a [`register_map!`](crate::register_map), write `height: 6 as Signed<6>`.
///
/// ```
/// use tvproc_core::{Level, Signed};
///
/// assert_eq!(Signed::<6>::saturating(-40).get(), -32);
/// assert_eq!(Signed::<6>::new(32), None);
/// assert_eq!(Signed::<6>::from(Level::CENTER).get(), 0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Signed<const BITS: u32>(i16);

impl<const BITS: u32> Signed<BITS> {
    const LOWEST: i16 = Self::SCALE.number(0) as i16;
    const HIGHEST: i16 = Self::SCALE.number(Self::MAX) as i16;

    /// `number`, if the bits can hold it.
    pub const fn new(number: i16) -> Option<Self> {
        if number < Self::LOWEST || number > Self::HIGHEST {
            return None;
        }
        Some(Self(number))
    }

    /// `number`, or the nearer end of the range.
    pub const fn saturating(number: i16) -> Self {
        match Self::new(number) {
            Some(signed) => signed,
            None if number < 0 => Self(Self::LOWEST),
            None => Self(Self::HIGHEST),
        }
    }

    /// The number.
    pub const fn get(self) -> i16 {
        self.0
    }
}

impl<const BITS: u32> Value for Signed<BITS> {
    const MAX: u16 = Self::SCALE.max();
    const NAMES: &'static [(&'static str, u16)] = &[];
    const SCALE: Scale = {
        assert!(matches!(BITS, 1..=16), "a signed field has 1 to 16 bits");
        Scale::signed(BITS)
    };

    fn from_code(code: u16) -> Self {
        Self(Self::SCALE.number(code.min(Self::MAX)) as i16)
    }

    fn code(self) -> u16 {
        self.0.abs_diff(Self::LOWEST)
    }
}

impl<const BITS: u32> From<Level> for Signed<BITS> {
    fn from(level: Level) -> Self {
        Self::from_code(level.to_code(Self::MAX))
    }
}

impl<const BITS: u32> fmt::Display for Signed<BITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
