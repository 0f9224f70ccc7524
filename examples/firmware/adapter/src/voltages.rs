//! The µPC1830's control voltages, wired as for the `upc1830` example.

use rp2040_hal::gpio::{
    self, DynPinId, FunctionPwm, FunctionSioOutput, OutputEnableOverride, PullDown,
};
use rp2040_hal::pwm::{FreeRunning, Pwm5, Pwm6, Slice, Slices};
use tvproc_adapter::hardware::Voltages;
use tvproc_upc1830::voltage::{Gpio, Pwm, Strap};
use tvproc_upc1830::wiring::Outputs;
use tvproc_upc1830::{Pin, Pins};

/// The chip's supply. It also feeds the buffer behind the Pico's pins, and so is their high level.
const VCC_MV: u16 = 5000;

type Output<Function> = gpio::Pin<DynPinId, Function, PullDown>;

pub struct PwmVoltages {
    first: Slice<Pwm5, FreeRunning>,
    second: Slice<Pwm6, FreeRunning>,
    analogue: [Output<FunctionPwm>; 4],
    digital: [Output<FunctionSioOutput>; 2],
}

impl PwmVoltages {
    /// Takes GP10 to GP13, and GP14 and GP15.
    pub fn new(
        slices: Slices,
        analogue: [Output<FunctionPwm>; 4],
        digital: [Output<FunctionSioOutput>; 2],
    ) -> Self {
        let (mut first, mut second) = (slices.pwm5, slices.pwm6);
        // 1000 steps of 5 mV at 125 kHz, which one RC stage smooths.
        first.set_top(999);
        second.set_top(999);
        Self {
            first,
            second,
            analogue,
            digital,
        }
    }

    fn set_override(&mut self, value: fn() -> OutputEnableOverride) {
        for pin in &mut self.analogue {
            pin.set_output_enable_override(value());
        }
        for pin in &mut self.digital {
            pin.set_output_enable_override(value());
        }
    }
}

impl Voltages for PwmVoltages {
    fn connect(&mut self) -> impl Outputs {
        self.first.enable();
        self.second.enable();
        self.set_override(|| OutputEnableOverride::Normal);
        let [field_rate, crystal] = &mut self.digital;
        Pins::new(VCC_MV)
            .with(Pin::Contrast, Pwm::new(&mut self.first.channel_a, VCC_MV))
            .with(Pin::Colour, Pwm::new(&mut self.first.channel_b, VCC_MV))
            .with(Pin::Tint, Pwm::new(&mut self.second.channel_a, VCC_MV))
            .with(Pin::Mode, Pwm::new(&mut self.second.channel_b, VCC_MV))
            .with(Pin::FieldRate, Gpio::new(field_rate, VCC_MV))
            .with(Pin::Crystal, Gpio::new(crystal, VCC_MV))
            .with(Pin::Subcolour, Strap::at(2000))
            .with(Pin::InputFormat, Strap::at(VCC_MV))
    }

    fn release(&mut self) {
        self.set_override(|| OutputEnableOverride::Disable);
    }
}
