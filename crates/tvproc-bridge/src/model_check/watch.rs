//! The invariants, as the tube and the MCU would see them. Nothing here looks inside the bridge.

use tvproc_core::Registers;
use tvproc_explore::Verdict;

use super::chip::{Bytes, Chip};
use super::world::{Underway, World};
use crate::Failure;

/// What an observer of both buses has to remember.
#[derive(Clone, Default, Hash)]
pub(super) struct Watch {
    /// The bridge has made no transfer since it started.
    pub(super) is_bridge_new: bool,
    /// The MCU has sent an enable or a start that may still be on its way.
    is_on_asked: bool,
    /// It has sent a stop that may still be on its way.
    is_stop_asked: bool,
    /// The MCU has sent a stop that the chip has not acknowledged, or that has not been tried.
    is_stop_pending: bool,
    is_stop_untried: bool,
    /// The chip acknowledged an enable, and has not been seen running or stopped since.
    is_armed: bool,
    /// The last valid status showed the drive running, and no stop has been sent since.
    is_seen_running: bool,
    /// A write that would have turned the drive on has failed. The bridge may then hold it off.
    has_enable_failed: bool,
    /// The last transfer was a read that showed the drive running.
    is_just_seen_running: bool,
    /// This bridge has passed on a whole load and then a start.
    has_seen_start_up: bool,
    /// The registers that the chip has acknowledged from this bridge, and has given no cause to doubt.
    is_loaded: [bool; 3],
    /// The damage to the chip has shown on the bus.
    has_damage_shown: bool,
    /// A write has changed the chip's status since the last read.
    is_status_behind: bool,
    /// The MCU has sent a reset of the peak flag that may still be on its way.
    is_reset_asked: bool,
    /// The MCU has read the status just now, so that it may send a reset.
    pub(super) has_mcu_read: bool,
    /// The MCU was told that there was no peak, where the chip itself would have told of one.
    is_peak_owed: bool,
    /// On an AN5693K, the highest level that the red cut-off has been meant to have since the last rest.
    highest_cutoff: u16,
    /// The registers that held the highest level that the MCU has asked for in that time.
    highest_of_mcu: Bytes,
}

fn ensure(holds: bool, rule: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(rule) }
}

/// The AN5693K's red cut-off, from registers 05 and 0E.
fn cutoff([code, sections, _]: Bytes) -> u16 {
    u16::from(code) + if sections & 0x10 != 0 { 224 } else { 0 }
}

impl Watch {
    pub(super) fn chip_is_damaged(&mut self) {
        self.has_damage_shown = false;
        self.is_peak_owed = false;
        self.is_status_behind = false;
    }

    pub(super) fn time_passes(&mut self, chip: &Chip) {
        self.has_mcu_read = false;
        // While the chip still has the flag, the MCU's next read will find it.
        self.is_peak_owed &= !chip.has_peak;
    }

    pub(super) fn mcu_is_told(&mut self, of_peak: bool, chip: &Chip) {
        self.has_mcu_read = true;
        let is_hidden = chip.has_peak && !self.is_reset_asked;
        self.is_peak_owed = !of_peak && (self.is_peak_owed || is_hidden);
    }
}

impl<C: Registers> World<C> {
    fn has_drive(&self) -> bool {
        self.scenario.sub_addresses[2] == 0x86
    }

    fn has_cutoff(&self) -> bool {
        self.scenario.sub_addresses[..2] == [0x05, 0x0e]
    }

    pub(super) fn note_mcu_byte(&mut self, sub_address: u8, value: u8) {
        match sub_address {
            0x86 if value & 0x40 != 0 => {
                self.watch.is_stop_asked = true;
                self.watch.is_stop_pending = true;
                self.watch.is_stop_untried = true;
            }
            0x86 | 0x00 => self.watch.is_on_asked = true,
            0xff => {
                self.watch.is_reset_asked = true;
                self.watch.has_mcu_read = false;
            }
            _ => {}
        }
        self.note_rules();
    }

