//! Choosing what to write in the field interval: Appendix B of the datasheet.

use super::config::Config;
use super::registers::{BRIGHTNESS, COLOUR, CONTRAST, TINT, WINDOWED};

/// Why [`poll`](super::Supervisor::poll) is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Tick {
    /// Field flyback began this many microseconds ago.
    ///
    /// With the default [`Config`], three frames fit up to 70, two up to 380, and one up to 690.
    /// Register 86 [needs two](super#flash-overs).
    Field(u16),
    /// No field pulse came, or the board has none. Protection runs as usual, but while the drive is
    /// on, registers 85 to 88 wait for a pulse unless [`Config::field_pulse`] is `false`.
    Timeout,
}

/// The order among registers of equal need. 86 is last, as it takes the most room.
const TURNS: [u32; 4] = [CONTRAST, COLOUR, TINT, BRIGHTNESS];

#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Window {
    changes: Waits,
    refreshes: Waits,
    /// The registers whose refresh has found no room yet.
    to_refresh: u32,
}

impl Window {
    pub(super) const NEW: Self = Self {
        changes: Waits([0; 4]),
        refreshes: Waits([0; 4]),
        to_refresh: 0,
    };

    /// Whether a change has waited for [`Config::late_fields`].
    pub(super) fn is_late(&self, config: &Config) -> bool {
        self.changes.0.iter().any(|&it| it >= config.late_fields)
    }

    /// The registers to write in this field interval: first the `urgent` ones, then the other `changed`
    /// ones, and then the `refresh`. Within each group, those that have waited longest go first.
    pub(super) fn choose(
        &mut self,
        config: &Config,
        tick: Tick,
        urgent: u32,
        changed: u32,
        refresh: u32,
    ) -> u32 {
        self.to_refresh |= refresh & WINDOWED;
        let mut room = match tick {
            Tick::Field(age_us) => config.room(age_us),
            Tick::Timeout if config.field_pulse => return 0,
            Tick::Timeout => config.room(0),
        };
        let frame = config.frame_time();
        // 86 follows the status read, so it takes two frames. If there is room for only one, a
        // new brightness waits until it is about to be late, and then overruns the interval.
        let [.., waited] = self.changes.0;
        let last_chance = changed & BRIGHTNESS != 0 && waited >= config.late_fields - 1;
        let overrun = last_chance && room < 2 * frame;

        let mut chosen = 0;
        for (tier, waits) in [
            (urgent, &self.changes),
            (changed, &self.changes),
            (self.to_refresh, &self.refreshes),
        ] {
            let mut waiting = tier & !chosen;
            while let Some(register) = waits.longest(waiting) {
                waiting &= !register;
                let time = match register {
                    BRIGHTNESS if !overrun => 2 * frame,
                    _ => frame,
                };
                if time <= room {
                    room -= time;
                    chosen |= register;
                }
            }
        }

        self.to_refresh &= !chosen;
        self.changes.count(config, changed & !chosen);
        self.refreshes.count(config, self.to_refresh);
        chosen
    }
}

/// For each of [`TURNS`], how many windows in a row have left it out.
#[derive(Clone, Debug, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Waits([u8; 4]);

impl Waits {
    fn count(&mut self, config: &Config, left_out: u32) {
        // Counting up to this is enough to rank the four registers, and to tell which are late.
        let most = config.late_fields.max(TURNS.len() as u8);
        for (register, waited) in TURNS.iter().zip(&mut self.0) {
            if left_out & register == 0 {
                *waited = 0;
            } else {
                *waited = most.min(waited.saturating_add(1));
            }
        }
    }

    fn longest(&self, registers: u32) -> Option<u32> {
        let mut longest: Option<(u32, u8)> = None;
        for (&register, &waited) in TURNS.iter().zip(&self.0) {
            if registers & register != 0 && longest.is_none_or(|(_, most)| waited > most) {
                longest = Some((register, waited));
            }
        }
        longest.map(|(register, _)| register)
    }
}
