//! The adapter's connection to the MCU's bus, which we call the tap.
//!
//! A [`Responder`] runs in the non-maskable interrupt. It takes each bit, decides when to pull SDA
//! low, and queues the frames. It has about 3 µs to answer a falling clock, whatever else the core is
//! doing. So it takes no lock: all that it shares with other code is the atomics in a [`Tap`].

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU8, AtomicU32};

use crate::frames::{Queue, Reader};
use crate::hardware::{Clock, TICK_US};
use crate::target::{Presence, Target};

/// A frame that is silent for a second is over. So an MCU that resets in mid-frame gets SDA back.
const SILENT_TICKS: u32 = 1_000_000 / TICK_US;

/// If the chip needs no stop, a write of one register is over after 250 to 500 µs of silence.
const UNSTOPPED_TICKS: u32 = 1;

/// How long the tap answers reads with the status that it was last given.
pub(crate) const OFFER_US: u32 = 4 * TICK_US;

// How a `Presence` is kept in one byte.
const ABSENT: u8 = 0;
const LISTENING: u8 = 1;
/// The address is in the other seven bits.
const ANSWERING: u8 = 0x80;

/// What a [`Responder`] shares with the rest of the adapter.
// It starts as all zeros, so a static one takes no flash. The queue is last, so that one instruction
// reaches each of the other fields.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Tap {
    presence: AtomicU8,
    stop_is_optional: AtomicBool,
    /// The answer to a read, from the top byte down, and when it goes stale.
    status: AtomicU32,
    status_ends_us: AtomicU32,
    last_heard_us: AtomicU32,
    last_start_us: AtomicU32,
    queue: Queue,
}

impl Tap {
    /// A tap that keeps off the bus.
    pub const fn new() -> Self {
        Self {
            presence: AtomicU8::new(ABSENT),
            stop_is_optional: AtomicBool::new(false),
            status: AtomicU32::new(0),
            status_ends_us: AtomicU32::new(0),
            last_heard_us: AtomicU32::new(0),
            last_start_us: AtomicU32::new(0),
            queue: Queue::new(),
        }
    }

    /// Whether this tick should call [`Responder::serve`], which counts silence by such calls.
    ///
    /// While the MCU is being answered it should not, as the interrupt must be free for the next bit.
    pub fn wants_tick(&self, clock: &impl Clock) -> bool {
        self.quiet_us(clock) >= TICK_US
    }

    /// When the MCU last began a frame, to any address, or was last answered.
    pub(crate) fn last_heard_us(&self) -> u32 {
        self.last_heard_us.load(Acquire)
    }

    /// How long ago that was.
    pub(crate) fn quiet_us(&self, clock: &impl Clock) -> u32 {
        // In the other order, a frame that began between the two would seem to be 71 minutes old.
        let then = self.last_heard_us();
        clock.now_us().wrapping_sub(then)
    }

    /// How long ago the MCU last began a frame, to any address.
    pub(crate) fn since_start_us(&self, clock: &impl Clock) -> u32 {
        let then = self.last_start_us.load(Acquire);
        clock.now_us().wrapping_sub(then)
    }

    /// Answers reads with `status` for the next [`OFFER_US`]. With `None`, refuses them from now on.
    pub(crate) fn offer(&self, status: Option<&[u8]>, now_us: u32) {
        let Some(status) = status else {
            return self.status_ends_us.store(now_us, Release);
        };
        let bytes = core::array::from_fn(|index| status.get(index).copied().unwrap_or(0xff));
        self.status.store(u32::from_be_bytes(bytes), Relaxed);
        let ends_us = now_us.wrapping_add(OFFER_US);
        self.status_ends_us.store(ends_us, Release);
    }

    fn offered(&self, clock: &impl Clock) -> Option<u32> {
        let ends_us = self.status_ends_us.load(Acquire);
        let is_fresh = (1..=OFFER_US).contains(&ends_us.wrapping_sub(clock.now_us()));
        is_fresh.then(|| self.status.load(Relaxed))
    }

