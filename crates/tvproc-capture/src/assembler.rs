//! Makes frames of bus events, allowing for the rows that a file leaves out.

use anyhow::{Result, ensure};

use crate::error::Note;
use crate::event::Event;
use crate::frame::{Direction, End, Frame, Time};
use crate::options::AddressBits;

/// The most bytes in a frame: twice a 24C512 read in one go.
const MAX_FRAME: usize = 1 << 17;

/// Which kinds of row a file has. People filter rows out, so a missing ACK or Stop counts only in a
/// file that has others.
#[derive(Default, Clone, Copy)]
pub(crate) struct Shape {
    starts: u64,
    addresses: u64,
    stops: bool,
    acks: bool,
    nacks: bool,
    /// For a file that does not mark where frames end: a gap of this many nanoseconds between two
    /// bytes means a new write.
    pub(crate) frame_gap: Option<i64>,
}

impl Shape {
    pub(crate) fn count(&mut self, event: Event) {
        match event {
            Event::Start => self.starts += 1,
            Event::Address(..) => self.addresses += 1,
            Event::Stop => self.stops = true,
            Event::Ack => self.acks = true,
            Event::Nack => self.nacks = true,
            _ => {}
        }
    }

    /// For a file that cannot have been filtered, so that a missing Stop or ACK was missing on the bus.
    pub(crate) fn hides_nothing(&mut self) {
        self.stops = true;
        self.acks = true;
    }

    /// A file with one transfer, of one frame or a write and a read, may simply end before its first Stop.
    fn shows_stops(self) -> bool {
        self.stops || (self.starts == 1 && self.addresses <= 2)
    }

    pub(crate) fn notes(self) -> impl Iterator<Item = Note> {
        let answers = (!self.acks && !self.nacks)
            .then_some("the file has no ACK or NACK rows, so a refused frame looks delivered");
        let stops = (!self.shows_stops())
            .then_some("the file has no Stop rows, so its last frame may be cut short");
        answers.into_iter().chain(stops).map(Note::new)
    }
}

/// A frame that has not ended.
struct Open {
    frame: Frame,
    /// Whether the address or the last byte still waits for its ACK or NACK.
    waiting: bool,
    /// How many bytes came before the first one that the file leaves unanswered.
    confirmed: Option<usize>,
}

impl Open {
    /// Called when something other than an answer follows.
    fn settle(&mut self, shape: Shape) {
        // The master's answer to a byte that it read does not change that byte.
        let matters = self.frame.direction == Direction::Write || self.frame.bytes.is_empty();
        if std::mem::take(&mut self.waiting) && shape.acks && matters {
            self.confirmed
                .get_or_insert(self.frame.bytes.len().saturating_sub(1));
        }
    }

    fn answer(&mut self, acknowledged: bool) {
        let first_fault = self.frame.end == End::Complete && self.confirmed.is_none();
        if std::mem::take(&mut self.waiting) && !acknowledged && first_fault {
            self.frame.end = match (self.frame.bytes.len(), self.frame.direction) {
                (0, _) => End::AddressRefused,
                (n, Direction::Write) => End::ByteRefused(n),
                (_, Direction::Read) => End::Complete,
            };
        }
    }
}

pub(crate) struct Assembler {
    width: AddressBits,
    shape: Shape,
    open: Option<Open>,
    last_byte: Option<Time>,
    /// Bytes with no address before them.
    strays: u64,
    refused: u64,
    cut_off: u64,
    in_doubt: u64,
}

impl Assembler {
    pub(crate) fn new(width: AddressBits, shape: Shape) -> Self {
        Self {
            width,
            shape,
            open: None,
            last_byte: None,
            strays: 0,
            refused: 0,
            cut_off: 0,
            in_doubt: 0,
        }
    }

    pub(crate) fn restart(&mut self) {
        *self = Self::new(self.width, self.shape);
    }

