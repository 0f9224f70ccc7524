//! Saleae's export of decoded protocols, which has the rows of all analysers, and no Start or Stop.
//!
//! ```text
//! Time [s], Analyzer Name, Decoded Protocol Result
//! 0.001000000000000,I2C,Setup Write to [0x8A] + ACK
//! 0.001100000000000,I2C,0x03 + ACK
//! ```

use anyhow::Result;

use super::resemblance;
use super::saleae::{Radix, answer};
use super::shared::{Bus, Kind, Layout, next_part};
use crate::address::Convention;
use crate::event::Event;
use crate::frame::Direction;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;
use crate::text::{after, direction, expected, split, trim};

pub(super) struct Decoded {
    table: Table<3>,
    bus: Bus,
    radix: Radix,
}

fn header(line: &[u8]) -> Option<Table<3>> {
    let names = ["decodedprotocolresult", "analyzername", "time"];
    Table::from_header(line, names, 1)
}

/// What stands before the ` + ACK` of a result, and that answer.
fn answered(result: &[u8]) -> Option<(&[u8], Event)> {
    let at = result.iter().rposition(|&byte| byte == b'+')?;
    Some((trim(&result[..at]), answer(trim(&result[at + 1..]))?))
}

/// Reads `Setup Write to [0x8A]`.
fn setup(text: &[u8]) -> Option<(Direction, &[u8])> {
    let (way, rest) = split(after(text, "Setup")?, b' ')?;
    let address = after(rest, "to")?.strip_prefix(b"[")?.strip_suffix(b"]")?;
    Some((direction(way)?, address))
}

impl Decoded {
    /// Text that was copied from the list has no header, and may have no times or names.
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        let is_setup = |cell: &[u8]| answered(cell).and_then(|it| setup(it.0)).is_some();
        Some(Self {
            table: header(line).or_else(|| Table::from_last_cell(line, is_setup))?,
            bus: Bus::default(),
            radix: Radix::Unknown,
        })
    }
}

impl Layout for Decoded {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [result, name, time] = self.table.row(line.text);
        let time = self.table.nanoseconds(time);
        let Some((text, answer)) = answered(result) else {
            if !name.is_empty() && self.bus.is(name) == Some(true) {
                return Err(expected("a result such as `0x03 + ACK`", result));
            }
            if time.is_none() {
                return Ok(next_part(&mut self.table, header(line.text), log));
            }
            return resemblance::ensure_no_data(line.text).map(|()| Kind::Row);
        };
        self.bus.claim(name)?;
        let event = match setup(text) {
            Some((direction, address)) => Event::Address(self.radix.byte(address)?, direction),
            None => Event::Data(self.radix.byte(text)?, None),
        };
        log.push_at(event, time)?;
        log.push(answer, None)?;
        Ok(Kind::Row)
    }

    fn convention(&self) -> Convention {
        Convention::Either
    }
}
