//! Reads I²C frames from the files of logic analysers.
//!
//! It takes waveforms (sigrok sessions, VCD and CSV), the text exports of common analysers, and
//! shell scripts of `i2cset` calls. It detects the format from the content.
//!
//! [`Capture::read`] checks a whole file, and then gives its frames one by one:
//!
//! ```
//! use tvproc_capture::{Capture, Entry, Options};
//!
//! let export = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK
//! 0.00012,1,0x8A,0x03,Write,ACK
//! 0.00021,1,0x8A,0x40,Write,ACK
//! ";
//! let mut capture = Capture::read(export.as_bytes(), &Options::default())?;
//! for entry in &mut capture {
//!     if let Entry::Frame(frame) = entry? {
//!         assert_eq!(frame.to_string(), "w2@0x45 0x03 0x40");
//!     }
//! }
//! for note in capture.notes() {
//!     eprintln!("{note}");
//! }
//! # Ok::<(), tvproc_capture::Error>(())
//! ```
//!
//! What cannot be read for certain is an [`Error`], or comes with a [`Note`]. Show both to your
//! user. [`Options`] answers what a file leaves open, such as which channel is the clock.
//!
//! A [`Frame`] may be refused, cut off or in doubt. Act only on the bytes that
//! [`Frame::arrived`] gives.
//!
//! [`parse_line`] reads the frames of a live recorder, a line at a time. [`edges`] gives the levels
//! of a waveform without decoding them.

mod address;
mod assembler;
mod capture;
mod error;
mod event;
mod frame;
mod input;
mod layout;
mod lines;
mod log;
mod options;
mod order;
mod spool;
mod syntax;
mod table;
mod text;
mod time;
mod waveform;

pub use self::capture::Capture;
pub use self::error::{Error, Note};
pub use self::frame::{Direction, End, Entry, Frame, Time};
pub use self::options::{AddressBits, Options};
pub use self::syntax::parse_line;
pub use self::waveform::{Edge, edges};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
