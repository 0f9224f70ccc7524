//! Keeps the MCU from resetting a latched flag that the bridge hid from it.
//!
//! The MC44002/7 sets a flag on a peak of beam current, and holds it until the command FF resets it
//! (Table 2b, and "Excess Peak Beam Current"). An MCU reads the status and then sends that command.
//! But it reads the bridge's copy, which may be from before the peak. So the bridge reads the chip
//! again before it passes the reset on. If the flag is set by then, the copy keeps it set until the
//! MCU has read it and has sent another reset.

use core::sync::atomic::{AtomicBool, Ordering};

/// Whether the copy of the status must show a flag that the chip may no longer have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Peak {
    /// No: the chip's own flag is the truth.
    AsInChip,
    /// The MCU was told that the flag was clear, and the next read found it set.
    Missed,
    /// The MCU has read the flag since. It stays set until the next reset, as the chip's would.
    Seen,
}

/// What the MCU was told about the flag since the chip was last read.
///
/// [`Bridge::status`](crate::Bridge::status) notes it through a shared reference, hence the atomics.
#[derive(Debug)]
pub(crate) struct Told {
    pub(crate) clear: AtomicBool,
    pub(crate) set: AtomicBool,
}

impl Told {
    pub(crate) const fn nothing() -> Self {
        Self {
            clear: AtomicBool::new(false),
            set: AtomicBool::new(false),
        }
    }

    /// Notes an answer to the MCU, in which the flag `is_set` or not.
    pub(crate) fn note(&self, is_set: bool) {
        self.clear.store(!is_set, Ordering::Relaxed);
        self.set.store(is_set, Ordering::Relaxed);
    }

    /// Whether the MCU was last told that the flag was clear, which may have been out of date.
    pub(crate) fn was_clear(&self) -> bool {
        self.clear.load(Ordering::Relaxed)
    }

    fn was_set(&self) -> bool {
        self.set.load(Ordering::Relaxed)
    }
}

impl Peak {
    /// The state after a valid read of the chip, whose flag `is_set` or not.
    pub(crate) fn after_read(self, told: &Told, is_set: bool) -> Self {
        match self {
            _ if told.was_clear() && is_set => Self::Missed,
            Self::Missed if told.was_set() => Self::Seen,
            _ => self,
        }
    }

    /// The state after the MCU's reset has gone to the chip.
    pub(crate) fn after_reset(self, told: &Told) -> Self {
        match self {
            Self::Missed if !told.was_set() => self,
            _ => Self::AsInChip,
        }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Told {
    fn format(&self, f: defmt::Formatter<'_>) {
        let (clear, set) = (self.was_clear(), self.was_set());
        defmt::write!(f, "Told {{ clear: {=bool}, set: {=bool} }}", clear, set);
    }
}
