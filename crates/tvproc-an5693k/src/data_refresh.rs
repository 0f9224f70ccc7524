//! The chip's data-refresh mode.

use tvproc_core::map::{Command, Flush, Frame, Image};
use tvproc_core::{Refused, Registers, SubAddress};

use crate::Settings;

/// Added to a sub-address, it keeps the following bytes in that register.
const DATA_REFRESH: u8 = 0x80;

/// The command that writes a run of values to one register, at one byte each: a fast ramp on an
/// external DAC, say. Whatever was pending goes out first, and the settings keep the last value.
///
/// It is refused, with nothing sent, if the chip has no such register or a value turns a hazard on.
/// After a failed write the register is pending, with the last value of that frame.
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
    fn next_frame(
        &mut self,
        sent: usize,
        image: &mut Image<Settings>,
    ) -> Result<Option<Frame>, Refused> {
        if sent == 0 {
            let mut trial = *image.settings();
            (trial.register(self.register)).ok_or(Refused::NoSuchRegister(self.register))?;
            for &value in self.values {
                trial.set_register(self.register, value)?;
            }
        }
        if let Some(frame) = Flush.next_frame(sent, image)? {
            return Ok(Some(frame));
        }
        let split = self.values.split_at_checked(Frame::MAX_DATA);
        let (run, rest) = split.unwrap_or((self.values, &[]));
        let Some(&last) = run.last() else {
            return Ok(None);
        };
        self.values = rest;
        // The run was checked value by value, so its last is no new hazard.
        image.try_edit(|s| s.set_register(self.register, last))?;
        image.invalidate_register(self.register);
        let sub_address = SubAddress(self.register.0 | DATA_REFRESH);
        let frame = image.frame(self.register);
        Ok(frame.map(|frame| frame.with_bytes(sub_address, run)))
    }
}
