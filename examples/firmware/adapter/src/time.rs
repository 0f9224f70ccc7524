//! The microsecond timer, for code at any priority.

use rp2040_hal::pac;

fn timer() -> pac::TIMER {
    // SAFETY: only its raw counter is read, which has no effect.
    unsafe { pac::TIMER::steal() }
}

/// Wraps after 71 minutes.
pub fn now_us() -> u32 {
    timer().timerawl().read().bits()
}

pub fn uptime_us() -> u64 {
    loop {
        let high = timer().timerawh().read().bits();
        let low = now_us();
        if high == timer().timerawh().read().bits() {
            return u64::from(high) << 32 | u64::from(low);
        }
    }
}
