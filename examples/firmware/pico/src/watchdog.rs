//! The watchdog under a debugger.

use rp2040_hal::pac;

/// Chooses whether the watchdog pauses while a debugger has halted the core. After a reset, it does.
///
/// The HAL's `pause_on_debug` is no use here. It stops a running watchdog, and `start` undoes it.
pub fn let_debugger_pause_watchdog(pause: bool) {
    // SAFETY: only the three pause bits change, and the HAL keeps no copy of them.
    let watchdog = unsafe { pac::WATCHDOG::steal() };
    watchdog.ctrl().modify(|_, w| {
        w.pause_dbg0().bit(pause);
        w.pause_dbg1().bit(pause);
        w.pause_jtag().bit(pause)
    });
}
