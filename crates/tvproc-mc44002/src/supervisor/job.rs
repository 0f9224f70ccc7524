//! The frames of one step of a call.

use tvproc_core::Refused;
use tvproc_core::map::{self, Frame, Image};

use crate::part::Part;
use crate::{Command, SettingsOf};

/// A command to send, and registers to write after it. Either may be absent.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) command: Option<Command>,
    pub(super) registers: u32,
}

impl Job {
    pub(super) const NOTHING: Self = Self::write(0);

    pub(super) const fn write(registers: u32) -> Self {
        Self {
            command: None,
            registers,
        }
    }

    pub(super) const fn command(command: Command) -> Self {
        Self {
            command: Some(command),
            registers: 0,
        }
    }
}

impl<P: Part> map::Command<SettingsOf<P>> for Job {
    fn begin(&mut self, image: &mut Image<SettingsOf<P>>) -> Result<(), Refused> {
        match &mut self.command {
            Some(command) => command.begin(image),
            None => Ok(()),
        }
    }

    fn next_frame(&mut self, sent: usize, image: &mut Image<SettingsOf<P>>) -> Option<Frame<'_>> {
        if let Some(frame) = self.command.and_then(|command| command.frame(sent, image)) {
            return Some(frame);
        }
        let free = self.registers & !image.settings().held_for_ssb(self.registers);
        let first = free & free.wrapping_neg();
        self.registers &= !first;
        Frame::first_of(first)
    }
}
