//! What the transports send, and what tells them to.

use super::Image;
use crate::{Refused, SubAddress};

/// Logic that has frames to send. It does no I/O, so both transports can run it.
pub trait Command<C> {
    /// The next frame, or `None` at the end. `sent` frames were acknowledged so far; after a failure
    /// the command is not asked again.
    ///
    /// # Errors
    ///
    /// Why the command cannot be carried out. It must say so before it changes or sends anything.
    fn next_frame(&mut self, sent: usize, image: &mut Image<C>) -> Result<Option<Frame>, Refused>;
}

/// One I²C write: a sub-address and its data.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Frame {
    pub(super) buffer: [u8; 1 + Frame::MAX_DATA],
    pub(super) len: usize,
    /// The registers that stop being pending when the frame is acknowledged.
    pub(super) settles: u32,
}

impl Frame {
    /// The most data bytes that a frame holds.
    pub const MAX_DATA: usize = 16;

    /// A frame of one data byte that leaves the pending registers as they are.
    #[inline]
    pub fn new(sub_address: SubAddress, data: u8) -> Self {
        let mut buffer = [0; 1 + Self::MAX_DATA];
        (buffer[0], buffer[1]) = (sub_address.0, data);
        Self {
            buffer,
            len: 2,
            settles: 0,
        }
    }

    /// This frame with other bytes: `sub_address`, then `data` up to [`MAX_DATA`](Self::MAX_DATA).
    /// It settles the same registers.
    #[must_use]
    pub fn with_bytes(mut self, sub_address: SubAddress, data: &[u8]) -> Self {
        (self.buffer[0], self.len) = (sub_address.0, 1);
        for (slot, &byte) in self.buffer[1..].iter_mut().zip(data) {
            (*slot, self.len) = (byte, self.len + 1);
        }
        self
    }

    #[inline]
    pub(crate) fn bytes(&self) -> &[u8] {
        self.buffer.get(..self.len).unwrap_or(&self.buffer)
    }
}