    pub(super) fn note_rules(&mut self) {
        if self.has_cutoff() {
            // A rule that is added later may apply to any frame that is still waiting. So the
            // highest level that the MCU has asked for counts.
            if cutoff(self.mcu) > cutoff(self.watch.highest_of_mcu) {
                self.watch.highest_of_mcu = self.mcu;
            }
            let meant = cutoff(self.ruled(self.watch.highest_of_mcu));
            self.watch.highest_cutoff = self.watch.highest_cutoff.max(meant);
        }
    }

    /// Checks what the bridge has just decided to do next.
    pub(super) fn check_begin(&mut self) -> Verdict {
        let (has_cutoff, meant) = (self.has_cutoff(), cutoff(self.ruled(self.mcu)));
        let watch = &mut self.watch;
        let is_failing = self.snapshot.bridge.is_failing();
        match &self.underway {
            None => {
                ensure(!watch.is_stop_untried, "a stop waits for a pause")?;
                let copy = self.snapshot.bridge.status(self.snapshot.now);
                let is_stale = copy.is_some_and(|copy| copy != self.chip.status());
                let is_current = !(watch.is_status_behind && is_stale) || is_failing;
                ensure(
                    is_current,
                    "the MCU is left with a status from before its own write",
                )?;
                watch.is_just_seen_running = false;
                if !is_failing {
                    watch.is_on_asked = false;
                    watch.is_stop_asked = false;
                    watch.is_reset_asked = false;
                    if has_cutoff {
                        watch.highest_of_mcu = self.mcu;
                        watch.highest_cutoff = meant;
                    }
                }
                return Ok(());
            }
            Some(Underway::Write(frame)) if frame[0] == 0x86 && frame[1] & 0x40 != 0 => {
                let is_asked = watch.is_stop_asked || self.mcu[2] & 0x40 != 0;
                ensure(
                    is_asked || !watch.is_armed,
                    "the bridge undoes the MCU's enable",
                )?;
                ensure(
                    is_asked || !watch.is_seen_running || watch.has_enable_failed,
                    "the bridge stops a running set",
                )?;
                watch.is_stop_untried = false;
            }
            Some(_) => {}
        }
        watch.is_bridge_new = false;
        Ok(())
    }

    /// Checks the chip after it has taken a byte at `sub_address`.
    pub(super) fn check_byte(&mut self, sub_address: u8, before: &Chip) -> Verdict {
        self.watch.is_status_behind |= self.chip.status() != before.status();
        let (chip, watch) = (&self.chip, &self.watch);
        if self.has_cutoff() {
            let is_sound = before.damaged[..2] == [false; 2];
            let is_dark = !is_sound || cutoff(chip.bytes) <= watch.highest_cutoff;
            ensure(is_dark, "a cut-off flashes")?;
        }
        if self.scenario.sub_addresses[..2] == [0x7c, 0x7d] {
            let is_ntsc = chip.bytes[0] & 0xc0 == 0x40 && chip.bytes[1] & 0x40 == 0;
            ensure(!is_ntsc, "the colour source passes through NTSC")?;
        }
        if !self.has_drive() {
            return Ok(());
        }

        let changes_rate = (chip.bytes[1] ^ before.bytes[1]) & 0x40 != 0 && !before.damaged[1];
        ensure(
            !(changes_rate && chip.is_driving()),
            "the line rate changes under the drive",
        )?;
        let enables = sub_address == 0x86 && chip.is_enabled;
        if enables && watch.has_seen_start_up && watch.is_seen_running {
            ensure(
                watch.is_just_seen_running,
                "H EN is written on an old status",
            )?;
        }
        // No one can see a flash-over that comes between a read and the next write.
        if chip.is_driving() && !before.is_driving() && !watch.is_just_seen_running {
            ensure(watch.is_on_asked, "the bridge turns the drive on by itself")?;
            let is_lost = |place: usize| chip.damaged[place] && watch.is_loaded[place];
            let is_restored = !watch.has_damage_shown || !(is_lost(0) || is_lost(1));
            ensure(
                is_restored,
                "the drive comes on before the registers are restored",
            )?;
        }
        Ok(())
    }

