//! A chip's registers, as far as they are known.

use tvproc_core::table::{FieldBits, Layout, Tabled};
use tvproc_core::{AcceptHazard, Field, Registers, Span, SubAddress, Target};

use crate::register::{Mask, only, sub_addresses};

/// What one frame does to the chip.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Effect {
    /// The registers that it writes.
    pub(crate) registers: Mask,
    /// It writes the line drive's register with the drive off.
    pub(crate) stops: bool,
    /// It writes that register with the drive on. This resumes a drive that was started before.
    pub(crate) enables: bool,
    /// The command that it gives, if it gives one.
    pub(crate) command: Option<SubAddress>,
}

/// The settings on one side of a [`Bridge`](crate::Bridge), and which of their registers are known.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct View<C> {
    pub(crate) known: Mask,
    pub(crate) settings: C,
}

impl<C: Registers> View<C> {
    /// The code of `field`, if all its registers are known.
    pub fn get(&self, field: &Field<C>) -> Option<u16> {
        self.code(field.raw().bits())
    }
}

impl<C: Tabled> View<C> {
    pub(crate) const fn unknown(settings: C) -> Self {
        Self { settings, known: 0 }
    }

    /// The settings. A [missing](Self::missing) register holds its last known value, or its default.
    pub fn settings(&self) -> &C {
        &self.settings
    }

    /// Like [`get`](Self::get), for a field from the chip's table.
    pub fn code(&self, field: &FieldBits) -> Option<u16> {
        (self.knows(field.registers())).then(|| field.get(self.bytes()))
    }

    /// The registers that are not known.
    pub fn missing(&self) -> impl Iterator<Item = SubAddress> + Clone + use<C> {
        sub_addresses(self.layout(), !self.known)
    }

    pub(crate) fn layout(&self) -> &'static Layout {
        self.settings.chip_layout()
    }

    pub(crate) fn knows(&self, registers: Mask) -> bool {
        self.known & registers == registers
    }

    /// Whether every register is known.
    pub(crate) fn is_whole(&self) -> bool {
        self.known.count_ones() as usize == self.bytes().len()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        self.settings.register_bytes()
    }

    pub(crate) fn bytes_mut(&mut self) -> &mut [u8] {
        self.settings.register_bytes_mut(AcceptHazard)
    }

    /// The register at `index`.
    pub(crate) fn byte(&self, index: usize) -> u8 {
        self.bytes().get(index).copied().unwrap_or(0)
    }

    pub(crate) fn set_byte(&mut self, index: usize, value: u8) {
        if let Some(byte) = self.bytes_mut().get_mut(index) {
            *byte = value;
        }
    }

    /// The number that the bits of `span` make.
    pub(crate) fn bits(&self, span: Span) -> u16 {
        span.code_in(self.byte(span.index.into()))
    }

    /// Whether the chip has a line drive, and these settings are known to have it on.
    pub(crate) fn has_drive_on(&self) -> bool {
        let drive = self.layout().protocol.drive;
        drive.is_some_and(|(span, off)| {
            self.knows(only(span.index.into())) && self.bits(span) != off
        })
    }

    /// Takes in what `frame` writes.
    pub(crate) fn write(&mut self, frame: &[u8]) -> Effect {
        let protocol = &self.layout().protocol;
        let mut effect = Effect::default();
        for write in protocol.writes(frame) {
            match write.target {
                Target::Register { index, .. } => {
                    self.set_byte(index, write.value);
                    effect.registers |= only(index);
                    let drive = protocol.drive.filter(|it| usize::from(it.0.index) == index);
                    if let Some((span, off)) = drive {
                        effect.stops |= span.code_in(write.value) == off;
                        effect.enables |= span.code_in(write.value) != off;
                    }
                }
                Target::Command { sub_address, .. } => effect.command = Some(sub_address),
                Target::Unknown(_) | Target::Surplus => {}
            }
        }
        self.known |= effect.registers;
        effect
    }

    /// The registers that `wanted` knows, and that are not known to be the same here.
    pub(crate) fn lacks(&self, wanted: &Self) -> Mask {
        let mut lacking = !self.known;
        for (index, (has, wanted)) in self.bytes().iter().zip(wanted.bytes()).enumerate() {
            if has != wanted {
                lacking |= only(index);
            }
        }
        lacking & wanted.known
    }
}
