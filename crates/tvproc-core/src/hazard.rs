//! What can damage a tube, and what protects it.

/// Says that the caller means an edit that can damage the tube or the chassis.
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
    /// For a moment, like service mode. Stored settings never bring it back.
    Momentary,
    /// For good, on a chassis built for it, like a doubled line rate. There the other value is
    /// the dangerous one, so a change either way must be deliberate.
    Lasting,
}

/// How a set's MCU protects the tube through a field.
///
/// A guard limits what a bridge between that MCU and the chip may do, such as `tvproc-bridge`. It
/// does not limit firmware that takes the MCU's place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Guard {
    /// The chip must get the field exactly as the MCU sends it.
    Locked,
    /// When the MCU sends this code, the chip must get it: 0 for the contrast, say.
    Reaches(u16),
    /// Only the MCU knows whether the set can take this code. A crystal must be fitted, for example.
    /// A rule that could send the code needs [`AcceptHazard`]. With `None`, that holds for every code.
    Confirm(Option<u16>),
    /// The field switches the line drive. It is locked, and a write that turns it off is the
    /// *stop*, which must never wait or be lost. A chip has one such field at most, in one register.
    Drive {
        /// The code that turns the drive off.
        off: u16,
    },
    /// The MCU stops the line drive with this code, which must reach the chip. This is for a chip
    /// whose drive needs no start: otherwise use [`Drive`](Self::Drive).
    Stop(u16),
    /// The MCU may lower the field to limit the beam current, as it does the brightness. Whatever
    /// could keep it high then needs [`AcceptHazard`].
    LimitsBeam,
    /// A higher code raises the beam current, as a gun's gain does. Whatever could raise it because
    /// the MCU is limiting the beam needs [`AcceptHazard`].
    RaisesBeam,
}
