//! The decoder's counts, from which we judge whether two channels are an I²C bus.

/// Where a frame's Stop or repeated Start falls.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The usual Stop, on a clock of its own after an ACK.
    AfterAck,
    /// Inside the last acknowledge's clock.
    InsideAck,
}

/// The frames that have one kind of [`Ending`].
#[derive(Default, Clone, Copy)]
pub(super) struct Endings {
    pub(super) all: u64,
    /// Those whose clock is uneven, as it is where a pulse was lost or added.
    pub(super) uneven: u64,
}

/// How much two channels look like a bus.
#[derive(Default, Clone, Copy)]
pub(super) struct Tally {
    /// Frames of whole bytes. Those of only zeros are left out, as any slow signal makes them.
    pub(super) whole: u64,
    /// How many of them carry data, with an ACK for every byte before the last.
    pub(super) answered: u64,
    /// Frames that end inside a byte, or that lack their Start.
    pub(super) broken: u64,
    /// How many of them lack their Start. These are skipped, and so cannot be misread.
    pub(super) startless: u64,
    /// The tick at which the first broken frame was noticed.
    pub(super) first_broken: Option<i64>,
    /// Starts that were taken back before a bit had been sent.
    pub(super) empty: u64,
    /// Rises of SCL, and how many of them were in whole frames.
    pub(super) clocks: u64,
    pub(super) framed_clocks: u64,
    pub(super) after_ack: Endings,
    pub(super) inside_ack: Endings,
    /// A hash of the Starts, bytes and ACKs, which tells a copy of a bus from a second bus.
    pub(super) digest: u64,
}

impl Tally {
    /// Whether the signals alone show a bus. Other signals make a whole frame only now and then.
    pub(super) fn is_bus(self) -> bool {
        self.whole >= self.broken.max(1)
    }

    /// Whether nearly every frame is whole.
    pub(super) fn is_clean(self) -> bool {
        self.whole > 2 * (self.broken + self.empty)
    }

    /// Whether devices answer, and frames explain most of what both lines do. Among many channels
    /// of SPI or a parallel port, some pair may pass the other tests by chance.
    pub(super) fn is_certain(self) -> bool {
        self.answered > 2 * (self.broken + self.empty) && 2 * self.framed_clocks > self.clocks
    }

    /// Whether so many frames are broken that pulses must be missing. A rare glitch does not count,
    /// nor does the odd Start that crosstalk hides.
    pub(super) fn has_lost_pulses(self) -> bool {
        (self.broken - self.startless) * 200 > self.whole || self.startless * 20 > self.whole
    }

    /// Whether nearly all frames are broken. A real bus breaks some too, above all as its power
    /// comes up.
    pub(super) fn is_noise(self) -> bool {
        self.broken > 4 * self.whole + 1
    }

    /// Which kind of ending is suspect when its frame has an uneven clock. `None` if there is no
    /// such frame.
    ///
    /// A frame that loses a clock pulse seems to stop inside its last acknowledge. If the master
    /// really stops there, a frame that gains a pulse seems to end as usual. Only the master's habit
    /// tells these apart.
    pub(super) fn suspect_ending(self) -> Option<Ending> {
        let all = self.after_ack.all + self.inside_ack.all;
        let is_habit = |endings: Endings| endings.all >= 2 && 3 * endings.all >= all;
        if !is_habit(self.inside_ack) {
            (self.inside_ack.uneven > 0).then_some(Ending::InsideAck)
        } else if !is_habit(self.after_ack) {
            (self.after_ack.uneven > 0).then_some(Ending::AfterAck)
        } else {
            None
        }
    }
}
