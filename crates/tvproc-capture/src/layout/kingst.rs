//! KingstVIS's export, with a row for each frame. Its older export is in Saleae's layout.
//!
//! ```text
//! Time[s],Packet ID,Address,Read/Write,Data
//! 0.0010000,0,0x8A,Write,0x03 0x21
//! ```

use anyhow::{Result, ensure};

use super::saleae::Radix;
use super::shared::{Kind, Layout, next_part};
use crate::address::Convention;
use crate::event::Event;
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;
use crate::text::{direction, expected, leading_number, words};

pub(super) struct Kingst {
    table: Table<5>,
    radix: Radix,
    /// The Packet ID and the address of the row before.
    last: Option<(Option<i64>, Event)>,
}

fn header(line: &[u8]) -> Option<Table<5>> {
    let names = ["address", "readwrite", "data", "packetid", "time"];
    Table::from_header(line, names, 4)
}

impl Kingst {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        Some(Self {
            table: header(line)?,
            radix: Radix::Unknown,
            last: None,
        })
    }
}

impl Layout for Kingst {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [address, way, data, packet, time] = self.table.row(line.text);
        let time = self.table.nanoseconds(time);
        let Some(direction) = direction(way) else {
            if time.is_some() && !address.is_empty() {
                return Err(expected("Read or Write", way));
            }
            return Ok(next_part(&mut self.table, header(line.text), log));
        };
        let address = Event::Address(self.radix.byte(address)?, direction);
        let this = Some((leading_number(packet).map(|it| it.0), address));
        ensure!(
            std::mem::replace(&mut self.last, this) != this,
            "the Packet ID repeats, as in an export with a row for each byte; that needs its ACK column"
        );
        log.push_at(address, time)?;
        for word in words(data) {
            log.push(Event::Data(self.radix.byte_of(word, line)?, None), None)?;
        }
        log.push(Event::Stop, None)?;
        Ok(Kind::Row)
    }

    fn convention(&self) -> Convention {
        Convention::Either
    }
}
