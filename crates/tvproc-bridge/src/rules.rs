//! A checked list of rules.

use core::ops::Deref;

use tvproc_core::Registers;
use tvproc_core::table::{AnyChip, Layout, Table, Tabled};

use crate::condition::Switches;
use crate::refusal::{MAX_RULES, Refusal};
use crate::register::Mask;
use crate::rule::Rule;
use crate::view::View;

/// Up to [`MAX_RULES`] rules that passed their checks, in the order in which they apply.
///
/// Read it as a slice. It can be [stored](Self::store) and [loaded](Self::load), and put into effect
/// whole with [`Bridge::set_rules`](crate::Bridge::set_rules).
#[derive(Clone, Debug)]
pub struct Rules<C: 'static> {
    list: heapless::Vec<Rule<C>, MAX_RULES>,
    /// Any settings of the chip that the rules are for.
    pub(crate) chip: C,
}

impl<C: Registers> Rules<C> {
    /// No rules.
    pub const fn new() -> Self {
        Self::none(C::DEFAULT)
    }
}

impl Rules<AnyChip> {
    /// No rules, for the chip that has this `table`.
    pub fn for_table(table: &'static Table) -> Self {
        Self::none(AnyChip::new(table))
    }
}

impl<C: Tabled> Rules<C> {
    pub(crate) const fn none(chip: C) -> Self {
        let list = heapless::Vec::new();
        Self { list, chip }
    }

    pub(crate) fn layout(&self) -> &'static Layout {
        self.chip.chip_layout()
    }

    /// Adds `rule` after the others.
    ///
    /// # Errors
    ///
    /// Why it is refused.
    pub fn push(&mut self, rule: Rule<C>) -> Result<(), Refusal> {
        rule.check(self.layout())?;
        self.list.push(rule).map_err(|_| Refusal::Full)
    }

    /// Adds a `rule` that was stored, perhaps by an earlier release with fewer checks.
    ///
    /// If the rule could undo the MCU's beam limiting, it counts as confirmed. If it is now
    /// [forbidden](Rule::forbidden), it is kept but has no effect.
    ///
    /// # Errors
    ///
    /// Why no release would have taken it.
    pub fn push_stored(&mut self, mut rule: Rule<C>) -> Result<(), Refusal> {
        rule.confirmed |= rule.undoes_beam_limiting();
        match rule.check(self.layout()) {
            Ok(()) => {}
            Err(refusal) if rule.forbidden() == Some(refusal) => rule.changes = 0,
            Err(refusal) => return Err(refusal),
        }
        self.list.push(rule).map_err(|_| Refusal::Full)
    }

    /// Puts `rule` in the place of the one at `index`, from 0.
    ///
    /// # Errors
    ///
    /// Why it is refused.
    pub fn replace(&mut self, index: usize, rule: Rule<C>) -> Result<(), Refusal> {
        rule.check(self.layout())?;
        *self.list.get_mut(index).ok_or(Refusal::NoSuchRule)? = rule;
        Ok(())
    }

    /// Removes the rule at `index`, from 0.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchRule`].
    pub fn remove(&mut self, index: usize) -> Result<(), Refusal> {
        if index >= self.len() {
            return Err(Refusal::NoSuchRule);
        }
        let _ = self.list.remove(index);
        Ok(())
    }

    fn lasting(&self) -> impl Iterator<Item = &Rule<C>> {
        self.iter().filter(|rule| rule.is_lasting(self.layout()))
    }

    /// The registers that the rules on lasting hazards change.
    pub(crate) fn lasting_registers(&self) -> Mask {
        self.lasting().fold(0, |all, rule| all | rule.changes)
    }

    /// Whether both lists have the same effect on the lasting hazards, such as the line rate.
    pub(crate) fn lasts_as(&self, other: &Self) -> bool {
        let effect = |rule: &Rule<C>| (rule.field.name(), rule.adjustment());
        self.lasting().map(effect).eq(other.lasting().map(effect))
    }

    /// Whether a rule that is in effect changes one of `registers`.
    pub(crate) fn act_on(&self, registers: Mask, mcu: &View<C>, switches: Switches) -> bool {
        (self.iter()).any(|rule| rule.changes & registers != 0 && rule.is_in_effect(mcu, switches))
    }

    /// Edits `view`, a copy of `mcu`. Only `registers` are sure to come out right, since a frame
    /// should not wait for rules that have no bearing on it.
    pub(crate) fn apply(
        &self,
        view: &mut View<C>,
        mcu: &View<C>,
        switches: Switches,
        mut registers: Mask,
    ) {
        for rule in self.iter().rev() {
            if rule.changes & registers != 0 {
                registers |= rule.needs;
            }
        }
        for rule in self.iter() {
            if rule.changes & registers != 0 && rule.is_in_effect(mcu, switches) {
                rule.apply(view.bytes_mut());
                // The chip may be without power until the MCU has begun.
                if !mcu.knows(rule.changes) && mcu.known != 0 && rule.supplies_registers(mcu) {
                    view.known |= rule.changes;
                }
            }
        }
    }
}

impl<C: Registers> Default for Rules<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C> Deref for Rules<C> {
    type Target = [Rule<C>];

    fn deref(&self) -> &[Rule<C>] {
        &self.list
    }
}

#[cfg(feature = "defmt")]
impl<C: defmt::Format> defmt::Format for Rules<C> {
    fn format(&self, f: defmt::Formatter<'_>) {
        self[..].format(f);
    }
}
