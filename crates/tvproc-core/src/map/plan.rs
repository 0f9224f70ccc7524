//! The write planner.

use super::{Command, Frame, Image};
use crate::chip::sub_address_at;
use crate::{Refused, Registers};

/// The most clean registers worth sending to keep a burst going. Each costs 9 clocks; a new frame
/// costs 20 for its start, address, sub-address and stop. Gaps are independent of each other, so
/// deciding each by itself is optimal.
const MAX_GAP: usize = 2;

/// The command that sends every pending register, by rising sub-address, in the fewest clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Flush;

impl<C: Registers> Command<C> for Flush {
    fn next_frame(&mut self, _: usize, image: &mut Image<C>) -> Result<Option<Frame>, Refused> {
        const { assert!(!C::AUTO_INCREMENT || C::SUB_ADDRESSES.len() <= Frame::MAX_DATA) };
        let pending = image.pending.0;
        let held = image.settings.held(pending, &mut image.memo) & pending;
        Ok(first_frame(&image.settings, pending & !held, held))
    }
}

fn first_frame<C: Registers>(settings: &C, due: u32, held: u32) -> Option<Frame> {
    let mut registers = settings.bytes().iter().enumerate();
    let (first, &value) = registers.find(|(index, _)| due & 1 << index != 0)?;
    let mut frame = Frame::new(sub_address_at::<C>(first)?, value);
    frame.settles = 1 << first;
    if C::AUTO_INCREMENT {
        for (index, &value) in registers {
            let at = 1 + index - first;
            if held & 1 << index != 0 || at > frame.len + MAX_GAP {
                break;
            }
            *frame.buffer.get_mut(at)? = value;
            if due & 1 << index != 0 {
                frame.len = at + 1;
                frame.settles |= 1 << index;
            }
        }
    }
    Some(frame)
}
