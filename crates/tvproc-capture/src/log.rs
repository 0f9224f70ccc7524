//! What happened on the bus, kept compactly between reading a file and making frames of it.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, Write};

use anyhow::{Context, Result, ensure};
use tempfile::SpooledTempFile;

use crate::address::Addresses;
use crate::assembler::Shape;
use crate::error::Note;
use crate::event::Event;
use crate::frame::{End, Frame, Time};
use crate::order::Order;
use crate::spool;

/// The most rows that are sorted, which happens in memory.
const MAX_SORTED: usize = 5_000_000;
const SORT_FIRST: &str = "sort the file by its sample or time first, or export less of it";

// A record is a packed event, these flags, and eight bytes for each flag that is set.
const KEY: u8 = 1;
const NANOSECONDS: u8 = 2;
const SAMPLE: u8 = 4;

pub(crate) struct Log {
    records: BufWriter<SpooledTempFile>,
    count: usize,
    pub(crate) order: Order,
    pub(crate) addresses: Addresses,
    pub(crate) shape: Shape,
    pub(crate) notes: Vec<Note>,
}

impl Log {
    pub(crate) fn new() -> Self {
        Self {
            records: BufWriter::with_capacity(1 << 16, spool::new()),
            count: 0,
            order: Order::new(Event::KINDS << 8),
            addresses: Addresses::NONE,
            shape: Shape::default(),
            notes: Vec::new(),
        }
    }

    /// Adds an event that directly follows the one before.
    pub(crate) fn push(&mut self, event: Event, time: Option<Time>) -> Result<()> {
        self.write(None, event, time)
    }

    /// Adds the events of a whole frame, whose address is as the file writes it.
    pub(crate) fn push_frame(&mut self, frame: &Frame) -> Result<()> {
        let taken = frame.arrived().len();
        self.push(Event::Address(frame.address, frame.direction), frame.time)?;
        self.push(Event::answer(frame.end != End::AddressRefused), None)?;
        for (index, &byte) in frame.bytes.iter().enumerate() {
            self.push(Event::Data(byte, None), None)?;
            self.push(Event::answer(index < taken), None)?;
        }
        match frame.end {
            End::CutOff => self.push(Event::Cut, None)?,
            End::InDoubt => self.push(Event::Doubt, None)?,
            End::Complete | End::AddressRefused | End::ByteRefused(_) => {}
        }
        self.push(Event::Stop, None)
    }

    /// Adds an event that belongs where `key` sorts it.
    pub(crate) fn insert(&mut self, key: i64, event: Event, time: Option<Time>) -> Result<()> {
        self.order
            .insert(key, u16::from_be_bytes(event.pack()).into())?;
        ensure!(
            self.order.unsorted_rows() <= MAX_SORTED,
            "the rows are out of order, and more than the limit of {MAX_SORTED} would have to be \
             sorted; {SORT_FIRST}"
        );
        self.write(Some(key), event, time)
    }

    /// Adds an event where its time in nanoseconds sorts it, or without one after the event before.
    pub(crate) fn push_at(&mut self, event: Event, nanoseconds: Option<i64>) -> Result<()> {
        match nanoseconds {
            Some(time) => self.insert(time, event, Some(Time::Nanoseconds(time))),
            None => self.push(event, None),
        }
    }

    fn write(&mut self, key: Option<i64>, event: Event, time: Option<Time>) -> Result<()> {
        self.count += 1;
        self.shape.count(event);
        if let Event::Address(address, direction) = event {
            self.addresses.insert(address, direction);
        }
        let (unit, time) = match time {
            Some(Time::Nanoseconds(time)) => (NANOSECONDS, Some(time)),
            Some(Time::Sample(time)) => (SAMPLE, Some(time)),
            None => (0, None),
        };
        let [code, value] = event.pack();
        let flags = unit | key.map_or(0, |_| KEY);
        self.records
            .write_all(&[code, value, flags])
            .context(spool::FAILED)?;
        for number in [key, time].into_iter().flatten() {
            self.records
                .write_all(&number.to_ne_bytes())
                .context(spool::FAILED)?;
        }
        Ok(())
    }

