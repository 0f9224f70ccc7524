//! The write planner.

use super::frame::lowest;
use super::{Command, Frame, Image};
use crate::{Registers, SubAddress};

impl<C: Registers> Image<C> {
    /// The next frame of pending registers, or `None` if none can go.
    ///
    /// Registers go out by rising sub-address, in the fewest bus clocks.
    pub fn plan(&mut self) -> Option<Frame<'static>> {
        let pending = self.pending();
        let held = self.settings.held(pending, &mut self.memo) & pending;
        let due = pending & !held;
        if C::AUTO_INCREMENT {
            let barriers = held | const { after_gaps(C::SUB_ADDRESSES) };
            Frame::burst(first_burst(due, barriers))
        } else {
            Frame::first_of(due)
        }
    }
}

/// The command that sends what is pending.
pub(crate) struct Flush;

impl<C: Registers> Command<C> for Flush {
    fn next_frame(&mut self, _: usize, image: &mut Image<C>) -> Option<Frame<'_>> {
        image.plan()
    }
}

/// The registers that auto-increment does not reach from the one before.
const fn after_gaps(all: &[SubAddress]) -> u32 {
    let mut registers = 0;
    let mut index = 1;
    while index < all.len() {
        if all[index].0 != all[index - 1].0 + 1 {
            registers |= 1 << index;
        }
        index += 1;
    }
    registers
}

/// The mask of the registers in the next frame. It begins at the first that is `due`, and ends
/// before the next of `barriers`.
fn first_burst(due: u32, barriers: u32) -> u32 {
    let first = lowest(due);
    let after_first = first.wrapping_neg() << 1;
    let before_barrier = lowest(barriers & after_first).wrapping_sub(1);
    let due = due & before_barrier;
    // A clean register costs 9 clocks; a new frame costs 20 for its start, address, sub-address and
    // stop. So gaps of one or two are bridged. Gaps are independent, which makes that optimal.
    let bridged = due | due >> 1 | due >> 2;
    // Adding the first bit carries through the ones that follow it, and no further.
    bridged & !bridged.wrapping_add(first)
}
