//! The I²C decoder: levels of SCL and SDA in, bus events out.

use anyhow::Result;

use super::recording::Wires;
use super::tally::{Ending, Tally};
use crate::event::Event;
use crate::frame::Direction;

/// The eight bits of a byte and its acknowledge.
const CLOCKS: u8 = 9;

/// Takes each event, with the tick at which its byte began.
pub(super) type Emit<'a> = &'a mut dyn FnMut(Event, i64) -> Result<()>;

#[derive(Default, Clone, Copy, PartialEq, Eq)]
enum State {
    /// The capture may have begun inside a frame.
    #[default]
    Unknown,
    Free,
    /// Clocks have come on a free bus.
    Astray,
    Address,
    Data,
}

/// What came before a frame. Noise that breaks one frame may also seem to start another.
#[derive(Default, Clone, Copy)]
enum Before {
    #[default]
    WholeFrame,
    Break,
    /// This frame's own repeated Start left the last frame in doubt.
    DoubtfulStart,
}

/// What has happened since the last Start or Stop.
#[derive(Default)]
struct Progress {
    clocks: u64,
    /// Whether the bus was free before the Start.
    follows_stop: bool,
    /// The time from SCL's last rise before the Start to its first rise after it.
    lead: Option<u64>,
    /// The shortest and the longest time between two later rises.
    periods: Option<(u64, u64)>,
    /// Whether SDA has been high inside a byte.
    has_one: bool,
    /// Whether the last whole byte got a NACK, and whether an earlier one did.
    last_refused: bool,
    earlier_refused: bool,
}

impl Progress {
    /// Takes a rise of SCL, with the time since the last one.
    fn clock(&mut self, period: Option<u64>) {
        if self.clocks == 0 {
            self.lead = period;
        } else if let Some(period) = period {
            let (shortest, longest) = self.periods.unwrap_or((period, period));
            self.periods = Some((shortest.min(period), longest.max(period)));
        }
        self.clocks += 1;
    }

    /// Whether the clock kept an even beat right through a Stop and a Start. No master makes those
    /// so quickly, so they were noise on SDA.
    fn began_on_the_beat(&self) -> bool {
        let lead = self.lead.zip(self.periods);
        self.follows_stop
            && !self.is_uneven()
            && lead.is_some_and(|(lead, (_, longest))| lead <= longest)
    }

    /// A lost pulse doubles one period, and an added pulse halves one.
    fn is_uneven(&self) -> bool {
        self.periods
            .is_some_and(|(shortest, longest)| longest - shortest > shortest / 2)
    }
}

#[derive(Default)]
pub(super) struct Decoder {
    /// A frame with this ending and an uneven clock is in doubt.
    suspect: Option<Ending>,
    wires: Option<Wires>,
    state: State,
    /// The bits of the byte under way, their number, and the tick of the first.
    byte: u8,
    bits: u8,
    began: i64,
    /// The tick of SCL's last rise.
    rise: Option<i64>,
    frame: Progress,
    before: Before,
    pub(super) tally: Tally,
}

impl Decoder {
    pub(super) fn new(suspect: Option<Ending>) -> Self {
        Self {
            suspect,
            ..Self::default()
        }
    }

    /// Takes the levels from `tick` on, or `None` where the file does not know them.
    #[inline]
    pub(super) fn step(&mut self, tick: i64, wires: Option<Wires>, emit: Emit<'_>) -> Result<()> {
        match (std::mem::replace(&mut self.wires, wires), wires) {
            // If both lines move between two samples, SDA is taken to have moved while SCL was low.
            (Some(old), Some(new)) if !old.scl && new.scl => self.bit(tick, new.sda, emit),
            (Some(old), Some(new)) if old.scl && new.scl && old.sda != new.sda => {
                self.condition(tick, new.sda, emit)
            }
            (Some(_), None) => self.finish(emit),
            _ => Ok(()),
        }
    }

    /// Ends the frame under way, as the levels are no longer known.
    pub(super) fn finish(&mut self, emit: Emit<'_>) -> Result<()> {
        if self.in_frame() {
            if self.bits == CLOCKS - 1 {
                self.end_byte(emit)?;
            }
            emit(Event::Cut, self.began)?;
        }
        self.state = State::Unknown;
        self.bits = 0;
        Ok(())
    }

    /// Whether the last rise of SCL had two more before it in the same byte.
    pub(super) fn is_inside_byte(&self) -> bool {
        self.bits > 2
    }

    fn in_frame(&self) -> bool {
        matches!(self.state, State::Address | State::Data)
    }

