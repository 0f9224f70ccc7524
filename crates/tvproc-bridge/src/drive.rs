//! What the bridge knows of the chip's line drive.
//!
//! The rules are those of the MC44002/7, and the names in brackets are parts of its datasheet. The
//! drive runs while the bit H EN enables it, once the start command has been given.

/// The state of the line drive. On a chip that declares none, nothing looks at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Drive {
    /// The bridge has just started, and has made no transfer.
    Unasked,
    /// The drive may be running. No status or acknowledged write has settled it.
    Unknown,
    /// A status showed the drive off. It may still be enabled from before the bridge started.
    Off,
    /// The chip acknowledged a stop.
    Stopped,
    /// The chip acknowledged the MCU's enable. No status has shown the drive running since.
    Enabled,
    /// A status showed the drive running.
    Running,
    /// The drive went off although nobody stopped it. A flash-over or a brown-out does that.
    Lost,
}

/// Something that the bridge does or learns about the line drive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// A transfer of any kind begins.
    Asking,
    /// A write that enables the drive begins.
    Enabling,
    /// The start command begins.
    Starting,
    /// The chip acknowledged a write that enables the drive.
    Enabled,
    /// The chip acknowledged a stop.
    Stopped,
    /// A valid status shows the drive running.
    SeenRunning,
    /// A valid status shows it off.
    SeenOff,
}

impl Drive {
    /// The state after `event`.
    ///
    /// A failed transfer is no event. A chip that does not answer may well be driving still.
    pub(crate) fn after(self, event: Event) -> Self {
        match (self, event) {
            (Self::Unasked, _) => Self::Unknown,

            // H EN high disables the drive (Table 4). A status may lag behind that.
            (_, Event::Stopped) => Self::Stopped,
            (Self::Stopped, Event::SeenRunning | Event::SeenOff) => self,

            // The chip takes a byte before it acknowledges it ("I²C Bus"), so a write that then
            // fails may have turned the drive on all the same. The start command does nothing
            // after a stop, as it needs H EN (Table 2b).
            (Self::Off | Self::Stopped, Event::Enabling) => Self::Unknown,
            (Self::Off, Event::Starting) => Self::Unknown,
            (_, Event::Asking | Event::Enabling | Event::Starting) => self,

            // The flag "Horizontal Drive Enabled" (Table 5) stays low between the enable and the
            // start, however long the MCU takes over them.
            (Self::Running, Event::Enabled) => self,
            (_, Event::Enabled) => Self::Enabled,
            (Self::Enabled, Event::SeenOff) => self,

            (_, Event::SeenRunning) => Self::Running,
            (Self::Running | Self::Lost, Event::SeenOff) => Self::Lost,
            (Self::Unknown | Self::Off, Event::SeenOff) => Self::Off,
        }
    }

    /// Whether the drive is on, or was on and has not been stopped since.
    pub(crate) fn is_on(self) -> bool {
        matches!(self, Self::Enabled | Self::Running | Self::Lost)
    }
}

/// Whether the bridge can put the chip right after a flash-over.
///
/// It can once the MCU has written every register through it, and the set is known to work on those
/// values. The start command shows that, as it follows a whole load ("I²C Bus"). A bridge that
/// restarted under a running set goes by the status instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Custody {
    /// It cannot yet. The number counts the reads in a row that have shown the drive running, after
    /// the MCU had written every register.
    Pending(u8),
    Whole,
}

impl Custody {
    pub(crate) const NONE: Self = Self::Pending(0);
    /// How many such reads show that the set runs steadily.
    const STEADY: u8 = 3;

    /// The state after a read, which showed the drive running on a whole load or did not.
    pub(crate) fn after_read(self, runs_on_whole_load: bool) -> Self {
        match self {
            Self::Pending(_) if !runs_on_whole_load => Self::NONE,
            Self::Pending(reads) if reads + 1 < Self::STEADY => Self::Pending(reads + 1),
            Self::Pending(_) | Self::Whole => Self::Whole,
        }
    }
}
