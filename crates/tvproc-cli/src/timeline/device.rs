//! What a timeline needs to know about the device that it follows.

use std::io::{self, Write};

use super::printer::Printer;

/// What is odd about a frame, if anything.
pub(super) type Oddity = Option<&'static str>;

pub(crate) trait Device {
    /// The 7-bit address.
    fn address(&self) -> u8;

    /// What the summary calls it.
    fn name(&self) -> &'static str;

    /// Takes the bytes of a write that arrived: a sub-address and at least one more.
    fn write(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<Oddity>;

    /// Takes the bytes of a read.
    fn read(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<Oddity>;

    /// Whether every read gives the status, even one that follows a sub-address.
    fn has_only_status(&self) -> bool {
        false
    }

    /// Counts every register as missing.
    fn forget(&mut self);

    /// How many register writes changed nothing.
    fn refreshes(&self) -> u64;

    /// Prints the last state.
    fn summarise(&self, out: &mut dyn Write) -> io::Result<()>;
}
