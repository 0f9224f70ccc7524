//! NOR flash in memory.

use std::boxed::Box;

use crate::hardware::{SLOT_BYTES, Slot};

/// What the adapter's flash holds. By default it is blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemoryFlash(Box<[[u8; SLOT_BYTES]; 7]>);

impl MemoryFlash {
    /// What `slot` holds.
    pub fn slot(&self, slot: Slot) -> &[u8; SLOT_BYTES] {
        &self.0[slot as usize]
    }

    /// The same, to fill or to damage.
    pub fn slot_mut(&mut self, slot: Slot) -> &mut [u8; SLOT_BYTES] {
        &mut self.0[slot as usize]
    }
}

impl Default for MemoryFlash {
    fn default() -> Self {
        Self(Box::new([[0xff; SLOT_BYTES]; 7]))
    }
}

/// How the flash can fail.
#[derive(Clone, Copy, Debug)]
pub enum FlashFault {
    /// Programming has no effect.
    Worn,
    /// The power fails in the middle of an erase or a write.
    PowerCut {
        /// How many erases and writes still finish before that one.
        after: usize,
        /// Says which bits get their new value all the same. It takes the offset of a byte.
        changed: fn(usize) -> u8,
    },
}
