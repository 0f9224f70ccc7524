//! The bridge's state, its rules and its views.

use tvproc_core::Registers;
use tvproc_core::table::{AnyChip, Table, Tabled};

use crate::chip_side::{ChipSide, Own};
use crate::condition::{Condition, SwitchInput, Switches};
use crate::drive::Drive;
use crate::link::Link;
use crate::mcu_side::McuSide;
use crate::refusal::Refusal;
use crate::register::Mask;
use crate::rule::Rule;
use crate::rules::Rules;
use crate::status::MAX_STATUS;
use crate::transfer::Counts;
use crate::view::{Effect, View};

/// A transfer on the chip's bus.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Job {
    /// The bridge's own read or write, or `None` when it forwards a frame.
    pub(crate) own: Option<Own>,
    pub(crate) effect: Effect,
    /// Whether it is the oldest frame of the queue, or has to go before that frame.
    pub(crate) for_frame: bool,
    pub(crate) began: u32,
}

/// Stands between a set's MCU and its chip. The [crate]'s front page has an example.
///
/// `C` is the chip's settings type, or [`AnyChip`] for a chip that is chosen at run time. The queue
/// has `N` bytes, and a frame takes two more than its length.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bridge<C: 'static, const N: usize = 256> {
    /// The transfer that is under way.
    pub(crate) job: Option<Job>,
    pub(crate) link: Link,
    pub(crate) switches: Switches,
    /// Counts the transfers since the bridge last had nothing of its own to do. It decides when the
    /// bridge gets a turn on a busy bus.
    pub(crate) streak: u8,
    /// The registers whose rules on a lasting hazard have changed since the first transfer.
    pub(crate) new_rates: Mask,
    pub(crate) counts: Counts,
    pub(crate) chip: ChipSide<C>,
    pub(crate) mcu: McuSide<C, N>,
    /// How much of `out` is the frame of the last write.
    pub(crate) out_len: usize,
    pub(crate) out: [u8; N],
    pub(crate) rules: Rules<C>,
}

impl<C: Registers, const N: usize> Default for Bridge<C, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Registers, const N: usize> Bridge<C, N> {
    /// A bridge with no rules, which has seen nothing yet.
    pub const fn new() -> Self {
        const { assert!(C::STATUS_BYTES <= MAX_STATUS) };
        Self::starting_from(C::DEFAULT)
    }
}

impl<const N: usize> Bridge<AnyChip, N> {
    /// Like [`new`](Self::new), for the chip that has this `table`.
    pub fn for_table(table: &'static Table) -> Self {
        Self::starting_from(AnyChip::new(table))
    }
}

impl<C: Tabled, const N: usize> Bridge<C, N> {
    pub(crate) const fn starting_from(defaults: C) -> Self {
        const { assert!(N >= 4, "the queue must hold a frame of one register") };
        Self {
            job: None,
            link: Link::Answering,
            switches: [false; 4],
            streak: 0,
            new_rates: 0,
            counts: Counts::ZERO,
            chip: ChipSide::unknown(defaults),
            mcu: McuSide::unknown(defaults),
            out_len: 0,
            out: [0; N],
            rules: Rules::none(defaults),
        }
    }

    /// Sets how old a [`status`](Self::status) may be, in microseconds. The default is 20,000.
    ///
    /// The chip is read four times in that period. Up to 32 of the MCU's frames may delay a read.
    #[must_use]
    pub const fn with_status_age(mut self, microseconds: u32) -> Self {
        self.chip.status.max_age = microseconds;
        self
    }

    /// The answer to a read by the MCU. It is the bridge's copy of the chip's status, and is never
    /// older than the [age limit](Self::with_status_age).
    ///
    /// With `None`, do not acknowledge the MCU's read. It means that the copy is too old, that the
    /// chip has since failed to answer, or that the chip cannot be read at all.
    ///
    /// The bytes are the chip's own, except that a [latched flag](Registers::LATCHED_FLAG) stays set
    /// over a reset if the MCU may have missed it.
    pub fn status(&self, now: u32) -> Option<&[u8]> {
        self.chip.status.fresh(self.chip.layout(), now)
    }

    /// The settings that the MCU has written, which it believes the chip to have.
    pub fn mcu(&self) -> &View<C> {
        &self.mcu.latest
    }

    /// The settings that the chip has acknowledged. A failed write makes registers missing again.
    pub fn chip(&self) -> &View<C> {
        &self.chip.memory.view
    }

    /// What the bridge has done so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether the last transfer failed.
    pub fn is_failing(&self) -> bool {
        self.link != Link::Answering
    }

