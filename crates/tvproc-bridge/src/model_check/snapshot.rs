//! A bridge that can be copied and compared. This is the only file of the check that looks inside.

use std::hash::{Hash, Hasher};

use tvproc_core::Registers;

use crate::Bridge;
use crate::chip_side::Own;
use crate::link::Link;
use crate::view::View;

/// Room for two frames of one register.
pub(super) const QUEUE: usize = 9;

/// The transfers after which the bridge has a turn of its own.
const TURN: u8 = 32;

pub(super) struct Snapshot<C: 'static> {
    pub(super) bridge: Bridge<C, QUEUE>,
    /// The clock, in microseconds.
    pub(super) now: u32,
}

impl<C: Registers> Snapshot<C> {
    /// Acts as if the MCU had kept the bus busy for so long that the bridge's turn has come.
    pub(super) fn give_turn(&mut self) {
        self.bridge.streak = TURN;
    }

    /// Forgets how far the present turn has gone, and keeps a routine of resets from lapsing.
    pub(super) fn simplify(&mut self) {
        self.bridge.streak -= self.bridge.streak % TURN;
        let status = &mut self.bridge.chip.status;
        status.peak.last_reset = status.peak.last_reset.and(Some(status.now));
    }
}

impl<C: Registers> Clone for Snapshot<C> {
    fn clone(&self) -> Self {
        let old = &self.bridge;
        let bridge = Bridge {
            chip: old.chip.clone(),
            mcu: old.mcu.clone(),
            rules: old.rules.clone(),
            ..*old
        };
        Self { bridge, ..*self }
    }
}

/// Leaves out the counts, the old values of unknown registers, and the rules and switches, which the
/// world knows. Times count as ages.
impl<C: Registers> Hash for Snapshot<C> {
    fn hash<H: Hasher>(&self, h: &mut H) {
        let age = |at: u32| self.now.wrapping_sub(at).min(super::world::TICK);
        let view = |view: &View<C>, h: &mut H| {
            view.known.hash(h);
            let known = (0..view.bytes().len()).filter(|&index| view.knows(1 << index));
            known.for_each(|index| view.byte(index).hash(h));
        };
        let (bridge, chip, mcu) = (&self.bridge, &self.bridge.chip, &self.bridge.mcu);

        if let Some(job) = bridge.job {
            let is_read = job.own == Some(Own::Read);
            (job.own.is_some(), is_read, job.for_frame, chip.picked).hash(h);
        }
        match bridge.link {
            Link::Answering => (0, 0),
            Link::Retrying(failures) => (1, failures.into()),
            Link::Pausing(at) => (2_u8, age(at)),
        }
        .hash(h);
        (bridge.streak, bridge.new_rates).hash(h);

        let (memory, status) = (&chip.memory, &chip.status);
        view(&memory.view, h);
        (memory.doubtful & memory.view.known, memory.failing).hash(h);
        (memory.has_excused_silence, memory.is_read_failing).hash(h);
        (chip.drive as u8, chip.custody, chip.search_from).hash(h);
        (status.bytes, status.read_at.map(age)).hash(h);
        let peak = status.peak;
        let shown_for = peak
            .shown_since
            .map(|at| self.now.wrapping_sub(at).min(4_000));
        (status.currency as u8, shown_for, age(status.now)).hash(h);
        (peak.is_in_chip, peak.is_carried, peak.is_seen).hash(h);

        view(&mcu.latest, h);
        view(&mcu.forwarded, h);
        (mcu.is_stop_owed, mcu.is_stop_new, mcu.refusals).hash(h);
        let mut queue = mcu.queue.clone();
        while !queue.is_empty() {
            (queue.front(), queue.is_late()).hash(h);
            queue.pop();
        }
    }
}