    pub(crate) fn replay(self) -> Result<Replay> {
        let file = spool::finish(self.records)?;
        let mut reader = BufReader::with_capacity(1 << 16, file);
        if self.order.unsorted_rows() == 0 {
            return Ok(Replay::InOrder(reader));
        }
        let mut sorted = Vec::new();
        sorted.try_reserve_exact(self.count).ok().with_context(|| {
            let megabytes = self.count.saturating_mul(size_of::<Record>()) / 1_000_000;
            format!("not enough memory for the {megabytes} MB of rows to sort; {SORT_FIRST}")
        })?;
        let mut key = i64::MIN;
        while let Some(mut record) = Record::read(&mut reader, key)? {
            key = record.key;
            record.position = sorted.len().try_into()?;
            sorted.push(record);
        }
        // With the position as a tie-break this is a stable sort that needs no second buffer.
        sorted.sort_unstable_by_key(|record| (record.key, record.position));
        let is_byte =
            |record: &&Record| matches!(record.event, Event::Address(..) | Event::Data(..));
        let keys = || sorted.iter().filter(is_byte).map(|record| record.key);
        ensure!(
            keys().zip(keys().skip(1)).all(|(key, next)| key != next),
            "the rows are out of order and two bytes have the same time, so they cannot be sorted; \
             keep each capture in its own file, with its times unrounded"
        );
        Ok(Replay::Sorted(sorted, 0))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Record {
    key: i64,
    time: i64,
    position: u32,
    event: Event,
    flags: u8,
}

impl Record {
    /// A record with no key of its own takes `key`.
    fn read(reader: &mut BufReader<SpooledTempFile>, key: i64) -> io::Result<Option<Self>> {
        if reader.fill_buf()?.is_empty() {
            return Ok(None);
        }
        let mut head = [0; 3];
        reader.read_exact(&mut head)?;
        let [code, value, flags] = head;
        let mut number = |flag: u8, absent: i64| {
            let mut bytes = absent.to_ne_bytes();
            if flags & flag != 0 {
                reader.read_exact(&mut bytes)?;
            }
            io::Result::Ok(i64::from_ne_bytes(bytes))
        };
        Ok(Some(Self {
            key: number(KEY, key)?,
            time: number(NANOSECONDS | SAMPLE, 0)?,
            position: 0,
            event: Event::unpack([code, value]),
            flags,
        }))
    }
}

/// The events again, in the order of the bus.
pub(crate) enum Replay {
    InOrder(BufReader<SpooledTempFile>),
    /// The records, and how many were taken.
    Sorted(Vec<Record>, usize),
}

impl Replay {
    pub(crate) fn rewind(&mut self) -> Result<()> {
        match self {
            Self::InOrder(reader) => reader.rewind().context(spool::FAILED)?,
            Self::Sorted(_, taken) => *taken = 0,
        }
        Ok(())
    }

    pub(crate) fn next(&mut self) -> Result<Option<(Event, Option<Time>)>> {
        let record = match self {
            Self::InOrder(reader) => Record::read(reader, 0).context(spool::FAILED)?,
            Self::Sorted(records, taken) => records.get(*taken).copied().inspect(|_| *taken += 1),
        };
        Ok(record.map(|record| {
            let time = match record.flags & !KEY {
                NANOSECONDS => Some(Time::Nanoseconds(record.time)),
                SAMPLE => Some(Time::Sample(record.time)),
                _ => None,
            };
            (record.event, time)
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_rows_out_of_order_meet_the_limit() {
        let mut log = Log::new();
        for _ in 0..MAX_SORTED {
            log.order.insert(2, 0).unwrap();
        }
        log.insert(2, Event::Start, None).unwrap();
        let error = log.insert(1, Event::Stop, None).unwrap_err();
        assert!(error.to_string().contains("limit of 5000000"));
    }

    #[test]
    fn too_little_memory_to_sort_is_an_error() {
        let mut log = Log::new();
        log.insert(2, Event::Start, None).unwrap();
        log.insert(1, Event::Stop, None).unwrap();
        log.count = isize::MAX as usize / size_of::<Record>();
        let error = log.replay().err().unwrap();
        assert!(error.to_string().contains("not enough memory"));
    }
}
