//! Simulated time.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// A time or a span, in nanoseconds.
pub(crate) type Nanos = u64;

pub(crate) const MILLISECOND: Nanos = 1_000_000;

/// The clock stops here, after 146 years, so that the sum of a few times cannot overflow.
const END: Nanos = Nanos::MAX / 4;

pub(crate) fn nanos(duration: Duration) -> Nanos {
    Nanos::try_from(duration.as_nanos()).map_or(END, |nanos| nanos.min(END))
}

/// Simulated time. It starts at zero, and moves only with bus transfers and when told to.
///
/// It is also a blocking and an async `DelayNs` that advances the time and returns at once.
#[derive(Clone, Debug, Default)]
pub struct Clock(Arc<AtomicU64>);

impl Clock {
    /// A clock at zero. A [`Bus`](crate::Bus) brings its own.
    pub fn new() -> Self {
        Self::default()
    }

    /// The time since the clock was made.
    pub fn now(&self) -> Duration {
        Duration::from_nanos(self.nanos())
    }

    /// Lets `span` pass.
    pub fn advance(&self, span: Duration) {
        self.tick(nanos(span));
    }

    /// Advances to `time`, unless that has passed: the clock never runs backwards.
    pub fn advance_to(&self, time: Duration) {
        self.0.fetch_max(nanos(time), Relaxed);
    }

    pub(crate) fn nanos(&self) -> Nanos {
        self.0.load(Relaxed)
    }

    pub(crate) fn tick(&self, span: Nanos) {
        if self.0.fetch_add(span, Relaxed) + span > END {
            self.0.store(END, Relaxed);
        }
    }
}

impl embedded_hal::delay::DelayNs for Clock {
    fn delay_ns(&mut self, ns: u32) {
        self.tick(ns.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Clock {
    async fn delay_ns(&mut self, ns: u32) {
        self.tick(ns.into());
    }
}