    /// Whether no transfer is under way, and none of the MCU's frames is waiting.
    pub fn is_idle(&self) -> bool {
        self.job.is_none() && self.mcu.queue.is_empty() && !self.mcu.is_stop_owed
    }

    /// Whether the chip has a [line drive](tvproc_core::Guard::Drive) that is on, or that the MCU wants
    /// on. A drive that was seen running counts as on until the chip acknowledges a stop.
    pub fn is_driving(&self) -> bool {
        let shows_drive = self.chip.status.shows_drive(self.chip.layout());
        self.mcu.latest.has_drive_on() || self.chip.drive.is_on() || shows_drive
    }

    /// Whether the MCU wants the line drive on, but it is off and the bridge will not resume it.
    ///
    /// Either the frame that turned it on was given up, or the chip lost its drive. It stays off
    /// until the MCU turns it on again.
    pub fn is_holding_drive_off(&self) -> bool {
        let is_enabled = matches!(self.chip.drive, Drive::Enabled | Drive::Running);
        self.mcu.latest.has_drive_on() && !is_enabled && self.is_idle()
    }

    /// Writes every register that the MCU has written again, as after a brown-out that the bridge
    /// could not notice. It never sends a command.
    pub fn reload(&mut self) {
        self.chip.memory.view.known = 0;
    }

    /// Says whether `switch` is closed. A change reaches the chip at once.
    pub fn set_switch(&mut self, switch: SwitchInput, closed: bool) {
        self.switches[switch as usize] = closed;
    }

    /// Whether `condition` holds now, to drive a pin from.
    pub fn holds(&self, condition: &Condition<C>) -> bool {
        condition.holds(&self.mcu.latest, self.switches)
    }

    /// The rules in effect.
    pub fn rules(&self) -> &Rules<C> {
        &self.rules
    }

    /// Adds `rule` after the others. Like every change of the rules, it reaches the chip at once.
    ///
    /// # Errors
    ///
    /// Why it is refused.
    pub fn add(&mut self, rule: Rule<C>) -> Result<(), Refusal> {
        self.edit_rules(self.is_lasting(Some(&rule)), |rules| rules.push(rule))
    }

    /// Replaces the rule at `index`, counted from 0. The new rule takes over at once, with no gap
    /// between the two.
    ///
    /// # Errors
    ///
    /// Why it is refused.
    pub fn replace(&mut self, index: usize, rule: Rule<C>) -> Result<(), Refusal> {
        let is_lasting = self.is_lasting(Some(&rule)) || self.is_lasting(self.rules.get(index));
        self.edit_rules(is_lasting, |rules| rules.replace(index, rule))
    }

    /// Removes the rule at `index`, from 0. Its field returns to the MCU's value.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchRule`] or [`Refusal::Driving`].
    pub fn remove(&mut self, index: usize) -> Result<(), Refusal> {
        let is_lasting = self.is_lasting(self.rules.get(index));
        self.edit_rules(is_lasting, |rules| rules.remove(index))
    }

    /// Replaces all the rules in one step.
    ///
    /// Set stored rules before the first frame or transfer. They are then taken to be the rules that
    /// the chip had before, even if its line drive turns out to be running.
    ///
    /// # Errors
    ///
    /// [`Refusal::Driving`] or [`Refusal::OtherChip`].
    pub fn set_rules(&mut self, rules: Rules<C>) -> Result<(), Refusal> {
        if rules.layout().name != self.chip.layout().name {
            return Err(Refusal::OtherChip);
        }
        self.edit_rules(!rules.lasts_as(&self.rules), |old| {
            *old = rules;
            Ok(())
        })
    }

    fn is_lasting(&self, rule: Option<&Rule<C>>) -> bool {
        rule.is_some_and(|rule| rule.is_lasting(self.chip.layout()))
    }

    /// Makes `edit`, unless it changes a lasting hazard while the line drive may be running.
    fn edit_rules(
        &mut self,
        changes_lasting_hazard: bool,
        edit: impl FnOnce(&mut Rules<C>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let is_unsure = self.chip.drive == Drive::Unknown || self.mcu.is_stopping();
        if changes_lasting_hazard && (is_unsure || self.is_driving()) {
            return Err(Refusal::Driving);
        }
        let before = self.rules.lasting_registers();
        edit(&mut self.rules)?;
        if changes_lasting_hazard && self.chip.drive != Drive::Unasked {
            self.new_rates |= before | self.rules.lasting_registers();
        }
        Ok(())
    }
}
