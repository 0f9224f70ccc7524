//! Tells from the edges whether a capture was sampled so slowly that it may have lost pulses.
//!
//! A VCD or a table of changes does not give its sample rate, so the shortest time between two
//! edges stands for one sample. A simulator's waveform may have pulses as short, but its clock is
//! even, or its lines never move together.

use super::recording::Wires;

#[derive(Default)]
pub(super) struct Sampling {
    last: Option<(i64, Wires)>,
    /// The shortest time between two edges of either line.
    shortest: Option<u64>,
    /// The tick of SCL's last edge, and of its last rise.
    edge: i64,
    rise: i64,
    /// The time between its last two rises.
    period: u64,
    /// How often SCL was high or low, and how often for only the shortest time.
    phases: u64,
    short_phases: u64,
    moved_together: bool,
    uneven: bool,
}

impl Sampling {
    /// `inside_byte` says that SCL's last three rises belong to one byte.
    #[inline]
    pub(super) fn step(&mut self, tick: i64, new: Wires, inside_byte: bool) {
        let Some((then, old)) = self.last.replace((tick, new)) else {
            return;
        };
        let interval = tick.abs_diff(then);
        let shortest = self.shortest.map_or(interval, |it| it.min(interval));
        // Times are rounded, so one sample is anything short of one and a half.
        let is_one_sample = |ticks: u64| ticks.saturating_sub(shortest) <= shortest / 2;
        if !self.shortest.replace(shortest).is_some_and(is_one_sample) {
            self.short_phases = 0;
        }
        if old.scl == new.scl {
            return;
        }
        self.phases += 1;
        self.short_phases += u64::from(is_one_sample(tick.abs_diff(self.edge)));
        self.edge = tick;
        self.moved_together |= old.sda != new.sda;
        if new.scl {
            let period = tick.abs_diff(self.rise);
            self.uneven |= inside_byte && period.abs_diff(self.period) > shortest / 2;
            self.period = period;
            self.rise = tick;
        }
    }

    /// Whether SCL's pulses often last only one sample, so that others may have fallen between two.
    pub(super) fn is_coarse(&self) -> bool {
        self.short_phases * 8 > self.phases && self.moved_together && self.uneven
    }
}
