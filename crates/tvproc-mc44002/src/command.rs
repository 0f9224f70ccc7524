//! What the chip does on request, apart from holding settings.

use tvproc_core::map::{self, Frame, Image};
use tvproc_core::{AcceptHazard, Refused};

use crate::part::Part;
use crate::settings::bits::horizontal_drive as h_en;
use crate::settings::{DRIVE, RESET_PEAK_FLAG, START_TIMEBASE, SUB_ADDRESSES};
use crate::{Calibration, HorizontalDrive, SettingsOf};

/// How many frames of a start have gone out once the chip is loaded, and once its drive is enabled.
const LOADED: usize = SUB_ADDRESSES.len();
const ENABLED: usize = LOADED + 1;

/// A command for [`Driver::command`](tvproc_core::Driver::command). No flush, resync or refresh
/// ever sends one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Starts the horizontal drive, and with it the high voltage. This is **hazardous**.
    ///
    /// Load the chip some time before, so that its line oscillator has calibrated.
    ///
    /// The chip may have lost power unnoticed, or may still be running. So the command first turns the
    /// drive off, and sends all 18 registers again with calibration on. It starts the drive only if
    /// all were acknowledged.
    ///
    /// If the command fails or is dropped, the drive may be on although the settings have it off.
    /// Call `flush` then: its first write is the stop.
    StartDrive,
    /// Stops the horizontal drive with one frame. If that fails, the next flush sends it first.
    StopDrive,
    /// Clears [`Status::excess_peak_current`](crate::Status::excess_peak_current).
    ResetPeakFlag,
}

impl<P: Part> map::Command<SettingsOf<P>> for Command {
    fn begin(&mut self, image: &mut Image<SettingsOf<P>>) -> Result<(), Refused> {
        if *self != Self::ResetPeakFlag {
            // A start, too, begins with a stop, which stays pending until the very end.
            let settings = image.settings_mut(AcceptHazard);
            settings.put_horizontal_drive(HorizontalDrive::Off);
            let mut stale = DRIVE;
            if *self == Self::StartDrive {
                settings.set_calibration(Calibration::Enabled);
                stale = u32::MAX;
            }
            image.invalidate(stale);
        }
        Ok(())
    }

    fn next_frame(&mut self, sent: usize, image: &mut Image<SettingsOf<P>>) -> Option<Frame<'_>> {
        self.frame(sent, image)
    }
}

impl Command {
    pub(crate) fn frame<P: Part>(
        self,
        sent: usize,
        image: &mut Image<SettingsOf<P>>,
    ) -> Option<Frame<'static>> {
        let at = h_en::SPAN.sub_address;
        let stop = image.settings().bytes[h_en::INDEX];
        match (self, sent) {
            (Self::ResetPeakFlag, 0) => Some(Frame::byte(RESET_PEAK_FLAG, 0, 0)),
            (Self::StopDrive, 0) => Some(Frame::byte(at, stop, DRIVE)),
            (Self::ResetPeakFlag | Self::StopDrive, _) => None,
            (Self::StartDrive, 0) => Some(Frame::byte(at, stop, 0)),
            (Self::StartDrive, 1..LOADED) => Frame::first_of(image.pending() & !DRIVE),
            (Self::StartDrive, LOADED) => Some(Frame::byte(at, stop & !h_en::MASK, 0)),
            (Self::StartDrive, ENABLED) => Some(Frame::byte(START_TIMEBASE, 0, DRIVE)),
            (Self::StartDrive, _) => {
                image
                    .settings_mut(AcceptHazard)
                    .put_horizontal_drive(HorizontalDrive::On);
                None
            }
        }
    }
}
