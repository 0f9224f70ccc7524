//! Tells a row of samples from a header or a note.

use crate::table::{self, SEPARATORS};
use crate::text::is_blank;
use crate::time;
use crate::waveform::recording::Level;

/// The cells of a line. A run of spaces is one separator.
pub(super) fn cells(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    table::cells(line, separator).filter(move |cell| separator != b' ' || !cell.is_empty())
}

pub(super) fn level(cell: &[u8]) -> Option<Level> {
    match *cell {
        [symbol @ (b'0' | b'1' | b'x' | b'X' | b'z' | b'Z')]
        | [symbol @ (b'0' | b'1'), b'.' | b',', b'0'] => Level::of(symbol),
        _ => None,
    }
}

fn is_value(cell: &[u8]) -> bool {
    level(cell).is_some() || time::duration(cell).is_some() || time::timestamp(cell).is_some()
}

fn separators() -> impl Iterator<Item = u8> {
    SEPARATORS.into_iter().chain([b' '])
}

/// The separator of `line`, if it has at least two levels and is otherwise numbers.
pub(super) fn separator(line: &[u8]) -> Option<u8> {
    separators().find(|&separator| {
        let cells = || cells(line, separator).filter(|cell| !cell.is_empty());
        // A row may hold a remark. But `X,Y,Z` is a header, and `w2@0x45 0 1` is a frame.
        let remarks = usize::from(separator != b' ' && line.iter().any(u8::is_ascii_digit));
        cells().filter_map(level).count() >= 2
            && cells().filter(|cell| !is_value(cell)).count() <= remarks
    })
}

fn most_lines(head: &[u8], fit: impl Fn(&[u8]) -> bool) -> bool {
    let lines = || {
        let lines = head.split(|byte| b"\r\n".contains(byte));
        lines.filter(|line| !is_blank(line))
    };
    lines().filter(|line| fit(line)).count() * 2 > lines().count()
}

/// Whether a file that begins with `head` is a table of samples.
pub(in crate::waveform) fn is_samples(head: &[u8]) -> bool {
    most_lines(head, |line| separator(line).is_some())
}

/// Whether it is a table of other numbers, as an oscilloscope writes.
pub(in crate::waveform) fn is_analogue(head: &[u8]) -> bool {
    most_lines(head, |line| {
        separators().any(|separator| {
            let cells = || cells(line, separator).filter(|cell| !cell.is_empty());
            cells().count() >= 2 && cells().all(is_value)
        })
    })
}
