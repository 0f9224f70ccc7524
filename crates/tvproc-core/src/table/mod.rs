//! A chip as data, for programs that serve several chips with one copy of their code.
//!
//! Firmware for one chip needs nothing from here. A [`Table`] holds a chip's address, registers
//! and fields. A chip's settings type supplies it as a constant. A [description] supplies it at run
//! time, for a chip that has no Rust code at all.
//!
//! ```
//! use tvproc_core::table::{AnyChip, Table, Tabled};
//!
//! /// The contrast of any chip that has one, after the chip was sent `frame`.
//! fn contrast_after(table: &'static Table, frame: &[u8]) -> Option<u16> {
//!     let mut chip = AnyChip::new(table);
//!     for write in table.layout().protocol.writes(frame) {
//!         if let tvproc_core::Target::Register { index, .. } = write.target {
//!             chip.register_bytes_mut(tvproc_core::AcceptHazard)[index] = write.value;
//!         }
//!     }
//!     Some(table.fields().find("contrast")?.get(chip.register_bytes()))
//! }
//! ```

mod any_chip;
pub mod description;
pub(crate) mod field_bits;
mod field_info;
mod layout;

pub use any_chip::{AnyChip, MAX_REGISTERS, Tabled};
pub use field_bits::FieldBits;
pub use field_info::{FieldInfo, Fields};
pub use layout::{Layout, Table};
