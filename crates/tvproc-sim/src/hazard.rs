//! Settings that can damage a set.

use std::fmt;

/// A setting in force that can damage the tube or the deflection stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hazard {
    /// The service switch has collapsed the picture to one line (AN5693K, M52775FP).
    VerticalScanStopped,
    /// H STOP is set (M52775FP).
    HorizontalDriveStopped,
    /// Blanking is removed (AN5607NK).
    BlankingOff,
    /// 2×Fh is set (MC44002/7).
    DoubleLineRate,
    /// FSI is set (MC44002/7).
    DoubleFieldRate,
    /// TEST is clear (MC44002/7).
    TestMode,
}

impl fmt::Display for Hazard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::VerticalScanStopped => "vertical scan stopped",
            Self::HorizontalDriveStopped => "horizontal drive stopped",
            Self::BlankingOff => "blanking off",
            Self::DoubleLineRate => "double line rate",
            Self::DoubleFieldRate => "double field rate",
            Self::TestMode => "IC test mode",
        })
    }
}

pub(crate) fn active<const N: usize>(hazards: [(bool, Hazard); N]) -> Vec<Hazard> {
    hazards
        .into_iter()
        .filter_map(|(on, hazard)| on.then_some(hazard))
        .collect()
}

/// Ends a state's `Display`.
pub(crate) fn describe(f: &mut fmt::Formatter<'_>, hazards: &[Hazard]) -> fmt::Result {
    hazards
        .iter()
        .try_for_each(|hazard| write!(f, ", HAZARD: {hazard}"))
}
