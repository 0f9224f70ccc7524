//! The trait that every layout implements, and the helpers that several use.

use anyhow::{Result, ensure};

use crate::address::Convention;
use crate::error::quoted;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;

pub(super) trait Layout {
    /// Logs the events of a line. A line that is meant as a row but cannot be read is an error.
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind>;

    /// Called after the last line.
    fn finish(&mut self, _: &mut Log) -> Result<()> {
        Ok(())
    }

    fn convention(&self) -> Convention {
        Convention::UsuallySeven
    }
}

/// What a line turned out to be.
#[derive(PartialEq, Eq)]
pub(super) enum Kind {
    /// A header or row of the layout, whether or not it matters to I²C.
    Row,
    Note,
}

/// Takes a line of a table that is no row: a repeated `header`, or else a note.
pub(super) fn next_part<const N: usize>(
    table: &mut Table<N>,
    header: Option<Table<N>>,
    log: &mut Log,
) -> Kind {
    let Some(header) = header else {
        return Kind::Note;
    };
    *table = header;
    log.order.begin_part();
    Kind::Row
}

/// The name of the decoder whose rows are read. Rows of two buses must not mix into one frame.
#[derive(Default)]
pub(super) struct Bus(Option<Vec<u8>>);

impl Bus {
    /// Whether `name` is this bus, if that is known.
    pub(super) fn is(&self, name: &[u8]) -> Option<bool> {
        self.0.as_deref().map(|known| known == name)
    }

    /// Whether this bus's name is part of `text`.
    pub(super) fn is_in(&self, text: &[u8]) -> bool {
        (self.0.as_ref()).is_some_and(|known| memchr::memmem::find(text, known).is_some())
    }

    pub(super) fn claim(&mut self, name: &[u8]) -> Result<()> {
        let known = self.0.get_or_insert_with(|| name.to_vec());
        ensure!(
            known == name,
            "the file has two I²C buses, {} and {}; keep the rows of one",
            quoted(known),
            quoted(name)
        );
        Ok(())
    }
}
