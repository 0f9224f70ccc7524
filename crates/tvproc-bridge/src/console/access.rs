//! What the commands need of a bridge.

use tvproc_core::table::Tabled;

use crate::bridge::Bridge;
use crate::refusal::Refusal;
use crate::rules::Rules;
use crate::transfer::Counts;
use crate::view::View;

/// How the commands reach the rules.
///
/// A [`Bridge`] has it, and so have plain [`Rules`], for firmware that keeps them without bridging.
/// If an interrupt owns the bridge, implement it on your lock: each method only copies, so the
/// bridge is not held while text is read or written.
pub trait Access<C: Tabled> {
    /// A copy of the rules.
    fn rules(&self) -> Rules<C>;

    /// Replaces them.
    ///
    /// # Errors
    ///
    /// Those of [`Bridge::set_rules`].
    fn set_rules(&mut self, rules: Rules<C>) -> Result<(), Refusal>;

    /// The bridge's state, or `None` if no bridge is at work.
    fn snapshot(&self) -> Option<Snapshot<C>>;
}

/// A copy of what the commands show of a bridge.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Snapshot<C> {
    pub(super) mcu: View<C>,
    pub(super) chip: View<C>,
    pub(super) counts: Counts,
    pub(super) is_failing: bool,
    pub(super) is_holding_drive_off: bool,
}

impl<C: Tabled, const N: usize> Access<C> for Bridge<C, N> {
    fn rules(&self) -> Rules<C> {
        self.rules().clone()
    }

    fn set_rules(&mut self, rules: Rules<C>) -> Result<(), Refusal> {
        self.set_rules(rules)
    }

    fn snapshot(&self) -> Option<Snapshot<C>> {
        Some(Snapshot {
            mcu: *self.mcu(),
            chip: *self.chip(),
            counts: self.counts(),
            is_failing: self.is_failing(),
            is_holding_drive_off: self.is_holding_drive_off(),
        })
    }
}

impl<C: Tabled> Access<C> for Rules<C> {
    fn rules(&self) -> Self {
        self.clone()
    }

    fn set_rules(&mut self, rules: Self) -> Result<(), Refusal> {
        *self = rules;
        Ok(())
    }

    fn snapshot(&self) -> Option<Snapshot<C>> {
        None
    }
}
