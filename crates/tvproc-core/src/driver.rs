//! The driver, apart from its two transports.

use crate::Registers;
use crate::map::Image;

/// A chip with settings `C` on the I²C bus `I2C`. Each chip's crate has an alias for it.
///
/// The chips cannot be read back, so the driver keeps shadow registers, which we call its *image*.
/// A register is dirty, or *pending*, until the chip has acknowledged its value. All start out
/// pending. So after an error or a dropped future, the next flush sends what is missing.
///
/// A *frame* is one I²C write. Each is one call of `I2c::write` with one buffer. Run the bus at 100 kHz
/// or less.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Driver<C, I2C> {
    pub(crate) image: Image<C>,
    pub(crate) i2c: I2C,
}

impl<C: Registers, I2C> Driver<C, I2C> {
    /// A driver with the default settings. It sends nothing yet: the first update loads the chip.
    pub const fn new(i2c: I2C) -> Self {
        Self {
            image: Image::NEW,
            i2c,
        }
    }

    /// A driver with `settings`. It sends nothing yet: the first update loads the chip.
    pub fn with_settings(i2c: I2C, settings: C) -> Self {
        let mut driver = Self::new(i2c);
        driver.stage(|staged| *staged = settings);
        driver
    }

    /// The settings that the chip has, or will have after the next flush.
    pub fn settings(&self) -> &C {
        self.image.settings()
    }

    /// Whether every register was acknowledged with its present value.
    pub fn is_synced(&self) -> bool {
        self.image.pending() == 0
    }

    /// Edits the settings and sends nothing, for firmware that flushes at a time of its own.
    pub fn stage(&mut self, edit: impl FnOnce(&mut C)) {
        self.image.edit(edit);
    }

    /// For chip crates: the image alone, for logic that plans frames itself, such as a supervisor.
    pub fn image_mut(&mut self) -> &mut Image<C> {
        &mut self.image
    }

    /// Gives the bus back. The chip keeps running as it is.
    pub fn release(self) -> I2C {
        self.i2c
    }
}
