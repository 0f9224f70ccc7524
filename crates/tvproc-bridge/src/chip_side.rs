//! All that the bridge knows of the chip, and which transfers of its own the chip needs.

use tvproc_core::table::{Layout, Tabled};

use crate::drive::{Custody, Drive, Event};
use crate::memory::Memory;
use crate::order::Change;
use crate::register::{ALL, Mask, first_of, only};
use crate::status::{Currency, Status};
use crate::transfer::Failure;
use crate::view::{Effect, View};

/// A transfer that is the bridge's own, not one of the MCU's frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Own {
    Read,
    /// A write of one register. It is never longer, so that the MCU's next frame does not wait
    /// long.
    Write {
        index: usize,
        value: u8,
    },
}

impl Own {
    pub(crate) fn write<C: Tabled>(index: usize, view: &View<C>) -> Self {
        let value = view.byte(index);
        Self::Write { index, value }
    }

    /// The write of the line drive's register as in `view`, but with the drive off.
    pub(crate) fn stop<C: Tabled>(view: &View<C>) -> Option<Self> {
        let (span, off) = view.layout().protocol.drive?;
        let index = span.index.into();
        let value = span.with_code(view.byte(index), off);
        Some(Self::Write { index, value })
    }
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct ChipSide<C> {
    pub(crate) memory: Memory<C>,
    pub(crate) status: Status,
    pub(crate) drive: Drive,
    pub(crate) custody: Custody,
    /// The search for a register to write begins at this index. After a failure it moves past the
    /// register that was `picked`. So a register that the chip refuses does not hold up the others.
    pub(crate) search_from: u8,
    pub(crate) picked: Option<u8>,
}

impl<C: Tabled> ChipSide<C> {
    pub(crate) const fn unknown(settings: C) -> Self {
        Self {
            memory: Memory::unknown(settings),
            status: Status::none(),
            drive: Drive::Unasked,
            custody: Custody::NONE,
            search_from: 0,
            picked: None,
        }
    }

    pub(crate) fn layout(&self) -> &'static Layout {
        self.memory.view.layout()
    }

    /// Whether a frame with this `effect` is the command that starts the line drive.
    pub(crate) fn starts(&self, effect: Effect) -> bool {
        effect.command.is_some() && effect.command == self.layout().start
    }

    /// Whether it is the command that resets the latched flag.
    pub(crate) fn resets_flag(&self, effect: Effect) -> bool {
        let flag = self.layout().latched_flag;
        flag.is_some_and(|flag| effect.command == Some(flag.reset))
    }

    /// The difference between what the chip has and `wanted`, within the registers in `among`.
    pub(crate) fn change<'a>(&'a self, wanted: &'a View<C>, among: Mask) -> Change<'a, C> {
        let chip = &self.memory.view;
        let due = chip.lacks(wanted) & among;
        Change { chip, wanted, due }
    }

    /// The next step towards the `wanted` values of the registers in `among`, if one is needed.
    ///
    /// Registers go in rising order, and the line drive's goes last.
    pub(crate) fn catch_up(&mut self, wanted: &View<C>, among: Mask) -> Option<Own> {
        let change = self.change(wanted, among);
        let drive = self
            .layout()
            .protocol
            .drive
            .map(|it| usize::from(it.0.index));
        let drive = drive.filter(|&index| change.due & only(index) != 0);
        let others = change.due & !drive.map_or(0, only);

        let ahead = ALL.checked_shl(self.search_from.into()).unwrap_or(0);
        let drive_step = drive.and_then(|index| self.drive_step(index, wanted));
        if others & ahead == 0 && drive_step.is_some() {
            return drive_step;
        }
        let index = first_of(others & ahead).or(first_of(others))?;
        let own = Own::write(change.on_the_way_to(index), wanted);
        self.picked = Some(index as u8);
        Some(own)
    }

