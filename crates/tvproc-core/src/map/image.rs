//! The register image and its pending bits.

use super::Frame;
use crate::chip::{index_of, sub_address_at};
use crate::{AcceptHazard, Error, Refused, Registers, SubAddress};

/// One bit a register. Packed, so that the image needs at most a byte of padding.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(super) struct Pending(pub(super) u32);

#[cfg(feature = "defmt")]
impl defmt::Format for Pending {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=u32:#b}", { self.0 });
    }
}

/// Settings, and which of their registers the chip has yet to acknowledge.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Image<C> {
    pub(super) settings: C,
    pub(super) pending: Pending,
    /// Belongs to [`Registers::held`].
    pub(super) memo: u8,
    next_refresh: u8,
}

impl<C: Registers> Image<C> {
    const COUNT: usize = C::SUB_ADDRESSES.len();
    const ALL: Pending = Pending(u32::MAX >> (32 - Self::COUNT));

    pub(crate) fn new(mut settings: C) -> Self {
        settings.review(&C::DEFAULT);
        Self {
            settings,
            pending: Self::ALL,
            memo: 0,
            next_refresh: 0,
        }
    }

    /// The settings.
    pub fn settings(&self) -> &C {
        &self.settings
    }

    /// Whether no register is pending.
    pub fn is_synced(&self) -> bool {
        self.pending.0 == 0
    }

    /// The pending registers: bit *n* stands for byte *n*.
    pub fn pending(&self) -> u32 {
        self.pending.0
    }

    /// Whether the register at `sub_address` is pending.
    pub fn is_pending(&self, sub_address: SubAddress) -> bool {
        self.pending.0 & bit::<C>(sub_address) != 0
    }

    /// Edits the settings. The registers that differ afterwards become pending.
    pub fn edit(&mut self, edit: impl FnOnce(&mut C)) {
        let mut next = self.settings;
        edit(&mut next);
        self.replace(&mut next);
    }

    /// [`edit`](Self::edit), unless the closure refuses.
    ///
    /// # Errors
    ///
    /// The closure's. Nothing has changed then.
    pub fn try_edit(
        &mut self,
        edit: impl FnOnce(&mut C) -> Result<(), Refused>,
    ) -> Result<(), Refused> {
        let mut next = self.settings;
        edit(&mut next)?;
        self.replace(&mut next);
        Ok(())
    }

    fn replace(&mut self, next: &mut C) {
        next.review(&self.settings);
        let pairs = self.settings.bytes().iter().zip(next.bytes());
        for (index, (old, new)) in pairs.enumerate() {
            if old != new {
                self.pending.0 |= 1 << index;
            }
        }
        self.settings = *next;
    }

    /// The settings, for a command that keeps the pending bits true by itself. Nothing becomes
    /// pending, and there is no [`review`](Registers::review).
    pub fn settings_mut(&mut self, _: AcceptHazard) -> &mut C {
        &mut self.settings
    }

    /// Records that the chip has acknowledged the present value of the register at `sub_address`.
    pub fn validate_register(&mut self, sub_address: SubAddress, _: AcceptHazard) {
        self.pending.0 &= !bit::<C>(sub_address);
    }

    /// Makes every register pending.
    pub fn invalidate(&mut self) {
        self.pending = Self::ALL;
    }

    /// Makes the register at `sub_address` pending.
    pub fn invalidate_register(&mut self, sub_address: SubAddress) {
        self.pending.0 |= bit::<C>(sub_address);
    }

    /// Makes the next `count` registers of an endless round pending.
    pub fn invalidate_next(&mut self, count: u8) {
        for _ in 0..count {
            self.pending.0 |= 1 << self.next_refresh;
            self.next_refresh += 1;
            if usize::from(self.next_refresh) == Self::COUNT {
                self.next_refresh = 0;
            }
        }
    }

    /// The frame that sends and settles the register at `sub_address` alone, if there is one.
    pub fn frame(&self, sub_address: SubAddress) -> Option<Frame> {
        self.burst(bit::<C>(sub_address))
    }

    /// The frame that sends and settles a run of `registers`, if there are any.
    pub(super) fn burst(&self, registers: u32) -> Option<Frame> {
        const { assert!(!C::AUTO_INCREMENT || Self::COUNT <= Frame::MAX_DATA) };
        if registers == 0 {
            return None;
        }
        let mut frame = Frame::new(SubAddress(0), 0);
        (frame.len, frame.settles) = (1, registers);
        let mut rest = registers;
        for (index, &value) in self.settings.bytes().iter().enumerate() {
            if rest & 1 != 0 {
                if frame.len == 1 {
                    frame.buffer[0] = sub_address_at::<C>(index)?.0;
                }
                *frame.buffer.get_mut(frame.len)? = value;
                frame.len += 1;
            }
            rest >>= 1;
        }
        Some(frame)
    }

    /// Takes the bus's answer to `frame`.
    pub(crate) fn settle<E>(
        &mut self,
        frame: &Frame,
        result: Result<(), E>,
    ) -> Result<(), Error<E>> {
        let sub_address = SubAddress(frame.buffer[0]);
        result.map_err(|error| Error::Write { sub_address, error })?;
        self.pending.0 &= !frame.settles;
        Ok(())
    }
}

fn bit<C: Registers>(sub_address: SubAddress) -> u32 {
    index_of::<C>(sub_address).map_or(0, |index| 1 << index)
}
