//! The Pico's clocks and pins. `docs/reference/adapter.md` has the wiring.

use cortex_m::peripheral::syst::SystClkSource;
use rp2040_hal::clocks::ClocksManager;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::{
    DynPinId, Function, FunctionNull, OutputEnableOverride, Pin, PullDown, ValidFunction,
};
use rp2040_hal::pll::common_configs::{PLL_SYS_125MHZ, PLL_USB_48MHZ};
use rp2040_hal::pll::setup_pll_blocking;
use rp2040_hal::uart::{DataBits, StopBits, UartConfig, UartPeripheral};
use rp2040_hal::usb::UsbBus;
use rp2040_hal::xosc::setup_xosc_blocking_custom_delay;
use rp2040_hal::{Clock, Sio, Timer, gpio, pac, pwm};
use tvproc_adapter::hardware::TICK_US;

use crate::boot::CRYSTAL_START_MS;
use crate::controller::PioController;
use crate::pins::PicoPins;
use crate::ports::{Uart, Usb};
use crate::tap;
use crate::voltages::PwmVoltages;
use crate::watchdog::PicoWatchdog;

const CRYSTAL_MHZ: u8 = 12;
const BAUD: u32 = 115_200;

pub struct Parts {
    pub controller: PioController,
    pub voltages: PwmVoltages,
    pub pins: PicoPins,
    pub usb: Usb,
    pub uart: Uart,
    pub watchdog: PicoWatchdog,
}

impl Parts {
    /// Starts the clocks and the tap, and only then the rest. Call it once.
    pub fn take() -> Self {
        let mut pac = pac::Peripherals::take().unwrap();
        let resets = &mut pac.RESETS;
        let watchdog = PicoWatchdog::start(pac.WATCHDOG, CRYSTAL_MHZ);

        // The HAL's `init_clocks_and_plls` would give the crystal 64 ms.
        let hz = u32::from(CRYSTAL_MHZ).MHz();
        let crystal = setup_xosc_blocking_custom_delay(pac.XOSC, hz, CRYSTAL_START_MS).unwrap();
        let mut clocks = ClocksManager::new(pac.CLOCKS);
        let system = setup_pll_blocking(pac.PLL_SYS, hz, PLL_SYS_125MHZ, &mut clocks, resets);
        let usb = setup_pll_blocking(pac.PLL_USB, hz, PLL_USB_48MHZ, &mut clocks, resets);
        (clocks.init_default(&crystal, &system.unwrap(), &usb.unwrap())).unwrap();
        Timer::new(pac.TIMER, resets, &clocks);

        let bank = Sio::new(pac.SIO).gpio_bank0;
        let pins = gpio::Pins::new(pac.IO_BANK0, pac.PADS_BANK0, bank, resets);
        let lines = (pins.gpio2.reconfigure(), pins.gpio3.reconfigure());
        tap::start(pac.PIO0, lines, pac.SYSCFG, resets);

        let mut tick = pac::CorePeripherals::take().unwrap().SYST;
        tick.set_clock_source(SystClkSource::Core);
        tick.set_reload(clocks.system_clock.freq().to_MHz() * TICK_US - 1);
        tick.clear_current();
        tick.enable_interrupt();
        tick.enable_counter();

        let lines = (pins.gpio4.reconfigure(), pins.gpio5.reconfigure());
        let controller = PioController::new(pac.PIO1, lines, resets);
        let other_pins = PicoPins {
            switches: [
                pins.gpio16.reconfigure().into_dyn_pin(),
                pins.gpio17.reconfigure().into_dyn_pin(),
                pins.gpio18.reconfigure().into_dyn_pin(),
                pins.gpio19.reconfigure().into_dyn_pin(),
            ],
            output: released(pins.gpio20),
            killer: pins.gpio6.reconfigure().into_dyn_pin(),
        };
        let voltages = PwmVoltages::new(
            pwm::Slices::new(pac.PWM, resets),
            [
                released(pins.gpio10),
                released(pins.gpio11),
                released(pins.gpio12),
                released(pins.gpio13),
            ],
            [released(pins.gpio14), released(pins.gpio15)],
        );

        let lines = (pins.gpio0.reconfigure(), pins.gpio1.reconfigure());
        let format = UartConfig::new(BAUD.Hz(), DataBits::Eight, None, StopBits::One);
        let uart = UartPeripheral::new(pac.UART0, lines, resets);
        let uart = Uart(uart.enable(format, clocks.peripheral_clock.freq()).unwrap());
        let (registers, memory) = (pac.USBCTRL_REGS, pac.USBCTRL_DPRAM);
        let usb = Usb::new(UsbBus::new(
            registers,
            memory,
            clocks.usb_clock,
            true,
            resets,
        ));
        Self {
            controller,
            voltages,
            pins: other_pins,
            usb,
            uart,
            watchdog,
        }
    }
}

/// An output that drives nothing until a mode lifts the override.
fn released<Id: ValidFunction<F>, F: Function>(
    mut pin: Pin<Id, FunctionNull, PullDown>,
) -> Pin<DynPinId, F, PullDown> {
    pin.set_output_enable_override(OutputEnableOverride::Disable);
    pin.into_function().into_dyn_pin()
}
