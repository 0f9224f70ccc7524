//! What the transports send, and what tells them to.

use super::Image;
use crate::chip::sub_address_at;
use crate::{Refused, Registers, SubAddress};

/// What [`Driver::command`](crate::Driver::command) takes. Only the chips' crates implement it.
///
/// It does no I/O, so both transports can run it.
pub trait Command<C> {
    /// Checks the request and records it in the image. The async transport calls this at once, so a
    /// future that is never polled counts as a failed first frame.
    ///
    /// # Errors
    ///
    /// Why the command cannot be carried out. It must have changed nothing then.
    #[doc(hidden)]
    fn begin(&mut self, _image: &mut Image<C>) -> Result<(), Refused> {
        Ok(())
    }

    /// The next frame, or `None` at the end. `sent` frames were acknowledged so far; after a failure
    /// the command is not asked again.
    #[doc(hidden)]
    fn next_frame(&mut self, sent: usize, image: &mut Image<C>) -> Option<Frame<'_>>;
}

/// One I²C write. Sets of registers are masks, as in [`Image::pending`].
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
    /// The image's values of the run of registers that the frame settles.
    Registers,
    Byte(SubAddress, u8),
    Bytes(SubAddress, &'a [u8]),
}

/// Room for a frame on the wire.
pub(crate) type Buffer = [u8; 1 + Frame::MAX_DATA];

impl<'a> Frame<'a> {
    /// The most data bytes that a frame holds.
    pub const MAX_DATA: usize = 16;

    /// The frame that sends and settles the first of `registers`, if there is one.
    #[inline]
    pub fn first_of(registers: u32) -> Option<Self> {
        Self::burst(registers & registers.wrapping_neg())
    }

    #[inline]
    pub(super) fn burst(run: u32) -> Option<Self> {
        if run == 0 {
            return None;
        }
        Some(Self {
            body: Body::Registers,
            settles: run,
        })
    }

    /// A frame of one byte that is not taken from the image. Its acknowledgement means that the chip
    /// has the registers of `settles`.
    #[inline]
    pub fn byte(sub_address: SubAddress, data: u8, settles: u32) -> Self {
        let body = Body::Byte(sub_address, data);
        Self { body, settles }
    }

    /// Likewise, with the first [`MAX_DATA`](Self::MAX_DATA) bytes of `data`.
    #[inline]
    pub fn bytes(sub_address: SubAddress, data: &'a [u8], settles: u32) -> Self {
        let body = Body::Bytes(sub_address, data);
        Self { body, settles }
    }

    /// The bytes on the wire, after the address.
    #[inline]
    pub(crate) fn encode<'b, C: Registers>(self, settings: &C, buffer: &'b mut Buffer) -> &'b [u8] {
        const { assert!(!C::AUTO_INCREMENT || C::SUB_ADDRESSES.len() <= Frame::MAX_DATA) };
        let [sub_address, data @ ..] = &mut *buffer;
        let (mut count, mut run) = (0, self.settles);
        let mut push = |value| {
            if let Some(slot) = data.get_mut(count) {
                *slot = value;
                count += 1;
            }
        };
        *sub_address = match self.body {
            Body::Registers if !C::AUTO_INCREMENT => {
                let mut index = 0;
                while run > 1 {
                    (run, index) = (run >> 1, index + 1);
                }
                push(
                    settings
                        .bytes()
                        .get(usize::from(index))
                        .copied()
                        .unwrap_or(0),
                );
                sub_address_at::<C>(index)
            }
            Body::Registers => {
                let mut first = 0;
                for &value in settings.bytes() {
                    match run {
                        0 => break,
                        _ if run & 1 == 0 => first += 1,
                        _ => push(value),
                    }
                    run >>= 1;
                }
                sub_address_at::<C>(first)
            }
            Body::Byte(sub_address, value) => {
                push(value);
                sub_address
            }
            Body::Bytes(sub_address, values) => {
                values.iter().copied().for_each(push);
                sub_address
            }
        }
        .0;
        buffer.get(..count + 1).unwrap_or(buffer)
    }
}