    fn bit(&mut self, tick: i64, level: bool, emit: Emit<'_>) -> Result<()> {
        if self.bits == 0 {
            self.began = tick;
        }
        self.bits += 1;
        self.tally.clocks += 1;
        let last_rise = self.rise.replace(tick);
        self.frame.clock(last_rise.map(|rise| tick.abs_diff(rise)));
        self.frame.has_one |= level && self.bits > 1;
        if self.bits < CLOCKS {
            self.byte = self.byte << 1 | u8::from(level);
            return Ok(());
        }
        self.bits = 0;
        if self.state == State::Free {
            self.state = State::Astray;
            self.tally.startless += 1;
            self.count_broken(tick);
        }
        if self.in_frame() {
            self.digest(level);
        }
        self.frame.earlier_refused |= self.frame.last_refused;
        self.frame.last_refused = level;
        self.end_byte(emit)?;
        emit(Event::answer(!level), tick)
    }

    fn digest(&mut self, refused: bool) {
        let is_address = self.state == State::Address;
        for part in [u8::from(is_address), self.byte, u8::from(refused)] {
            self.tally.digest = self.tally.digest.wrapping_mul(257) ^ u64::from(part);
        }
    }

    fn end_byte(&mut self, emit: Emit<'_>) -> Result<()> {
        if self.state != State::Address {
            return emit(Event::Data(self.byte, None), self.began);
        }
        let address = self.byte >> 1;
        self.state = State::Data;
        emit(
            Event::Address(address, Direction::of(self.byte)),
            self.began,
        )
    }

    /// A Start or a Stop, which counts wherever it falls.
    fn condition(&mut self, tick: i64, is_stop: bool, emit: Emit<'_>) -> Result<()> {
        match self.state {
            State::Address if self.bits <= 1 => self.tally.empty += 1,
            State::Address => self.count_broken(tick),
            State::Data => self.end_frame(tick, is_stop, emit)?,
            State::Unknown | State::Free | State::Astray => {}
        }
        let event = if is_stop {
            Event::Stop
        } else if self.in_frame() {
            Event::RepeatedStart
        } else {
            Event::Start
        };
        self.frame = Progress {
            follows_stop: self.state == State::Free,
            ..Progress::default()
        };
        self.state = if is_stop { State::Free } else { State::Address };
        self.bits = 0;
        emit(event, tick)
    }

    /// Counts a frame as whole or broken, and says if its bytes are in doubt.
    fn end_frame(&mut self, tick: i64, is_stop: bool, emit: Emit<'_>) -> Result<()> {
        let has_data = self.frame.clocks >= 2 * u64::from(CLOCKS);
        let is_whole = self.ends_whole(is_stop);
        let is_in_doubt = match self.before {
            Before::DoubtfulStart => true,
            _ if self.frame.began_on_the_beat() => true,
            _ if is_whole => false,
            Before::Break => true,
            // A frame with only an address has no data that could be wrong.
            Before::WholeFrame => has_data && !self.was_abandoned(),
        };
        if is_in_doubt {
            emit(Event::Doubt, tick)?;
        }
        if !is_whole {
            self.count_broken(tick);
            if is_in_doubt && !is_stop {
                self.before = Before::DoubtfulStart;
            }
            return Ok(());
        }
        self.before = Before::WholeFrame;
        if self.frame.has_one {
            self.tally.whole += 1;
            self.tally.answered += u64::from(has_data && !self.frame.earlier_refused);
            self.tally.framed_clocks += self.frame.clocks;
        }
        Ok(())
    }

    /// Whether the frame's clocks make whole bytes. Counts its kind of [`Ending`].
    fn ends_whole(&mut self, is_stop: bool) -> bool {
        let is_uneven = self.frame.is_uneven();
        // After a whole byte, SCL usually rises once more to make room for the condition.
        let (ending, count) = match self.bits {
            0 if is_stop => (Ending::InsideAck, &mut self.tally.inside_ack),
            0 => return !is_uneven,
            1 if is_stop && !self.frame.last_refused => {
                (Ending::AfterAck, &mut self.tally.after_ack)
            }
            1 => return true,
            _ => return false,
        };
        count.all += 1;
        count.uneven += u64::from(is_uneven);
        !(is_uneven && self.suspect == Some(ending))
    }

    /// Whether the master itself gave up in the middle of a byte, so that the whole bytes hold.
    fn was_abandoned(&self) -> bool {
        let is_mid_byte = (3..CLOCKS - 1).contains(&self.bits);
        let was_refused = self.frame.earlier_refused || self.frame.last_refused;
        is_mid_byte && !self.frame.is_uneven() && !was_refused
    }

    fn count_broken(&mut self, tick: i64) {
        self.before = Before::Break;
        self.tally.broken += 1;
        self.tally.first_broken.get_or_insert(tick);
    }
}
