//! A chip that the user has described: receiving its text, and making its table.
//!
//! A table needs `'static` memory. The platform lends two blocks of it, which we call *shelves*.
//! The description in use is on one, so the next can be received and checked on the other.

use core::mem;

use heapless::Vec;
use tvproc_core::table::Table;
use tvproc_core::table::description::{Mistake, Room};

use crate::hardware::{SLOT_BYTES, Shelf};

/// The longest description. Any 64 fields fit, whatever their names, bits and `about` lines.
pub(crate) const MAX_BYTES: usize = 2 * SLOT_BYTES;

/// Memory for one description and its table.
#[derive(Debug, Default)]
pub struct DescriptionMemory {
    text: Vec<u8, MAX_BYTES>,
    room: Room,
}

/// A description that has passed its checks.
#[derive(Clone, Copy)]
pub(crate) struct Described {
    pub(crate) text: &'static str,
    pub(crate) table: &'static Table,
    shelf: Shelf,
}

impl Described {
    pub(crate) fn address(&self) -> u8 {
        self.table.layout().protocol.address
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no draft to go on with; begin at offset 0")]
    NoDraft,
    #[error("the draft has {0} bytes")]
    Length(usize),
    #[error("the description is longer than {MAX_BYTES} bytes; shorten its `about` texts")]
    TooLong,
    #[error("the description is not text")]
    NotText,
    #[error("{0}")]
    Mistake(Mistake<'static>),
}

/// A description that is being received. Nothing in use depends on it yet.
pub(crate) struct Draft {
    lend: fn(Shelf) -> &'static mut DescriptionMemory,
    stage: Stage,
}

enum Stage {
    Absent,
    Arriving(&'static mut DescriptionMemory, Shelf),
    Checked(Described),
}

impl Draft {
    pub(crate) fn new(lend: fn(Shelf) -> &'static mut DescriptionMemory) -> Self {
        let stage = Stage::Absent;
        Self { lend, stage }
    }

    /// Begins afresh. `in_use` is the description of the present session.
    ///
    /// This is the only place where a shelf is borrowed. To keep the promise of
    /// [`Platform::lend`](crate::hardware::Platform::lend), the caller must hold no other description.
    pub(crate) fn begin(&mut self, in_use: Option<Described>) {
        self.stage = Stage::Absent;
        let shelf = match in_use.map(|it| it.shelf) {
            Some(Shelf::First) => Shelf::Second,
            Some(Shelf::Second) | None => Shelf::First,
        };
        self.stage = Stage::Arriving((self.lend)(shelf), shelf);
    }

    /// Adds `bytes`, if the text so far has `offset` bytes.
    pub(crate) fn extend(&mut self, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        let Stage::Arriving(memory, _) = &mut self.stage else {
            return Err(Error::NoDraft);
        };
        check_length(&memory.text, offset)?;
        (memory.text.extend_from_slice(bytes)).or(Err(Error::TooLong))
    }

    /// Makes the table, if the text has `length` bytes. A mistake in the text ends the draft.
    pub(crate) fn check(&mut self, length: usize) -> Result<Described, Error> {
        match &self.stage {
            Stage::Absent => {}
            Stage::Arriving(memory, _) => check_length(&memory.text, length)?,
            Stage::Checked(described) => check_length(described.text.as_bytes(), length)?,
        }
        let described = match mem::replace(&mut self.stage, Stage::Absent) {
            Stage::Absent => return Err(Error::NoDraft),
            Stage::Arriving(DescriptionMemory { text, room }, shelf) => {
                let text = core::str::from_utf8(text).or(Err(Error::NotText))?;
                let table = room.describe(text).map_err(Error::Mistake)?;
                Described { text, table, shelf }
            }
            Stage::Checked(described) => described,
        };
        self.stage = Stage::Checked(described);
        Ok(described)
    }

    /// Forgets the draft, once a session has taken it over.
    pub(crate) fn end(&mut self) {
        self.stage = Stage::Absent;
    }
}

fn check_length(text: &[u8], length: usize) -> Result<(), Error> {
    (text.len() == length)
        .then_some(())
        .ok_or(Error::Length(text.len()))
}
