//! From the MCU's frames to transfers on the chip's bus: which goes next, and how it ended.

use tvproc_core::table::Tabled;

use crate::bridge::{Bridge, Job};
use crate::chip_side::Own;
use crate::drive::Drive;
use crate::frame_plan::Step;
use crate::link::Link;
use crate::register::ALL;
use crate::status::Currency;
use crate::transfer::{Failure, Transfer};
use crate::view::Effect;

/// If the MCU never pauses, its frames go first for this many transfers. Then the bridge gets a turn
/// of at most as many. At 100 kHz, 32 frames of one register take under half the status's age limit.
const TURN: u8 = 32;
/// A frame is dropped once the chip has refused it this many times.
const MOST_REFUSALS: u8 = 3;

/// The next transfer.
enum Plan {
    /// The oldest frame, which stands in `out`.
    Frame(Effect),
    /// One of the bridge's own that has to go before that frame.
    BeforeFrame(Own),
    Own(Own),
}

fn count(counter: &mut u32, more: u32) {
    *counter = counter.wrapping_add(more);
}

impl<C: Tabled, const N: usize> Bridge<C, N> {
    /// Takes a write by the MCU: the bytes after the chip's address, up to a stop or repeated start.
    ///
    /// It cannot fail, so acknowledge every byte. If the queue is full, the oldest frames make room.
    pub fn receive(&mut self, frame: &[u8]) {
        let was_empty = self.mcu.queue.is_empty();
        let (effect, overflowed) = self.mcu.receive(frame);
        count(&mut self.counts.received, 1);
        count(&mut self.counts.overflowed, overflowed);
        if was_empty || overflowed > 0 {
            // Another frame is now the oldest. Neither the last read nor a transfer that is under
            // way was made for it.
            self.chip.status.step_on();
            if let Some(job) = &mut self.job {
                job.for_frame = false;
            }
        }
        if self.chip.resets_flag(effect) {
            self.chip
                .status
                .peak
                .reset_is_received(self.chip.status.now);
        }
        if self.is_failing() {
            self.mcu.queue.mark_late();
        }
    }

    /// The next transfer for the chip's bus, if there is one. Call it whenever that bus is free, and
    /// call [`finish`](Self::finish) when the transfer has ended.
    ///
    /// `now` is in microseconds, and may wrap. Every other method may be called while the transfer
    /// is under way. A transfer that was never finished counts as [failed](Failure::Silent).
    pub fn next(&mut self, now: u32) -> Option<Transfer<'_>> {
        self.finish(Err(Failure::Silent));
        self.chip.status.set_time(now);
        self.chip.picked = None;
        self.mcu.is_stop_new &= self.mcu.is_stopping();
        let is_paused = self.link.is_paused(now) && !self.mcu.is_stop_new;
        let plan = if is_paused { None } else { self.plan(now) };
        self.chip.status.step_on();

