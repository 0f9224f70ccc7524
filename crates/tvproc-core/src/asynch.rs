//! The async transport.

use embedded_hal_async::i2c::I2c;

use crate::map::{Command, Flush};
use crate::status::StatusBuffer;
use crate::{Driver, Error, Refused, Registers, ReportsStatus};

/// Each of these methods sends the same frames as its blocking version, and has the same errors.
///
/// All are cancel safe: a future that is dropped counts as a failed write.
impl<C: Registers, I2C: I2c> Driver<C, I2C> {
    /// The async [`update`](Self::update). The edit is made at once, whether or not the future is
    /// polled.
    ///
    /// Needs the `async` feature.
    pub fn update_async(
        &mut self,
        edit: impl FnOnce(&mut C),
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.image.edit(edit);
        self.flush_async()
    }

    /// The async [`try_update`](Self::try_update). The edit is made at once, whether or not the
    /// future is polled.
    ///
    /// Needs the `async` feature.
    pub fn try_update_async(
        &mut self,
        edit: impl FnOnce(&mut C) -> Result<(), Refused>,
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        let edited = self.image.try_edit(edit);
        async move {
            edited?;
            self.flush_async().await
        }
    }

    /// The async [`flush`](Self::flush).
    ///
    /// Needs the `async` feature.
    pub fn flush_async(&mut self) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.send(Flush)
    }

    /// The async [`resync`](Self::resync).
    ///
    /// Needs the `async` feature.
    pub fn resync_async(&mut self) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.image.invalidate(u32::MAX);
        self.flush_async()
    }

    /// The async [`refresh`](Self::refresh).
    ///
    /// Needs the `async` feature.
    pub fn refresh_async(
        &mut self,
        count: u8,
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        self.image.invalidate_next(count);
        self.flush_async()
    }

    /// The async [`command`](Self::command).
    ///
    /// Needs the `async` feature.
    pub fn command_async(
        &mut self,
        mut command: impl Command<C>,
    ) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        let begun = command.begin(&mut self.image);
        async move {
            begun?;
            self.send(command).await
        }
    }

    async fn send(&mut self, mut command: impl Command<C>) -> Result<(), Error<I2C::Error>> {
        let mut buffer = C::Buffer::default();
        let mut sent = 0;
        while let Some(frame) = command.next_frame(sent, &mut self.image) {
            let bytes = frame.encode(self.image.settings(), buffer.as_mut());
            let result = self.i2c.write(C::ADDRESS, bytes).await;
            self.image.settle(buffer.as_mut(), frame.settles, result)?;
            sent = sent.wrapping_add(1);
        }
        Ok(())
    }
}

impl<C: ReportsStatus, I2C: I2c> Driver<C, I2C> {
    /// The async [`status`](Self::status).
    ///
    /// Needs the `async` feature.
    pub async fn status_async(&mut self) -> Result<C::Status, Error<I2C::Error>> {
        let mut buffer = StatusBuffer::default();
        let result = self.i2c.read(C::ADDRESS, buffer.bytes::<C>()).await;
        result.map_err(Error::Read)?;
        buffer.check::<C, _>()
    }
}
