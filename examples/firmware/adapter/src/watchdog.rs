//! The watchdog. It ends a hang with a reset, which releases every pin.

use rp2040_hal::fugit::MicrosDurationU32;
use rp2040_hal::pac;
use rp2040_hal::watchdog::ScratchRegister;
use tvproc_adapter::hardware::Watchdog;

const PERIOD: MicrosDurationU32 = MicrosDurationU32::millis(100);
/// The main loop cannot feed it while a slot of flash is written, which takes up to 0.9 s.
const LONG_PERIOD: MicrosDurationU32 = MicrosDurationU32::millis(1000);

/// Marks a reset as caused by our own watchdog. The boot ROM also resets through the watchdog after
/// flashing, but it overwrites this mark.
const ARMED: u32 = u32::from_le_bytes(*b"tvpa");

pub struct PicoWatchdog {
    timer: rp2040_hal::Watchdog,
    has_fired: bool,
}

impl PicoWatchdog {
    /// Also starts the microsecond tick, which the watchdog's block provides.
    pub fn start(block: pac::WATCHDOG, crystal_mhz: u8) -> Self {
        let caused_reset = block.reason().read().bits() != 0;
        let mut timer = rp2040_hal::Watchdog::new(block);
        let has_fired = caused_reset && timer.read_scratch(ScratchRegister::Scratch4) == ARMED;
        timer.write_scratch(ScratchRegister::Scratch4, ARMED);
        timer.enable_tick_generation(crystal_mhz);
        timer.start(PERIOD);
        Self { timer, has_fired }
    }
}

impl Watchdog for PicoWatchdog {
    fn feed(&mut self) {
        self.timer.feed();
    }

    fn set_patient(&mut self, patient: bool) {
        self.timer.start(if patient { LONG_PERIOD } else { PERIOD });
    }

    fn has_fired(&self) -> bool {
        self.has_fired
    }
}
