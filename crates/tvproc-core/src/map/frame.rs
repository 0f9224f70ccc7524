//! Frames, which the transports send, and commands, which make them.

use super::Image;
use crate::{Refused, Registers, SubAddress};

/// An action that is not a setting, such as starting the horizontal drive. A chip's crate
/// implements it, and users pass it to [`Driver::command`](crate::Driver::command).
///
/// It does no I/O, so the blocking and the async driver can both run it.
pub trait Command<C> {
    /// Checks the request and records it in the image.
    ///
    /// The async driver calls this before its future is polled. If the future is dropped unpolled,
    /// that counts as a failed first frame.
    ///
    /// # Errors
    ///
    /// Why the command cannot be carried out. It must have changed nothing then.
    fn begin(&mut self, _image: &mut Image<C>) -> Result<(), Refused> {
        Ok(())
    }

    /// The next frame, or `None` at the end. `sent` counts the frames that were acknowledged so far.
    /// After a frame fails, this is not called again.
    fn next_frame(&mut self, sent: usize, image: &mut Image<C>) -> Option<Frame<'_>>;
}

/// One I²C write.
///
/// A frame *settles* some registers: once the chip has acknowledged it, they stop being pending
/// (dirty). A set of registers is a mask, as in [`Image::pending`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Frame<'a> {
    body: Body<'a>,
    /// The registers that stop being pending when the frame is acknowledged.
    pub(crate) settles: u32,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Body<'a> {
    /// The registers that the frame settles, with their values from the image.
    Registers,
    Byte(SubAddress, u8),
    Bytes(SubAddress, &'a [u8]),
}

/// Room for a frame of `N` bytes on the wire.
///
/// It is aligned so that a Cortex-M0 clears it by words, which takes less code.
#[derive(Debug)]
#[repr(align(4))]
pub struct Buffer<const N: usize>([u8; N]);

impl<const N: usize> Default for Buffer<N> {
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> AsMut<[u8]> for Buffer<N> {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

/// The longest frame to a chip with so many `registers`: a burst of all of them, or a command's.
pub const fn longest_frame(registers: usize) -> usize {
    if registers > Frame::MAX_DATA {
        1 + registers
    } else {
        1 + Frame::MAX_DATA
    }
}

impl<'a> Frame<'a> {
    /// The most data bytes that [`bytes`](Self::bytes) takes.
    pub const MAX_DATA: usize = 16;

    /// The frame that sends and settles the first of `registers`, if there is one.
    pub fn first_of(registers: u32) -> Option<Self> {
        Self::burst(lowest(registers))
    }

    pub(super) fn burst(run: u32) -> Option<Self> {
        if run == 0 {
            return None;
        }
        Some(Self {
            body: Body::Registers,
            settles: run,
        })
    }

    /// A frame of one byte that is not taken from the image. It settles the registers in the mask
    /// `settles`.
    pub fn byte(sub_address: SubAddress, data: u8, settles: u32) -> Self {
        let body = Body::Byte(sub_address, data);
        Self { body, settles }
    }

    /// Like [`byte`](Self::byte), with the first [`MAX_DATA`](Self::MAX_DATA) bytes of `data`.
    pub fn bytes(sub_address: SubAddress, data: &'a [u8], settles: u32) -> Self {
        let body = Body::Bytes(sub_address, data.get(..Self::MAX_DATA).unwrap_or(data));
        Self { body, settles }
    }

    /// The bytes on the wire, after the address.
    pub(crate) fn encode<'b, C: Registers>(self, settings: &C, buffer: &'b mut [u8]) -> &'b [u8] {
        let [first, data @ ..] = buffer else {
            return &[];
        };
        let mut count = 0;
        let mut push = |value| {
            if let Some(slot) = data.get_mut(count) {
                *slot = value;
                count += 1;
            }
        };
        let sub_address = match self.body {
            Body::Registers => {
                let mut start = SubAddress(0);
                let registers = C::SUB_ADDRESSES.iter().zip(settings.bytes());
                for (index, (&sub_address, &value)) in registers.enumerate() {
                    if lowest(self.settles) == 1 << index {
                        start = sub_address;
                    }
                    if self.settles & 1 << index != 0 {
                        push(value);
                    }
                }
                start
            }
            Body::Byte(sub_address, value) => {
                push(value);
                sub_address
            }
            Body::Bytes(sub_address, values) => {
                values.iter().copied().for_each(push);
                sub_address
            }
        };
        *first = sub_address.0;
        buffer.get(..1 + count).unwrap_or(buffer)
    }
}

/// The lowest bit of the mask `registers`, or 0 if it is empty.
pub(super) fn lowest(registers: u32) -> u32 {
    registers & registers.wrapping_neg()
}
