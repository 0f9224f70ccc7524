//! The bus's clock for delays and timeouts.

use embedded_hal::delay::DelayNs;
use rp2040_hal::pac;

/// The microsecond timer, which this only reads.
pub(super) struct Time;

impl Time {
    /// Returns a test for whether more than `micros` have passed since this call.
    pub(super) fn after(micros: u32) -> impl Fn() -> bool {
        // SAFETY: reading the raw count has no side effect.
        let now = || unsafe { pac::TIMER::steal() }.timerawl().read().bits();
        let start = now();
        move || now().wrapping_sub(start) > micros
    }
}

impl DelayNs for Time {
    fn delay_ns(&mut self, nanos: u32) {
        let over = Self::after(nanos.div_ceil(1000));
        while !over() {}
    }
}
