//! The queue of frames from the MCU's bus. It needs no lock, as it has one [`Writer`] and one [`Reader`].
//!
//! A frame is stored as a header and then its bytes, the address first. The reader sees it only once
//! it has ended. A frame that does not fit is dropped, which leaves a gap in the frames' numbers.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// Holds 1,170 frames of two bytes, which is a third of a second of a saturated bus.
const WORDS: u32 = 8192;

const LENGTH: u32 = 0;
const CUT_OFF: u32 = 1 << 31;
const START_LOW: u32 = 1;
const START_HIGH: u32 = 2;
const NUMBER: u32 = 3;
const HEADER: u32 = 4;

#[derive(Debug)]
#[repr(C)] // With the ring last, one instruction reaches each counter.
pub(crate) struct Queue {
    /// The words written so far. It wraps, as do the other counters.
    head: AtomicU32,
    /// The words read so far.
    tail: AtomicU32,
    /// The frames that have ended, queued or not.
    ended: AtomicU32,
    ring: [AtomicU32; WORDS as usize],
}

impl Queue {
    pub(crate) const fn new() -> Self {
        Self {
            head: AtomicU32::new(0),
            tail: AtomicU32::new(0),
            ended: AtomicU32::new(0),
            ring: [const { AtomicU32::new(0) }; WORDS as usize],
        }
    }

    fn word(&self, base: u32, offset: u32) -> &AtomicU32 {
        &self.ring[(base.wrapping_add(offset) % WORDS) as usize]
    }
}

impl Default for Queue {
    fn default() -> Self {
        Self::new()
    }
}

/// Eight bits and the ninth, as they were on the wire.
#[derive(Clone, Copy)]
pub(crate) struct Byte(pub(crate) u32);

impl Byte {
    pub(crate) fn value(self) -> u8 {
        (self.0 >> 1) as u8
    }

    pub(crate) fn acknowledged(self) -> bool {
        self.0 & 1 == 0
    }
}

/// The frame that is on the wire.
#[derive(Debug)]
pub(crate) struct Writer {
    start_us: u64,
    len: u32,
    overflowed: bool,
}

impl Writer {
    pub(crate) const fn new(start_us: u64) -> Self {
        Self {
            start_us,
            len: 0,
            overflowed: false,
        }
    }

    /// The bytes so far, with the address.
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    pub(crate) fn has_room(&self, queue: &Queue) -> bool {
        let queued = queue
            .head
            .load(Relaxed)
            .wrapping_sub(queue.tail.load(Acquire));
        !self.overflowed && queued + HEADER + self.len < WORDS
    }

    pub(crate) fn push(&mut self, queue: &Queue, byte: Byte) {
        self.overflowed = !self.has_room(queue);
        if !self.overflowed {
            let head = queue.head.load(Relaxed);
            queue.word(head, HEADER + self.len).store(byte.0, Relaxed);
            self.len += 1;
        }
    }

    /// Hands the frame to the reader, if it got as far as its address.
    pub(crate) fn end(&self, queue: &Queue, cut_off: bool) {
        let head = queue.head.load(Relaxed);
        let number = queue.ended.load(Relaxed);
        if self.len == 0 && !self.overflowed {
            return;
        }
        queue.ended.store(number.wrapping_add(1), Release);
        if !self.overflowed {
            let put = |offset, value| queue.word(head, offset).store(value, Relaxed);
            put(LENGTH, self.len | if cut_off { CUT_OFF } else { 0 });
            put(START_LOW, self.start_us as u32);
            put(START_HIGH, (self.start_us >> 32) as u32);
            put(NUMBER, number);
            queue
                .head
                .store(head.wrapping_add(HEADER + self.len), Release);
        }
    }
}

/// The reading end of the queue. The present mode holds it.
pub(crate) struct Reader<'a>(&'a Queue);

impl<'a> Reader<'a> {
    pub(crate) fn new(queue: &'a Queue) -> Self {
        Self(queue)
    }

    pub(crate) fn oldest(&self) -> Option<Frame<'_>> {
        let at = self.0.tail.load(Relaxed);
        (at != self.0.head.load(Acquire)).then_some(Frame { at, queue: self.0 })
    }

    /// The number of the oldest frame, or if none waits, of the next to end.
    pub(crate) fn next_number(&self) -> u32 {
        let ended = self.0.ended.load(Acquire);
        self.oldest().map_or(ended, |frame| frame.number())
    }

    /// Chooses the number of the next frame. The queue must be empty, and the bus idle.
    pub(crate) fn set_next_number(&mut self, number: u32) {
        self.0.ended.store(number, Release);
    }

    pub(crate) fn remove_oldest(&mut self) {
        if let Some(frame) = self.oldest() {
            let words = HEADER + 1 + frame.len() as u32;
            self.0.tail.store(frame.at.wrapping_add(words), Release);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.0.tail.store(self.0.head.load(Acquire), Release);
    }
}

pub(crate) struct Frame<'a> {
    at: u32,
    queue: &'a Queue,
}

impl Frame<'_> {
    pub(crate) fn number(&self) -> u32 {
        self.word(NUMBER)
    }

    pub(crate) fn start_us(&self) -> u64 {
        u64::from(self.word(START_HIGH)) << 32 | u64::from(self.word(START_LOW))
    }

    /// Whether it ended without a stop or a repeated start.
    pub(crate) fn is_cut_off(&self) -> bool {
        self.word(LENGTH) & CUT_OFF != 0
    }

    /// The address, with the direction in its lowest bit.
    pub(crate) fn address(&self) -> Byte {
        Byte(self.word(HEADER))
    }

    /// The number of bytes after the address.
    pub(crate) fn len(&self) -> usize {
        (self.word(LENGTH) & !CUT_OFF) as usize - 1
    }

    pub(crate) fn byte(&self, index: usize) -> Byte {
        Byte(self.word(HEADER + 1 + index as u32))
    }

    pub(crate) fn bytes(&self) -> impl Iterator<Item = Byte> {
        (0..self.len()).map(|index| self.byte(index))
    }

    fn word(&self, offset: u32) -> u32 {
        self.queue.word(self.at, offset).load(Relaxed)
    }
}
