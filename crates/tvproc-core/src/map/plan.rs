//! The write planner.

use super::{Command, Frame, Image};
use crate::{Refused, Registers};

/// The command that sends every pending register, by rising sub-address, in the fewest clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Flush;

impl<C: Registers> Command<C> for Flush {
    fn next_frame(&mut self, _: usize, image: &mut Image<C>) -> Result<Option<Frame>, Refused> {
        let pending = image.pending();
        let held = image.settings.held(pending, &mut image.memo) & pending;
        Ok(image.burst(first_burst(pending & !held, held, C::AUTO_INCREMENT)))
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