    /// Notes how a transfer ended for the bridge.
    pub(super) fn note_end(
        &mut self,
        underway: &Underway,
        result: Result<(), Failure>,
        status: [u8; 2],
    ) {
        let watch = &mut self.watch;
        watch.is_just_seen_running = false;
        watch.has_damage_shown |= !self.chip.is_powered;
        match (underway, result) {
            (Underway::Read, _) => {
                watch.is_status_behind = false;
                if result.is_ok() && status != [0xff; 2] {
                    watch.saw_drive(status[0] & 0x40 != 0);
                }
            }
            (Underway::Write(frame), Ok(())) => {
                let sub_addresses = self.scenario.sub_addresses;
                if let Some(place) = sub_addresses.iter().position(|&it| it == frame[0]) {
                    watch.is_loaded[place] = true;
                }
                watch.chip_took(frame, self.seen == [true; 3]);
            }
            (Underway::Write(frame), Err(failure)) => {
                let is_enable = frame[0] == 0x86 && frame[1] & 0x40 == 0;
                watch.has_enable_failed |= is_enable && !watch.is_seen_running && !watch.is_armed;
                watch.is_status_behind = false;
                watch.has_damage_shown |= failure == Failure::Silent;
            }
        }
    }

    /// Checks a world in which the bridge has nothing left to do.
    pub(super) fn check_at_rest(&self) -> Verdict {
        let (bridge, chip, watch) = (&self.snapshot.bridge, &self.chip, &self.watch);
        ensure(!watch.is_stop_pending, "a stop is lost")?;
        let status = bridge.status(self.snapshot.now).unwrap_or(&[0, 0]);
        ensure(
            !watch.is_peak_owed || status[1] & 1 != 0,
            "the MCU never learns of a peak",
        )?;

        let wanted = self.ruled(self.mcu);
        for (place, &sub_address) in self.scenario.sub_addresses.iter().enumerate() {
            // The brightness waits while writing it could resume the drive.
            let may_wait = sub_address == 0x86 && wanted[place] & 0x40 == 0 && !chip.is_driving();
            let may_be_lost = chip.damaged[place] && (self.has_drive() || !watch.has_damage_shown);
            let is_excused = may_wait || may_be_lost || self.scenario.refuses == Some(sub_address);
            let is_right = chip.bytes[place] == wanted[place] || !self.seen[place];
            ensure(is_right || is_excused, "a register never gets its value")?;
        }
        self.check_protection()
    }

    /// Whatever rules were taken without `confirm`, the MCU can protect the tube.
    fn check_protection(&self) -> Verdict {
        let (mcu, chip) = (self.mcu, self.chip.bytes);
        match self.scenario.sub_addresses {
            [0x84, 0x85, 0x86] if mcu[1] & 0x3f == 0 && mcu[2] & 0x3f == 0 => {
                let [red, contrast, brightness] = chip.map(|byte| byte & 0x3f);
                let is_dim = contrast == 0 && brightness < 32 && red <= (mcu[0] & 0x3f) + 4;
                ensure(is_dim, "a rule undoes the MCU's beam limiting")
            }
            [_, _, 0x13] if mcu[2] & 0x10 != 0 => {
                ensure(chip[2] & 0x10 != 0, "a rule undoes the MCU's stop")
            }
            _ => Ok(()),
        }
    }
}

impl Watch {
    fn saw_drive(&mut self, is_running: bool) {
        self.has_damage_shown |= self.has_seen_start_up && self.is_seen_running && !is_running;
        self.is_armed &= !is_running;
        self.is_seen_running = is_running;
        self.is_just_seen_running = is_running;
    }

    fn chip_took(&mut self, frame: &[u8], is_whole: bool) {
        self.has_enable_failed &= frame[0] != 0x86;
        match *frame {
            [0x86, value] if value & 0x40 != 0 => {
                self.is_stop_pending = false;
                self.is_stop_untried = false;
                self.is_armed = false;
                self.is_seen_running = false;
            }
            [0x86, _] => self.is_armed = !self.is_seen_running,
            [0x00, _] => self.has_seen_start_up |= self.is_armed && is_whole,
            _ => {}
        }
    }
}
