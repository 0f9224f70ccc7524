//! An I²C target on the MCU's bus, bit by bit. It decides which frames to queue, and when to pull
//! SDA low.

use crate::frames::{Byte, Queue, Writer};
use crate::hardware::LONGEST_WRITE;

/// How the adapter behaves on the MCU's bus.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence {
    /// It ignores the bus.
    Absent,
    /// It queues every frame, and never pulls SDA.
    Listening,
    /// It answers at this address, and queues the writes.
    Answering(u8),
}

#[derive(Clone, Copy, Debug)]
enum State {
    /// Until the next start.
    Idle,
    Listening,
    /// The address is arriving, which may be this one.
    Addressed(u8),
    Receiving,
    /// Answering a read. These are the bits still to send, from the top. After them it sends ones.
    Sending(u32),
}

#[derive(Debug)]
pub(crate) struct Target {
    state: State,
    frame: Writer,
    /// How many bits of the present byte have ended. It begins at -1, because SCL falls once after
    /// a start condition.
    count: i8,
    bits: u32,
    /// Whether the present byte can be taken. It is worked out one bit early, to acknowledge sooner.
    has_room: bool,
}

impl Target {
    pub(crate) const IDLE: Self = Self {
        state: State::Idle,
        frame: Writer::new(0),
        count: 0,
        bits: 0,
        has_room: false,
    };

    /// Begins a frame. Call [`end`](Self::end) first.
    pub(crate) fn start(&mut self, presence: Presence, now_us: u64) {
        self.state = match presence {
            Presence::Absent => State::Idle,
            Presence::Listening => State::Listening,
            Presence::Answering(address) => State::Addressed(address),
        };
        self.frame = Writer::new(now_us);
        self.count = -1;
    }

    /// Ends the frame at a start or a stop, without any part of a byte. `sda` is its level just before.
    pub(crate) fn end(&mut self, queue: &Queue, sda: bool) {
        // An MCU may go from the acknowledge straight to a stop, without lowering the clock.
        if self.count == 8 {
            self.bit(queue, sda, || None, |_| ());
        }
        self.close(queue, false);
    }

    /// Whether the frame so far is a whole write of one register.
    pub(crate) fn has_one_register(&self) -> bool {
        matches!(self.state, State::Receiving) && self.frame.len() == 3 && self.count == 0
    }

    /// Ends a frame that has fallen silent.
    pub(crate) fn abandon(&mut self, queue: &Queue) {
        self.close(queue, true);
    }

    /// Takes the bit that a falling SCL has ended. As soon as it can, it tells `pull_sda` whether the
    /// next bit is to be pulled low.
    ///
    /// `status` gives the answer to a read, from the top byte down, or `None` to refuse it.
    pub(crate) fn bit(
        &mut self,
        queue: &Queue,
        sda: bool,
        status: impl FnOnce() -> Option<u32>,
        pull_sda: impl FnOnce(bool),
    ) {
        self.bits = self.bits << 1 | u32::from(sda);
        match (&mut self.state, self.count) {
            (State::Idle, _) => return,
            (_, 7) => pull_sda(self.acknowledge(queue, self.bits as u8, status)),
            // The MCU wants no more.
            (State::Sending(_), 8) if sda => self.state = State::Idle,
            (State::Sending(bits), _) => {
                pull_sda(*bits >> 31 == 0);
                *bits = *bits << 1 | 1;
            }
            (_, 8) => {
                pull_sda(false);
                self.frame.push(queue, Byte(self.bits & 0x1ff));
            }
            (_, 6) => {
                self.has_room =
                    self.frame.has_room(queue) && self.frame.len() <= LONGEST_WRITE as u32;
            }
            _ => {}
        }
        self.count = if self.count == 8 { 0 } else { self.count + 1 };
    }

    fn acknowledge(
        &mut self,
        queue: &Queue,
        byte: u8,
        status: impl FnOnce() -> Option<u32>,
    ) -> bool {
        let next = match self.state {
            State::Idle | State::Listening | State::Sending(_) => return false,
            State::Addressed(address) if byte >> 1 != address => None,
            State::Addressed(_) if byte & 1 == 1 => status().map(State::Sending),
            State::Addressed(_) | State::Receiving => self.has_room.then_some(State::Receiving),
        };
        match next {
            Some(state) => self.state = state,
            None => self.close(queue, true),
        }
        next.is_some()
    }

    fn close(&mut self, queue: &Queue, cut_off: bool) {
        if matches!(self.state, State::Listening | State::Receiving) {
            self.frame.end(queue, cut_off);
        }
        self.state = State::Idle;
    }
}