    /// Returns the frame that `event` ends, if it ends one.
    pub(crate) fn feed(&mut self, event: Event, time: Option<Time>) -> Result<Option<Frame>> {
        Ok(match event {
            Event::Stop | Event::RepeatedStart => self.close(false),
            Event::Start => self.close(self.shape.stops),
            Event::Cut => self.close(true),
            Event::Doubt => {
                if let Some(open) = &mut self.open {
                    open.frame.end = End::InDoubt;
                }
                self.close(false)
            }
            // It comes only between frames.
            Event::Dropped => None,
            Event::Address(address, direction) => {
                let ended = self.close(false);
                let address = address >> u8::from(self.width == AddressBits::Eight);
                self.begin(address, direction, time);
                ended
            }
            Event::Data(byte, direction) => self.data(byte, direction, time)?,
            Event::Ack | Event::Nack => {
                if let Some(open) = &mut self.open {
                    open.answer(event == Event::Ack);
                }
                None
            }
        })
    }

    /// Returns the frame that was under way when the capture ended.
    pub(crate) fn finish(&mut self) -> Option<Frame> {
        self.close(self.shape.shows_stops())
    }

    pub(crate) fn notes(&self) -> impl Iterator<Item = Note> {
        let in_doubt = (self.in_doubt > 0).then(|| {
            Note::warning(format!(
                "frames in doubt: {}; their bytes are not used, so a register that they wrote may \
                 show an older value",
                self.in_doubt
            ))
        });
        [
            (
                self.strays,
                "bytes skipped for lack of an address, as when a capture starts in mid-frame",
            ),
            (self.refused, "frames refused"),
            (self.cut_off, "frames cut off"),
        ]
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, what)| Note::new(format!("{what}: {count}")))
        .chain(in_doubt)
    }

    fn begin(&mut self, address: u8, direction: Direction, time: Option<Time>) {
        let frame = Frame {
            address,
            direction,
            bytes: Vec::new(),
            time,
            end: End::Complete,
        };
        self.open = Some(Open {
            frame,
            waiting: true,
            confirmed: None,
        });
        self.last_byte = None;
    }

    fn data(
        &mut self,
        byte: u8,
        direction: Option<Direction>,
        time: Option<Time>,
    ) -> Result<Option<Frame>> {
        let mut ended = None;
        if let Some(&Frame {
            address,
            direction: current,
            ..
        }) = self.open.as_ref().map(|open| &open.frame)
        {
            if direction.is_some_and(|direction| direction != current) {
                ended = self.close(false);
            } else if current == Direction::Write && self.follows_gap(time) {
                ended = self.close(false);
                self.begin(address, current, time);
                self.feed(Event::Ack, None)?;
            }
        }
        self.last_byte = time;
        let Some(open) = &mut self.open else {
            self.strays += 1;
            return Ok(ended);
        };
        ensure!(
            open.frame.bytes.len() < MAX_FRAME,
            "a frame at {:#04x} is longer than the limit of {MAX_FRAME} bytes",
            open.frame.address
        );
        open.settle(self.shape);
        open.frame.bytes.push(byte);
        open.waiting = true;
        Ok(ended)
    }

    fn follows_gap(&self, time: Option<Time>) -> bool {
        matches!(
            (self.shape.frame_gap, self.last_byte, time),
            (Some(gap), Some(Time::Nanoseconds(last)), Some(Time::Nanoseconds(now)))
                if now.saturating_sub(last) >= gap
        )
    }

    fn close(&mut self, cut: bool) -> Option<Frame> {
        let mut open = self.open.take()?;
        open.settle(self.shape);
        let Open {
            mut frame,
            confirmed,
            ..
        } = open;
        if frame.end == End::InDoubt {
            self.in_doubt += 1;
        } else if frame.end != End::Complete {
            self.refused += 1;
        } else if cut || confirmed.is_some() {
            frame.bytes.truncate(confirmed.unwrap_or(usize::MAX));
            frame.end = End::CutOff;
            self.cut_off += 1;
        }
        Some(frame)
    }
}
