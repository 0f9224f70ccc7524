//! Panics and faults. Each lets go of every pin before it does anything else.
//!
//! A reset also lets go of the pins, so the wiring must make that state safe: the supply goes off,
//! and the bus is free.

use core::panic::PanicInfo;
use core::sync::atomic::{AtomicBool, Ordering};

use cortex_m::{asm, interrupt};
use cortex_m_rt::exception;
use rp2040_hal::pac;

use crate::watchdog::let_debugger_pause_watchdog;

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    static LOGGING: AtomicBool = AtomicBool::new(false);

    release_pins();
    // If the logger was in use, logging panics again. So try it only once.
    if !LOGGING.load(Ordering::Relaxed) {
        LOGGING.store(true, Ordering::Relaxed);
        defmt::error!("{}", defmt::Display2Format(info));
    }
    halt()
}

/// A debugger can stop the core before this runs. `cargo run` asks probe-rs not to.
#[exception(trampoline = false)]
unsafe fn HardFault() -> ! {
    release_pins();
    halt()
}

#[exception]
unsafe fn DefaultHandler(number: i16) -> ! {
    panic!("interrupt {number} has no handler")
}

fn release_pins() {
    interrupt::disable();
    // SAFETY: the pins' owners never run again.
    let bank = unsafe { pac::IO_BANK0::steal() };
    for pin in bank.gpio_iter() {
        pin.gpio_ctrl().write(|w| w.oeover().disable());
    }
}

/// A debugger stops here and shows the stack. Without a debugger, the core faults and locks up. If
/// the watchdog is running, it then resets the core.
fn halt() -> ! {
    let_debugger_pause_watchdog(true);
    loop {
        asm::bkpt();
    }
}
