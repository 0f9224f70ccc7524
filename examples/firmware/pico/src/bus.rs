//! The I²C bus.

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use rp2040_hal::clocks::ClocksManager;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::bank0::{Gpio4, Gpio5};
use rp2040_hal::gpio::{FunctionI2C, FunctionNull, Pin, PullDown, PullUp};
use rp2040_hal::i2c::Error;
use rp2040_hal::{Clock, I2C, pac};

type Unused<Id> = Pin<Id, FunctionNull, PullDown>;
type Line<Id> = Pin<Id, FunctionI2C, PullUp>;

/// I²C at up to 100 kHz, with SDA on GP4 and SCL on GP5.
///
/// The drivers take `Ok` to mean that the chip has the frame. `rp2040-hal` 0.12 also returns it for
/// a short write that nobody acknowledged, and ends a read before its stop condition, which the next
/// write then takes for its own. This wrapper puts both right.
pub struct Bus(I2C<pac::I2C0, (Line<Gpio4>, Line<Gpio5>)>);

impl Bus {
    /// A safe lower bound of the real speed. The controller's spike filter stretches each clock to
    /// 96 kHz, and the lines' rise time stretches it further.
    pub const SLOWEST_KHZ: u8 = 90;

    pub fn new(
        block: pac::I2C0,
        sda: Unused<Gpio4>,
        scl: Unused<Gpio5>,
        resets: &mut pac::RESETS,
        clocks: &ClocksManager,
    ) -> Self {
        let (sda, scl) = (sda.reconfigure(), scl.reconfigure());
        let system = clocks.system_clock.freq();
        Self(I2C::i2c0(block, sda, scl, 100.kHz(), resets, system))
    }
}

impl ErrorType for Bus {
    type Error = Error;
}

impl I2c for Bus {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let result = I2c::transaction(&mut self.0, address, operations);
        // SAFETY: `self` owns the block, and the HAL is not using it now.
        let block = unsafe { pac::I2C0::steal() };
        while block.ic_status().read().mst_activity().bit_is_set() {}
        let abort = block.ic_tx_abrt_source().read().bits();
        block.ic_clr_intr().read();
        result?;
        match abort {
            0 => Ok(()),
            reason => Err(Error::Abort(reason)),
        }
    }
}
