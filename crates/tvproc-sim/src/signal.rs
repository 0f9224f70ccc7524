//! Input signals, colour standards and crystals.

use std::fmt;

/// What arrives at a chip's video input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Signal {
    /// Sync and colour.
    Colour(Standard),
    /// Sync without a subcarrier.
    Monochrome(FieldRate),
    /// Noise.
    None,
}

impl Signal {
    /// The rate of its field sync, if it has any.
    pub fn field_rate(self) -> Option<FieldRate> {
        match self {
            Self::Colour(standard) => Some(standard.field_rate()),
            Self::Monochrome(rate) => Some(rate),
            Self::None => None,
        }
    }
}

impl From<Standard> for Signal {
    fn from(standard: Standard) -> Self {
        Self::Colour(standard)
    }
}

/// A colour standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Standard {
    /// PAL, 4.43 MHz, 50 Hz.
    Pal,
    /// NTSC, 3.58 MHz, 60 Hz.
    Ntsc,
    /// NTSC, 4.43 MHz, 60 Hz.
    Ntsc443,
    /// PAL, 4.43 MHz, 60 Hz.
    Pal60,
    /// SECAM, 50 Hz.
    Secam,
    /// PAL, 3.576 MHz, 60 Hz.
    PalM,
    /// PAL, 3.582 MHz, 50 Hz.
    PalN,
}

impl Standard {
    /// Every standard.
    pub const ALL: &[Self] = &[
        Self::Pal,
        Self::Ntsc,
        Self::Ntsc443,
        Self::Pal60,
        Self::Secam,
        Self::PalM,
        Self::PalN,
    ];

    /// The decoder that it needs.
    pub fn decoder(self) -> Decoder {
        match self {
            Self::Pal | Self::Pal60 | Self::PalM | Self::PalN => Decoder::Pal,
            Self::Ntsc | Self::Ntsc443 => Decoder::Ntsc,
            Self::Secam => Decoder::Secam,
        }
    }

    /// The crystal that it needs.
    pub fn crystal(self) -> Crystal {
        match self {
            Self::Pal | Self::Ntsc443 | Self::Pal60 | Self::Secam => Crystal::Mhz443,
            Self::Ntsc => Crystal::Mhz358,
            Self::PalM => Crystal::PalM,
            Self::PalN => Crystal::PalN,
        }
    }

    /// Its field rate.
    pub fn field_rate(self) -> FieldRate {
        match self {
            Self::Pal | Self::Secam | Self::PalN => FieldRate::Hz50,
            Self::Ntsc | Self::Ntsc443 | Self::Pal60 | Self::PalM => FieldRate::Hz60,
        }
    }

    /// The standard that a chip is set to. If `forced` is `None`, the chip finds the field
    /// rate by itself. The rate `found` then serves only to tell PAL from PAL 60.
    pub(crate) fn selected(
        decoder: Decoder,
        crystal: Crystal,
        forced: Option<FieldRate>,
        found: FieldRate,
    ) -> Option<Self> {
        let mut fitting = Self::ALL
            .iter()
            .copied()
            .filter(|s| s.decoder() == decoder && s.crystal() == crystal);
        let exact = fitting
            .clone()
            .find(|s| s.field_rate() == forced.unwrap_or(found));
        exact.or_else(|| fitting.next().filter(|_| forced.is_none()))
    }
}

impl fmt::Display for Standard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pal => "PAL",
            Self::Ntsc => "NTSC",
            Self::Ntsc443 => "NTSC 4.43",
            Self::Pal60 => "PAL 60",
            Self::Secam => "SECAM",
            Self::PalM => "PAL M",
            Self::PalN => "PAL N",
        })
    }
}

/// Begins a state's `Display`.
pub(crate) fn describe(
    f: &mut fmt::Formatter<'_>,
    standard: Option<Standard>,
    colour_found: bool,
) -> fmt::Result {
    match standard {
        Some(standard) => write!(f, "{standard}")?,
        None => f.write_str("no standard")?,
    }
    f.write_str(if colour_found { " (in colour)" } else { "" })
}

/// A field rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FieldRate {
    /// 625 lines, 20 ms a field.
    Hz50,
    /// 525 lines, 16.68 ms a field.
    Hz60,
}

impl FieldRate {
    pub(crate) fn sixty_if(sixty: bool) -> Self {
        if sixty { Self::Hz60 } else { Self::Hz50 }
    }
}

/// A way to demodulate colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decoder {
    /// With a burst that swings from line to line.
    Pal,
    /// With a steady burst.
    Ntsc,
    /// By frequency.
    Secam,
}

/// What a crystal socket holds, named by its subcarrier. The MC44002/7's run at four times that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Crystal {
    /// Nothing.
    Absent,
    /// 4.433619 MHz.
    Mhz443,
    /// 3.579545 MHz.
    Mhz358,
    /// 3.575611 MHz.
    PalM,
    /// 3.582056 MHz.
    PalN,
}
