//! What the settings of a chip on I²C implement.

use crate::map::sections::held_cutoffs;
use crate::{AcceptHazard, Chip, LatchedFlag, Refused, SubAddress};

/// The settings of a chip on I²C, which has a register of one byte at each sub-address.
///
/// A chip's crate implements it by hand, to say what a frame means to the chip. Only the address
/// and auto-increment are required. [`Protocol`](crate::Protocol) reads frames by these constants.
///
/// If our reading of a datasheet proves wrong, write the register yourself with
/// [`set_register`](Self::set_register). It edits the same settings as the typed setters do, so
/// getters and refreshes see your value.
pub trait Registers: Chip {
    /// The 7-bit I²C address.
    const ADDRESS: u8;
    /// The sub-address of each of the [`bytes`](Chip::bytes). The map supplies it.
    const SUB_ADDRESSES: &'static [SubAddress] = Self::ROWS;
    /// Whether further bytes of a frame go to the following sub-addresses.
    const AUTO_INCREMENT: bool;
    /// The sub-address bit that selects data-refresh mode, or 0 on a chip without that mode. In
    /// that mode, every data byte of the frame goes to the same register.
    const DATA_REFRESH: u8 = 0;
    /// The sub-addresses that hold nothing but act when they are written, and what each does.
    const COMMANDS: &'static [(SubAddress, &'static str)] = &[];
    /// How many bytes a read gives: 1 to 4, or 0 on a chip that cannot be read.
    const STATUS_BYTES: usize = 0;
    /// The command that starts the horizontal drive, on a chip that has a
    /// [`Guard::Drive`](crate::Guard).
    const START: Option<SubAddress> = None;

    /// Whether the chip leaves the tube's protection to its MCU. It is not safe to load such a chip
    /// and then leave it unwatched. By default, this is true of any chip that has a status.
    const NEEDS_SUPERVISOR: bool = Self::STATUS_BYTES > 0;
    /// Whether a write takes effect only at the stop condition. If not, the chip acts on a frame's
    /// data byte at once, and an MCU may never send the stop.
    const WRITE_NEEDS_STOP: bool = true;
    /// The status of a healthy set that shows a picture, padded with zeros. Tools use it when they
    /// have no chip to read.
    const RUNNING_STATUS: [u8; 4] = [0; 4];
    /// The status flag that stays set until a command resets it, if there is one.
    const LATCHED_FLAG: Option<LatchedFlag> = None;

    /// Whether the chip can have sent these bytes of a read. A floating or stuck bus gives others.
    fn is_valid_status(_status: &[u8]) -> bool {
        true
    }

    /// Whether `status` is valid, and says that the horizontal drive is running.
    ///
    /// A chip that has a [`Guard::Drive`](crate::Guard) implements it. A flash-over can stop the
    /// drive, and the next write of the drive's register would resume it. So a bridge checks this
    /// first.
    fn is_driving(_status: &[u8]) -> bool {
        false
    }

    /// The register at `sub_address`, if there is one.
    fn register(&self, sub_address: SubAddress) -> Option<u8> {
        self.bytes()
            .get(index_of::<Self>(sub_address).ok()?)
            .copied()
    }

    /// Sets a whole register, unassigned bits included. Rules between fields are not applied.
    ///
    /// # Errors
    ///
    /// [`Refused::NoSuchRegister`], or [`Refused::Hazard`] if `value` sets a [new
    /// hazard](Chip::new_hazard).
    fn set_register(&mut self, sub_address: SubAddress, value: u8) -> Result<(), Refused> {
        let mut next = *self;
        next.put_byte(index_of::<Self>(sub_address)?, value, None);
        if let Some(name) = next.new_hazard(self) {
            return Err(Refused::Hazard(name));
        }
        *self = next;
        Ok(())
    }

    /// Sets a whole register, hazards included.
    ///
    /// # Errors
    ///
    /// [`Refused::NoSuchRegister`].
    fn force_register(
        &mut self,
        sub_address: SubAddress,
        value: u8,
        accept: AcceptHazard,
    ) -> Result<(), Refused> {
        self.force_byte(index_of::<Self>(sub_address)?, value, accept);
        Ok(())
    }

    /// For chip crates: the registers that must wait until other pending ones are acknowledged.
    ///
    /// Bit *n* of `pending` and of the result stands for byte *n*. The driver calls this before
    /// every frame, and after the last. `memo` is yours: it starts at 0, and is kept between calls.
    ///
    /// At least one pending register must stay free to go. The default is [`held_cutoffs`].
    fn held(&self, pending: u32, memo: &mut u8) -> u32 {
        held_cutoffs(self, pending, memo)
    }

    /// For chip crates: undoes any change since `before` that only a command may make, such as
    /// turning the horizontal drive on.
    ///
    /// The driver calls it on the edited settings, after every edit.
    fn review(&mut self, _before: &Self) {}
}

fn index_of<C: Registers>(sub_address: SubAddress) -> Result<usize, Refused> {
    let index = sub_address.index_in(C::SUB_ADDRESSES);
    index.ok_or(Refused::NoSuchRegister(sub_address))
}