    fn presence(&self) -> Presence {
        match self.presence.load(Acquire) {
            ABSENT => Presence::Absent,
            LISTENING => Presence::Listening,
            code => Presence::Answering(code & !ANSWERING),
        }
    }
}

/// The side of a [`Tap`] that the present mode holds.
pub(crate) struct TapReader<'a> {
    pub(crate) shared: &'a Tap,
    pub(crate) frames: Reader<'a>,
}

impl<'a> TapReader<'a> {
    pub(crate) fn new(shared: &'a Tap) -> Self {
        let frames = Reader::new(&shared.queue);
        Self { shared, frames }
    }

    /// Takes effect at the next start condition. A change discards the frames in the queue.
    pub(crate) fn set_presence(&mut self, presence: Presence) {
        let code = match presence {
            Presence::Absent => ABSENT,
            Presence::Listening => LISTENING,
            Presence::Answering(address) => ANSWERING | address,
        };
        if code != self.shared.presence.load(Relaxed) {
            self.frames.clear();
            self.shared.presence.store(code, Release);
        }
    }

    /// Says whether the MCU must end each write with a stop. If not, silence after one register
    /// ends it as well.
    pub(crate) fn set_needs_stop(&mut self, needs_stop: bool) {
        self.shared.stop_is_optional.store(!needs_stop, Relaxed);
    }
}

/// A change on the bus while SCL was high. Changes while it is low have no meaning in I²C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The level of SDA before the change.
    pub sda_was_high: bool,
    /// Whether SCL fell, which ends a bit. If not, SDA changed, which is a start or a stop.
    pub scl_fell: bool,
}

/// The pins of the MCU's bus. SCL is never driven.
pub trait TapPins: Clock {
    /// The oldest edge that has not been taken. Spikes must have been filtered out.
    fn next_edge(&self) -> Option<Edge>;

    /// Pulls SDA low, or lets go of it.
    fn pull_sda(&self, low: bool);

    /// Has the platform's [`Handler`](crate::hardware::Handler) run once this interrupt returns.
    fn wake_handler(&self);
}

/// The state of the non-maskable interrupt.
#[derive(Debug)]
pub struct Responder {
    target: Target,
    quiet_ticks: u32,
}

impl Responder {
    /// It is waiting for a start condition.
    pub const IDLE: Self = Self {
        target: Target::IDLE,
        quiet_ticks: 0,
    };

    /// Takes every waiting edge. Call it when there is one, and at each tick that
    /// [`Tap::wants_tick`].
    #[inline(always)]
    pub fn serve(&mut self, tap: &Tap, pins: &impl TapPins) {
        let queue = &tap.queue;
        let pull_sda = |low: bool| {
            pins.pull_sda(low);
            if low {
                tap.last_heard_us.store(pins.now_us(), Release);
            }
        };

        self.quiet_ticks = self.quiet_ticks.saturating_add(1);
        while let Some(edge) = pins.next_edge() {
            self.quiet_ticks = 0;
            let sda = edge.sda_was_high;
            if edge.scl_fell {
                self.target.bit(queue, sda, || tap.offered(pins), pull_sda);
                continue;
            }
            self.target.end(queue, sda);
            pull_sda(false);
            if edge.sda_was_high {
                let now = pins.uptime_us();
                self.target.start(tap.presence(), now);
                tap.last_heard_us.store(now as u32, Release);
                tap.last_start_us.store(now as u32, Relaxed);
            }
            pins.wake_handler();
        }

        let is_whole = || tap.stop_is_optional.load(Relaxed) && self.target.has_one_register();
        if self.quiet_ticks == SILENT_TICKS || self.quiet_ticks == UNSTOPPED_TICKS && is_whole() {
            self.target.abandon(queue);
            pull_sda(false);
        }
    }
}
