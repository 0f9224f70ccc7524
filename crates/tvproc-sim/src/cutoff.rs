//! The highest cut-off that each gun of an AN chip passed through.

use std::mem;

/// Levels are red, green, blue.
#[derive(Debug, Default)]
pub(crate) struct PeakCutoff([u16; 3]);

impl PeakCutoff {
    pub(crate) fn pass(&mut self, levels: [u16; 3]) {
        for (peak, level) in self.0.iter_mut().zip(levels) {
            *peak = level.max(*peak);
        }
    }

    /// Returns the peaks, and starts again from `levels`.
    pub(crate) fn restart(&mut self, levels: [u16; 3]) -> [u16; 3] {
        mem::replace(&mut self.0, levels)
    }
}
