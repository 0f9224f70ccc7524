//! Whether the chip answers, and when to try again if it does not.

/// How many transfers in a row may fail before the bridge pauses between attempts.
const QUICK_ATTEMPTS: u8 = 3;
/// The length of that pause, in microseconds.
const PAUSE: u32 = 1_000;

/// The state of the chip's bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Link {
    /// The last transfer went well.
    Answering,
    /// This many transfers in a row have failed. The next one goes at once.
    Retrying(u8),
    /// The chip keeps failing. The last attempt began at this time, and the next one waits.
    Pausing(u32),
}

impl Link {
    /// The state after a transfer that began `at` that time has failed.
    pub(crate) fn after_failure(self, at: u32) -> Self {
        match self {
            Self::Answering => Self::Retrying(1),
            Self::Retrying(failures) if failures + 1 < QUICK_ATTEMPTS => {
                Self::Retrying(failures + 1)
            }
            Self::Retrying(_) | Self::Pausing(_) => Self::Pausing(at),
        }
    }

    pub(crate) fn is_paused(self, now: u32) -> bool {
        matches!(self, Self::Pausing(at) if now.wrapping_sub(at) < PAUSE)
    }
}