        let (own, effect, for_frame) = match plan? {
            Plan::Frame(effect) => (None, effect, true),
            Plan::BeforeFrame(own) => (Some(own), self.encode(own)?, true),
            Plan::Own(own) => (Some(own), self.encode(own)?, false),
        };
        self.chip.begin(effect);
        self.mcu.is_stop_new &= !effect.stops;
        self.job = Some(Job {
            own,
            effect,
            for_frame,
            began: now,
        });
        match own {
            Some(Own::Read) => Some(Transfer::Read(self.chip.layout().protocol.status_bytes)),
            _ => self.out.get(..self.out_len).map(Transfer::Write),
        }
    }

    /// Puts the frame of a write into `out`, and returns its effect.
    fn encode(&mut self, own: Own) -> Option<Effect> {
        let Own::Write { index, value } = own else {
            return Some(Effect::default());
        };
        let frame = [
            self.chip.layout().protocol.sub_addresses.get(index)?.0,
            value,
        ];
        *self.out.first_chunk_mut()? = frame;
        self.out_len = frame.len();
        let mut scratch = self.chip.memory.view;
        Some(scratch.write(&frame))
    }

    /// Reports how the transfer from [`next`](Self::next) ended. After a successful read, pass the
    /// bytes that were read. If no transfer is under way, this does nothing.
    pub fn finish(&mut self, result: Result<&[u8], Failure>) {
        let Some(job) = self.job.take() else {
            return;
        };
        let result = match job.own {
            Some(Own::Read) => self.finish_read(job, result),
            _ => self.finish_write(job, result.map(drop)),
        };
        self.streak = (self.streak + 1) % (2 * TURN);
        match result {
            Ok(()) => self.link = Link::Answering,
            Err(failure) => self.failed(job, failure),
        }
    }

    fn finish_read(&mut self, job: Job, result: Result<&[u8], Failure>) -> Result<(), Failure> {
        let length = self.chip.layout().protocol.status_bytes;
        let bytes = result.ok().filter(|bytes| bytes.len() == length);
        self.chip.read(job.began, bytes, self.mcu.latest.is_whole());
        bytes.map(drop).ok_or(Failure::Silent)
    }

    fn finish_write(&mut self, job: Job, result: Result<(), Failure>) -> Result<(), Failure> {
        let frame = self.out.get(..self.out_len).unwrap_or(&[]);
        if job.own.is_some() {
            self.chip.move_search(result.is_err());
        }
        match result {
            // Many controllers cannot send a bare address, and must not stall on it.
            Err(_) if frame.is_empty() => return Err(Failure::Refused),
            Err(failure) => return Err(self.chip.write_failed(job.effect, failure)),
            Ok(()) => {}
        }
        let behind = match job.own {
            Some(_) => Currency::BehindOwnStop,
            None if self.chip.resets_flag(job.effect) => Currency::BehindReset,
            None => Currency::BehindFrame,
        };
        let is_load_whole = self.mcu.latest.is_whole();
        self.chip.wrote(frame, job.effect, behind, is_load_whole);
        self.mcu.is_stop_owed &= !job.effect.stops;
        if job.for_frame && job.own.is_none() {
            self.mcu.pop_frame();
        }
        Ok(())
    }

    fn failed(&mut self, job: Job, failure: Failure) {
        count(&mut self.counts.failed, 1);
        // Not every controller can tell a refusal from silence, but a chip that took the transfer
        // before this one was there.
        let is_refusal = failure == Failure::Refused || self.link == Link::Answering;
        self.link = self.link.after_failure(job.began);
        self.mcu.queue.mark_late();
        if !job.for_frame {
            self.streak = 0;
        } else if is_refusal {
            self.mcu.refusals += 1;
            if self.mcu.refusals == MOST_REFUSALS {
                self.link = Link::Answering;
                self.drop_frame();
            }
        } else if matches!(self.link, Link::Pausing(_)) {
            // Another transfer may show that the chip is there, and refuses only this frame.
            self.streak = TURN;
        }
    }

    /// The MCU's frames go first, but neither a busy MCU nor a failing frame has the bus for ever.
    fn plan(&mut self, now: u32) -> Option<Plan> {
        if !self.mcu.is_stopping() {
            if self.is_status_overtaken() {
                return Some(Plan::Own(Own::Read));
            }
            if self.streak >= TURN {
                if let Some(own) = self.plan_own(now) {
                    return Some(Plan::Own(own));
                }
            }
        }
        while !self.mcu.is_stop_owed && !self.mcu.queue.is_empty() {
            match self.plan_frame() {
                Step::Forward(effect) => return Some(Plan::Frame(effect)),
                Step::Prepare(own) => return Some(Plan::BeforeFrame(own)),
                Step::Drop => self.drop_frame(),
            }
        }
        self.plan_own(now).map(Plan::Own)
    }

    /// Whether the chip must be read before anything else, as a write has changed its status. An MCU
    /// that finds no flyback after a start shuts the set down ("Horizontal Flyback Present").
    fn is_status_overtaken(&self) -> bool {
        let next_frame = self.mcu.queue.front();
        let start = self.chip.layout().start;
        let start_follows = start.is_some_and(|start| next_frame.first() == Some(&start.0));
        match self.chip.status.currency {
            // The read after the start command serves the enable too.
            Currency::BehindFrame => !(self.chip.drive == Drive::Enabled && start_follows),
            Currency::BehindOwnStop => !self.mcu.queue.is_empty(),
            Currency::JustRead | Currency::Current | Currency::BehindReset => false,
        }
    }

    /// Picks the bridge's next transfer of its own. A stop that it owes the MCU comes first, then
    /// the regular status read, and then its writes. With nothing to do, its turn ends.
    fn plan_own(&mut self, now: u32) -> Option<Own> {
        let can_be_read = self.chip.layout().protocol.status_bytes > 0;
        if can_be_read && self.chip.status.is_due(now) && !self.mcu.is_stop_owed {
            return Some(Own::Read);
        }
        let mut wanted = self.mcu.forwarded;
        (self.rules).apply(&mut wanted, &self.mcu.forwarded, self.switches, ALL);
        if self.mcu.is_stop_owed {
            return Own::stop(&wanted);
        }
        let own = self.chip.catch_up(&wanted, ALL);
        if own.is_none() {
            self.streak = 0;
            self.chip.search_from = 0;
        }
        let is_behind = self.chip.status.currency > Currency::Current;
        own.or(is_behind.then_some(Own::Read))
    }

    fn drop_frame(&mut self) {
        count(&mut self.counts.dropped, 1);
        self.mcu.skip_frame();
    }
}
