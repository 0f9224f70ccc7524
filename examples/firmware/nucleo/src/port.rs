//! The console's serial port.

use defmt::unwrap;
use embassy_stm32::Peri;
use embassy_stm32::mode::Async;
use embassy_stm32::peripherals::{DMA1_CH3, DMA1_CH4, PA2, PA3, USART2};
use embassy_stm32::usart::{Config, Error, RingBufferedUartRx, Uart, UartTx};
use embedded_io_async::{ErrorType, Read, Write};

use crate::irqs::Irqs;

const BAUD: u32 = 38_400;

/// What a [`Port`] is made of.
pub struct Serial {
    pub block: Peri<'static, USART2>,
    pub tx: Peri<'static, PA2>,
    pub rx: Peri<'static, PA3>,
    pub tx_dma: Peri<'static, DMA1_CH3>,
    pub rx_dma: Peri<'static, DMA1_CH4>,
}

impl Serial {
    /// Resets the UART, and receives into `buffer` from then on.
    pub fn open<'a>(&'a mut self, buffer: &'a mut [u8]) -> Port<'a> {
        let mut config = Config::default();
        config.baudrate = BAUD;
        let uart = Uart::new(
            self.block.reborrow(),
            self.rx.reborrow(),
            self.tx.reborrow(),
            self.tx_dma.reborrow(),
            self.rx_dma.reborrow(),
            Irqs,
            config,
        );
        let (tx, rx) = unwrap!(uart).split();
        let mut rx = rx.into_ring_buffered(buffer);
        rx.start_uart();
        Port { tx, rx }
    }
}

/// A UART that reports lost input, as the console needs. `embassy-stm32` 0.6's `BufferedUart` does
/// not: it drops what does not fit, and returns no error.
///
/// An error is reported before the bytes that are still buffered, so any buffered line may be the
/// damaged one. After an error, drop the port and open it again.
pub struct Port<'a> {
    tx: UartTx<'a, Async>,
    rx: RingBufferedUartRx<'a>,
}

impl ErrorType for Port<'_> {
    type Error = Error;
}

impl Read for Port<'_> {
    async fn read(&mut self, bytes: &mut [u8]) -> Result<usize, Error> {
        self.rx.read(bytes).await
    }
}

impl Write for Port<'_> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        self.tx.write(bytes).await?;
        self.tx.flush().await?;
        Ok(bytes.len())
    }

    /// Each write has already flushed. The HAL's flush would hang here, because the HAL's read clears
    /// the flag that it waits for.
    async fn flush(&mut self) -> Result<(), Error> {
        Ok(())
    }
}
