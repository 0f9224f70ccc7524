//! The modes of an adapter, as both ends of a console name them.

use core::fmt;

/// What an adapter does on the set's I²C bus.
///
/// Firmware that has modes reports one to programs as `mode = NAME`, from
/// [`Host::identify`](crate::Host::identify). A set's own firmware has none.
///
/// ```
/// use tvproc_service::Mode;
///
/// assert_eq!(Mode::from_name("Bridge"), Some(Mode::Bridge));
/// assert_eq!(Mode::Bridge.name(), "bridge");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Mode {
    /// It reports the frames on the bus, and drives no pin.
    Listen,
    /// It stands between the set's MCU and the chip, and applies rules to what passes.
    Bridge,
    /// It takes the MCU's place, and gives the chip its own settings.
    Drive,
}

impl Mode {
    /// Every mode.
    pub const ALL: &[Self] = &[Self::Listen, Self::Bridge, Self::Drive];

    /// The mode's word on a console, in a backup and in the adapter's flash.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Listen => "listen",
            Self::Bridge => "bridge",
            Self::Drive => "drive",
        }
    }

    /// The mode called `name`, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::ALL.iter().copied();
        all.find(|mode| mode.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
