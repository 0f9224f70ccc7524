//! The chip's data-refresh mode.

use tvproc_core::map::{Command, Frame, Image};
use tvproc_core::{Refused, Registers, SubAddress};

use crate::Settings;

/// The command that writes a run of values to one register, such as a fast ramp on an external DAC.
///
/// Each value costs one byte on the bus. Any other unsent changes go out first, and the settings keep
/// the last value.
///
/// The command is refused, and sends nothing, if the chip has no such register or a value turns a
/// hazard on. After a failed write, the next flush sends the last value of the frame that failed.
///
/// ```
/// # use embedded_hal_mock::eh1::i2c::{Mock, Transaction as T};
/// use tvproc_an5693k::{An5693k, Chip, DataRefresh, Settings, SubAddress};
///
/// # let i2c = Mock::new(&[
/// #     T::write(0x45, [&[0], Settings::DEFAULT.bytes()].concat()),
/// #     T::write(0x45, vec![0x8d, 0x10, 0x20, 0x30]),
/// # ]);
/// let mut tv = An5693k::new(i2c);
/// tv.command(DataRefresh::new(SubAddress(0x0d), &[0x10, 0x20, 0x30]))?;
/// assert_eq!(tv.settings().dac3().get(), 0x30);
/// # tv.release().done();
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DataRefresh<'a> {
    register: SubAddress,
    values: &'a [u8],
}

impl<'a> DataRefresh<'a> {
    /// Writes each of `values`, as a whole byte, to `register`.
    pub const fn new(register: SubAddress, values: &'a [u8]) -> Self {
        Self { register, values }
    }
}

impl Command<Settings> for DataRefresh<'_> {
    fn begin(&mut self, image: &mut Image<Settings>) -> Result<(), Refused> {
        let mut trial = *image.settings();
        (trial.register(self.register)).ok_or(Refused::NoSuchRegister(self.register))?;
        let mut values = self.values.iter();
        values.try_for_each(|&value| trial.set_register(self.register, value))
    }

    fn next_frame(&mut self, _: usize, image: &mut Image<Settings>) -> Option<Frame<'_>> {
        if let Some(frame) = image.plan() {
            return Some(frame);
        }
        let split = self.values.split_at_checked(Frame::MAX_DATA);
        let (run, rest) = split.unwrap_or((self.values, &[]));
        self.values = rest;
        // `begin` has checked every value, so this is never refused.
        let last = *run.last()?;
        image
            .try_edit(|s| s.set_register(self.register, last))
            .ok()?;
        let register = 1 << self.register.0;
        image.invalidate(register);
        let sub_address = SubAddress(self.register.0 | Settings::DATA_REFRESH);
        Some(Frame::bytes(sub_address, run, register))
    }
}
