//! The copy of the chip's status that the MCU's reads are answered from.

use tvproc_core::table::Layout;

use crate::peak::{Peak, Told};

/// The most status bytes that a chip has.
pub(crate) const MAX_STATUS: usize = 4;
/// How many reads are made within the age limit. There are several, as a busy bus may delay some.
const READS_PER_AGE: u32 = 4;

/// How the last read stands to the transfers since.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Currency {
    /// The read was the very last step, so a write that relies on it may go now.
    JustRead,
    /// Nothing that was written since should have changed the status.
    Current,
    /// The bridge has written a stop for the MCU. It reads again once its other writes are done.
    BehindOwnStop,
    /// A frame of the MCU's has changed the status. The next transfer is a read.
    BehindFrame,
}

/// Times are wrapping microseconds.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Status {
    /// What the last read gave, unless it failed or has grown too old.
    pub(crate) bytes: Option<[u8; MAX_STATUS]>,
    /// When the last read began.
    pub(crate) read_at: Option<u32>,
    pub(crate) max_age: u32,
    pub(crate) currency: Currency,
    pub(crate) peak: Peak,
    pub(crate) told: Told,
}

impl Status {
    pub(crate) const fn none() -> Self {
        Self {
            bytes: None,
            read_at: None,
            max_age: 20_000,
            currency: Currency::Current,
            peak: Peak::AsInChip,
            told: Told::nothing(),
        }
    }

    fn age(&self, now: u32) -> u32 {
        self.read_at.map_or(u32::MAX, |at| now.wrapping_sub(at))
    }

    /// The bytes, whatever their age.
    pub(crate) fn last(&self, layout: &Layout) -> Option<&[u8]> {
        self.bytes.as_ref()?.get(..layout.protocol.status_bytes)
    }

    /// The bytes, if they are young enough.
    pub(crate) fn fresh(&self, layout: &Layout, now: u32) -> Option<&[u8]> {
        self.last(layout).filter(|_| self.age(now) <= self.max_age)
    }

    /// Whether the last read gave bytes that the chip can have sent.
    pub(crate) fn is_valid(&self, layout: &Layout) -> bool {
        self.last(layout).is_some_and(layout.is_valid_status)
    }

    /// Whether the last read showed the line drive running.
    pub(crate) fn shows_drive(&self, layout: &Layout) -> bool {
        self.last(layout).is_some_and(layout.is_driving)
    }

    pub(crate) fn is_just_read(&self) -> bool {
        self.currency == Currency::JustRead
    }

    /// Notes that something has happened since the last read.
    pub(crate) fn step_on(&mut self) {
        if self.is_just_read() {
            self.currency = Currency::Current;
        }
    }

    /// Whether it is time for the next of the regular reads. Two never follow each other, so that
    /// firmware that polls slowly still gets its writes out.
    pub(crate) fn is_due(&self, now: u32) -> bool {
        self.age(now) >= self.max_age / READS_PER_AGE && !self.is_just_read()
    }

    /// Notes a read that began `at` that time, and gave these bytes or failed.
    pub(crate) fn record(&mut self, layout: &Layout, at: u32, bytes: Option<&[u8]>) {
        self.read_at = Some(at);
        self.currency = Currency::JustRead;
        self.bytes = bytes.map(|bytes| core::array::from_fn(|n| *bytes.get(n).unwrap_or(&0)));
        if self.is_valid(layout) {
            self.follow_peak(layout);
        }
    }

    fn follow_peak(&mut self, layout: &Layout) -> Option<()> {
        let flag = layout.latched_flag?;
        let byte = self.bytes.as_mut()?.get_mut(flag.byte)?;
        self.peak = self.peak.after_read(&self.told, *byte & flag.mask != 0);
        self.told = Told::nothing();
        if self.peak != Peak::AsInChip {
            *byte |= flag.mask;
        }
        Some(())
    }

    /// Notes that the MCU has read `bytes`.
    pub(crate) fn note_answer(&self, layout: &Layout, bytes: &[u8]) {
        let flag = layout.latched_flag;
        let bit = flag.and_then(|flag| Some(bytes.get(flag.byte)? & flag.mask));
        if let (Some(bit), true) = (bit, (layout.is_valid_status)(bytes)) {
            self.told.note(bit != 0);
        }
    }

    /// Forgets bytes that are too old, before the clock comes round and makes them young again.
    pub(crate) fn expire(&mut self, now: u32) {
        if self.age(now) > self.max_age {
            self.bytes = None;
        }
    }
}
