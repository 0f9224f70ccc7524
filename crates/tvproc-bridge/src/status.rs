//! The copy of the chip's status that the MCU's reads are answered from.

use tvproc_core::table::Layout;

use crate::peak::Peak;

/// The most status bytes that a chip has.
pub(crate) const MAX_STATUS: usize = 4;
/// How many reads are made within the age limit. There are several, as a busy bus may delay some.
const READS_PER_AGE: u32 = 4;

/// Whether the last read is still up to date, given what has been written since.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Currency {
    /// The read was the very last step, so a write that relies on it may go now.
    JustRead,
    /// Nothing that was written since should have changed the status.
    Current,
    /// The MCU has reset the latched flag. The copy already shows that, so the next read can wait
    /// for the writes that must fit in the vertical flyback (Appendix B).
    BehindReset,
    /// The bridge has written a stop for the MCU. It reads again once its other writes are done.
    BehindOwnStop,
    /// A frame of the MCU's has changed the status. The next transfer is a read.
    BehindFrame,
}

/// The copy, and how old it is. Times are in microseconds, and wrap.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Status {
    /// What the last read gave, unless it failed or has grown too old.
    pub(crate) bytes: Option<[u8; MAX_STATUS]>,
    /// When the last read began.
    pub(crate) read_at: Option<u32>,
    pub(crate) max_age: u32,
    pub(crate) currency: Currency,
    pub(crate) peak: Peak,
    /// The time of the last step.
    pub(crate) now: u32,
}

impl Status {
    pub(crate) const fn none() -> Self {
        Self {
            bytes: None,
            read_at: None,
            max_age: 20_000,
            currency: Currency::Current,
            peak: Peak::NONE,
            now: 0,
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
        self.fresh_bytes(now)?.get(..layout.protocol.status_bytes)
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
        let is_set = self.bytes?.get(flag.byte)? & flag.mask != 0;
        self.peak.read(self.now, is_set);
        self.show_peak(layout)
    }

    /// Notes that a reset of the latched flag goes to the chip.
    pub(crate) fn reset_peak(&mut self, layout: &Layout) {
        self.peak.reset_is_sent(self.now);
        if self.is_valid(layout) {
            self.show_peak(layout);
        }
    }

    /// Gives the flag in the copy the value that the MCU should read.
    fn show_peak(&mut self, layout: &Layout) -> Option<()> {
        let flag = layout.latched_flag?;
        let byte = self.bytes.as_mut()?.get_mut(flag.byte)?;
        *byte &= !flag.mask;
        if self.peak.is_shown() {
            *byte |= flag.mask;
        }
        Some(())
    }

    /// Notes the time. A copy that is too old is forgotten now, because it would look fresh again
    /// once the clock has wrapped.
    pub(crate) fn set_time(&mut self, now: u32) {
        self.now = now;
        if self.fresh_bytes(now).is_none() {
            self.bytes = None;
        }
    }

    fn fresh_bytes(&self, now: u32) -> Option<&[u8; MAX_STATUS]> {
        self.bytes
            .as_ref()
            .filter(|_| self.age(now) <= self.max_age)
    }
}
