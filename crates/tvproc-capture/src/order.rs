//! Notices two captures that were pasted into one file, whose rows sorting would mix.
//!
//! PulseView may write all rows of one kind before those of the next, but each kind is in the order
//! of the bus. So where the same event goes back in time, a second capture begins, unless the rows
//! were reversed or shuffled.

use anyhow::{Result, ensure};

use crate::error::Note;

const ADVICE: &str = "keep each capture in its own file";

pub(crate) struct Order {
    rows: usize,
    key: i64,
    /// How often a row's key was above that of the row before, and how often below.
    rises: usize,
    falls: usize,
    /// For each packed event, the number of restarts before its last row, and that row's key.
    last: Vec<(usize, i64)>,
    restarts: usize,
    /// Whether a second header came after the last row.
    new_part: bool,
}

impl Order {
    /// For events that are numbered below `events`.
    pub(crate) fn new(events: usize) -> Self {
        Self {
            rows: 0,
            key: i64::MIN,
            rises: 0,
            falls: 0,
            last: vec![(0, i64::MIN); events],
            restarts: 0,
            new_part: false,
        }
    }

    pub(crate) fn insert(&mut self, key: i64, event: usize) -> Result<()> {
        let falls = key < self.key;
        ensure!(
            !(falls && self.new_part),
            "the clock starts again under a second header; {ADVICE}"
        );
        self.rises += usize::from(self.rows > 0 && key > self.key);
        self.falls += usize::from(falls);
        self.rows += 1;
        self.key = key;
        self.new_part = false;
        let (part, last) = self.last[event];
        self.restarts += usize::from(part == self.restarts && key < last);
        self.last[event] = (self.restarts, key);
        Ok(())
    }

    /// Marks a repeated header.
    pub(crate) fn begin_part(&mut self) {
        self.new_part = true;
    }

    /// How many rows must be sorted.
    pub(crate) fn unsorted_rows(&self) -> usize {
        if self.falls == 0 { 0 } else { self.rows }
    }

    /// Refuses rows that sorting would mix, and warns of those that it might.
    pub(crate) fn check(&self) -> Result<Option<Note>> {
        if self.restarts == 0 || self.rises == 0 {
            return Ok(None);
        }
        let is_shuffled = self.restarts > 1 && self.falls * 4 > self.rows;
        ensure!(
            is_shuffled,
            "the clock starts again partway, as with two exports in one file, and sorting would mix \
             them; {ADVICE}, or sort the rows of one by time"
        );
        let text = "the rows are in no order and were sorted; if they are from several captures, \
                    those are now mixed";
        Ok(Some(Note::warning(text)))
    }
}
