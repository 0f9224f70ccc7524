//! Keeps the MCU from resetting a latched flag that it has not seen.
//!
//! The MC44002/7 sets a flag on a peak of beam current, and holds it until the command FF resets it
//! (Table 2b, and "Excess Peak Beam Current"). Many MCUs read the status and send that command in
//! every field. But they read the bridge's copy, which may be from before the peak.
//!
//! So the bridge reads the chip again before it passes a reset on. If that finds a peak which the
//! MCU may have missed, the copy *carries* the flag until the next reset.
//!
//! The bridge is not told when the MCU reads, so it goes by time. If in doubt it carries the flag:
//! a peak that is told twice only lowers the contrast a little more.

/// The longest time from an MCU's read to the reset that follows it, in microseconds.
const READ_TO_RESET: u32 = 3_000;
/// If two resets are closer together than this, the MCU may be resetting the flag in every field.
/// Otherwise we take it that the MCU resets the flag because it has seen it.
const ROUTINE: u32 = 50_000;

/// What the chip and the MCU each know of the flag. Times are in microseconds, and wrap.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Peak {
    /// Since when the copy of the status has shown the flag.
    pub(crate) shown_since: Option<u32>,
    /// Whether the chip's own flag was set at the last read.
    pub(crate) is_in_chip: bool,
    /// Whether the copy shows a peak that has been reset in the chip.
    pub(crate) is_carried: bool,
    /// Whether the MCU had seen the flag when it sent the reset that is waiting.
    pub(crate) is_seen: bool,
    pub(crate) last_reset: Option<u32>,
}

impl Peak {
    pub(crate) const NONE: Self = Self {
        shown_since: None,
        is_in_chip: false,
        is_carried: false,
        is_seen: false,
        last_reset: None,
    };

    /// Whether the copy of the status shows the flag.
    pub(crate) fn is_shown(&self) -> bool {
        self.shown_since.is_some()
    }

    /// Notes a valid read of the chip, whose flag `is_set` or not.
    pub(crate) fn read(&mut self, now: u32, is_set: bool) {
        self.is_in_chip = is_set;
        if is_set || self.is_carried {
            self.shown_since.get_or_insert(now);
        } else {
            self.shown_since = None;
        }
    }

    /// Notes that a reset has come from the MCU.
    pub(crate) fn reset_is_received(&mut self, now: u32) {
        let is_routine = (self.last_reset).is_some_and(|at| now.wrapping_sub(at) < ROUTINE);
        let needed = if is_routine { READ_TO_RESET } else { 0 };
        self.is_seen = (self.shown_since).is_some_and(|since| now.wrapping_sub(since) >= needed);
        self.last_reset = Some(now);
    }

    /// Whether the chip may hold a peak that the MCU has not seen, so that it must be read before
    /// the reset. A flag that was carried hides any newer peak.
    pub(crate) fn may_be_hidden(&self) -> bool {
        !self.is_seen || self.is_carried
    }

    /// Notes that the reset goes to the chip.
    pub(crate) fn reset_is_sent(&mut self, now: u32) {
        let is_new_peak = self.is_in_chip && self.may_be_hidden();
        let is_still_unseen = self.is_carried && !self.is_seen;
        self.is_carried = is_new_peak || is_still_unseen;
        self.shown_since = self.is_carried.then_some(now);
        self.is_in_chip = false;
        self.is_seen = false;
    }
}
