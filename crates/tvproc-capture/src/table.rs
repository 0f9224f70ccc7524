//! Picks named columns out of rows that are separated by commas, semicolons or tabs.
//!
//! A CSV parser would not do: Saleae writes the byte 0x22 as a lone `"`, and a note with a quote
//! in it must not swallow the rows that follow.

use crate::text::trim;
use crate::time;

pub(crate) const SEPARATORS: [u8; 4] = *b",;\t|";

/// The place of `N` wanted columns.
pub(crate) struct Table<const N: usize> {
    separator: u8,
    /// For each column of the file, the wanted column that it is.
    wanted: Vec<Option<usize>>,
    /// The nanoseconds in the unit of the times.
    unit: f64,
}

impl<const N: usize> Table<N> {
    /// Reads a header. The first `required` of `names` must be in it.
    ///
    /// Only the letters of a heading count, in any case: `Packet ID` is `packetid`. A name may give
    /// alternatives, as `acknak|ack`, or only the end of a heading, as `*data`. The name `time`
    /// stands for a column of times in any unit.
    pub(crate) fn from_header(line: &[u8], names: [&str; N], required: usize) -> Option<Self> {
        SEPARATORS
            .iter()
            .filter(|separator| line.contains(separator))
            .find_map(|&separator| {
                let position = |cell: &[u8]| {
                    let letters = cell
                        .iter()
                        .filter(|byte| byte.is_ascii_alphabetic())
                        .map(u8::to_ascii_lowercase);
                    let matches = |name: &str| match name.strip_prefix('*') {
                        Some(end) => letters.clone().rev().take(end.len()).eq(end.bytes().rev()),
                        None if name == "time" => time::unit(cell).is_some(),
                        None => letters.clone().eq(name.bytes()),
                    };
                    names.iter().position(|name| name.split('|').any(matches))
                };
                let wanted: Vec<_> = cells(line, separator).map(position).collect();
                (0..required)
                    .all(|name| wanted.contains(&Some(name)))
                    .then(|| Self {
                        separator,
                        wanted,
                        unit: cells(line, separator)
                            .find_map(time::unit)
                            .unwrap_or(time::SECOND),
                    })
            })
    }

    /// For rows with no header, whose wanted columns run from right to left. The last cell must `fit`.
    pub(crate) fn from_last_cell(line: &[u8], fits: impl Fn(&[u8]) -> bool) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let (last, _) = cells(line, separator)
                .enumerate()
                .last()
                .filter(|it| fits(it.1))?;
            let wanted = (0..=last).rev().map(|at| (at < N).then_some(at)).collect();
            Some(Self {
                separator,
                wanted,
                unit: time::SECOND,
            })
        })
    }

    /// Reads a cell of the column of times.
    pub(crate) fn nanoseconds(&self, cell: &[u8]) -> Option<i64> {
        time::scaled(cell, self.unit)
    }

    /// The wanted cells of a row, trimmed and unquoted. One that is missing is empty.
    pub(crate) fn row<'a>(&self, line: &'a [u8]) -> [&'a [u8]; N] {
        let mut row: [&[u8]; N] = [&[]; N];
        for (wanted, cell) in self.wanted.iter().zip(cells(line, self.separator)) {
            // Two analysers may each bring a column of the same name.
            if let Some(index) = *wanted
                && row[index].is_empty()
            {
                row[index] = cell;
            }
        }
        row
    }
}

pub(crate) fn cells(line: &[u8], separator: u8) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let mut text = rest?;
        while let [b' ', tail @ ..] = text {
            text = tail;
        }
        if let Some((cell, tail)) = quoted_cell(text, separator) {
            rest = tail.get(1..);
            return Some(trim(cell));
        }
        let skip = if text.starts_with(&[b'\'', separator, b'\'']) {
            3
        } else {
            0
        };
        let end = text[skip..]
            .iter()
            .position(|&byte| byte == separator)
            .map(|at| skip + at);
        rest = end.map(|end| &text[end + 1..]);
        Some(trim(&text[..end.unwrap_or(text.len())]))
    })
}

/// The inside of a well-formed quoted cell, and the text from the separator after it.
fn quoted_cell(text: &[u8], separator: u8) -> Option<(&[u8], &[u8])> {
    let inside = text.strip_prefix(b"\"")?;
    let mut end = 0;
    loop {
        end += inside[end..].iter().position(|&byte| byte == b'"')?;
        if inside.get(end + 1) != Some(&b'"') {
            break;
        }
        end += 2;
    }
    let mut tail = &inside[end + 1..];
    while let [b' ', rest @ ..] = tail {
        tail = rest;
    }
    tail.first()
        .is_none_or(|&byte| byte == separator)
        .then_some((&inside[..end], tail))
}
