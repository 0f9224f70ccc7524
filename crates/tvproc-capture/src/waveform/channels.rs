//! Finds SCL and SDA among the channels: by the options, else by name, else by the signals.

use anyhow::{Result, bail, ensure};

use super::decoder::Decoder;
use super::filter::{Filter, Output};
use super::recording::{Levels, MAX_PLAYED, Recording, Wires};
use super::tally::Tally;
use crate::error::{Note, quoted};
use crate::options::Options;

const ADVICE: &str = "name them with --scl CHANNEL --sda CHANNEL";
const VECTORS: &str = "in a VCD, bit 3 of the vector `port` is the channel `port[3]`";

/// The channels of a bus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pair {
    pub(super) scl: usize,
    pub(super) sda: usize,
}

impl Pair {
    /// The two channels as they are played alone.
    pub(super) const PLAYED: Self = Self { scl: 0, sda: 1 };

    pub(super) fn swapped(self) -> Self {
        Self {
            scl: self.sda,
            sda: self.scl,
        }
    }

    fn mask(self) -> u64 {
        1 << self.scl | 1 << self.sda
    }

    pub(super) fn wires(self, levels: Levels) -> Option<Wires> {
        (levels.unknown & self.mask() == 0).then_some(Wires {
            scl: levels.high >> self.scl & 1 == 1,
            sda: levels.high >> self.sda & 1 == 1,
        })
    }

    pub(super) fn shown(self, recording: &dyn Recording) -> String {
        let [scl, sda] = [self.scl, self.sda].map(|at| name(recording.channels(), at));
        format!("SCL on {scl} and SDA on {sda}")
    }
}

/// What chose a pair of channels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    /// The options, or the very names `scl` and `sda`.
    Names,
    /// Names such as `i2c_scl`. SPI's `sclk` and `sdata` are such names too.
    PartsOfNames,
    Signals,
}

impl Choice {
    /// What the user should know of this choice, now that `pair` has been decoded.
    pub(super) fn notes(self, pair: Pair, tally: Tally, recording: &dyn Recording) -> Vec<Note> {
        let shown = pair.shown(recording);
        let mut notes = Vec::new();
        if self == Self::Signals {
            notes.push(Note::new(format!("by their signals, took {shown}")));
        }
        if self != Self::Names && !tally.is_certain() {
            notes.push(Note::warning(format!(
                "the channels are in doubt: with {shown}, little of the traffic is frames that a \
                 device acknowledged, so it may not be I²C; if they are right, {ADVICE}"
            )));
        }
        notes
    }
}

/// The first of a channel's names that no other channel has.
fn name(channels: &[Vec<String>], at: usize) -> String {
    let is_own = |name: &&String| channels.iter().filter(|it| it.contains(name)).count() == 1;
    // A net of a simulation may have thousands of names.
    let own = channels[at].iter().take(16).find(is_own);
    quoted(own.unwrap_or(&channels[at][0]))
}

fn list(channels: &[Vec<String>]) -> String {
    let names = (0..channels.len().min(32)).map(|at| name(channels, at));
    names.collect::<Vec<_>>().join(", ")
}

