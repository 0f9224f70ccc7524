//! One rule, and what it does to a value.

use core::ops::RangeInclusive;

use tvproc_core::map::Value;
use tvproc_core::table::{FieldBits, Table, Tabled};
use tvproc_core::{AcceptHazard, Registers, SubAddress, TypedField};

use crate::condition::{Condition, Switches};
use crate::register::{Mask, sub_addresses};
use crate::view::View;

/// A change to one field on its way from the MCU to the chip.
///
/// It changes that field's bits and no others. Unlike a driver's setter, it does not bring along
/// the fields that go with it: give each a rule.
///
/// A typed rule names its field by a constant of the settings, and links no table of names. The
/// same rule as text is what [`parse`](Self::parse) takes and `Display` gives.
///
/// ```
/// use tvproc_bridge::{Condition, Rule, SwitchInput};
/// use tvproc_m52775fp::{Input, Settings};
///
/// let rule = Rule::force(Settings::INPUT_FIELD, Input::Yc).when(Condition::closed(SwitchInput::One));
/// assert_eq!(rule.to_string(), "force input yc when switch1");
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Rule<C: 'static> {
    pub(crate) field: &'static FieldBits,
    pub(crate) action: Action,
    pub(crate) condition: Option<Condition<C>>,
    pub(crate) confirmed: bool,
    /// The registers that the MCU must have written before the rule applies. Without them the new
    /// value cannot be worked out, or would reach the chip only in part.
    pub(crate) needs: Mask,
    /// The registers of the field. There are none if the rule is kept but not in effect.
    pub(crate) changes: Mask,
    /// The table that its text was looked up in. A typed rule needs none.
    pub(crate) table: Option<&'static Table>,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Action {
    Adjust(Adjustment),
    Follow(&'static FieldBits, Ratio),
}

/// An action that depends on no other field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Adjustment {
    Force(u16),
    Offset(i16),
    Limit { low: u16, high: u16 },
}

impl Adjustment {
    /// What becomes of `code`, in a field that goes up to `max`.
    pub(crate) fn of(self, code: u16, max: u16) -> u16 {
        match self {
            Self::Force(forced) => forced,
            Self::Offset(by) => code.saturating_add_signed(by).min(max),
            Self::Limit { low, high } => code.max(low).min(high),
        }
    }
}

/// The ratio of two ranges in 65,536ths, so that no frame waits for a division.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Ratio(u32);

impl Ratio {
    pub(crate) const fn new(from_max: u16, to_max: u16) -> Self {
        match ((to_max as u32) << 16).checked_div(from_max as u32) {
            Some(ratio) => Self(ratio),
            None => Self(0),
        }
    }

    fn of(self, code: u16) -> u16 {
        let scaled = self.0.wrapping_mul(code.into());
        (scaled.wrapping_add(1 << 15) >> 16) as u16
    }
}

impl<C: Registers> Rule<C> {
    /// `force FIELD VALUE`: the chip gets `value`, whatever the MCU says.
    pub fn force<T: Value>(field: TypedField<C, T>, value: impl Into<T>) -> Self {
        let force = Adjustment::Force(value.into().code());
        Self::new(field.raw().bits(), Action::Adjust(force))
    }

    /// `offset FIELD +N`: the value moves by this many codes, and stops at the ends of its range.
    pub const fn offset<T: Value>(field: TypedField<C, T>, by: i16) -> Self {
        Self::new(field.raw().bits(), Action::Adjust(Adjustment::Offset(by)))
    }

    /// `limit FIELD LOW..HIGH`: a value outside `range` becomes the nearer end.
    pub fn limit<T: Value>(field: TypedField<C, T>, range: RangeInclusive<T>) -> Self {
        let (low, high) = (range.start().code(), range.end().code());
        Self::new(
            field.raw().bits(),
            Action::Adjust(Adjustment::Limit { low, high }),
        )
    }

