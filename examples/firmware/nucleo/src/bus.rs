//! The I²C bus.

use embassy_stm32::Peri;
use embassy_stm32::gpio::{Level, OutputOpenDrain, Speed};
use embassy_stm32::i2c::{self, I2c};
use embassy_stm32::peripherals::{DMA1_CH1, DMA1_CH2, I2C1, PB8, PB9};
use embassy_stm32::time::Hertz;
use embassy_time::{Delay, Duration, Timer};
use embedded_hal_async::i2c::{ErrorKind, ErrorType, Operation};
use stuck_bus::Stuck;

use crate::irqs::Irqs;

/// The longest frame, a load of the whole chip, takes 1.6 ms.
const TIMEOUT: Duration = Duration::from_millis(10);

/// The HAL returns before the stop condition is on the wire.
const STOP_TIME: Duration = Duration::from_micros(50);

#[derive(Clone, Copy, Debug, defmt::Format)]
pub enum Error {
    Stuck(Stuck),
    I2c(i2c::Error),
}

impl embedded_hal_async::i2c::Error for Error {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Stuck(_) => ErrorKind::Bus,
            Self::I2c(error) => error.kind(),
        }
    }
}

/// I²C at 100 kHz, which frees a held SDA before each frame.
///
/// When a byte is refused (NACK) or a write times out, `embassy-stm32` 0.6 leaves the next byte in
/// the transmit register. It then goes out first in the next frame, where the chip takes it for the
/// sub-address. So each transaction gets a new driver, which resets the block.
pub struct Bus {
    pub block: Peri<'static, I2C1>,
    pub scl: Peri<'static, PB8>,
    pub sda: Peri<'static, PB9>,
    pub tx_dma: Peri<'static, DMA1_CH1>,
    pub rx_dma: Peri<'static, DMA1_CH2>,
}

impl Bus {
    fn free(&mut self) -> Result<(), Stuck> {
        let mut sda = OutputOpenDrain::new(self.sda.reborrow(), Level::High, Speed::Low);
        let mut scl = OutputOpenDrain::new(self.scl.reborrow(), Level::High, Speed::Low);
        stuck_bus::free(&mut sda, &mut scl, &mut Delay)
    }
}

impl ErrorType for Bus {
    type Error = Error;
}

impl embedded_hal_async::i2c::I2c for Bus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), Error> {
        self.free().map_err(Error::Stuck)?;
        let mut config = i2c::Config::default();
        config.frequency = Hertz::khz(100);
        config.timeout = TIMEOUT;
        let mut driver = I2c::new(
            self.block.reborrow(),
            self.scl.reborrow(),
            self.sda.reborrow(),
            self.tx_dma.reborrow(),
            self.rx_dma.reborrow(),
            Irqs,
            config,
        );
        let result = driver.transaction(address, operations).await;
        Timer::after(STOP_TIME).await;
        result.map_err(Error::I2c)
    }
}
