//! Which rules are not taken, and why.

use tvproc_core::table::{FieldBits, Layout, Table, Tabled};
use tvproc_core::{Guard, Hazard};

use crate::rule::{Action, Adjustment, Rule};

/// The most rules that a bridge holds.
pub const MAX_RULES: usize = 32;

/// Why a change of rules was not made. The rules are as they were.
///
/// Most variants hold the name of the rule's field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refusal {
    /// There are [`MAX_RULES`] already.
    #[error("there is room for only {MAX_RULES} rules")]
    Full,
    /// No rule has that index.
    #[error("there is no such rule")]
    NoSuchRule,
    /// The rule is hazardous, and was not [confirmed](Rule::confirm).
    #[error("{0} is hazardous: a rule on it must end in `confirm`")]
    Unconfirmed(&'static str),
    /// The set's protection rests on the field.
    #[error("{0} belongs to the MCU's protection of the set: no rule may touch it")]
    Locked(&'static str),
    /// The set's protection rests on the MCU being able to give the field this code.
    #[error("the MCU must stay able to set {0} to {1}, to protect the tube")]
    MustReach(&'static str, u16),
    /// Arithmetic on the field could give a code that means nothing.
    #[error("not every code of {0} is a value, so only `force` works on it")]
    OnlyForce(&'static str),
    /// The limit's low end is above its high end.
    #[error("the low end of the limit on {0} is above the high end")]
    Backwards(&'static str),
    /// The field would follow itself.
    #[error("{0} cannot follow itself")]
    FollowsItself(&'static str),
    /// The field is a [lasting](Hazard::Lasting) hazard, which `when` or `follow` could change at
    /// any time.
    #[error(
        "{0} must not change while the drive is on, so its rule cannot have `when` or `follow`"
    )]
    Unsteady(&'static str),
    /// The rules on [lasting](Hazard::Lasting) hazards, such as the line rate, would change under a
    /// line drive that may be on. That includes a chip that has not answered since the bridge started.
    #[error("a rule on a lasting hazard cannot change while the drive is on: go to standby first")]
    Driving,
    /// The rule was read for the table of another chip.
    #[error("the rule is for another chip")]
    OtherChip,
}

/// Whether the MCU may lower `field` to limit the beam current. The MC44002/7's datasheet names the
/// contrast and the brightness ("Vertical Timebase", on the anode current sense).
fn limits_beam(field: &FieldBits) -> bool {
    matches!(field.guard(), Some(Guard::LimitsBeam | Guard::Reaches(0)))
}

impl<C: Tabled> Rule<C> {
    /// Why the rule has no effect, if it is one that an earlier release stored and this one forbids.
    ///
    /// [`Rules::load`](crate::Rules::load) keeps such a rule in the list, so that nothing is lost.
    pub fn forbidden(&self) -> Option<Refusal> {
        match self.field.guard() {
            Some(Guard::Stop(code)) if !self.keeps(code) => {
                Some(Refusal::MustReach(self.field.name(), code))
            }
            _ => None,
        }
    }

    /// Whether the rule's field must keep its value while the chip's line drive is on.
    pub(crate) fn is_lasting(&self, layout: &Layout) -> bool {
        layout.protocol.drive.is_some() && self.field.hazard() == Some(Hazard::Lasting)
    }

    /// Whether the chip gets `code` when the MCU sends it.
    fn keeps(&self, code: u16) -> bool {
        (self.adjustment()).is_some_and(|it| it.of(code, self.field.max()) == code)
    }

    /// Whether the rule is taken only with [`confirm`](Self::confirm).
    pub(crate) fn needs_confirming(&self) -> bool {
        let may_not_suit = match self.field.guard() {
            Some(Guard::Confirm(Some(code))) => self.forced().is_none_or(|it| it == code),
            Some(Guard::Confirm(None)) => true,
            _ => false,
        };
        may_not_suit || self.field.hazard().is_some() || self.undoes_beam_limiting()
    }

    /// Whether the rule could keep the beam current high while the MCU tries to lower it.
    pub(crate) fn undoes_beam_limiting(&self) -> bool {
        // A rule that leaves 0 alone never gives the chip more than the MCU does.
        let may_raise = !self.keeps(0);
        let tested = self.condition.and_then(|condition| condition.field());
        let raises_as_mcu_limits = may_raise && tested.is_some_and(limits_beam);
        let stays_high = match self.action {
            // With an offset of up to half the range, the MCU can still bring the field well down.
            Action::Adjust(Adjustment::Offset(by)) => {
                i32::from(by) > i32::from(self.field.max() / 2)
            }
            Action::Adjust(_) => may_raise,
            Action::Follow(other, _) => !limits_beam(other),
        };
        match self.field.guard() {
            Some(Guard::LimitsBeam) => raises_as_mcu_limits || stays_high,
            // More gain gives more current for the same contrast ("Auto Gray Scale Control Loops").
            Some(Guard::RaisesBeam) => raises_as_mcu_limits,
            _ => false,
        }
    }

    /// Judges the rule as if its condition held, so that neither `when` nor the other rules are a
    /// way round a refusal.
    pub(crate) fn check(&self, layout: &Layout) -> Result<(), Refusal> {
        let (field, name) = (self.field, self.field.name());
        let tables = [self.table, self.condition.and_then(|it| it.table)];
        let is_foreign = |table: &&Table| table.name() != layout.name;
        if const { C::FIXED_TABLE.is_none() } && tables.iter().flatten().any(is_foreign) {
            return Err(Refusal::OtherChip);
        }
        match field.guard() {
            None | Some(Guard::Confirm(_) | Guard::LimitsBeam | Guard::RaisesBeam) => {}
            Some(Guard::Reaches(code) | Guard::Stop(code)) if self.keeps(code) => {}
            Some(Guard::Reaches(code) | Guard::Stop(code)) => {
                return Err(Refusal::MustReach(name, code));
            }
            Some(_) => return Err(Refusal::Locked(name)),
        }
        if self.is_lasting(layout) && (self.adjustment().is_none() || self.condition.is_some()) {
            return Err(Refusal::Unsteady(name));
        }
        if field.has_gaps() && self.forced().is_none() {
            return Err(Refusal::OnlyForce(name));
        }
        if self.needs_confirming() && !self.confirmed {
            return Err(Refusal::Unconfirmed(name));
        }
        match self.action {
            Action::Adjust(Adjustment::Limit { low, high }) if low > high => {
                Err(Refusal::Backwards(name))
            }
            Action::Follow(other, _) if other.name() == name => Err(Refusal::FollowsItself(name)),
            _ => Ok(()),
        }
    }
}
