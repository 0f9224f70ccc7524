//! When a rule applies.

use core::marker::PhantomData;

use tvproc_core::map::Value;
use tvproc_core::table::{FieldBits, Table, Tabled};
use tvproc_core::{Registers, TypedField};

use crate::view::View;

/// One of the four switches that a rule can depend on: `switch1` to `switch4` in text.
///
/// The firmware reads the pins and tells [`Bridge::set_switch`](crate::Bridge::set_switch). All
/// start open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SwitchInput {
    /// `switch1`.
    One,
    /// `switch2`.
    Two,
    /// `switch3`.
    Three,
    /// `switch4`.
    Four,
}

impl SwitchInput {
    /// All four, in order.
    pub const ALL: [Self; 4] = [Self::One, Self::Two, Self::Three, Self::Four];

    pub(crate) fn name(self) -> &'static str {
        ["switch1", "switch2", "switch3", "switch4"][self as usize]
    }
}

/// Whether each [`SwitchInput`] is closed.
pub(crate) type Switches = [bool; 4];

/// A test of a switch or of one of the MCU's values.
///
/// Give it to [`Rule::when`](crate::Rule::when), or ask [`Bridge::holds`](crate::Bridge::holds).
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Condition<C: 'static> {
    pub(crate) test: Test,
    /// The table that its text was looked up in. A typed condition needs none.
    pub(crate) table: Option<&'static Table>,
    chip: PhantomData<fn() -> C>,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Test {
    Closed(SwitchInput),
    Open(SwitchInput),
    Equals(&'static FieldBits, u16),
}

impl<C: Registers> Condition<C> {
    /// `FIELD=VALUE`: the MCU last gave `field` this value, whatever the rules made of it.
    ///
    /// It does not hold until the MCU has written the field.
    pub fn equals<T: Value>(field: TypedField<C, T>, value: impl Into<T>) -> Self {
        Self::new(Test::Equals(field.raw().bits(), value.into().code()), None)
    }
}

impl<C: Tabled> Condition<C> {
    pub(crate) const fn new(test: Test, table: Option<&'static Table>) -> Self {
        let chip = PhantomData;
        Self { test, table, chip }
    }

    /// `switch1`: the switch is closed.
    pub const fn closed(switch: SwitchInput) -> Self {
        Self::new(Test::Closed(switch), None)
    }

    /// `not switch1`: the switch is open.
    pub const fn open(switch: SwitchInput) -> Self {
        Self::new(Test::Open(switch), None)
    }

    pub(crate) fn holds(&self, mcu: &View<C>, switches: Switches) -> bool {
        match self.test {
            Test::Closed(switch) => switches[switch as usize],
            Test::Open(switch) => !switches[switch as usize],
            Test::Equals(field, code) => mcu.code(field) == Some(code),
        }
    }

    /// The field that it looks at, if it is not about a switch.
    pub(crate) fn field(&self) -> Option<&'static FieldBits> {
        match self.test {
            Test::Closed(_) | Test::Open(_) => None,
            Test::Equals(field, _) => Some(field),
        }
    }
}
