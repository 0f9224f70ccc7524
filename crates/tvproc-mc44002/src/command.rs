//! What the chip does on request, apart from holding settings.

use tvproc_core::map::{self, Frame, Image};
use tvproc_core::{AcceptHazard, Refused, SubAddress};

use crate::part::Part;
use crate::settings::{SUB_ADDRESSES, bits};
use crate::{Calibration, HorizontalDrive, SettingsOf};

/// The register that holds H EN.
pub(crate) const DRIVE: SubAddress = bits::h_en::PART.sub_address;
const START_TIMEBASE: SubAddress = SubAddress(0x00);
const RESET_PEAK_FLAG: SubAddress = SubAddress(0xFF);

/// A command for [`Driver::command`](tvproc_core::Driver::command). No flush, resync or refresh
/// ever sends one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Command {
    /// Starts the horizontal drive, and with it the high voltage. This is **hazardous**.
    ///
    /// The chip may have lost power unnoticed, so all 18 registers are sent again, with calibration
    /// on and the one that enables the drive last. The timebase starts only if all were
    /// acknowledged. Load the chip some time before, so that the line oscillator is calibrated.
    ///
    /// If the command fails or is dropped, the settings have the drive off, and the next flush tells
    /// the chip so first.
    StartDrive,
    /// Stops the horizontal drive with one frame. If that fails, the next flush sends it first.
    StopDrive,
    /// Clears [`Status::excess_peak_current`](crate::Status::excess_peak_current).
    ResetPeakFlag,
}

impl<P: Part> map::Command<SettingsOf<P>> for Command {
    fn next_frame(
        &mut self,
        sent: usize,
        image: &mut Image<SettingsOf<P>>,
    ) -> Result<Option<Frame>, Refused> {
        Ok(match (self, sent) {
            (Self::StartDrive, _) => start(sent, image),
            (Self::StopDrive, 0) => {
                disable_drive(image);
                image.frame(DRIVE)
            }
            (Self::ResetPeakFlag, 0) => Some(Frame::new(RESET_PEAK_FLAG, 0)),
            _ => None,
        })
    }
}

/// Leaves a stop pending.
fn disable_drive<P: Part>(image: &mut Image<SettingsOf<P>>) {
    let settings = image.settings_mut(AcceptHazard);
    settings.put_horizontal_drive(HorizontalDrive::Off);
    image.invalidate_register(DRIVE);
}

/// Until its very end the image has a stop pending, so that no failure can leave the drive on.
fn start<P: Part>(sent: usize, image: &mut Image<SettingsOf<P>>) -> Option<Frame> {
    if sent == 0 {
        disable_drive(image);
        let settings = image.settings_mut(AcceptHazard);
        settings.set_calibration(Calibration::Enabled);
        image.invalidate();
    }
    let mut running = *image.settings();
    running.put_horizontal_drive(HorizontalDrive::On);
    let index = sent + usize::from(sent >= bits::h_en::INDEX);
    match index.checked_sub(SUB_ADDRESSES.len()) {
        None => image.frame(SubAddress(SUB_ADDRESSES[0].0 + index as u8)),
        Some(0) => Some(Frame::new(DRIVE, running.bytes[bits::h_en::INDEX])),
        Some(1) => Some(Frame::new(START_TIMEBASE, 0)),
        Some(_) => {
            *image.settings_mut(AcceptHazard) = running;
            image.validate_register(DRIVE, AcceptHazard);
            None
        }
    }
}
