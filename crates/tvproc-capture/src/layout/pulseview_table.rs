//! PulseView's tabular decoder output, in any order.
//!
//! ```text
//! "Sample","Time","Decoder","Ann Row","Ann Class","Value",
//! "120","120 µs","I²C","Address/data","Address write","Address write: 45",
//! ```

use anyhow::Result;

use super::annotation;
use super::shared::{Bus, Kind, Layout, next_part};
use crate::frame::Time;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;
use crate::text::{expected, is, leading_number, number};

pub(super) struct PulseViewTable {
    table: Table<5>,
    bus: Bus,
}

fn header(line: &[u8]) -> Option<Table<5>> {
    Table::from_header(line, ["sample", "annrow", "value", "time", "decoder"], 3)
}

/// A whole number, which a spreadsheet may have given `.0` or groups of three digits.
fn sample_number(cell: &[u8]) -> Option<i64> {
    let (mut sample, mut rest) = leading_number(cell)?;
    while !matches!(rest, [] | [b'.' | b',', b'0'] | [b'.' | b',', b'0', b'0']) {
        let start = rest.iter().position(u8::is_ascii_digit)?;
        let (separator, digits) = rest.split_at(start);
        if separator.is_empty() || separator.iter().any(u8::is_ascii_alphabetic) {
            return None;
        }
        let (group, tail) = digits.split_at_checked(3)?;
        (sample, rest) = (
            sample.checked_mul(1000)?.checked_add(number(group, 10)?)?,
            tail,
        );
    }
    Some(sample)
}

impl PulseViewTable {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        Some(Self {
            table: header(line)?,
            bus: Bus::default(),
        })
    }
}

impl Layout for PulseViewTable {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [sample, row, value, time, decoder] = self.table.row(line.text);
        if is(row, "Address/data") {
            if let Some(event) = annotation::event(value)? {
                let sample = sample_number(sample)
                    .ok_or_else(|| expected("a sample number with all its digits", sample))?;
                self.bus.claim(decoder)?;
                let time = self
                    .table
                    .nanoseconds(time)
                    .map_or(Time::Sample(sample), Time::Nanoseconds);
                log.insert(sample, event, Some(time))?;
            }
        } else if sample_number(sample).is_none() || row.is_empty() {
            return Ok(next_part(&mut self.table, header(line.text), log));
        } else {
            annotation::ensure_no_byte(value)?;
        }
        Ok(Kind::Row)
    }
}
