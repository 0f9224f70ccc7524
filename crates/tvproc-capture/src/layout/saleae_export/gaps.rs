//! Finds where one write ends and the next begins from the times between bytes, and says how sure
//! it is.
//!
//! The shortest gap is taken to be the time of one byte. A new frame adds an address byte, so its
//! gap is at least twice as long. But a pause inside a frame can be that long too.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::error::Note;

/// Two bytes at 100 kHz, in ns.
const TWO_BYTES: i64 = 180_000;
/// One byte at 4.5 kHz, in ns. No bus is taken to be slower.
const SLOWEST_BYTE: i64 = 2_000_000;
/// How many times slower than the fastest a device may be clocked.
const SPREAD: i64 = 5;

const LOST: &str = "the Packet ID never changes, as in this export from Logic 2";
const ADVICE: &str = "Logic 2's data table export keeps the real boundaries";

/// The times between neighbouring bytes to the same address, in constant memory.
#[derive(Default)]
pub(super) struct Gaps {
    /// Each gap in a write, cut to its six highest bits, with the first line that has it.
    lines: BTreeMap<i64, u64>,
    /// The shortest of those for each address.
    shortest: BTreeMap<u8, i64>,
    /// The shortest gap in a read. That is a byte for certain, as a NAK ends each read.
    read: Option<i64>,
}

/// An unknown gap counts as none, which no bus can explain.
fn rounded(gap: Option<i64>) -> i64 {
    let gap = gap.unwrap_or(0);
    let dropped = gap.checked_ilog2().unwrap_or(0).saturating_sub(5);
    gap >> dropped << dropped
}

impl Gaps {
    pub(super) fn insert_write(&mut self, address: u8, gap: Option<i64>, line: u64) {
        let gap = rounded(gap);
        self.lines.entry(gap).or_insert(line);
        let shortest = self.shortest.entry(address).or_insert(gap);
        *shortest = gap.min(*shortest);
    }

    pub(super) fn insert_read(&mut self, gap: Option<i64>) {
        let gap = rounded(gap);
        self.read = Some(self.read.map_or(gap, |read| read.min(gap)));
    }

    /// The shortest gap that starts a new write, or `None` if no gap does.
    pub(super) fn between_frames(&self, notes: &mut Vec<Note>) -> Result<Option<i64>> {
        let Some((&shortest, &first)) = self.lines.first_key_value() else {
            return Ok(None);
        };
        let read = self.read.filter(|&read| read > 0);
        let byte = read.map_or(shortest, |read| read.min(shortest));
        let lost = |line| {
            format!(
                "the frames' boundaries are lost: {LOST}, and the times do not show whether line \
                 {line} begins a frame; {ADVICE}"
            )
        };
        ensure!(shortest > 0 && byte <= SLOWEST_BYTE, lost(first));
        let about_a_byte = byte + byte / 2;
        for gap in self.shortest.values() {
            // A device that is clocked more slowly, or one that is sent frames of one byte.
            let is_unclear = (about_a_byte + 1..byte * SPREAD).contains(gap);
            ensure!(!is_unclear, lost(self.lines[gap]));
        }

        let longer = self.lines.range(about_a_byte + 1..);
        let guess = if let Some(line) = longer.map(|it| it.1).min() {
            format!(
                "pauses of twice a byte's time or more were taken to begin a frame, and shorter \
                 ones not; the first such guess is at line {line}"
            )
        } else if read.is_some_and(|read| read <= about_a_byte) {
            return Ok(None);
        } else {
            // One slow frame, or many fast frames of one byte.
            ensure!(byte < TWO_BYTES, lost(first));
            format!(
                "evenly spaced bytes, as at line {first}, were taken for one frame; that is a \
                 guess, as each could be a frame on a faster bus"
            )
        };
        notes.push(Note::warning(format!("{LOST}, so {guess}; {ADVICE}")));
        Ok(Some(2 * byte))
    }
}
