//! The switches on GP16 to GP19, the output on GP20, and the killer input on GP6.

use embedded_hal::digital::{InputPin, OutputPin};
use rp2040_hal::gpio::{
    DynPinId, FunctionSioInput, FunctionSioOutput, OutputEnableOverride, Pin, PullDown, PullNone,
    PullUp,
};
use tvproc_adapter::hardware::Pins;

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
}
