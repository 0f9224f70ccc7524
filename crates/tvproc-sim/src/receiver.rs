//! The analogue front end that every model shares: sync lock, rate detector and burst detector.

use std::time::Duration;

use crate::clock::{MILLISECOND, Nanos, nanos};
use crate::{Crystal, Decoder, FieldRate, Signal, Standard};

/// How long every model takes to find colour after the signal, the crystal or the decoder changes.
///
/// Colour is lost at once. No datasheet gives a time, so this one is our choice.
pub const SETTLING_TIME: Duration = Duration::from_nanos(SETTLING);

const SETTLING: Nanos = 40 * MILLISECOND;
const LOCKING: Nanos = 20 * MILLISECOND;
/// Three fields at 50 Hz.
const RATE_DETECTION: Nanos = 60 * MILLISECOND;

/// Holds the times of the last changes, so that it can answer for any later time without ticking.
#[derive(Debug)]
pub(crate) struct Receiver {
    signal: Signal,
    /// The 4.43 MHz socket and the 3.58 MHz socket.
    pub(crate) sockets: [Crystal; 2],
    crystal: Crystal,
    decoder: Option<Decoder>,
    /// The end of the latest drop-out.
    back_at: Nanos,
    sync_since: Nanos,
    colour_since: Nanos,
    held_rate: FieldRate,
}

impl Receiver {
    pub(crate) fn new() -> Self {
        Self {
            signal: Signal::None,
            sockets: [Crystal::Mhz443, Crystal::Mhz358],
            crystal: Crystal::Absent,
            decoder: None,
            back_at: 0,
            sync_since: 0,
            colour_since: 0,
            held_rate: FieldRate::Hz50,
        }
    }

    pub(crate) fn set_signal(&mut self, now: Nanos, signal: Signal) {
        if signal.field_rate() != self.signal.field_rate() {
            self.restart(now);
        } else if signal != self.signal {
            self.colour_since = now.max(self.back_at);
        }
        self.signal = signal;
    }

    pub(crate) fn drop_out(&mut self, now: Nanos, length: Duration) {
        self.held_rate = self.detected_rate(now);
        self.back_at = self.back_at.max(now + nanos(length));
        self.restart(now);
    }

    /// Makes every detector start again.
    pub(crate) fn restart(&mut self, now: Nanos) {
        self.held_rate = self.detected_rate(now);
        self.sync_since = now.max(self.back_at);
        self.colour_since = self.sync_since;
    }

    /// Selects a socket, and a decoder if the chip's detectors depend on one.
    pub(crate) fn tune(&mut self, now: Nanos, socket_358: bool, decoder: Option<Decoder>) {
        let crystal = self.sockets[usize::from(socket_358)];
        if crystal != self.crystal || decoder != self.decoder {
            (self.crystal, self.decoder) = (crystal, decoder);
            self.colour_since = now.max(self.back_at);
        }
    }

    pub(crate) fn crystal(&self) -> Crystal {
        self.crystal
    }

    pub(crate) fn in_drop_out(&self, now: Nanos) -> bool {
        now < self.back_at
    }

    /// The rate of the field sync now arriving.
    pub(crate) fn sync(&self, now: Nanos) -> Option<FieldRate> {
        if self.in_drop_out(now) {
            None
        } else {
            self.signal.field_rate()
        }
    }

    pub(crate) fn locked(&self, now: Nanos) -> bool {
        now >= self.sync_since + LOCKING && self.sync(now).is_some()
    }

    /// The last rate that lasted three fields.
    pub(crate) fn detected_rate(&self, now: Nanos) -> FieldRate {
        match self.sync(now) {
            Some(rate) if now >= self.sync_since + RATE_DETECTION => rate,
            _ => self.held_rate,
        }
    }

    /// The signal's encoding, once the selected crystal has locked to its subcarrier.
    pub(crate) fn burst(&self, now: Nanos) -> Option<Decoder> {
        match self.signal {
            Signal::Colour(s)
                if s.crystal() == self.crystal && now >= self.colour_since + SETTLING =>
            {
                Some(s.decoder())
            }
            _ => None,
        }
    }

    /// Whether the selected decoder finds colour.
    pub(crate) fn decodes(&self, now: Nanos) -> bool {
        self.decoder.is_some() && self.burst(now) == self.decoder
    }

    /// The standard that `decoder` and the selected crystal make.
    pub(crate) fn standard(
        &self,
        decoder: Decoder,
        forced: Option<FieldRate>,
        found: FieldRate,
    ) -> Option<Standard> {
        Standard::selected(decoder, self.crystal, forced, found)
    }
}
