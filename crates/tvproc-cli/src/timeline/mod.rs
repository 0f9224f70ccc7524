//! Follows one device through a capture, and prints what changes.

mod chip;
mod device;
mod first_file;
mod printer;
mod registers;

use std::collections::BTreeMap;
use std::io::{self, Write};

use tvproc_capture::{Direction, End, Entry, Frame};
use tvproc_core::SubAddress;

pub(crate) use self::chip::{Chip, contradiction, flags_set};
pub(crate) use self::device::Device;
use self::printer::{Moment, Printer};
pub(crate) use self::registers::Registers;

pub(crate) struct Timeline<'a> {
    device: &'a mut dyn Device,
    printer: Printer<'a>,
    frames: u64,
    others: BTreeMap<u8, u64>,
    drops: u64,
    /// A write of a sub-address alone. The next frame shows whether it began a read.
    held: Option<Frame>,
    reads_by_sub_address: u64,
}

impl<'a> Timeline<'a> {
    pub(crate) fn new(device: &'a mut dyn Device, out: &'a mut dyn Write) -> Self {
        Self {
            device,
            printer: Printer::new(out),
            frames: 0,
            others: BTreeMap::new(),
            drops: 0,
            held: None,
            reads_by_sub_address: 0,
        }
    }

    pub(crate) fn feed(&mut self, entry: &Entry) -> io::Result<()> {
        match entry {
            Entry::Frame(frame) => self.frame(frame),
            Entry::Dropped => {
                self.release()?;
                self.drops += 1;
                self.device.forget();
                self.printer.event(format_args!(
                    "then frames were dropped, so each register is missing until it is written again"
                ))
            }
            _ => Ok(()),
        }
    }

    fn frame(&mut self, frame: &Frame) -> io::Result<()> {
        let address = self.device.address();
        let is_read = frame.address == address && frame.direction == Direction::Read;
        if !is_read {
            self.release()?;
        }
        self.printer.now = Moment {
            time: frame.time,
            frame: self.printer.now.frame + 1,
        };
        if frame.address != address {
            *self.others.entry(frame.address).or_default() += 1;
            return Ok(());
        }
        self.frames += 1;
        if let Some(write) = self.held.take() {
            return self.read_by_sub_address(SubAddress(write.bytes[0]), frame);
        }
        if is_sub_address_alone(frame) {
            self.held = Some(frame.clone());
            return Ok(());
        }
        let oddity = match (frame.direction, frame.arrived()) {
            (Direction::Write, []) => Some("address only"),
            (Direction::Write, [_]) => None,
            (Direction::Write, bytes) => self.device.write(bytes, &mut self.printer)?,
            (Direction::Read, bytes) => self.device.read(bytes, &mut self.printer)?,
        };
        match (frame.end, oddity) {
            (End::Complete, None) => Ok(()),
            (End::Complete, Some(what)) => self.printer.event(format_args!("{what}: {frame}")),
            _ => self.printer.event(format_args!("{}", uncommented(frame))),
        }
    }

    fn read_by_sub_address(&mut self, at: SubAddress, read: &Frame) -> io::Result<()> {
        self.reads_by_sub_address += 1;
        let read_text = uncommented(read);
        (self.printer).event(format_args!("read from {at}: {read_text}"))?;
        if self.device.has_only_status() {
            self.device.read(read.arrived(), &mut self.printer)?;
        }
        Ok(())
    }

    /// Prints the held write, which no read has followed.
    fn release(&mut self) -> io::Result<()> {
        match self.held.take() {
            Some(write) => (self.printer).event(format_args!("sub-address without data: {write}")),
            None => Ok(()),
        }
    }

    /// Prints the counts and the last state.
    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.release()?;
        self.printer.unfold()?;
        let (out, device) = (self.printer.out, self.device);
        writeln!(out, "\nframes of the {}: {}", device.name(), self.frames)?;
        writeln!(out, "writes that changed nothing: {}", device.refreshes())?;
        if let count @ 1.. = self.reads_by_sub_address {
            writeln!(
                out,
                "reads by sub-address, which the bridge cannot answer: {count}"
            )?;
        }
        for (address, count) in self.others {
            writeln!(out, "frames of another device at {address:#04x}: {count}")?;
        }
        if self.drops > 0 {
            writeln!(out, "places where frames were dropped: {}", self.drops)?;
        }
        device.summarise(out)
    }
}

/// Whether `frame` writes one byte. If a read of the same device follows, that byte chose the
/// register to read.
pub(crate) fn is_sub_address_alone(frame: &Frame) -> bool {
    frame.direction == Direction::Write && frame.end == End::Complete && frame.bytes.len() == 1
}

/// A frame as text, without the `#` that a frame with a fault has in a list of frames.
fn uncommented(frame: &Frame) -> String {
    frame.to_string().trim_start_matches("# ").into()
}
