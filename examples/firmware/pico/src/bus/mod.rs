//! The I²C bus.

mod controller;
mod error;
mod line;
mod time;

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use rp2040_hal::clocks::ClocksManager;
use rp2040_hal::gpio::bank0::{Gpio4, Gpio5};
use rp2040_hal::gpio::{FunctionI2C, FunctionNull, Pin, PullDown, PullUp};
use rp2040_hal::{Clock, pac};

use controller::Controller;
pub use error::BusError;
use line::Line;
use time::Time;

type Unused<Id> = Pin<Id, FunctionNull, PullDown>;

/// I²C at up to 100 kHz, with SDA on GP4 and SCL on GP5.
///
/// The drivers take `Ok` to mean that the chip has the frame. The supervisor can protect the tube
/// only if every call returns. `rp2040-hal` 0.12 gives neither: it returns `Ok` for a write that
/// nobody acknowledged, and none of its waits times out.
///
/// So this type programs the I²C block itself. It gives up after 1 ms without progress, and frees a
/// held SDA before each frame.
pub struct Bus {
    controller: Controller,
    sda: Line,
    scl: Line,
}

impl Bus {
    /// A safe lower bound of the real speed. The controller's spike filter slows the clock to 96
    /// kHz, and the lines' rise time slows it further.
    pub const SLOWEST_KHZ: u8 = 90;

    /// The timer must be running, as it is after [`Board::take`](crate::Board::take).
    pub fn new(
        block: pac::I2C0,
        sda: Unused<Gpio4>,
        scl: Unused<Gpio5>,
        resets: &mut pac::RESETS,
        clocks: &ClocksManager,
    ) -> Self {
        Self {
            controller: Controller::new(block, resets, clocks.system_clock.freq()),
            sda: Line::new(sda.reconfigure::<FunctionI2C, PullUp>().into_dyn_pin()),
            scl: Line::new(scl.reconfigure::<FunctionI2C, PullUp>().into_dyn_pin()),
        }
    }

    fn free(&mut self) -> Result<(), BusError> {
        stuck_bus::free(&mut self.sda, &mut self.scl, &mut Time).map_err(BusError::Stuck)
    }
}

impl ErrorType for Bus {
    type Error = BusError;
}

impl I2c for Bus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        self.free()?;
        let result = self.controller.transfer(address, operations);
        if result == Err(BusError::Disturbed) {
            // A held line is the likeliest cause, and the more useful thing to report.
            self.free()?;
        }
        result
    }
}
