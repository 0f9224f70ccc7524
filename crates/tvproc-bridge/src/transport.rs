//! The transfers on an embedded-hal bus.

use embedded_hal::i2c::{Error, I2c};
use tvproc_core::table::Tabled;

use crate::bridge::Bridge;
use crate::status::MAX_STATUS;
use crate::transfer::Transfer;

impl<C: Tabled, const N: usize> Bridge<C, N> {
    /// Carries out the [`next`](Self::next) transfer on the chip's bus, and says whether there was one.
    ///
    /// It blocks for that one transfer, so gather the MCU's frames by interrupt or DMA meanwhile.
    ///
    /// # Errors
    ///
    /// The bus's. The bridge has noted it, so just poll again.
    pub fn poll<I: I2c>(&mut self, i2c: &mut I, now: u32) -> Result<bool, I::Error> {
        let protocol = &self.chip.layout().protocol;
        let mut buffer = [0; MAX_STATUS];
        let status = buffer.get_mut(..protocol.status_bytes).unwrap_or(&mut []);
        let result = match self.next(now) {
            Some(Transfer::Write(frame)) => i2c.write(protocol.address, frame),
            Some(Transfer::Read(_)) => i2c.read(protocol.address, status),
            None => return Ok(false),
        };
        self.settle(result, status)
    }

    /// [`poll`](Self::poll) on an async bus. If the future is dropped, the transfer counts as failed.
    ///
    /// Needs the `async` feature.
    ///
    /// # Errors
    ///
    /// As for `poll`.
    #[cfg(feature = "async")]
    pub async fn poll_async<I: embedded_hal_async::i2c::I2c>(
        &mut self,
        i2c: &mut I,
        now: u32,
    ) -> Result<bool, I::Error> {
        let protocol = &self.chip.layout().protocol;
        let mut buffer = [0; MAX_STATUS];
        let status = buffer.get_mut(..protocol.status_bytes).unwrap_or(&mut []);
        let result = match self.next(now) {
            Some(Transfer::Write(frame)) => i2c.write(protocol.address, frame).await,
            Some(Transfer::Read(_)) => i2c.read(protocol.address, status).await,
            None => return Ok(false),
        };
        self.settle(result, status)
    }

    fn settle<E: Error>(&mut self, result: Result<(), E>, status: &[u8]) -> Result<bool, E> {
        self.finish(match &result {
            Ok(()) => Ok(status),
            Err(error) => Err(error.kind().into()),
        });
        result.map(|()| true)
    }
}
