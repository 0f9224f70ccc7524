//! DSView's export of a decoder's list. Each row that was ticked for export has a column.
//!
//! ```text
//! Id,Time[ns],1:I²C: Address/Data
//! 3,120000.00,Address write: 45
//! ```

use anyhow::Result;

use super::annotation;
use super::shared::{Kind, Layout, next_part};
use crate::address::Convention;
use crate::error::Note;
use crate::event::Event;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;

pub(super) struct DsView {
    table: Table<2>,
    /// Whether a byte has had a letter or a leading zero. DSView can show decimal, with no prefix.
    hexadecimal: bool,
}

fn header(line: &[u8]) -> Option<Table<2>> {
    Table::from_header(line, ["time", "*addressdata"], 2)
}

impl DsView {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        Some(Self {
            table: header(line)?,
            hexadecimal: false,
        })
    }
}

impl Layout for DsView {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [time, text] = self.table.row(line.text);
        let Some(time) = self.table.nanoseconds(time) else {
            return Ok(next_part(&mut self.table, header(line.text), log));
        };
        if text.is_empty() {
            return annotation::ensure_no_byte(line.text).map(|()| Kind::Row);
        }
        if let Some(event) = annotation::event(text)? {
            if let Event::Address(byte, _) | Event::Data(byte, _) = event {
                self.hexadecimal |= !(0x10..0xa0).contains(&byte) || byte & 15 > 9;
            }
            log.push_at(event, Some(time))?;
        }
        Ok(Kind::Row)
    }

    fn finish(&mut self, log: &mut Log) -> Result<()> {
        if !self.hexadecimal {
            let text = "every byte could be decimal; took them as hexadecimal, DSView's default";
            log.notes.push(Note::warning(text));
        }
        Ok(())
    }

    fn convention(&self) -> Convention {
        Convention::Either
    }
}
