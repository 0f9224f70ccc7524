//! The frames of one phase of a field.

use tvproc_core::map::{self, Frame, Image};
use tvproc_core::{Refused, SubAddress};

use super::window::WINDOWED;
use crate::part::Part;
use crate::settings::SUB_ADDRESSES;
use crate::{Command, SettingsOf};

#[derive(Clone, Copy)]
pub(super) enum Job {
    /// The queue of [`Window::choose`](super::window::Window::choose).
    Window(u32),
    Start,
    Stop,
    /// The pending registers, less 85 to 88 if the drive is on.
    Flush {
        driving: bool,
        reset_peak: bool,
    },
}

impl<P: Part> map::Command<SettingsOf<P>> for Job {
    fn next_frame(
        &mut self,
        sent: usize,
        image: &mut Image<SettingsOf<P>>,
    ) -> Result<Option<Frame>, Refused> {
        let index = match *self {
            Self::Start => return Command::StartDrive.next_frame(sent, image),
            Self::Stop => return Command::StopDrive.next_frame(sent, image),
            Self::Flush {
                reset_peak: true, ..
            } if sent == 0 => {
                return Command::ResetPeakFlag.next_frame(sent, image);
            }
            Self::Flush { driving, .. } => {
                let due = image.pending() & if driving { !WINDOWED } else { !0 };
                (0..SUB_ADDRESSES.len() as u8).find(|index| due >> index & 1 != 0)
            }
            Self::Window(queue) => {
                *self = Self::Window(queue >> 8);
                (queue as u8).checked_sub(1)
            }
        };
        Ok(index.and_then(|index| image.frame(SubAddress(SUB_ADDRESSES[0].0 + index))))
    }
}