    /// `follow FIELD OTHER`: the field takes the value of `other`, as the rules before left it.
    ///
    /// Where their ranges differ the value is scaled, so that the ends meet.
    pub const fn follow<T: Value, U: Value>(
        field: TypedField<C, T>,
        other: TypedField<C, U>,
    ) -> Self {
        let ratio = const { Ratio::new(U::MAX, T::MAX) };
        Self::new(
            field.raw().bits(),
            Action::Follow(other.raw().bits(), ratio),
        )
    }
}

impl<C: Tabled> Rule<C> {
    pub(crate) const fn new(field: &'static FieldBits, action: Action) -> Self {
        let changes = field.registers();
        // Some fields must be changed whole or not at all. Changing only one of the crystal's two
        // bits, for example, would be worse than either value.
        let is_whole = field.is_derived() || field.guard().is_some();
        let whole = if is_whole { changes } else { 0 };
        let needs = match action {
            Action::Adjust(Adjustment::Force(_)) => whole,
            Action::Adjust(_) => changes,
            Action::Follow(other, _) => whole | other.registers(),
        };
        Self {
            needs,
            changes,
            field,
            action,
            condition: None,
            confirmed: false,
            table: None,
        }
    }

    /// `when …`: the rule applies only while `condition` holds.
    pub const fn when(self, condition: Condition<C>) -> Self {
        Self {
            condition: Some(condition),
            ..self
        }
    }

    /// `confirm`: you accept that the rule is **hazardous**.
    ///
    /// Three kinds of rule need this:
    ///
    /// - any rule on a field that has a hazardous value;
    /// - one that could give a field a value that the set [may not take](tvproc_core::Guard::Confirm);
    /// - one that could undo the MCU's [beam limiting](tvproc_core::Guard::LimitsBeam).
    pub const fn confirm(self, _: AcceptHazard) -> Self {
        Self {
            confirmed: true,
            ..self
        }
    }

    /// The registers that the MCU has yet to write before the rule can take full effect.
    pub fn waits_for(&self, mcu: &View<C>) -> impl Iterator<Item = SubAddress> + Clone + use<C> {
        let tested = self.condition.and_then(|condition| condition.field());
        let mut awaited = tested.map_or(0, FieldBits::registers);
        if !self.supplies_registers(mcu) {
            awaited |= self.changes | self.needs;
        }
        sub_addresses(mcu.layout(), awaited & !mcu.known)
    }

    /// Whether the rule gives whole registers their values, so that the bridge may write them even
    /// if the MCU never does. That is allowed only on a chip from a description.
    pub(crate) fn supplies_registers(&self, mcu: &View<C>) -> bool {
        let is_whole = || self.field.spans().iter().all(|span| span.width == 8);
        mcu.layout().is_described && self.forced().is_some() && is_whole()
    }

    /// The rule's action, if that depends on no other field.
    pub(crate) fn adjustment(&self) -> Option<Adjustment> {
        match self.action {
            Action::Adjust(adjustment) => Some(adjustment),
            Action::Follow(..) => None,
        }
    }

    /// The code that the rule forces, if it does.
    pub(crate) fn forced(&self) -> Option<u16> {
        match self.action {
            Action::Adjust(Adjustment::Force(code)) => Some(code),
            _ => None,
        }
    }

    pub(crate) fn is_in_effect(&self, mcu: &View<C>, switches: Switches) -> bool {
        let holds = |condition: &Condition<C>| condition.holds(mcu, switches);
        mcu.knows(self.needs) && self.condition.as_ref().is_none_or(holds)
    }

    /// Edits `bytes`, which are the MCU's as the rules before this one left them.
    pub(crate) fn apply(&self, bytes: &mut [u8]) {
        let code = match self.action {
            Action::Adjust(Adjustment::Force(code)) => code,
            Action::Adjust(how) => how.of(self.field.get(bytes), self.field.max()),
            Action::Follow(other, ratio) => ratio.of(other.get(bytes)),
        };
        self.field.put(bytes, code, AcceptHazard);
    }
}
