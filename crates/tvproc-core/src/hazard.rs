//! What can damage a tube, and what protects it.

/// A token that you pass to a setter which can damage the tube or the chassis. It shows that you
/// mean the edit.
///
/// Assigning whole settings is not checked. For a factory reset, use
/// [`ColourStandard::reset`](crate::ColourStandard::reset).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AcceptHazard;

/// How a hazardous value is meant to be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Hazard {
    /// It is for a moment's use, like service mode. Stored settings never bring it back.
    Momentary,
    /// It stays on in a chassis that is built for it, like a doubled line rate. In such a chassis
    /// the other value is the dangerous one. So a change either way needs [`AcceptHazard`].
    Lasting,
}

/// How a set's MCU protects the tube through a field.
///
/// A *bridge*, such as `tvproc-bridge`, sits between that MCU and the chip, and changes values by
/// rules. A guard limits what those rules may do. It does not limit firmware that takes the MCU's
/// place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Guard {
    /// The chip must get the field exactly as the MCU sends it.
    Locked,
    /// When the MCU sends this code, the chip must get it. For example, the MCU must be able to
    /// turn the contrast down to 0.
    Reaches(u16),
    /// Only the MCU knows whether the set can take this code. A crystal must be fitted, for example.
    /// A rule that could send the code needs [`AcceptHazard`]. With `None`, that holds for every code.
    Confirm(Option<u16>),
    /// The field switches the horizontal (line) drive. No rule may change it. A write that turns the
    /// drive off is a *stop*, which must never be held back or lost.
    ///
    /// A chip has at most one such field, and it must lie in one register.
    Drive {
        /// The code that turns the drive off.
        off: u16,
    },
    /// The MCU stops the horizontal drive with this code, which must reach the chip. If the chip's
    /// drive needs a start command, use [`Drive`](Self::Drive) instead.
    Stop(u16),
    /// The MCU may lower the field to limit the beam current, as it does the brightness. A rule
    /// that could keep the field high needs [`AcceptHazard`].
    LimitsBeam,
    /// A higher code raises the beam current, as a gun's gain does. A rule that could raise the
    /// field just as the MCU limits the beam needs [`AcceptHazard`].
    RaisesBeam,
}
