//! Waveforms: the levels of SCL and SDA over time, in any of three formats.
//!
//! ```text
//! session, dump or samples → levels of two channels → filter → decoder → bus events
//! ```

mod channels;
mod decoder;
mod dump;
mod filter;
mod recording;
mod samples;
mod sampling;
mod session;
mod tally;

use std::io::Read;

use anyhow::{Result, bail, ensure};

use self::channels::Pair;
use self::decoder::Decoder;
use self::filter::Filter;
use self::recording::Recording;
use self::sampling::Sampling;
use self::tally::{Ending, Tally};
use crate::error::{Error, Note};
use crate::event::Event;
use crate::frame::Time;
use crate::input::{self, Input};
use crate::log::Log;
use crate::options::Options;
use crate::spool;

/// The levels of a bus from one moment on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// When either line moved.
    pub time: Time,
    /// Whether the clock is high.
    pub scl: bool,
    /// Whether the data line is high.
    pub sda: bool,
}

/// Reads a waveform without decoding it: its first levels, and then every change.
///
/// Use it to replay a recorded bus, for example into an emulator. Glitches are kept. Times at which
/// the file leaves a line unknown are left out. Where both lines change at once, take SDA to have
/// moved while SCL was low.
///
/// Unlike a [`Capture`](crate::Capture), the result is all in memory.
pub fn edges(input: impl Read, options: &Options) -> Result<Vec<Edge>, Error> {
    let read = || {
        let mut input = input::open(input)?;
        let Some(Waveform(mut recording)) = Waveform::open(&mut input, options)? else {
            bail!("this is not a sigrok session, a VCD or a table of samples");
        };
        let (pair, _) = channels::choose(&mut *recording, options)?;
        let clock = recording.clock();
        let mut edges = Vec::new();
        recording.play(&[pair.scl, pair.sda], &mut |levels| {
            edges.try_reserve(1)?;
            edges.extend(Pair::PLAYED.wires(levels).map(|wires| Edge {
                time: clock.time(levels.tick),
                scl: wires.scl,
                sda: wires.sda,
            }));
            Ok(())
        })?;
        Ok(edges)
    };
    read().map_err(Error)
}

pub(crate) struct Waveform(Box<dyn Recording>);

impl Waveform {
    /// Takes all of `input` if it is a waveform, and else none of it.
    pub(crate) fn open(input: &mut Input<'_>, options: &Options) -> Result<Option<Self>> {
        let content = &mut input.content;
        let recording: Box<dyn Recording> = if input::is_archive(&input.head) {
            Box::new(session::Session::open(spool::copy(content)?)?)
        } else if dump::is_dump(&input.head) {
            Box::new(dump::Dump::open(content, options)?)
        } else if samples::is_samples(&input.head) {
            Box::new(samples::Samples::open(content)?)
        } else if samples::is_analogue(&input.head) {
            bail!(
                "this table of numbers lacks two columns of logic levels; if it holds volts, export \
                 the digital channels, or replace each value of SCL and SDA with 0 or 1"
            );
        } else {
            return Ok(None);
        };
        Ok(Some(Self(recording)))
    }

    /// Logs what happened on the bus, unless the signals show that it would be nonsense.
    pub(crate) fn decode(mut self, options: &Options, log: &mut Log) -> Result<()> {
        let recording = &mut *self.0;
        let (pair, choice) = channels::choose(recording, options)?;
        let clock = recording.clock();
        let (mut tally, mut sampling) = play(recording, pair, None, log)?;
        // Only the whole capture shows how its master ends a frame.
        if let Some(suspect) = tally.suspect_ending() {
            *log = Log::new();
            (tally, sampling) = play(recording, pair, Some(suspect), log)?;
        }
        log.shape.hides_nothing();
        log.notes.extend(choice.notes(pair, tally, recording));

        let shown = pair.shown(recording);
        if !tally.is_clean() {
            let buses = channels::survey(recording, &[pair.scl, pair.sda])?;
            if buses
                .first()
                .is_some_and(|it| it.0 == pair.swapped() && it.1.whole > tally.whole)
            {
                let right = pair.swapped().shown(recording);
                bail!(
                    "SCL and SDA are swapped: the signals show {right}; say so with --scl and --sda"
                );
            }
        }
        let coarse = "SCL is often high or low for only one sample";
        let rate = "record at four times the bus's clock rate or more";
        ensure!(
            !(sampling.is_coarse() && tally.has_lost_pulses()),
            "the capture is sampled too slowly: {coarse}, and clock pulses are lost; {rate}"
        );
        ensure!(
            !tally.is_noise() && !log.addresses.is_empty(),
            "there are no I²C frames to trust with {shown} (whole: {}, broken: {}); if those are the \
             bus, it is idle, noisy or sampled too slowly; --scl and --sda choose other channels",
            tally.whole,
            tally.broken
        );
        if sampling.is_coarse() {
            let text = format!("{coarse}, so a lost pulse may have gone unnoticed; {rate}");
            log.notes.push(Note::warning(text));
        }
        if let Some(tick) = tally.first_broken {
            log.notes.push(Note::warning(format!(
                "frames that lack their Start or end inside a byte: {}, from {}; a glitch or a lost \
                 clock pulse may have changed their bytes",
                tally.broken,
                clock.time(tick)
            )));
        }
        Ok(())
    }
}

/// Decodes the bus on `pair` into `log`.
fn play(
    recording: &mut dyn Recording,
    pair: Pair,
    suspect: Option<Ending>,
    log: &mut Log,
) -> Result<(Tally, Sampling)> {
    let clock = recording.clock();
    let mut filter = Filter::new(clock);
    let mut decoder = Decoder::new(suspect);
    let mut sampling = Sampling::default();
    let mut emit = |event, tick| {
        let time = matches!(event, Event::Address(..)).then(|| clock.time(tick));
        log.push(event, time)
    };
    let mut decode = |tick, wires| {
        decoder.step(tick, wires, &mut emit)?;
        if let Some(wires) = wires {
            sampling.step(tick, wires, decoder.is_inside_byte());
        }
        Ok(())
    };
    let notes = recording.play(&[pair.scl, pair.sda], &mut |levels| {
        filter.step(levels.tick, Pair::PLAYED.wires(levels), &mut decode)
    })?;
    filter.finish(&mut decode)?;
    decoder.finish(&mut emit)?;
    log.notes.extend(notes);
    if filter.glitches > 0 {
        log.notes.push(Note::new(format!(
            "pulses ignored as glitches, far shorter than the bus's clock: {}",
            filter.glitches
        )));
    }
    Ok((decoder.tally, sampling))
}
