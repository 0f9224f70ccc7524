//! What a frame means to a chip.

use crate::{Field, Guard, Registers, Span, SubAddress};

/// Works out what an I²C write (a *frame*) does to a chip.
///
/// It is for code that reads frames which somebody else made, such as a capture or a set's own MCU.
/// It holds the constants of the chip's [`Registers`] as a plain value.
///
/// ```
/// use tvproc_core::{Protocol, Registers, Target};
///
/// /// Keeps `registers` as the chip has them after `frame`.
/// fn follow<C: Registers>(registers: &mut [u8], frame: &[u8]) {
///     for write in Protocol::of::<C>().writes(frame) {
///         if let Target::Register { index, .. } = write.target {
///             registers[index] = write.value;
///         }
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Protocol {
    /// [`Registers::ADDRESS`].
    pub address: u8,
    /// [`Registers::SUB_ADDRESSES`].
    pub sub_addresses: &'static [SubAddress],
    /// [`Registers::AUTO_INCREMENT`].
    pub auto_increment: bool,
    /// [`Registers::DATA_REFRESH`].
    pub data_refresh: u8,
    /// [`Registers::COMMANDS`].
    pub commands: &'static [(SubAddress, &'static str)],
    /// [`Registers::STATUS_BYTES`].
    pub status_bytes: usize,
    /// The bits of the field that has [`Guard::Drive`], and the code that turns the drive off.
    pub drive: Option<(Span, u16)>,
}

/// One data byte of a frame, and where it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Write {
    /// The byte's place in the frame. The sub-address is at 0, so this is 1 or more.
    pub position: usize,
    /// The byte.
    pub value: u8,
    /// Where it goes.
    pub target: Target,
}

/// Where a data byte goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Target {
    /// Into a register.
    Register {
        /// The register's index in [`Chip::bytes`](crate::Chip::bytes).
        index: usize,
        /// Its sub-address, without the data-refresh bit.
        sub_address: SubAddress,
    },
    /// To a command, which the chip carries out.
    Command {
        /// The command's sub-address.
        sub_address: SubAddress,
        /// What it does.
        what: &'static str,
    },
    /// To a sub-address that is not in the map. The frame either began there, or reached it by
    /// auto-increment.
    Unknown(SubAddress),
    /// The datasheet does not say where. This is a byte after a command's data byte, or beyond
    /// sub-address FF. On a chip without auto-increment, it is any data byte but the first.
    Surplus,
}

impl Protocol {
    /// The protocol of the chip whose settings are `C`.
    pub const fn of<C: Registers>() -> Self {
        Self {
            address: C::ADDRESS,
            sub_addresses: C::SUB_ADDRESSES,
            auto_increment: C::AUTO_INCREMENT,
            data_refresh: C::DATA_REFRESH,
            commands: C::COMMANDS,
            status_bytes: C::STATUS_BYTES,
            drive: const { drive_among(C::FIELDS) },
        }
    }

    /// What each data byte of `frame` does, in order. A frame is the bytes of one I²C write, after
    /// the address: a sub-address, then data.
    pub fn writes(&self, frame: &[u8]) -> impl Iterator<Item = Write> + Clone {
        let (&first, data) = frame.split_first().unwrap_or((&0, &[]));
        (1..).zip(data).map(move |(position, &value)| Write {
            position,
            value,
            target: self.target(first, position),
        })
    }

    /// Where the byte at `position` goes, in a frame that begins with `first`. Use it in place of
    /// [`writes`](Self::writes) if you edit the frame while you go through it.
    pub fn target(&self, first: u8, position: usize) -> Target {
        let Some(earlier_data) = position.checked_sub(1) else {
            return Target::Surplus;
        };
        let command = self.commands.iter().find(|(at, _)| at.0 == first);
        if let Some(&(sub_address, what)) = command {
            return match earlier_data {
                0 => Target::Command { sub_address, what },
                _ => Target::Surplus,
            };
        }
        let start = first & !self.data_refresh;
        let stays = start != first;
        let reached = if stays || earlier_data == 0 {
            Some(start)
        } else if self.auto_increment {
            let steps = u8::try_from(earlier_data).ok();
            steps.and_then(|steps| start.checked_add(steps))
        } else {
            None
        };
        let Some(sub_address) = reached.map(SubAddress) else {
            return Target::Surplus;
        };
        match self.index_of(sub_address) {
            Some(index) => Target::Register { index, sub_address },
            None if stays => Target::Unknown(SubAddress(first)),
            None => Target::Unknown(sub_address),
        }
    }

    /// The index in [`Chip::bytes`](crate::Chip::bytes) of the register at `sub_address`.
    pub fn index_of(&self, sub_address: SubAddress) -> Option<usize> {
        sub_address.index_in(self.sub_addresses)
    }

    /// Whether `write` turns the [`drive`](Self::drive) off, or keeps it off.
    pub fn is_stop(&self, write: &Write) -> bool {
        match (self.drive, write.target) {
            (Some((bits, off)), Target::Register { sub_address, .. }) => {
                sub_address == bits.sub_address && bits.code_in(write.value) == off
            }
            _ => false,
        }
    }
}

const fn drive_among<C>(mut fields: &[Field<C>]) -> Option<(Span, u16)> {
    let mut drive = None;
    while let [field, others @ ..] = fields {
        if let Some(Guard::Drive { off }) = field.raw().guard() {
            let ([bits], None) = (field.raw().spans(), drive) else {
                panic!("a chip has one drive at most, in one register");
            };
            drive = Some((*bits, off));
        }
        fields = others;
    }
    drive
}
