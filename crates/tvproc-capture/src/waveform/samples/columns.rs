//! What each column of a table of samples holds, by the lines above it and its first rows.

use super::row::{cells, level};
use crate::error::decoded;
use crate::text::{is, is_blank, number};
use crate::time;
use crate::waveform::recording::Clock;

pub(super) struct Columns {
    pub(super) separator: u8,
    /// The column of times, if rows are not simply counted.
    pub(super) time: Option<(usize, Unit)>,
    pub(super) clock: Clock,
    /// Each channel's column.
    pub(super) logic: Vec<usize>,
    pub(super) names: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
pub(super) enum Unit {
    /// So many nanoseconds.
    Duration(f64),
    /// Whole ticks of the clock.
    Ticks,
}

/// Whether `line` is a header, although channels may be named by numbers. A row of samples never
/// counts 0, 1, 2, and never holds the heading of a time column.
pub(super) fn is_header(line: &[u8], separator: u8) -> bool {
    cells(line, separator).take(3).eq([b"0", b"1", b"2"])
        || cells(line, separator).any(|cell| time::unit(cell).is_some() || is_sample_number(cell))
}

fn is_sample_number(heading: &[u8]) -> bool {
    let letters = heading.iter().copied().filter(u8::is_ascii_alphabetic);
    let letters: Vec<_> = letters.collect();
    is(&letters, "sample") || is(&letters, "samples")
}

/// The text after the colon of the first comment whose key has `key` in it.
fn comment<'a>(above: &'a [String], key: &str) -> Option<&'a str> {
    above.iter().find_map(|line| {
        let (name, value) = line.split_once(':')?;
        name.to_ascii_lowercase().contains(key).then_some(value)
    })
}

/// The headings in `line`. Between spaces, a unit in brackets belongs to the word before it.
fn headings(line: &str, separator: u8) -> Vec<String> {
    let line = match separator {
        b' ' => &line.replace(" [", "[").replace(" (", "("),
        _ => line,
    };
    let cells = cells(line.as_bytes(), separator);
    cells.map(|cell| decoded(cell).into_owned()).collect()
}

impl Columns {
    /// `rows` are the first few, of which there is at least one.
    pub(super) fn new(above: &[String], rows: &[Vec<u8>], separator: u8) -> Self {
        let row: Vec<_> = cells(&rows[0], separator).collect();
        let width = row.iter().filter(|it| !it.is_empty()).count();
        // A header may have a second row, of units or radixes. The lower row comes first here.
        let header: Vec<_> = (above.iter().rev())
            .filter(|line| !is_blank(line.as_bytes()) && !line.starts_with([';', '#']))
            .map(|line| headings(line, separator))
            .filter(|it| it.len() == width || it.len() > width && separator != b' ')
            .take(2)
            .collect();
        let headings = |column: usize| {
            let cells = header.iter().filter_map(move |row| row.get(column));
            cells.filter(|it| !it.is_empty() && !it.eq_ignore_ascii_case("logic"))
        };

        let parse = |text: &str| Clock::parse_rate(text.trim_end_matches([',', ';', '\t', '"']));
        let sigrok_rate = comment(above, "samplerate").and_then(parse);
        let rate = sigrok_rate.or_else(|| comment(above, "sample rate").and_then(parse));
        let by_rate = rate.map_or(Clock::Unknown, Clock::per_second);
        let timing = |column: usize| {
            let joined: String = headings(column).rev().map(String::as_str).collect();
            let is_whole = |row: &Vec<u8>| {
                let cell = cells(row, separator).nth(column).unwrap_or_default();
                number(cell.strip_prefix(b"-").unwrap_or(cell), 10).is_some()
            };
            std::iter::once(joined)
                .chain(headings(column).cloned())
                .find_map(|heading| {
                    let has_no_unit = ["time", "timestamp"]
                        .iter()
                        .any(|it| is(heading.as_bytes(), it));
                    if has_no_unit && rows.iter().all(is_whole) {
                        Some((Unit::Ticks, sigrok_clock(sigrok_rate)))
                    } else if is_sample_number(heading.as_bytes()) {
                        Some((Unit::Ticks, by_rate))
                    } else {
                        let unit = Unit::Duration(time::unit(heading.as_bytes())?);
                        Some((unit, Clock::per_second(1_000_000_000)))
                    }
                })
        };
        let timed = (0..row.len()).find_map(|column| Some((column, timing(column)?)));
        // If there are times but they cannot be read, each row may be a change and not a sample.
        // Counting rows then gives no time.
        let mut all_headings = header.iter().flatten();
        let has_times = all_headings.any(|it| it.to_ascii_lowercase().starts_with("time"));
        let counted = if has_times { Clock::Unknown } else { by_rate };

        let is_logic = |&column: &usize| {
            level(row[column]).is_some() && timed.is_none_or(|timed| timed.0 != column)
        };
        let logic: Vec<_> = (0..row.len()).filter(is_logic).collect();
        let listed: Vec<_> = (comment(above, "channels (").unwrap_or_default())
            .split([',', ';', '\t', '"'])
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .collect();
        let names = |(place, &column): (usize, &usize)| {
            let mut names: Vec<_> = headings(column).cloned().collect();
            if names.is_empty() {
                let listed = listed.get(place).map(|&name| name.to_owned());
                names.push(listed.unwrap_or_else(|| format!("D{place}")));
            }
            names
        };
        Self {
            separator,
            time: timed.map(|(column, (unit, _))| (column, unit)),
            clock: timed.map_or(counted, |(_, (_, clock))| clock),
            names: logic.iter().enumerate().map(names).collect(),
            logic,
        }
    }
}

/// The clock of a `Time` column that has whole numbers and no unit. They are not seconds. sigrok
/// counts in the largest of its units that is no longer than a sample, and others do not say.
fn sigrok_clock(rate: Option<u64>) -> Clock {
    let mut units = (0..7).map(|n| 1000u64.pow(n));
    let unit = rate.and_then(|rate| units.find(|&it| it >= rate));
    unit.map_or(Clock::Unknown, Clock::per_second)
}
