//! Tables with a column of 0 and 1 for each channel, and a row for each sample or change.
//!
//! ```text
//! Time [s],SCL,SDA          ; Channels (2/8): SCL, SDA
//! 0.000000000,1,1           ; Samplerate: 2 MHz
//! 0.000010000,1,0           logic,logic
//! 0.000015000,0,0           1,1
//! ```

mod columns;
mod row;

use std::io::{Read, Seek};

use anyhow::{Context, Result, bail, ensure};
use tempfile::SpooledTempFile;

use self::columns::{Columns, Unit, is_header};
use self::row::{cells, level, separator};
pub(super) use self::row::{is_analogue, is_samples};
use super::recording::{Changes, Clock, Level, Levels, Recording, Sink};
use crate::error::{Note, decoded};
use crate::lines::{Lines, Skipped};
use crate::spool;
use crate::text::{expected, is_blank, leading_number, trim};
use crate::time::Times;

/// The most bytes of titles, comments and headers above the first row.
const MAX_ABOVE: usize = 1 << 16;
/// How many rows show what the columns hold.
const FIRST_ROWS: usize = 16;

pub(super) struct Samples {
    file: SpooledTempFile,
    columns: Columns,
    /// The number of the line with the first row.
    first_row: u64,
}

impl Samples {
    pub(super) fn open(text: impl Read) -> Result<Self> {
        let mut file = spool::copy(text)?;
        let mut lines = Lines::new(&mut file);
        let (mut above, mut bytes) = (Vec::new(), 0);
        let (mut rows, separator, first_row) = loop {
            let line = lines.next()?.context("the table has no rows")?;
            if let Some(separator) = separator(line.text).filter(|&it| !is_header(line.text, it)) {
                break (vec![line.text.to_vec()], separator, line.number);
            }
            bytes += line.text.len() + 1;
            ensure!(
                bytes <= MAX_ABOVE,
                "the table has no row within the limit of {MAX_ABOVE} leading bytes"
            );
            above.push(decoded(trim(line.text)).into_owned());
        };
        while rows.len() < FIRST_ROWS
            && let Some(line) = lines.next()?
        {
            if row::separator(line.text).is_some() {
                rows.push(line.text.to_vec());
            }
        }
        Ok(Self {
            file,
            columns: Columns::new(&above, &rows, separator),
            first_row,
        })
    }
}

/// Reads the rows of a table, one after another.
struct Rows<'a> {
    columns: &'a Columns,
    /// For each column, the bit that it is played as.
    bits: Vec<Option<usize>>,
    /// Whether a bus is being looked for among the played columns. Some of them may then be
    /// counters that began at 0, so a cell that is no level is only unknown.
    is_search: bool,
    times: Times,
    last: Option<i64>,
}

impl Rows<'_> {
    fn read(&mut self, line: &[u8]) -> Result<Levels> {
        let mut levels = Levels {
            tick: self.last.map_or(0, |last| last.saturating_add(1)),
            high: 0,
            unknown: 0,
        };
        let mut cells = cells(line, self.columns.separator);
        for (column, &bit) in self.bits.iter().enumerate() {
            let cell = cells.next().unwrap_or_default();
            if let Some((_, unit)) = self.columns.time.filter(|it| it.0 == column) {
                let tick = match unit {
                    Unit::Duration(bare) => self.times.nanoseconds(cell, bare),
                    Unit::Ticks => ticks(cell),
                };
                levels.tick = tick.ok_or_else(|| expected("a time", cell))?;
            } else if let Some(bit) = bit {
                let level = level(cell).or(self.is_search.then_some(Level::Unknown));
                let what = "0 or 1 (a logic level, not volts)";
                levels.set(bit, level.ok_or_else(|| expected(what, cell))?);
            }
        }
        ensure!(
            self.last <= Some(levels.tick),
            "the time goes backwards; sort the rows by time, and keep each capture in its own file"
        );
        self.last = Some(levels.tick);
        Ok(levels)
    }
}

/// A count, which is negative before the trigger.
fn ticks(cell: &[u8]) -> Option<i64> {
    match cell.strip_prefix(b"-") {
        Some(digits) => leading_number(digits).map(|it| -it.0),
        None => leading_number(cell).map(|it| it.0),
    }
}

impl Recording for Samples {
    fn channels(&self) -> &[Vec<String>] {
        &self.columns.names
    }

    fn clock(&self) -> Clock {
        self.columns.clock
    }

    fn play(&mut self, channels: &[usize], sink: Sink<'_>) -> Result<Vec<Note>> {
        let columns = &self.columns;
        let used = columns.logic.iter().copied();
        let last = used.chain(columns.time.map(|it| it.0)).max();
        let mut bits = vec![None; last.map_or(0, |last| last + 1)];
        for (bit, &channel) in channels.iter().enumerate() {
            bits[columns.logic[channel]] = Some(bit);
        }
        let mut rows = Rows {
            columns,
            bits,
            is_search: channels.len() > 2,
            times: Times::default(),
            last: None,
        };
        let mut changes = Changes::new(sink);
        let mut skipped = Skipped::default();
        self.file.rewind()?;
        let mut lines = Lines::new(&mut self.file);
        while let Some(line) = lines.next()? {
            if line.number < self.first_row || is_blank(line.text) {
                continue;
            }
            let has_level = || cells(line.text, columns.separator).any(|it| level(it).is_some());
            match rows.read(line.text) {
                Ok(_) if rows.is_search && !has_level() => {}
                Ok(levels) => changes.push(levels)?,
                Err(_) if !line.ended || !has_level() => skipped.count(line),
                Err(error) => bail!("line {}: {error}", line.number),
            }
        }
        Ok(skipped.note().into_iter().collect())
    }
}