/// The channels that `signal` may be on.
fn candidates(channels: &[Vec<String>], signal: &str, asked: Option<&str>) -> Result<Vec<usize>> {
    let rules: [&dyn Fn(&str) -> bool; 4] = [
        &|name| Some(name) == asked,
        &|name| name.eq_ignore_ascii_case(asked.unwrap_or(signal)),
        &|name| {
            let without_scope = name.rsplit('.').next().unwrap_or(name);
            asked.is_none() && without_scope.to_ascii_lowercase().contains(signal)
        },
        &|_| asked.is_none(),
    ];
    for rule in rules {
        let fits = |&at: &usize| channels[at].iter().any(|name| rule(name));
        let found: Vec<_> = (0..channels.len()).filter(fits).collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    let asked = quoted(asked.unwrap_or(signal));
    bail!("no channel is called {asked} among {}", list(channels))
}

/// Finds the bus.
pub(super) fn choose(recording: &mut dyn Recording, options: &Options) -> Result<(Pair, Choice)> {
    let channels = recording.channels();
    ensure!(
        channels.len() >= 2,
        "the waveform has fewer than two logic channels, which hold 0 or 1 and not volts ({VECTORS})"
    );
    let clocks = candidates(channels, "scl", options.scl.as_deref())?;
    let data = candidates(channels, "sda", options.sda.as_deref())?;
    if let (&[scl], &[sda]) = (&clocks[..], &data[..]) {
        let name = name(channels, scl);
        ensure!(scl != sda, "SCL and SDA cannot both be the channel {name}");
        let is_named = |at: usize, signal, asked: &Option<String>| {
            asked.is_some()
                || channels[at]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(signal))
        };
        let choice = if is_named(scl, "scl", &options.scl) && is_named(sda, "sda", &options.sda) {
            Choice::Names
        } else {
            Choice::PartsOfNames
        };
        return Ok((Pair { scl, sda }, choice));
    }

    let doubt = format!("cannot tell SCL and SDA among {}", list(channels));
    let mut played = [&clocks[..], &data].concat();
    played.sort_unstable();
    played.dedup();
    ensure!(
        played.len() <= MAX_PLAYED,
        "{doubt}, as they are more than the limit of {MAX_PLAYED}; {ADVICE} ({VECTORS})"
    );
    let (mut buses, mut swapped): (Vec<_>, Vec<_>) = survey(recording, &played)?
        .into_iter()
        .partition(|(pair, _)| clocks.contains(&pair.scl) && data.contains(&pair.sda));
    if buses.is_empty() {
        // The user named one line, but it is really the other. Decoding will find the swap and
        // report it.
        swapped.retain(|(pair, _)| clocks.contains(&pair.sda) && data.contains(&pair.scl));
        buses.extend(swapped.iter().map(|&(pair, tally)| (pair.swapped(), tally)));
    }
    let Some(&(best, tally)) = buses.first() else {
        bail!(
            "{doubt}, as no two of them carry I²C frames; if the bus is there, it was sampled too \
             slowly or is noisy: {ADVICE} ({VECTORS})"
        );
    };
    let shown = best.shown(recording);
    let is_another = |other: Tally| other.digest != tally.digest && other.is_clean();
    if let Some((second, _)) = buses.iter().find(|it| is_another(it.1)) {
        let second = second.shown(recording);
        bail!(
            "there are two I²C buses, one with {shown}, and one with {second}; {ADVICE} (a \
             simulation may also hold a driver's output, which lacks the other side's ACKs)"
        );
    }
    Ok((best, Choice::Signals))
}

/// Decodes every pair of `channels`, and returns those that look like a bus, the likeliest first.
pub(super) fn survey(
    recording: &mut dyn Recording,
    channels: &[usize],
) -> Result<Vec<(Pair, Tally)>> {
    let places = 0..channels.len();
    let mut trials: Vec<_> = (places.clone())
        .flat_map(|scl| places.clone().map(move |sda| Pair { scl, sda }))
        .filter(|pair| pair.scl != pair.sda)
        .map(|pair| (pair, Filter::new(recording.clock()), Decoder::default()))
        .collect();
    let mut last: Option<Levels> = None;
    recording.play(channels, &mut |levels| {
        let changed = last.replace(levels).map_or(u64::MAX, |last| {
            (last.high ^ levels.high) | (last.unknown ^ levels.unknown)
        });
        for (pair, filter, decoder) in trials.iter_mut().filter(|it| it.0.mask() & changed != 0) {
            filter.step(levels.tick, pair.wires(levels), &mut count_only(decoder))?;
        }
        Ok(())
    })?;
    for (_, filter, decoder) in &mut trials {
        filter.finish(&mut count_only(decoder))?;
    }
    let mut buses: Vec<_> = (trials.into_iter())
        .map(|(pair, _, decoder)| {
            let (scl, sda) = (channels[pair.scl], channels[pair.sda]);
            (Pair { scl, sda }, decoder.tally)
        })
        .filter(|(_, tally)| tally.is_bus())
        .collect();
    buses.sort_by_key(|(_, tally)| (std::cmp::Reverse(tally.whole), tally.broken + tally.empty));
    Ok(buses)
}

/// Feeds `decoder` for its tally alone.
fn count_only(decoder: &mut Decoder) -> impl Output {
    |tick, wires| decoder.step(tick, wires, &mut |_, _| Ok(()))
}
