//! What the Pico examples share: start-up, time, the I²C bus, the UART and the fault handlers.
//!
//! The wiring is in `docs/reference/firmware.md`. Nothing here has run on a real board.
#![no_std]

mod bus;
mod fault;
mod uart;
mod watchdog;

use cortex_m::peripheral::syst::SystClkSource;
use cortex_m_rt::exception;
use defmt_rtt as _;
use rp2040_hal::clocks::{ClocksManager, init_clocks_and_plls};
use rp2040_hal::fugit::MicrosDurationU64;
use rp2040_hal::{Clock, Sio, Timer, Watchdog, gpio, pac};

pub use bus::{Bus, BusError};
pub use stuck_bus::Stuck;
pub use uart::{Uart, uart};
pub use watchdog::let_debugger_pause_watchdog;

#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
#[used]
static BOOT2_FIRMWARE: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

/// A Pico at 125 MHz, with the peripherals that the examples use.
pub struct Board {
    pub pins: gpio::Pins,
    pub timer: Timer,
    pub watchdog: Watchdog,
    /// Whether the watchdog caused this start.
    pub watchdog_fired: bool,
    pub clocks: ClocksManager,
    pub resets: pac::RESETS,
    pub i2c0: pac::I2C0,
    pub pwm: pac::PWM,
    pub uart0: pac::UART0,
}

impl Board {
    /// Starts the clocks, and a tick that wakes the core every millisecond. Call it once.
    pub fn take() -> Self {
        let mut pac = pac::Peripherals::take().unwrap();
        let watchdog_fired = pac.WATCHDOG.reason().read().bits() != 0;
        let mut watchdog = Watchdog::new(pac.WATCHDOG);
        let clocks = init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pac.PLL_SYS,
            pac.PLL_USB,
            &mut pac.RESETS,
            &mut watchdog,
        )
        .unwrap();

        let mut tick = pac::CorePeripherals::take().unwrap().SYST;
        tick.set_clock_source(SystClkSource::Core);
        tick.set_reload(clocks.system_clock.freq().to_kHz() - 1);
        tick.clear_current();
        tick.enable_interrupt();
        tick.enable_counter();

        let bank = Sio::new(pac.SIO).gpio_bank0;
        Self {
            pins: gpio::Pins::new(pac.IO_BANK0, pac.PADS_BANK0, bank, &mut pac.RESETS),
            timer: Timer::new(pac.TIMER, &mut pac.RESETS, &clocks),
            watchdog,
            watchdog_fired,
            clocks,
            resets: pac.RESETS,
            i2c0: pac.I2C0,
            pwm: pac.PWM,
            uart0: pac.UART0,
        }
    }
}

/// The milliseconds since the start. They wrap after 49 days.
pub fn now_ms(timer: Timer) -> u32 {
    timer.get_counter().duration_since_epoch().to_millis() as u32
}

/// Sleeps for at least `ms`.
pub fn sleep_ms(timer: Timer, ms: u64) {
    let end = timer.get_counter() + MicrosDurationU64::millis(ms);
    while timer.get_counter() < end {
        cortex_m::asm::wfe();
    }
}

/// The handler has nothing to do: the exception itself wakes the core from `wfe`.
#[exception]
fn SysTick() {}
