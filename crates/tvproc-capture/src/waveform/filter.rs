//! Removes glitches: pulses on either line that are far shorter than the bus's own clock.
//!
//! One bus may run at several speeds, so the clock is measured around each pulse. In a window of
//! six clocks, take SCL's longest high and its longest low. The shorter of the two is the *phase*
//! there. Neither ringing nor a pause changes it. A glitch is short against the phase of every
//! window that holds it, so a fast frame between slow ones is left alone.

use std::collections::VecDeque;

use anyhow::Result;

use super::recording::{Clock, Wires};

/// A glitch lasts at most this fraction of a phase.
const FRACTION: u64 = 5;
/// A master that is clocked by software may be very uneven. Standard mode gives each phase 4 µs,
/// which measures more than this at any sample rate.
const MAX_NANOSECONDS: u64 = 2000;
/// The clocks in a window. The shortest frame has nine.
const WINDOW: usize = 6;
/// How many changes are held back, so that the windows after a pulse are known.
const AHEAD: usize = 64;

/// Takes the levels from a tick on, or `None` where the file does not know them.
pub(super) type Output<'a> = &'a mut dyn FnMut(i64, Option<Wires>) -> Result<()>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Scl,
    Sda,
}

impl Line {
    fn of(self, wires: Option<Wires>) -> Option<bool> {
        wires.map(|wires| match self {
            Self::Scl => wires.scl,
            Self::Sda => wires.sda,
        })
    }

    fn invert(self, wires: &mut Wires) {
        match self {
            Self::Scl => wires.scl = !wires.scl,
            Self::Sda => wires.sda = !wires.sda,
        }
    }
}

#[derive(Clone, Copy)]
struct Change {
    tick: i64,
    wires: Option<Wires>,
    /// How many edges SCL has had.
    edges: usize,
    /// The phase of the window that ends here, in ticks.
    phase: u64,
}

pub(super) struct Filter {
    /// [`MAX_NANOSECONDS`] in ticks.
    longest: u64,
    /// The last change that came in, and the tick of SCL's last edge.
    newest: Change,
    edge: i64,
    /// The lengths of SCL's last lows and highs.
    lengths: [[u64; WINDOW]; 2],
    ahead: VecDeque<Change>,
    /// The last levels that went out.
    given: Option<Wires>,
    pub(super) glitches: u64,
}

impl Filter {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            longest: clock.ticks(MAX_NANOSECONDS).unwrap_or(u64::MAX),
            newest: Change {
                tick: 0,
                wires: None,
                edges: 0,
                phase: u64::MAX,
            },
            edge: 0,
            lengths: [[u64::MAX; WINDOW]; 2],
            ahead: VecDeque::new(),
            given: None,
            glitches: 0,
        }
    }

    pub(super) fn step(&mut self, tick: i64, wires: Option<Wires>, out: Output<'_>) -> Result<()> {
        let mut change = Change {
            tick,
            wires,
            ..self.newest
        };
        if let (Some(old), Some(new)) = (self.newest.wires, wires)
            && old.scl != new.scl
        {
            self.lengths[usize::from(old.scl)][change.edges / 2 % WINDOW] =
                tick.abs_diff(self.edge);
            let [low, high] = self.lengths.map(|it| it.into_iter().fold(0, u64::max));
            change.phase = low.min(high);
            change.edges += 1;
            self.edge = tick;
        }
        self.newest = change;
        self.ahead.push_back(change);
        self.release(AHEAD, out)
    }

    pub(super) fn finish(&mut self, out: Output<'_>) -> Result<()> {
        self.release(0, out)
    }

    /// Passes on all but the last `kept` changes.
    fn release(&mut self, kept: usize, out: Output<'_>) -> Result<()> {
        while self.ahead.len() > kept {
            self.settle(Line::Scl);
            self.settle(Line::Sda);
            if let Some(change) = self.ahead.pop_front()
                && change.wires != self.given
            {
                self.given = change.wires;
                out(change.tick, change.wires)?;
            }
        }
        Ok(())
    }

    /// Removes the glitches that begin with the oldest change of `line`.
    fn settle(&mut self, line: Line) {
        let Some(before) = line.of(self.given) else {
            return;
        };
        while line.of(self.ahead[0].wires) == Some(!before)
            && let Some(end) = self.glitch(line, 0)
        {
            // An edge that rings counts from its first crossing, but a rise of SCL from its last.
            // So ringing never moves a change of SDA into the time when SCL is high.
            let is_rise_of_scl = line == Line::Scl && !before;
            let pulse = match self.glitch(line, end) {
                Some(next) if !is_rise_of_scl => end..next,
                _ => 0..end,
            };
            for wires in self.ahead.range_mut(pulse).flat_map(|it| &mut it.wires) {
                line.invert(wires);
            }
            self.glitches += 1;
        }
    }

    /// Where the pulse that begins at `start` ends, if it is a glitch.
    fn glitch(&self, line: Line, start: usize) -> Option<usize> {
        let first = self.ahead[start];
        let changes = || self.ahead.range(start..);
        let longest = self.longest.min(first.phase / FRACTION);
        let count = changes()
            .take_while(|it| it.tick.abs_diff(first.tick) <= longest && it.wires.is_some())
            .position(|it| line.of(it.wires) != line.of(first.wires))?;
        let length = self.ahead[start + count].tick.abs_diff(first.tick);
        let is_short = changes()
            .take_while(|it| it.edges <= first.edges + 2 * WINDOW)
            .all(|it| length <= it.phase / FRACTION);
        // While SCL is low, SDA pulses whenever it passes between the master and a device.
        let matters = (changes().take(count + 1)).any(|it| Line::Scl.of(it.wires) == Some(true));
        // A length of 0 only shows that the file's times are rounded.
        (length > 0 && is_short && matters).then_some(start + count)
    }
}
