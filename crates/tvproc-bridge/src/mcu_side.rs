//! What the MCU has written, and which of its frames the chip has yet to get.

use tvproc_core::table::Tabled;

use crate::queue::Queue;
use crate::view::{Effect, View};

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct McuSide<C, const N: usize> {
    /// How many of the frames in the queue are stops.
    pub(crate) queued_stops: usize,
    /// Whether a stop left the queue unsent, so that the bridge must write it.
    pub(crate) is_stop_owed: bool,
    /// Whether a stop has come that has not been tried on the bus yet.
    pub(crate) is_stop_new: bool,
    /// How often the chip has refused the oldest frame, or a transfer that has to go before it.
    pub(crate) refusals: u8,
    /// The MCU's settings after its last frame.
    pub(crate) latest: View<C>,
    /// The MCU's settings before the frames in the queue.
    pub(crate) forwarded: View<C>,
    pub(crate) queue: Queue<N>,
}

impl<C: Tabled, const N: usize> McuSide<C, N> {
    pub(crate) const fn unknown(settings: C) -> Self {
        Self {
            queued_stops: 0,
            is_stop_owed: false,
            is_stop_new: false,
            refusals: 0,
            latest: View::unknown(settings),
            forwarded: View::unknown(settings),
            queue: Queue::EMPTY,
        }
    }

    /// Takes in `frame`. Returns its effect, and how many frames were pushed out of the queue or
    /// did not fit.
    pub(crate) fn receive(&mut self, frame: &[u8]) -> (Effect, u32) {
        let effect = self.latest.write(frame);
        let stops = effect.stops;
        self.is_stop_new |= stops;
        let mut overflowed = 0;
        while self.queue.push(frame).is_none() {
            overflowed += 1;
            if self.queue.is_empty() {
                // It is longer than the whole queue.
                self.forwarded = self.latest;
                self.is_stop_owed |= stops;
                return (effect, overflowed);
            }
            self.skip_frame();
        }
        self.queued_stops += usize::from(stops);
        (effect, overflowed)
    }

    /// Whether the MCU has sent a stop that the chip has not acknowledged.
    pub(crate) fn is_stopping(&self) -> bool {
        self.queued_stops > 0 || self.is_stop_owed
    }

    /// Takes the oldest frame out of the queue, and says whether it is a stop.
    pub(crate) fn pop_frame(&mut self) -> bool {
        let stops = self.forwarded.write(self.queue.front()).stops;
        self.queued_stops -= usize::from(stops);
        self.refusals = 0;
        self.queue.pop();
        stops
    }

    /// Takes the oldest frame out unsent. The bridge's own writes make up for its registers and
    /// its stop.
    pub(crate) fn skip_frame(&mut self) {
        self.is_stop_owed |= self.pop_frame();
    }
}
