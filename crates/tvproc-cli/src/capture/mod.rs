//! Logic analysers' captures, in any of their layouts, as I²C frames.
//!
//! ```text
//! input → lines → layout → log of bus events → assembler → frames
//! ```
//!
//! Only the whole file tells how wide its addresses are, whether its rows are in order and which
//! rows were filtered out. So [`Capture::open`] reads all of it into a compact log, which spills to
//! a temporary file, and the frames stream from there. A bad row is thus found before any result.

mod address;
mod assembler;
mod input;
mod layout;
mod lines;
mod log;
mod sigrok_cli;

use std::path::PathBuf;

use anyhow::{Context, Result};

use self::address::Width;
use self::assembler::Assembler;
use self::input::Input;
use self::log::{Log, Replay};
use crate::frame::Frame;

/// A capture, and the answers to what it may leave open.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct Source {
    /// A sigrok, PulseView or Saleae export, a .sr or .vcd file, a list of frames, or - for stdin
    pub(crate) file: PathBuf,
    /// How the file writes addresses, where it does not show that itself
    #[arg(long, value_name = "BITS")]
    pub(crate) address_bits: Option<Width>,
    /// The clock's channel in a .sr or .vcd file, if it is not called SCL
    #[arg(long, value_name = "CHANNEL")]
    pub(crate) scl: Option<String>,
    /// The data's channel in a .sr or .vcd file, if it is not called SDA
    #[arg(long, value_name = "CHANNEL")]
    pub(crate) sda: Option<String>,
}

/// The frames of a capture, in the order of the bus. There is at least one.
pub(crate) struct Capture {
    events: Replay,
    assembler: Assembler,
    notices: Vec<String>,
    addresses: Vec<u8>,
}

impl Capture {
    /// Reads and checks a capture. `expected` lists the 7-bit addresses likely to be in it.
    pub(crate) fn open(source: &Source, expected: &[u8]) -> Result<Self> {
        Self::read(source, expected).with_context(|| match source.file.to_str() {
            Some("-") => "stdin".to_owned(),
            _ => source.file.display().to_string(),
        })
    }

    fn read(source: &Source, expected: &[u8]) -> Result<Self> {
        let mut log = Log::new();
        let mut width = source.address_bits;
        let progress = input::progress_bar();
        let convention = match input::open(&source.file, &progress)? {
            Input::Text(text) => layout::read(text, &mut log)?,
            Input::Waveform(format, data) => {
                width = Some(Width::Seven);
                sigrok_cli::decode(format, data, source, &progress, &mut log)?
            }
        };
        let width = log
            .addresses
            .width(width, convention, expected, &mut log.notices)?;
        let mut notices = std::mem::take(&mut log.notices);
        notices.extend(log.shape.notices());
        Ok(Self {
            assembler: Assembler::new(width, log.shape),
            addresses: log.addresses.used(width),
            events: log.replay()?,
            notices,
        })
    }

    /// What the user should know about the reading. Complete once the last frame is taken.
    pub(crate) fn notices(&self) -> impl Iterator<Item = String> {
        self.notices.iter().cloned().chain(self.assembler.notices())
    }

    /// The 7-bit addresses of the frames, in rising order.
    pub(crate) fn addresses(&self) -> &[u8] {
        &self.addresses
    }

    /// Goes back to the first frame.
    pub(crate) fn rewind(&mut self) -> Result<()> {
        self.assembler.restart();
        self.events.rewind()
    }

    fn next_frame(&mut self) -> Result<Option<Frame>> {
        while let Some((event, time)) = self.events.next()? {
            if let Some(frame) = self.assembler.feed(event, time)? {
                return Ok(Some(frame));
            }
        }
        Ok(self.assembler.finish())
    }
}

impl Iterator for Capture {
    type Item = Result<Frame>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_frame().transpose()
    }
}
