//! What the three formats of waveform have in common.

use anyhow::Result;

use crate::error::Note;
use crate::frame::Time;

/// The most channels that can be played at once.
pub(super) const MAX_PLAYED: usize = u64::BITS as usize;

/// The levels of the played channels from one moment on. The first channel is bit 0.
#[derive(Clone, Copy)]
pub(super) struct Levels {
    /// On the file's own clock.
    pub(super) tick: i64,
    pub(super) high: u64,
    /// Channels that are neither high nor low.
    pub(super) unknown: u64,
}

/// The levels of SCL and SDA.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Wires {
    pub(super) scl: bool,
    pub(super) sda: bool,
}

impl Levels {
    /// Sets the played channel `bit`.
    pub(super) fn set(&mut self, bit: usize, level: Level) {
        self.high = self.high & !(1 << bit) | u64::from(level == Level::High) << bit;
        self.unknown = self.unknown & !(1 << bit) | u64::from(level == Level::Unknown) << bit;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Low,
    High,
    Unknown,
}

impl Level {
    /// Reads one of Verilog's four values, or of VHDL's nine.
    pub(super) fn of(symbol: u8) -> Option<Self> {
        match symbol.to_ascii_lowercase() {
            b'0' | b'l' => Some(Self::Low),
            // The pull-up lifts a line that nobody drives.
            b'1' | b'h' | b'z' => Some(Self::High),
            b'x' | b'u' | b'w' | b'-' => Some(Self::Unknown),
            _ => None,
        }
    }
}

pub(super) type Sink<'a> = &'a mut dyn FnMut(Levels) -> Result<()>;

pub(super) trait Recording {
    /// Each logic channel's names, of which there is at least one.
    fn channels(&self) -> &[Vec<String>];

    fn clock(&self) -> Clock;

    /// Gives `sink` the first levels of `channels`, and then every change. It may be called again.
    fn play(&mut self, channels: &[usize], sink: Sink<'_>) -> Result<Vec<Note>>;
}

/// The length of a tick.
#[derive(Clone, Copy)]
pub(super) enum Clock {
    Unknown,
    /// So many ticks take so many seconds.
    Rate {
        ticks: u64,
        seconds: u32,
    },
}

impl Clock {
    pub(super) fn per_second(ticks: u64) -> Self {
        Self::Rate { ticks, seconds: 1 }
    }

    /// Reads a sample rate such as `500 kHz`, `1.5 MHz` or `400000`.
    pub(super) fn parse_rate(text: &str) -> Option<u64> {
        let text = text.trim().to_ascii_lowercase();
        let text = text.trim_end_matches("hz");
        let (number, scale) = [('k', 1e3), ('m', 1e6), ('g', 1e9)]
            .into_iter()
            .find_map(|(prefix, scale)| Some((text.strip_suffix(prefix)?, scale)))
            .unwrap_or((text, 1.0));
        let rate = number.trim().parse::<f64>().ok()? * scale;
        (rate >= 1.0).then_some(rate.round() as u64)
    }

    /// The whole ticks in so many nanoseconds, if the length of a tick is known.
    pub(super) fn ticks(self, nanoseconds: u64) -> Option<u64> {
        let Self::Rate { ticks, seconds } = self else {
            return None;
        };
        (u128::from(nanoseconds) * u128::from(ticks))
            .checked_div(u128::from(seconds) * 1_000_000_000)
            .and_then(|ticks| ticks.try_into().ok())
    }

    pub(super) fn time(self, tick: i64) -> Time {
        let Self::Rate { ticks, seconds } = self else {
            return Time::Sample(tick);
        };
        (i128::from(tick) * i128::from(seconds) * 1_000_000_000)
            .checked_div(ticks.into())
            .and_then(|nanoseconds| nanoseconds.try_into().ok())
            .map_or(Time::Sample(tick), Time::Nanoseconds)
    }
}

/// Passes on the levels that differ from those before them.
pub(super) struct Changes<'a> {
    sink: Sink<'a>,
    last: Option<(u64, u64)>,
}

impl<'a> Changes<'a> {
    pub(super) fn new(sink: Sink<'a>) -> Self {
        Self { sink, last: None }
    }

    pub(super) fn push(&mut self, levels: Levels) -> Result<()> {
        let state = Some((levels.high, levels.unknown));
        if std::mem::replace(&mut self.last, state) == state {
            return Ok(());
        }
        (self.sink)(levels)
    }
}
