//! The write planner.

use super::{Command, Frame, Image};
use crate::Registers;

impl<C: Registers> Image<C> {
    /// The next of the frames that send what is pending, by rising sub-address, in the fewest clocks.
    pub fn plan(&mut self) -> Option<Frame<'static>> {
        let pending = self.pending();
        let held = self.settings.held(pending, &mut self.memo) & pending;
        Frame::burst(first_burst(pending & !held, held, C::AUTO_INCREMENT))
    }
}

/// The command that sends what is pending.
pub(crate) struct Flush;

impl<C: Registers> Command<C> for Flush {
    fn next_frame(&mut self, _: usize, image: &mut Image<C>) -> Option<Frame<'_>> {
        image.plan()
    }
}

/// The registers of the first frame, of those that are `due`. It never crosses one that is `held`.
#[inline]
fn first_burst(due: u32, held: u32, auto_increment: bool) -> u32 {
    let first = due & due.wrapping_neg();
    if !auto_increment {
        return first;
    }
    let held_later = held & first.wrapping_neg();
    let due = due & (held_later ^ held_later.wrapping_sub(1));
    // A clean register costs 9 clocks; a new frame costs 20 for its start, address, sub-address and
    // stop. So gaps of one or two are bridged. Gaps are independent, which makes that optimal.
    let bridged = due | due >> 1 | due >> 2;
    // Adding the first bit carries through the ones that follow it, and no further.
    bridged & !bridged.wrapping_add(first)
}
