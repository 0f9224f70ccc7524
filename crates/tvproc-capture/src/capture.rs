//! From a file to its frames.
//!
//! ```text
//! input → waveform or text layout → log of bus events → assembler → frames
//! ```
//!
//! Only the whole file tells how wide its addresses are, whether its rows are in order and which
//! rows were filtered out. So all of it is read into a compact log, which spills to a temporary
//! file, and the frames stream from there.

use std::fmt::{self, Debug, Formatter};
use std::io::Read;

use anyhow::Result;

use crate::address::Convention;
use crate::assembler::Assembler;
use crate::error::{Error, Note};
use crate::event::Event;
use crate::frame::Entry;
use crate::log::{Log, Replay};
use crate::options::Options;
use crate::waveform::Waveform;
use crate::{input, layout};

/// An iterator over the entries of a capture, in the order in which they were on the bus.
///
/// There is at least one frame: a file with none is an error.
pub struct Capture {
    events: Replay,
    assembler: Assembler,
    notes: Vec<Note>,
    addresses: Vec<u8>,
}

impl Capture {
    /// Reads and checks all of `input`, so that a bad row is found before any frame is given.
    ///
    /// A long capture waits in a temporary file.
    pub fn read(input: impl Read, options: &Options) -> Result<Self, Error> {
        Self::load(Box::new(input), options).map_err(Error)
    }

    fn load(input: Box<dyn Read + '_>, options: &Options) -> Result<Self> {
        let mut log = Log::new();
        let mut input = input::open(input)?;
        let convention = match Waveform::open(&mut input, options)? {
            Some(waveform) => {
                waveform.decode(options, &mut log)?;
                Convention::Decoded
            }
            None => layout::read(input.content, &mut log)?,
        };
        let width = log.addresses.width(options, convention, &mut log.notes)?;
        let mut notes = std::mem::take(&mut log.notes);
        notes.extend(log.order.check()?);
        notes.extend(log.shape.notes());
        Ok(Self {
            assembler: Assembler::new(width, log.shape),
            addresses: log.addresses.used(width),
            events: log.replay()?,
            notes,
        })
    }

    /// What the user should know about how the file was read.
    ///
    /// Call it after the last entry, as some notes count the frames that were taken.
    pub fn notes(&self) -> impl Iterator<Item = Note> {
        self.notes.iter().cloned().chain(self.assembler.notes())
    }

    /// The 7-bit addresses of the frames, in rising order.
    pub fn addresses(&self) -> &[u8] {
        &self.addresses
    }

    /// Goes back to the first entry.
    pub fn rewind(&mut self) -> Result<(), Error> {
        self.assembler.restart();
        self.events.rewind().map_err(Error)
    }

    fn next_entry(&mut self) -> Result<Option<Entry>> {
        while let Some((event, time)) = self.events.next()? {
            let ended = self.assembler.feed(event, time)?;
            if event == Event::Dropped {
                return Ok(Some(Entry::Dropped));
            }
            if let Some(frame) = ended {
                return Ok(Some(Entry::Frame(frame)));
            }
        }
        Ok(self.assembler.finish().map(Entry::Frame))
    }
}

impl Iterator for Capture {
    type Item = Result<Entry, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_entry().map_err(Error).transpose()
    }
}

impl Debug for Capture {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capture")
            .field("addresses", &self.addresses)
            .finish_non_exhaustive()
    }
}
