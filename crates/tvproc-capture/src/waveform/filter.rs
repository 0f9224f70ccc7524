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
/// No pulse longer than this is a glitch, since a master that is clocked by software may be very
/// uneven. A real phase lasts 4 µs or more in standard mode, and no sample rate makes that look as
/// short as this.
const MAX_NANOSECONDS: u64 = 2000;
/// The clocks in a window. The shortest frame has nine.
const WINDOW: usize = 6;
/// How many changes are held back, so that the windows after a pulse are known.
const AHEAD: usize = 64;

/// Takes the levels from a tick on, or `None` where the file does not know them.
pub(super) trait Output: FnMut(i64, Option<Wires>) -> Result<()> {}

impl<F: FnMut(i64, Option<Wires>) -> Result<()>> Output for F {}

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
    /// The longest pulse that counts as a glitch, in ticks, judged by the window that ends here.
    limit: u64,
}

/// SCL's last clocks.
struct Window {
    /// The number of its edges so far, and the tick of the last.
    edges: usize,
    edge: i64,
    /// The lengths of its lows and of its highs, and the longest of each.
    lengths: [[u64; WINDOW]; 2],
    longest: [u64; 2],
}

impl Window {
    /// Takes an edge, and the level that it ends.
    fn push(&mut self, tick: i64, level: bool) {
        let lengths = &mut self.lengths[usize::from(level)];
        lengths[self.edges / 2 % WINDOW] = tick.abs_diff(self.edge);
        self.longest[usize::from(level)] = lengths.iter().fold(0, |a, &b| a.max(b));
        self.edges += 1;
        self.edge = tick;
    }

    fn phase(&self) -> u64 {
        self.longest[0].min(self.longest[1])
    }
}

pub(super) struct Filter {
    /// [`MAX_NANOSECONDS`] in ticks.
    longest: u64,
    window: Window,
    ahead: VecDeque<Change>,
    /// The last levels that came in, and the last that went out.
    newest: Option<Wires>,
    given: Option<Wires>,
    pub(super) glitches: u64,
}

impl Filter {
    pub(super) fn new(clock: Clock) -> Self {
        Self {
            longest: clock.ticks(MAX_NANOSECONDS).unwrap_or(u64::MAX),
            window: Window {
                edges: 0,
                edge: 0,
                lengths: [[u64::MAX; WINDOW]; 2],
                longest: [u64::MAX; 2],
            },
            ahead: VecDeque::new(),
            newest: None,
            given: None,
            glitches: 0,
        }
    }

    pub(super) fn step(
        &mut self,
        tick: i64,
        wires: Option<Wires>,
        out: &mut impl Output,
    ) -> Result<()> {
        if let (Some(old), Some(new)) = (self.newest, wires)
            && old.scl != new.scl
        {
            self.window.push(tick, old.scl);
        }
        self.newest = wires;
        self.ahead.push_back(Change {
            tick,
            wires,
            edges: self.window.edges,
            limit: self.longest.min(self.window.phase() / FRACTION),
        });
        if self.ahead.len() > AHEAD {
            self.release(out)?;
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, out: &mut impl Output) -> Result<()> {
        while !self.ahead.is_empty() {
            self.release(out)?;
        }
        Ok(())
    }

    /// Passes on the oldest change, unless a glitch made it.
    #[inline]
    fn release(&mut self, out: &mut impl Output) -> Result<()> {
        // Nearly always, the next change is too far away to end a glitch.
        if let (Some(oldest), Some(next)) = (self.ahead.front(), self.ahead.get(1))
            && next.tick.abs_diff(oldest.tick) <= oldest.limit
        {
            self.settle(Line::Scl);
            self.settle(Line::Sda);
        }
        if let Some(change) = self.ahead.pop_front()
            && change.wires != self.given
        {
            self.given = change.wires;
            out(change.tick, change.wires)?;
        }
        Ok(())
    }

    /// Removes the glitches that begin with the oldest change of `line`.
    #[cold]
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
        let count = changes()
            .take_while(|it| it.tick.abs_diff(first.tick) <= first.limit && it.wires.is_some())
            .position(|it| line.of(it.wires) != line.of(first.wires))?;
        let length = self.ahead[start + count].tick.abs_diff(first.tick);
        let is_short = changes()
            .take_while(|it| it.edges <= first.edges + 2 * WINDOW)
            .all(|it| length <= it.limit);
        // While SCL is low, SDA pulses whenever it passes between the master and a device.
        let matters = (changes().take(count + 1)).any(|it| Line::Scl.of(it.wires) == Some(true));
        // A length of 0 only shows that the file's times are rounded.
        (length > 0 && is_short && matters).then_some(start + count)
    }
}
