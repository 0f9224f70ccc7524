//! The data table of Saleae Logic 2, where other analysers may add rows and columns.
//!
//! ```text
//! name,type,start_time,duration,"ack","address","read","data"
//! "I2C","address",0.00003,0.00009,true,0x45,false,
//! ```

use anyhow::Result;

use super::saleae::Radix;
use super::shared::{Bus, Kind, Layout, next_part};
use crate::event::Event;
use crate::frame::Direction;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;
use crate::text::{expected, is};
use crate::time::{SECOND, Times};

const COLUMNS: [&str; 7] = [
    "type",
    "address",
    "read",
    "ack",
    "data",
    "name",
    "starttime|start",
];

pub(super) struct SaleaeTable {
    table: Table<7>,
    bus: Bus,
    radix: Radix,
    /// Whether a `start` came after the last `stop`.
    started: bool,
    times: Times,
}

fn header(line: &[u8]) -> Option<Table<7>> {
    Table::from_header(line, COLUMNS, 3)
}

/// Spreadsheets translate these two words.
fn boolean(cell: &[u8]) -> Result<bool> {
    let any = |words: &[&str]| words.iter().any(|word| is(cell, word));
    if any(&[
        "true",
        "1",
        "yes",
        "wahr",
        "vrai",
        "verdadero",
        "vero",
        "waar",
    ]) {
        Ok(true)
    } else if any(&["false", "0", "no", "falsch", "faux", "falso", "onwaar"]) {
        Ok(false)
    } else {
        Err(expected("true or false", cell))
    }
}

impl SaleaeTable {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        Some(Self {
            table: header(line)?,
            bus: Bus::default(),
            radix: Radix::Unknown,
            started: false,
            times: Times::default(),
        })
    }
}

impl Layout for SaleaeTable {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [kind, address, read, ack, data, name, time] = self.table.row(line.text);
        let ours = self.bus.is(name);
        let event = if is(kind, "address") && (ours == Some(true) || !read.is_empty()) {
            let direction = if boolean(read)? {
                Direction::Read
            } else {
                Direction::Write
            };
            let address = self.radix.byte_of(address, line)?;
            self.bus.claim(name)?;
            Event::Address(address, direction)
        } else if is(kind, "data") && ours.unwrap_or(!ack.is_empty()) {
            Event::Data(self.radix.byte_of(data, line)?, None)
        } else if is(kind, "start") && ours != Some(false) {
            if std::mem::replace(&mut self.started, true) {
                Event::RepeatedStart
            } else {
                Event::Start
            }
        } else if is(kind, "stop") && ours != Some(false) {
            self.started = false;
            Event::Stop
        } else if !kind.is_empty() && self.times.nanoseconds(time, SECOND).is_some() {
            if ours == Some(true) && !is(kind, "error") {
                return Err(expected("start, address, data or stop", kind));
            }
            // With a mark before its name, a row of this bus would pass for another analyser's.
            let is_condition = is(kind, "start") || is(kind, "stop");
            if is(kind, "data") && !ack.is_empty() || is_condition && self.bus.is_in(name) {
                return Err(expected("the I²C analyzer's name", name));
            }
            return Ok(Kind::Row);
        } else {
            return Ok(next_part(&mut self.table, header(line.text), log));
        };
        let answer = match event {
            Event::Address(..) | Event::Data(..) if !ack.is_empty() => Some(boolean(ack)?),
            _ => None,
        };
        log.push_at(event, self.times.nanoseconds(time, SECOND))?;
        if let Some(acknowledged) = answer {
            log.push(Event::answer(acknowledged), None)?;
        }
        Ok(Kind::Row)
    }
}
