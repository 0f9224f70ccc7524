//! What a bus needs of a chip.

use std::fmt::Debug;

use crate::{Direction, Violation};

/// A chip as the bus sees it.
pub(crate) trait Target: Debug + Send {
    /// The chip is addressed. Returns whether it acknowledges.
    fn begin(&mut self, direction: Direction, hz: u32) -> bool;
    /// The chip is sent a byte. Returns whether it acknowledges. `latch` is false in a dropped
    /// write.
    fn write(&mut self, byte: u8, latch: bool) -> bool;
    fn read(&mut self) -> u8;
    /// The frame is over. It is `intact` if no fault touched it.
    fn end(&mut self, intact: bool);
    /// A bus fault occurred, and goes on until the next call if it is `lasting`.
    fn disturb(&mut self, lasting: bool);
    fn violations(&mut self) -> Vec<Violation>;
}