    /// The step towards the `wanted` value of the line drive's register, which is at `index`.
    fn drive_step(&self, index: usize, wanted: &View<C>) -> Option<Own> {
        if !wanted.has_drive_on() {
            return Some(Own::write(index, wanted));
        }
        let chip = &self.memory.view;
        let is_known = chip.knows(only(index));
        match self.drive {
            // Only a frame of the MCU's turns the drive on. If that frame was lost, it stays off.
            Drive::Unasked | Drive::Unknown | Drive::Off | Drive::Stopped => {
                Own::stop(wanted).filter(|&stop| !is_known || stop != Own::write(index, chip))
            }
            // The start command may be about to come, and it needs H EN (Table 2b).
            Drive::Enabled => None,
            // A flash-over may have stopped the drive a moment ago, and H EN would resume it. So
            // "on" is written only straight after a status in which the drive runs (Table 5).
            Drive::Running if !self.status.shows_drive(self.layout()) => None,
            Drive::Running if self.status.is_just_read() => Some(Own::write(index, wanted)),
            Drive::Running => Some(Own::Read),
            Drive::Lost if is_known => None,
            Drive::Lost => Own::stop(wanted),
        }
    }

    /// Notes that a transfer with this `effect` begins. A read has none.
    pub(crate) fn begin(&mut self, effect: Effect) {
        self.drive = self.drive.after(Event::Asking);
        if effect.enables {
            self.drive = self.drive.after(Event::Enabling);
        }
        if self.starts(effect) {
            self.drive = self.drive.after(Event::Starting);
        }
        if self.resets_flag(effect) {
            self.status.reset_peak(self.layout());
        }
    }

    /// Notes that the chip acknowledged `frame`. If that changed its status, the copy is `behind`.
    /// `is_load_whole` says whether the MCU has written every register.
    pub(crate) fn wrote(
        &mut self,
        frame: &[u8],
        effect: Effect,
        behind: Currency,
        is_load_whole: bool,
    ) {
        self.memory.wrote(frame, effect.registers);
        let before = self.drive;
        if effect.stops {
            self.drive = self.drive.after(Event::Stopped);
        }
        // One data refresh can both stop and enable the drive. Its last byte then counts.
        if effect.enables && self.memory.view.has_drive_on() {
            self.drive = self.drive.after(Event::Enabled);
        }

        let ends_start_up = match self.layout().start {
            Some(_) => self.starts(effect) && self.drive == Drive::Enabled,
            None => effect.enables,
        };
        if ends_start_up && is_load_whole {
            self.custody = Custody::Whole;
        }
        let can_be_read = self.layout().protocol.status_bytes > 0;
        let may_resume = effect.enables && self.drive != Drive::Running;
        let changes_drive = may_resume || self.drive != before;
        if can_be_read && (changes_drive || effect.command.is_some()) {
            self.status.currency = self.status.currency.max(behind);
        }
    }

    /// Notes that a write with this `effect` failed, and returns what the failure counts as.
    pub(crate) fn write_failed(&mut self, effect: Effect, failure: Failure) -> Failure {
        let counts_as = self.memory.write_failed(effect.registers, failure);
        if counts_as == Failure::Silent {
            self.status.bytes = None;
        }
        counts_as
    }

    /// Notes how one of the bridge's own writes ended, so that the next search begins in the right
    /// place.
    pub(crate) fn move_search(&mut self, has_failed: bool) {
        self.search_from = match self.picked {
            Some(index) if has_failed => index + 1,
            _ => 0,
        };
    }

    /// Notes a read that began `at` that time, and gave these bytes or failed.
    pub(crate) fn read(&mut self, at: u32, bytes: Option<&[u8]>, is_load_whole: bool) {
        let layout = self.layout();
        self.memory.read(bytes.is_none());
        self.status.record(layout, at, bytes);
        let was_running = self.drive == Drive::Running;
        if self.status.shows_drive(layout) {
            self.drive = self.drive.after(Event::SeenRunning);
        } else if self.status.is_valid(layout) {
            self.drive = self.drive.after(Event::SeenOff);
        }
        let is_running = self.status.shows_drive(layout);
        self.custody = self.custody.after_read(is_running && is_load_whole);
        // Whatever stopped the drive may have changed the registers too.
        if was_running && self.drive == Drive::Lost && self.custody == Custody::Whole {
            self.memory.doubt_all();
        }
    }
}
