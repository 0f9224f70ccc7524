//! The export of Saleae's I2C analyser, and Kingst's older one: a row for each data byte or refused address.
//!
//! ```text
//! Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
//! 0.000120000000000,0,0x45,0x03,Write,ACK
//! ```

mod gaps;

use anyhow::{Result, ensure};

use self::gaps::Gaps;
use super::saleae::{self, Radix};
use super::shared::{Kind, Layout, next_part};
use crate::address::Convention;
use crate::error::Note;
use crate::event::Event;
use crate::frame::{Direction, Time};
use crate::lines::Line;
use crate::log::Log;
use crate::table::Table;
use crate::text::{self, expected, leading_number};

pub(super) struct Export {
    table: Table<6>,
    radix: Radix,
    last: Option<Row>,
    /// Whether a Packet ID above 0 has shown that the IDs tell frames apart.
    numbered: bool,
    /// Whether any row has had a Packet ID.
    identified: bool,
    gaps: Gaps,
    /// The last line of the first read that has several bytes and no NAK.
    open_read: Option<u64>,
    /// The same for the frame under way.
    open_now: Option<u64>,
}

#[derive(Clone, Copy)]
struct Row {
    nanoseconds: Option<i64>,
    packet: Option<i64>,
    address: u8,
    direction: Direction,
    data: Option<u8>,
    /// An ACK, a NACK, or the cut where there was neither.
    answer: Event,
}

fn header(line: &[u8]) -> Option<Table<6>> {
    Table::from_header(
        line,
        [
            "address",
            "data",
            "readwrite",
            "acknak|acknack|ack",
            "time",
            "packetid",
        ],
        4,
    )
}

impl Row {
    /// Whether this row can belong to the frame of the row before it.
    fn continues(self, last: Self) -> bool {
        let read = self.direction == Direction::Read;
        (self.address, self.direction) == (last.address, last.direction)
            && match (last.data, last.answer, self.data) {
                (_, Event::Cut, _) | (_, _, None) => false,
                // A master that ignores a refused address goes on to talk to an empty bus.
                (None, Event::Nack, Some(byte)) if read => byte == 0xff,
                (None, Event::Nack, _) => self.answer == Event::Nack,
                (Some(_), Event::Nack, _) if read => false,
                _ => self.packet == last.packet,
            }
    }
}

impl Export {
    pub(super) fn detect(line: &[u8]) -> Option<Self> {
        Some(Self {
            table: header(line)?,
            radix: Radix::Unknown,
            last: None,
            numbered: false,
            identified: false,
            gaps: Gaps::default(),
            open_read: None,
            open_now: None,
        })
    }

    fn push(&mut self, row: Row, line: u64, log: &mut Log) -> Result<()> {
        let time = row.nanoseconds.map(Time::Nanoseconds);
        let gap = self
            .last
            .and_then(|last| row.nanoseconds?.checked_sub(last.nanoseconds?));
        ensure!(
            gap.is_none_or(|gap| gap >= 0),
            "the time goes backwards; sort the rows by time, and keep each capture in its own file"
        );
        self.identified |= row.packet.is_some();
        self.numbered |= row.packet > Some(0);
        match self.last.filter(|&last| row.continues(last)) {
            Some(last) if last.data.is_none() || self.numbered => {}
            Some(_) if row.direction == Direction::Write => {
                self.gaps.insert_write(row.address, gap, line)
            }
            Some(_) => {
                self.gaps.insert_read(gap);
                self.open_now = (row.answer == Event::Ack).then_some(line);
            }
            None => {
                self.end_frame(log)?;
                log.push(Event::Address(row.address, row.direction), time)?;
                if row.data.is_some() {
                    log.push(Event::Ack, None)?;
                }
            }
        }
        if let Some(byte) = row.data {
            log.push(Event::Data(byte, None), time)?;
        }
        self.last = Some(row);
        log.push(row.answer, None)
    }

    /// The analyser numbers a packet when it sees the end, so bytes with no ID were cut off.
    fn end_frame(&mut self, log: &mut Log) -> Result<()> {
        self.open_read = self.open_read.or(self.open_now.take());
        let unfinished =
            |last: Row| self.identified && last.packet.is_none() && last.data.is_some();
        let cut = self.last.take().is_some_and(unfinished);
        log.push(if cut { Event::Cut } else { Event::Stop }, None)
    }
}

impl Layout for Export {
    fn line(&mut self, line: Line<'_>, log: &mut Log) -> Result<Kind> {
        let [address, data, direction, answer, time, packet] = self.table.row(line.text);
        let nanoseconds = self.table.nanoseconds(time);
        let direction = if let Some(direction) = text::direction(direction) {
            direction
        } else if nanoseconds.is_some() && address.is_empty() && !data.is_empty() {
            // The analyser had not seen an address yet.
            self.end_frame(log)?;
            log.push(Event::Data(0, None), None)?;
            return Ok(Kind::Row);
        } else if nanoseconds.is_some() && !(line.ended && address.is_empty()) {
            return Err(expected("Read or Write", direction));
        } else {
            return Ok(next_part(&mut self.table, header(line.text), log));
        };
        let answer = saleae::answer(answer)
            .ok_or_else(|| expected("ACK, NAK or Missing ACK/NAK", answer))?;
        let packet = match leading_number(packet) {
            Some((number, [] | [b'.' | b',', b'0'])) => Some(number),
            None if !packet.iter().any(u8::is_ascii_digit) => None,
            _ => return Err(expected("a whole number as the Packet ID", packet)),
        };
        self.radix.learn(address);
        self.radix.learn(data);
        let address = self.radix.byte(address)?;
        // Only an address that nobody took has a row without a byte.
        let data = if data.is_empty() && answer != Event::Ack {
            None
        } else {
            Some(self.radix.byte(data)?)
        };
        self.push(
            Row {
                nanoseconds,
                packet,
                address,
                direction,
                data,
                answer,
            },
            line.number,
            log,
        )?;
        Ok(Kind::Row)
    }

    fn finish(&mut self, log: &mut Log) -> Result<()> {
        self.end_frame(log)?;
        if !self.numbered {
            log.shape.frame_gap = self.gaps.between_frames(&mut log.notes)?;
            if let Some(line) = self.open_read {
                log.notes.push(Note::warning(format!(
                    "the read up to line {line} does not end in a NAK, so it is a guess that it is \
                     one frame; Logic 2's data table export keeps the real boundaries"
                )));
            }
        }
        Ok(())
    }

    fn convention(&self) -> Convention {
        Convention::Either
    }
}
