//! Value Change Dumps.

mod signals;
mod syntax;

use std::io::{Read, Seek};

use anyhow::{Context, Result, ensure};
use tempfile::SpooledTempFile;

use self::signals::{Signals, Source};
use self::syntax::{Item, Keyword};
use super::recording::{Changes, Clock, Level, Levels, Recording, Sink};
use crate::error::Note;
use crate::options::Options;
use crate::spool;
use crate::text::{expected, is, number, split, trim};

pub(super) struct Dump {
    file: SpooledTempFile,
    clock: Clock,
    /// The decimal places of a time that count. The standard allows none, but some programs write them.
    places: u32,
    sources: Vec<Source>,
    names: Vec<Vec<String>>,
}

/// Whether a file that begins with `head` is a VCD.
pub(super) fn is_dump(head: &[u8]) -> bool {
    let has = |word: &str| memchr::memmem::find(head, word.as_bytes()).is_some();
    let keywords = ["$date", "$version", "$timescale", "$scope", "$var"];
    trim(head).starts_with(b"$comment") || has("$end") && keywords.into_iter().any(has)
}

impl Dump {
    pub(super) fn open(text: impl Read, options: &Options) -> Result<Self> {
        let mut file = spool::copy(text)?;
        let mut signals = Signals::default();
        let mut scale = None;
        let mut places = 0;
        syntax::parse(&mut file, &mut |item| {
            match item {
                Item::Declaration(Keyword::Timescale, text) => {
                    let unreadable = || expected("a timescale such as `1 ns`", trim(text));
                    scale = Some(timescale(text).ok_or_else(unreadable)?);
                }
                Item::Declaration(Keyword::Scope, text) => signals.enter(text)?,
                Item::Declaration(Keyword::Upscope, _) => signals.leave(),
                Item::Declaration(Keyword::Var, text) => signals.declare(text)?,
                Item::Time(time) => places = places.max(decimal_places(time)),
                Item::Change { .. } => {}
            }
            Ok(())
        })?;
        let (seconds, exponent) = scale.unwrap_or_default();
        // Keep picoseconds, and at least three places. More would only be the noise of rounding.
        let places = places.min(12u32.saturating_sub(exponent).max(3));
        let clock = match 10u64.checked_pow(exponent + places) {
            Some(ticks) if scale.is_some() => Clock::Rate { ticks, seconds },
            _ => Clock::Unknown,
        };
        let (sources, names) = signals.channels(options);
        Ok(Self {
            file,
            clock,
            places,
            sources,
            names,
        })
    }
}

/// Reads `100 ns` as 100 and 9, for 100 × 10⁻⁹ s.
fn timescale(text: &[u8]) -> Option<(u32, u32)> {
    let (count, unit) = text.split_at(text.iter().position(u8::is_ascii_alphabetic)?);
    let units = ["s", "ms", "us", "ns", "ps", "fs"];
    let thousands = units.into_iter().position(|it| is(trim(unit), it))?;
    let places = decimal_places(trim(count));
    let count = fixed_point(trim(count), places)?;
    Some((count.try_into().ok()?, 3 * thousands as u32 + places))
}

/// The digits after the point, without trailing zeros.
fn decimal_places(text: &[u8]) -> u32 {
    let (_, fraction) = split(text, b'.').unwrap_or_default();
    let last = fraction.iter().rposition(|&digit| digit != b'0');
    last.map_or(0, |at| at as u32 + 1)
}

/// Reads a decimal number in units of its last `places`.
fn fixed_point(text: &[u8], places: u32) -> Option<i64> {
    let (whole, fraction) = split(text, b'.').unwrap_or((text, b""));
    let whole = number(whole, 10).filter(|_| fraction.iter().all(u8::is_ascii_digit))?;
    let digits = fraction.iter().chain(std::iter::repeat(&b'0'));
    (digits.take(places as usize)).try_fold(whole, |sum, digit| {
        sum.checked_mul(10)?.checked_add((digit - b'0').into())
    })
}

/// One bit of a value, counted from the right.
fn level(bits: &[u8], bit: usize) -> Option<Level> {
    match bits.iter().rev().nth(bit) {
        Some(&symbol) => Level::of(symbol),
        // A short value is padded with its leftmost bit, but with 0 if that is 1.
        None if bits.starts_with(b"1") => Some(Level::Low),
        None => Level::of(*bits.first()?),
    }
}

impl Recording for Dump {
    fn channels(&self) -> &[Vec<String>] {
        &self.names
    }

    fn clock(&self) -> Clock {
        self.clock
    }

    fn play(&mut self, channels: &[usize], sink: Sink<'_>) -> Result<Vec<Note>> {
        let sources: Vec<_> = channels.iter().map(|&at| &self.sources[at]).collect();
        let mut changes = Changes::new(sink);
        let mut levels = Levels {
            tick: 0,
            high: 0,
            unknown: u64::MAX,
        };
        let mut now = 0;
        self.file.rewind().context(spool::FAILED)?;
        let note = syntax::parse(&mut self.file, &mut |item| {
            match item {
                Item::Declaration(..) => {}
                Item::Time(time) => {
                    now = fixed_point(time, self.places)
                        .ok_or_else(|| expected("a time of up to 18 digits", time))?;
                }
                Item::Change { code, bits } => {
                    for (at, source) in sources.iter().enumerate().filter(|it| it.1.code == code) {
                        ensure!(
                            now >= levels.tick,
                            "the time goes backwards; keep each capture in its own file"
                        );
                        // Only the last value at each time counts.
                        if now > levels.tick {
                            changes.push(levels)?;
                            levels.tick = now;
                        }
                        let level = level(bits, source.bit);
                        levels.set(at, level.ok_or_else(|| expected("bits", bits))?);
                    }
                }
            }
            Ok(())
        })?;
        changes.push(levels)?;
        Ok(note.into_iter().collect())
    }
}
