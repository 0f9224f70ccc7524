//! Rules and conditions as the text that reads back as them.

use core::fmt::{self, Display, Formatter};

use tvproc_core::table::{FieldBits, Table, Tabled};

use crate::condition::{Condition, Test};
use crate::rule::{Action, Adjustment, Rule};
use crate::syntax::{ActionText, ConditionText, RuleText};

/// A value in a rule.
enum Word {
    Name(&'static str),
    Number(i32),
}

impl Word {
    /// The name that `code` has in `table`, or else its number.
    fn of(table: Option<&Table>, field: &FieldBits, code: u16) -> Self {
        let info = table.and_then(|table| table.fields().find(field.name()));
        match info.and_then(|info| info.value_name(code)) {
            Some(name) => Self::Name(name),
            None => Self::Number(field.scale().number(code)),
        }
    }
}

impl Display for Word {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => name.fmt(f),
            Self::Number(number) => number.fmt(f),
        }
    }
}

impl<C: Tabled> Condition<C> {
    fn words(&self) -> ConditionText<'static, Word> {
        match self.test {
            Test::Closed(switch) => ConditionText::Closed(switch),
            Test::Open(switch) => ConditionText::Open(switch),
            Test::Equals(field, code) => {
                let value = Word::of(self.table.or(C::FIXED_TABLE), field, code);
                ConditionText::Equals(field.name(), value)
            }
        }
    }
}

impl<C: Tabled> Display for Condition<C> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.words().fmt(f)
    }
}

impl<C: Tabled> Display for Rule<C> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let word = |code| Word::of(self.table.or(C::FIXED_TABLE), self.field, code);
        let action = match self.action {
            Action::Adjust(Adjustment::Force(code)) => ActionText::Force(word(code)),
            Action::Adjust(Adjustment::Offset(by)) => ActionText::Offset(Word::Number(by.into())),
            Action::Adjust(Adjustment::Limit { low, high }) => {
                ActionText::Limit(word(low), word(high))
            }
            Action::Follow(other, _) => ActionText::Follow(other.name()),
        };
        let text = RuleText {
            field: self.field.name(),
            action,
            condition: self.condition.map(|condition| condition.words()),
            confirmed: self.confirmed && self.needs_confirming(),
        };
        text.fmt(f)
    }
}
