//! What to do about the MCU's oldest frame: forward it, do something else first, or drop it.

use tvproc_core::Target;
use tvproc_core::table::Tabled;

use crate::bridge::Bridge;
use crate::chip_side::Own;
use crate::drive::{Custody, Drive};
use crate::order::Gun;
use crate::register::{ALL, Mask};
use crate::view::{Effect, View};

pub(crate) enum Step {
    /// Send the frame, as it now stands in `out`.
    Forward(Effect),
    /// This has to go first.
    Prepare(Own),
    /// Give the frame up. The bridge's own writes make up for its registers and its stop.
    Drop,
}

/// What a frame needs before it may go to the chip.
enum Need {
    /// Only the order that [`order`](crate::order) describes.
    Order,
    /// Every other register, as the frame may turn the line drive on. The MC44002/7's drive starts
    /// only after its whole memory has been loaded ("I²C Bus").
    WholeChip,
    /// A status that was read in the transfer before.
    Status,
    /// Nothing can make it safe.
    Never,
}

impl<C: Tabled, const N: usize> Bridge<C, N> {
    pub(crate) fn plan_frame(&mut self) -> Step {
        let mut after = self.mcu.forwarded;
        let effect = after.write(self.mcu.queue.front());
        let mut wanted = after;
        let first = match self.need_of(effect, &after) {
            Need::Never => return Step::Drop,
            Need::Status => Some(Own::Read),
            Need::WholeChip => {
                self.rules.apply(&mut wanted, &after, self.switches, ALL);
                self.chip.memory.forget_doubtful();
                self.chip.catch_up(&wanted, !effect.registers)
            }
            Need::Order => {
                let ordered = self.chip.layout().ordered_registers;
                if effect.registers & ordered == 0 {
                    self.rules
                        .apply(&mut wanted, &after, self.switches, effect.registers);
                    None
                } else {
                    self.rules.apply(
                        &mut wanted,
                        &after,
                        self.switches,
                        effect.registers | ordered,
                    );
                    self.for_order(effect.registers, &after, &wanted)
                }
            }
        };
        match first {
            // A stop waits for no transfer of the bridge's own.
            Some(_) if self.mcu.is_stopping() => Step::Drop,
            Some(own) => Step::Prepare(own),
            None => {
                self.edit_frame(&after, &wanted);
                Step::Forward(effect)
            }
        }
    }

    /// What a frame needs that has this `effect`, and leaves the MCU's settings as `after`.
    fn need_of(&self, effect: Effect, after: &View<C>) -> Need {
        let is_late = self.mcu.queue.is_late();
        if is_late && self.mcu.is_stopping() {
            // This frame has already met a failure. Trying it again would delay the stop.
            Need::Never
        } else if effect.enables || self.chip.starts(effect) {
            self.need_to_turn_on(effect, after)
        } else if self.chip.resets_flag(effect) && self.must_look_for_peak() {
            Need::Status
        } else {
            Need::Order
        }
    }

    fn need_to_turn_on(&self, effect: Effect, after: &View<C>) -> Need {
        let status = &self.chip.status;
        let is_running = effect.enables && self.chip.drive == Drive::Running;
        if self.mcu.queue.is_late() {
            // The MCU sent this before a failure, so the chip may no longer be ready for it.
            Need::Never
        } else if is_running && status.is_just_read() && status.shows_drive(self.chip.layout()) {
            Need::Order
        } else if is_running && self.chip.custody == Custody::Whole {
            // The MCU writes the brightness, say, which shares its register with H EN. After a
            // flash-over that would resume the drive, so the bridge looks first.
            if status.is_just_read() {
                Need::Never
            } else {
                Need::Status
            }
        } else if after.knows(self.new_rates) {
            Need::WholeChip
        } else {
            // The MCU's first write of that register would change the rate under the drive.
            Need::Never
        }
    }

    /// Whether the chip is read before its latched flag is reset. [`peak`](crate::peak) explains.
    fn must_look_for_peak(&self) -> bool {
        let status = &self.chip.status;
        let can_wait = !self.mcu.queue.is_late() && !self.mcu.is_stopping();
        status.peak.may_be_hidden() && !status.is_just_read() && can_wait
    }

    /// The write that has to go before a frame that writes the registers in `frame`. The frame leaves
    /// the MCU's settings as `after`, and should leave the chip as `wanted`.
    fn for_order(&self, frame: Mask, after: &View<C>, wanted: &View<C>) -> Option<Own> {
        let (before, chip) = (&self.mcu.forwarded, &self.chip.memory.view);
        // While no rule acts on a cut-off and the chip mirrors it, the order is the MCU's business.
        let matters = |gun: Gun| {
            let is_mirrored = gun.is_same(chip, before) && gun.is_same(wanted, after);
            let is_sure = chip.knows(gun.registers() & before.known);
            !(is_mirrored && is_sure)
                || self.rules.act_on(gun.code_register(), after, self.switches)
        };
        let change = self.chip.change(wanted, before.known);
        let first = change.goes_before(frame, &matters)?;
        Some(Own::write(change.on_the_way_to(first), wanted))
    }

    /// Fills `out` with the oldest frame, as the rules want it.
    fn edit_frame(&mut self, after: &View<C>, wanted: &View<C>) {
        let frame = self.mcu.queue.front();
        let protocol = &self.chip.layout().protocol;
        let first = frame.first().copied().unwrap_or(0);
        self.out_len = frame.len();
        for (position, &value) in frame.iter().enumerate() {
            let edited = match protocol.target(first, position) {
                Target::Register { index, .. } if value == after.byte(index) => wanted.byte(index),
                Target::Register { index, .. } => self.passing(index, value, after, wanted),
                _ => value,
            };
            if let Some(out) = self.out.get_mut(position) {
                *out = edited;
            }
        }
    }

    /// Applies the rules to `value`, a byte in the middle of a data refresh. `after` holds the
    /// MCU's settings at the end of that frame.
    fn passing(&self, index: usize, value: u8, after: &View<C>, wanted: &View<C>) -> u8 {
        let mut mcu = *after;
        mcu.set_byte(index, value);
        let mut passing = mcu;
        self.rules.apply(&mut passing, &mcu, self.switches, ALL);
        let held = self.chip.change(wanted, ALL).held_bits(index, &passing);
        (passing.byte(index) & !held) | (wanted.byte(index) & held)
    }
}
