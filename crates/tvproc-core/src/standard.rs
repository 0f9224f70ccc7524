//! Colour standards.

use core::fmt;
use core::ops::{BitAnd, BitOr};

use crate::FieldRate;

/// The subcarrier that a crystal is cut for. An MC44002/7's crystals run at four times it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Subcarrier {
    /// 4.433619 MHz.
    Pal = 1,
    /// 3.579545 MHz.
    Ntsc,
    /// 3.575611 MHz.
    PalM,
    /// 3.582056 MHz.
    PalN,
}

/// A colour standard: a colour system, a subcarrier and a field rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Standard {
    /// PAL at 4.43 MHz and 50 Hz.
    Pal,
    /// NTSC at 3.58 MHz and 60 Hz.
    Ntsc,
    /// NTSC at 4.43 MHz and 60 Hz, as from a PAL video recorder.
    Ntsc443,
    /// PAL at 4.43 MHz and 60 Hz, as from a games console.
    Pal60,
    /// SECAM at 50 Hz.
    Secam,
    /// PAL at 3.576 MHz and 60 Hz.
    PalM,
    /// PAL at 3.582 MHz and 50 Hz.
    PalN,
}

impl Standard {
    /// Every standard, the most common first.
    pub const ALL: &'static [Self] = &[
        Self::Pal,
        Self::Ntsc,
        Self::Ntsc443,
        Self::Pal60,
        Self::Secam,
        Self::PalM,
        Self::PalN,
    ];

    /// The name that consoles and tools use, such as `pal` or `ntsc443`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pal => "pal",
            Self::Ntsc => "ntsc",
            Self::Ntsc443 => "ntsc443",
            Self::Pal60 => "pal60",
            Self::Secam => "secam",
            Self::PalM => "pal-m",
            Self::PalN => "pal-n",
        }
    }

    /// The standard called `name`. Letter case, spaces, `-`, `_` and `.` are ignored, so `NTSC 4.43`
    /// will do.
    pub fn from_name(name: &str) -> Option<Self> {
        fn key(name: &str) -> impl Iterator<Item = u8> {
            let kept = name.bytes().filter(|byte| !b" -_.".contains(byte));
            kept.map(|byte| byte.to_ascii_lowercase())
        }
        let mut all = Self::ALL.iter().copied();
        all.find(|standard| key(standard.name()).eq(key(name)))
    }

    /// The field rate.
    pub const fn field_rate(self) -> FieldRate {
        match self {
            Self::Pal | Self::Secam | Self::PalN => FieldRate::Hz50,
            Self::Ntsc | Self::Ntsc443 | Self::Pal60 | Self::PalM => FieldRate::Hz60,
        }
    }

    /// The subcarrier whose crystal the decoder needs.
    pub const fn subcarrier(self) -> Subcarrier {
        match self {
            Self::Pal | Self::Ntsc443 | Self::Pal60 | Self::Secam => Subcarrier::Pal,
            Self::Ntsc => Subcarrier::Ntsc,
            Self::PalM => Subcarrier::PalM,
            Self::PalN => Subcarrier::PalN,
        }
    }

    /// Whether the colour system is NTSC, at either subcarrier.
    pub const fn is_ntsc(self) -> bool {
        matches!(self, Self::Ntsc | Self::Ntsc443)
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A set of standards.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Standards(u8);

impl Standards {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// Every standard.
    pub const ALL: Self = Self::of(Standard::ALL);

    /// The set of `standards`.
    pub const fn of(standards: &[Standard]) -> Self {
        let (mut set, mut rest) = (Self::NONE, standards);
        while let [first, others @ ..] = rest {
            (set, rest) = (set.with(*first), others);
        }
        set
    }

    /// This set and `standard`.
    #[must_use]
    pub const fn with(self, standard: Standard) -> Self {
        Self(self.0 | 1 << standard as u8)
    }

    /// This set without `standard`.
    #[must_use]
    pub const fn without(self, standard: Standard) -> Self {
        Self(self.0 & !(1 << standard as u8))
    }

    /// Whether `standard` is in the set.
    pub const fn contains(self, standard: Standard) -> bool {
        self.0 & 1 << standard as u8 != 0
    }

    /// Whether the set has no member.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The members, the most common first.
    pub fn iter(self) -> impl Iterator<Item = Standard> + Clone {
        let all = Standard::ALL.iter().copied();
        all.filter(move |&standard| self.contains(standard))
    }
}

/// The standards that are in both sets.
impl BitAnd for Standards {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// The standards that are in either set.
impl BitOr for Standards {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Standard> for Standards {
    fn from_iter<I: IntoIterator<Item = Standard>>(standards: I) -> Self {
        standards.into_iter().fold(Self::NONE, Self::with)
    }
}

impl fmt::Debug for Standards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
