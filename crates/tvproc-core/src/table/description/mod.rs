//! A chip that has no Rust code, described in a few lines of text.
//!
//! The bench tool makes this text from a user's chip file. The adapter receives it over its console
//! and stores it. Both get a [`Table`] from it:
//!
//! ```
//! use tvproc_core::table::description::Room;
//!
//! let text = "\
//!     chip tda0000
//!     address 0x44
//!     registers 0x00..0x12 0x20
//!     auto_increment true
//!     status_bytes 2
//!     field rgb_off 0x0a.0
//!     field width 0x04.1-0 0x05.7-4
//!     field height signed 0x06.7-0
//!     about Vertical size";
//! let table = Box::leak(Box::new(Room::EMPTY)).describe(text)?;
//!
//! assert_eq!(table.fields().find("width").unwrap().bits().max(), 63);
//! assert_eq!(table.fields().find("r20").unwrap().bits().max(), 255);
//! # Ok::<(), tvproc_core::table::description::Mistake<'static>>(())
//! ```
//!
//! The first five lines come in this order, and each is required:
//!
//! | Line | Meaning |
//! |---|---|
//! | `chip NAME` | The chip's name, of up to 16 characters |
//! | `address N` | Its 7-bit I²C address |
//! | `registers …` | Up to 64 sub-addresses, singly or as ranges that include both ends |
//! | `auto_increment true` or `false` | Whether further bytes of a frame go to the following sub-addresses |
//! | `status_bytes N` | How many bytes a read gives, up to 4. It is 0 on a chip that cannot be read |
//! | `field NAME [signed] BITS…` | A field of up to 16 bits. Its parts come most significant first |
//! | `about TEXT` | What the field on the line before does, in up to 100 ASCII characters |
//!
//! `0x04.1-0` means bits 1 down to 0 of the register at 0x04. No two fields share a bit.
//!
//! A name has lower-case letters, digits and `_`. A field's name begins with a letter and has up to
//! 32 characters. Every register is also a field, named as in `r0a`. Those follow the named fields.

mod mistake;
mod read;

pub use mistake::{Cause, Mistake};

use super::field_bits::{BitsSpec, Coding};
use super::{FieldBits, Fields, Layout, MAX_REGISTERS, Table};
use crate::{Protocol, Scale, Span, SubAddress};
use read::{Header, NamedField};

/// The most fields that a description may name.
pub const MAX_FIELDS: usize = 96;

/// The most runs of bits that the named fields may have between them.
const MAX_PARTS: usize = 256;

/// Checks a description, without making its table.
///
/// # Errors
///
/// The first mistake.
pub fn check(text: &str) -> Result<(), Mistake<'_>> {
    read::description(text, |_| {}).map(drop)
}

/// The memory that a described chip's [`Table`] lives in.
///
/// A table refers to this memory and to its text for good. So both must be `'static`.
#[derive(Debug)]
pub struct Room {
    sub_addresses: [SubAddress; MAX_REGISTERS],
    spans: [Span; MAX_PARTS + MAX_REGISTERS],
    fields: [(FieldBits, &'static str); MAX_FIELDS + MAX_REGISTERS],
    table: Option<Table>,
}

/// Like [`Room::EMPTY`], but filled in at run time. Firmware then links no image of it, which would
/// take 11 KB.
impl Default for Room {
    fn default() -> Self {
        Self::empty()
    }
}

impl Room {
    /// Room that holds nothing yet.
    pub const EMPTY: Self = Self::empty();

    const fn empty() -> Self {
        Self {
            sub_addresses: [SubAddress(0); MAX_REGISTERS],
            spans: [whole(0, SubAddress(0)); MAX_PARTS + MAX_REGISTERS],
            fields: [(bits("", &[], Scale::unsigned(0)), ""); MAX_FIELDS + MAX_REGISTERS],
            table: None,
        }
    }

    /// Makes the table of the chip that `text` describes.
    ///
    /// # Errors
    ///
    /// The first mistake. The room is used up even then, so [`check`] the text first.
    pub fn describe(
        &'static mut self,
        text: &'static str,
    ) -> Result<&'static Table, Mistake<'static>> {
        let mut list = FieldList {
            free_spans: &mut self.spans,
            fields: &mut self.fields,
            count: 0,
        };
        let header = read::description(text, |field| list.add_named(&field))?;
        let sub_addresses = fill(&mut self.sub_addresses, header.registers.iter());
        for (index, &sub_address) in (0..).zip(sub_addresses) {
            let (name, scale) = (register_name(sub_address), Scale::unsigned(255));
            list.add(
                name,
                &[whole(index, sub_address)],
                scale,
                "The whole register.",
            );
        }
        Ok(self.table.insert(Table {
            layout: Layout::described(header.name, protocol(&header, sub_addresses)),
            defaults: |bytes| bytes.fill(0),
            fields: list.finish(),
        }))
    }
}

/// The fields of a table, while they are gathered. The reader has checked that they fit.
struct FieldList {
    free_spans: &'static mut [Span],
    fields: &'static mut [(FieldBits, &'static str)],
    count: usize,
}

impl FieldList {
    fn add_named(&mut self, field: &NamedField<'static>) {
        self.add(field.name, field.spans(), field.scale(), field.about);
    }

    fn add(&mut self, name: &'static str, spans: &[Span], scale: Scale, about: &'static str) {
        let free = core::mem::take(&mut self.free_spans);
        let (room, rest) = free.split_at_mut(spans.len().min(free.len()));
        self.free_spans = rest;
        if let Some(slot) = self.fields.get_mut(self.count) {
            *slot = (bits(name, fill(room, spans.iter().copied()), scale), about);
            self.count += 1;
        }
    }

    fn finish(self) -> Fields {
        let fields: &'static [_] = self.fields;
        Fields::described(fields.get(..self.count).unwrap_or(fields))
    }
}

/// Puts `items` at the start of `room`, and returns that part.
fn fill<T>(room: &'static mut [T], items: impl Iterator<Item = T>) -> &'static [T] {
    let mut count = 0;
    for (slot, item) in room.iter_mut().zip(items) {
        *slot = item;
        count += 1;
    }
    room.get(..count).unwrap_or(&[])
}

fn protocol(header: &Header<'_>, sub_addresses: &'static [SubAddress]) -> Protocol {
    Protocol {
        address: header.address,
        sub_addresses,
        auto_increment: header.auto_increment,
        data_refresh: 0,
        commands: &[],
        status_bytes: header.status_bytes,
        drive: None,
    }
}

const fn bits(name: &'static str, spans: &'static [Span], scale: Scale) -> FieldBits {
    FieldBits::__new(BitsSpec {
        name,
        spans,
        scale,
        named: 0,
        hazard: None,
        guard: None,
        coding: Coding::Stored {
            acts_as: |code| code,
        },
    })
}

const fn whole(index: u8, sub_address: SubAddress) -> Span {
    Span {
        index,
        sub_address,
        offset: 0,
        width: 8,
    }
}

/// `r0a` for the register at 0x0a.
fn register_name(sub_address: SubAddress) -> &'static str {
    static NAMES: [[u8; 3]; 256] = {
        let digits = b"0123456789abcdef";
        let mut names = [[0; 3]; 256];
        let mut at = 0;
        while at < names.len() {
            names[at] = [b'r', digits[at / 16], digits[at % 16]];
            at += 1;
        }
        names
    };
    core::str::from_utf8(&NAMES[usize::from(sub_address.0)]).unwrap_or("")
}

#[cfg(feature = "defmt")]
impl defmt::Format for Room {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Room({})", self.table);
    }
}
