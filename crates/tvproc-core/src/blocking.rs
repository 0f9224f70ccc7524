//! The blocking transport.

use embedded_hal::i2c::I2c;

use crate::map::{Command, Flush};
use crate::status::StatusBuffer;
use crate::{Driver, Error, Refused, Registers, ReportsStatus};

impl<C: Registers, I2C: I2c> Driver<C, I2C> {
    /// Edits the settings, then sends the registers that are pending (dirty).
    ///
    /// # Errors
    ///
    /// [`Error::Write`]. The edit is kept, and the next flush sends it.
    pub fn update(&mut self, edit: impl FnOnce(&mut C)) -> Result<(), Error<I2C::Error>> {
        self.image.edit(edit);
        self.flush()
    }

    /// Like [`update`](Self::update), for an edit that can be refused.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the closure refuses. No part of the edit is kept then. After
    /// [`Error::Write`], all of it is kept.
    pub fn try_update(
        &mut self,
        edit: impl FnOnce(&mut C) -> Result<(), Refused>,
    ) -> Result<(), Error<I2C::Error>> {
        self.image.try_edit(edit)?;
        self.flush()
    }

    /// Sends the pending registers, in the fewest bus clocks. If there are none, it sends nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Write`].
    pub fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        self.command(Flush)
    }

    /// Sends every register again, as after a brown-out. It never sends a command.
    ///
    /// # Errors
    ///
    /// [`Error::Write`].
    pub fn resync(&mut self) -> Result<(), Error<I2C::Error>> {
        self.image.invalidate(u32::MAX);
        self.flush()
    }

    /// Sends `count` registers again, together with whatever is pending. Each call goes on where the
    /// last one stopped, and wraps round at the end.
    ///
    /// Call it regularly: a flash-over in the tube corrupts registers unnoticed. It never sends a
    /// command.
    ///
    /// # Errors
    ///
    /// [`Error::Write`].
    pub fn refresh(&mut self, count: u8) -> Result<(), Error<I2C::Error>> {
        self.image.invalidate_next(count);
        self.flush()
    }

    /// Carries out one of the commands in the chip's crate.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] or [`Error::Write`]. Each command says where that leaves the chip.
    pub fn command(&mut self, mut command: impl Command<C>) -> Result<(), Error<I2C::Error>> {
        command.begin(&mut self.image)?;
        let mut buffer = C::Buffer::default();
        let mut sent = 0;
        while let Some(frame) = command.next_frame(sent, &mut self.image) {
            let bytes = frame.encode(self.image.settings(), buffer.as_mut());
            let result = self.i2c.write(C::ADDRESS, bytes);
            self.image.settle(buffer.as_mut(), frame.settles, result)?;
            sent = sent.wrapping_add(1);
        }
        Ok(())
    }
}

impl<C: ReportsStatus, I2C: I2c> Driver<C, I2C> {
    /// Reads the status flags.
    ///
    /// # Errors
    ///
    /// [`Error::Read`] if the bus fails. If the chip cannot have sent the bytes, the error is
    /// [`Error::InvalidStatus`] for a status of two bytes, and otherwise [`Error::InvalidStatusBytes`].
    pub fn status(&mut self) -> Result<C::Status, Error<I2C::Error>> {
        let mut buffer = StatusBuffer::default();
        let result = self.i2c.read(C::ADDRESS, buffer.bytes::<C>());
        result.map_err(Error::Read)?;
        buffer.check::<C, _>()
    }
}
