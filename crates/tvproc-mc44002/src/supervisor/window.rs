//! Choosing what to write in the field interval: Appendix B of the datasheet.

use super::Config;
use crate::settings::bits;

/// Why [`poll`](super::Supervisor::poll) is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Tick {
    /// Field flyback began this many microseconds ago.
    Field(u16),
    /// No field pulse came, or the board has none. Protection runs as usual, but while the drive is
    /// on, registers 85 to 88 wait for a pulse unless [`Config::field_pulse`] is `false`.
    Timeout,
}

const FIRST: usize = bits::contrast::INDEX;
/// The contrast register, as a pending bit.
pub(super) const CONTRAST: u32 = 1 << FIRST;
/// Registers 85 to 88, as pending bits.
pub(super) const WINDOWED: u32 = 0b1111 << FIRST;

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Window {
    /// The registers that an earlier window had no room for, from 85 in bit 0.
    overdue: u8,
}

impl Window {
    pub(super) const NEW: Self = Self { overdue: 0 };

    /// The registers to send: four bits each, from 85 in bit 0, with the first lowest.
    ///
    /// `changed` and `pending` are from before and after the refresh was added.
    pub(super) fn choose(
        &mut self,
        config: &Config,
        tick: Tick,
        limiting: bool,
        changed: u32,
        pending: u32,
    ) -> u16 {
        let mut room = config.room(match tick {
            Tick::Field(age_us) => age_us,
            Tick::Timeout => u16::MAX,
        });
        let (changed, mut left) = (changed >> FIRST, pending >> FIRST);
        let (mut queue, mut shift) = (0, 0);
        for &tier in &[
            changed & u32::from(limiting),
            self.overdue.into(),
            changed,
            left,
        ] {
            while tier & left != 0 && room >= config.frame() {
                let next = tier & left & (tier & left).wrapping_neg();
                queue |= (next << shift) as u16;
                (left, shift, room) = (left ^ next, shift + 4, room - config.frame());
            }
        }
        // Newcomers wait until all that is overdue has gone, so that none can starve.
        self.overdue &= left as u8;
        if self.overdue == 0 {
            self.overdue = (left & changed) as u8;
        }
        queue
    }
}
