//! The switches on GP16 to GP19, the output on GP20, the killer input on GP6, and the self-test's
//! hold on the bus pins.

use embedded_hal::digital::{InputPin, OutputPin};
use rp2040_hal::gpio::{
    DynPinId, FunctionSioInput, FunctionSioOutput, OutputEnableOverride, Pin, PullDown, PullNone,
    PullUp,
};
use rp2040_hal::pac;
use tvproc_adapter::hardware::{BusPin, Pins, Probe};

pub struct PicoPins {
    /// Each is closed when it is low.
    pub switches: [Pin<DynPinId, FunctionSioInput, PullUp>; 4],
    pub output: Pin<DynPinId, FunctionSioOutput, PullDown>,
    pub killer: Pin<DynPinId, FunctionSioInput, PullNone>,
}

impl Pins for PicoPins {
    fn switches(&mut self) -> [bool; 4] {
        (self.switches.each_mut()).map(|pin| pin.is_low() == Ok(true))
    }

    fn set_output(&mut self, level: Option<bool>) {
        let Ok(()) = self.output.set_state((level == Some(true)).into());
        self.output.set_output_enable_override(match level {
            Some(_) => OutputEnableOverride::Normal,
            None => OutputEnableOverride::Disable,
        });
    }

    fn killer_is_high(&mut self) -> bool {
        self.killer.is_high() == Ok(true)
    }

    fn is_high(&self, pin: BusPin) -> bool {
        // SAFETY: reading the inputs has no effect.
        let sio = unsafe { pac::SIO::steal() };
        sio.gpio_in().read().bits() >> pin as u32 & 1 == 1
    }

    /// The output level of each bus pin is always low, so enabling its driver pulls it low.
    fn probe(&mut self, pin: BusPin, probe: Probe) {
        // SAFETY: the tap and the controller set these registers up once, and never touch them again.
        let (pads, bank) = unsafe { (pac::PADS_BANK0::steal(), pac::IO_BANK0::steal()) };
        let down = probe == Probe::WeakPullDown;
        let pad = pads.gpio(pin as usize);
        pad.modify(|_, w| w.pue().bit(!down).pde().bit(down));
        let control = bank.gpio(pin as usize).gpio_ctrl();
        control.modify(|_, w| match probe {
            Probe::Low => w.oeover().enable(),
            Probe::Off | Probe::WeakPullDown => w.oeover().normal(),
        });
    }
}
