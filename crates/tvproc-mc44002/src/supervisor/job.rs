//! The frames of one phase of a field.

use tvproc_core::Refused;
use tvproc_core::map::{self, Frame, Image};

use super::window::CONTRAST;
use crate::part::Part;
use crate::{Command, SettingsOf};

/// A command, then a queue, then a flush; any of them may be empty.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) command: Option<Command>,
    /// The queue of [`Window::choose`](super::window::Window::choose).
    pub(super) queue: u16,
    /// The registers to send if they are pending.
    pub(super) flush: u32,
}

impl<P: Part> map::Command<SettingsOf<P>> for Job {
    fn begin(&mut self, image: &mut Image<SettingsOf<P>>) -> Result<(), Refused> {
        self.command
            .map_or(Ok(()), |mut command| command.begin(image))
    }

    fn next_frame(&mut self, sent: usize, image: &mut Image<SettingsOf<P>>) -> Option<Frame<'_>> {
        if let Some(frame) = self.command.and_then(|command| command.frame(sent, image)) {
            return Some(frame);
        }
        let queued = u32::from(self.queue & 0b1111) * CONTRAST;
        self.queue >>= 4;
        Frame::first_of(queued | image.pending() & self.flush)
    }
}
