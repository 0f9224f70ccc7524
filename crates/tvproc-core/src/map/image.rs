//! The driver's shadow registers and their dirty bits.

use crate::{AcceptHazard, Error, Refused, Registers, SubAddress};

/// A driver's shadow registers: the settings, and which of their registers are pending (dirty). A
/// register is pending until the chip has acknowledged its value.
///
/// A set of registers is a *mask*, in which bit *n* stands for byte *n* of the settings.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Image<C> {
    pub(super) settings: C,
    pending: u32,
    /// What [`Registers::held`] keeps between calls.
    pub(super) memo: u8,
    next_refresh: u8,
}

impl<C: Registers> Image<C> {
    const COUNT: usize = C::SUB_ADDRESSES.len();

    /// The mask of all the registers.
    pub const ALL: u32 = u32::MAX >> (32 - Self::COUNT);

    pub(crate) const NEW: Self = Self {
        settings: C::DEFAULT,
        pending: Self::ALL,
        memo: 0,
        next_refresh: 0,
    };

    /// The settings.
    pub fn settings(&self) -> &C {
        &self.settings
    }

    /// The mask of the pending registers.
    pub fn pending(&self) -> u32 {
        self.pending
    }

    /// Edits the settings. The registers that differ afterwards become pending.
    pub fn edit(&mut self, edit: impl FnOnce(&mut C)) {
        let mut next = self.settings;
        edit(&mut next);
        self.replace(&mut next);
    }

    /// Like [`edit`](Self::edit), but the closure can refuse.
    ///
    /// # Errors
    ///
    /// The closure's error. Nothing has changed then.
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
                self.pending |= 1 << index;
            }
        }
        self.settings = *next;
    }

    /// The settings, for a command that looks after the pending bits itself. Nothing becomes
    /// pending, and there is no [`review`](Registers::review).
    pub fn settings_mut(&mut self, _: AcceptHazard) -> &mut C {
        &mut self.settings
    }

    /// Makes the `registers` of a mask pending.
    pub fn invalidate(&mut self, registers: u32) {
        self.pending |= registers & Self::ALL;
    }

    /// Makes `count` registers pending, going on from where the last call stopped.
    pub fn invalidate_next(&mut self, count: u8) {
        for _ in 0..count {
            self.invalidate(1 << self.next_refresh);
            self.next_refresh += 1;
            if usize::from(self.next_refresh) == Self::COUNT {
                self.next_refresh = 0;
            }
        }
    }

    /// Records the `result` of sending the frame in `buffer`. If it succeeded, the registers in
    /// `settles` stop being pending.
    pub(crate) fn settle<E>(
        &mut self,
        buffer: &[u8],
        settles: u32,
        result: Result<(), E>,
    ) -> Result<(), Error<E>> {
        let sub_address = SubAddress(buffer.first().copied().unwrap_or(0));
        result.map_err(|error| Error::Write { sub_address, error })?;
        self.pending &= !settles;
        Ok(())
    }
}
