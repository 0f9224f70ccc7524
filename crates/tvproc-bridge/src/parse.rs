//! Rules and conditions from text: their words, looked up in a chip's table.

use tvproc_core::table::{AnyChip, FieldInfo, Table, Tabled};
use tvproc_core::{Registers, parse_code};

use crate::condition::{Condition, Test};
use crate::parse_error::{ParseError, Parsed};
use crate::rule::{Action, Adjustment, Ratio, Rule};
use crate::syntax::{AN_OFFSET, ActionText, ConditionText, RuleText};

impl<C: Registers> Rule<C> {
    /// Reads a rule, in any letter case:
    ///
    /// ```text
    /// force FIELD VALUE | offset FIELD +N | offset FIELD -N | limit FIELD LOW..HIGH | follow FIELD OTHER
    /// [when switch1 | when not switch1 | when FIELD=VALUE]
    /// [confirm]
    /// ```
    ///
    /// A value is a name, a number such as `64` or `0x40`, or a percentage such as `70%`.
    ///
    /// # Errors
    ///
    /// The word at fault. Whether the rule is allowed is judged later, when it is added.
    pub fn parse(text: &str) -> Result<Self, ParseError<'_>> {
        Self::look_up(Table::of::<C>(), RuleText::parse(text)?)
    }
}

impl Rule<AnyChip> {
    /// Like [`parse`](Self::parse), for the chip that has this `table`.
    ///
    /// # Errors
    ///
    /// The word at fault.
    pub fn parse_for<'a>(table: &'static Table, text: &'a str) -> Result<Self, ParseError<'a>> {
        Self::look_up(table, RuleText::parse(text)?)
    }
}

impl<C: Tabled> Rule<C> {
    pub(crate) fn look_up<'a>(table: &'static Table, text: RuleText<'a>) -> Parsed<'a, Self> {
        let field = find(table, text.field)?;
        let action = match text.action {
            ActionText::Force(word) => Action::Adjust(Adjustment::Force(value(field, word)?)),
            ActionText::Offset(word) => Action::Adjust(Adjustment::Offset(offset(field, word)?)),
            ActionText::Limit(low, high) => Action::Adjust(Adjustment::Limit {
                low: value(field, low)?,
                high: value(field, high)?,
            }),
            ActionText::Follow(name) => {
                let other = find(table, name)?.bits();
                Action::Follow(other, Ratio::new(other.max(), field.bits().max()))
            }
        };
        let condition = text.condition.map(|it| Condition::look_up(table, it));
        Ok(Self {
            table: Some(table),
            condition: condition.transpose()?,
            confirmed: text.confirmed,
            ..Self::new(field.bits(), action)
        })
    }
}

impl<C: Registers> Condition<C> {
    /// Reads `switch1` to `switch4`, `not switch1`, or `FIELD=VALUE`.
    ///
    /// # Errors
    ///
    /// The word at fault.
    pub fn parse(text: &str) -> Result<Self, ParseError<'_>> {
        Self::look_up(Table::of::<C>(), ConditionText::parse(text)?)
    }
}

impl Condition<AnyChip> {
    /// Like [`parse`](Self::parse), for the chip that has this `table`.
    ///
    /// # Errors
    ///
    /// The word at fault.
    pub fn parse_for<'a>(table: &'static Table, text: &'a str) -> Result<Self, ParseError<'a>> {
        Self::look_up(table, ConditionText::parse(text)?)
    }
}

impl<C: Tabled> Condition<C> {
    fn look_up<'a>(table: &'static Table, text: ConditionText<'a>) -> Parsed<'a, Self> {
        let test = match text {
            ConditionText::Closed(switch) => Test::Closed(switch),
            ConditionText::Open(switch) => Test::Open(switch),
            ConditionText::Equals(name, word) => {
                let field = find(table, name)?;
                Test::Equals(field.bits(), value(field, word)?)
            }
        };
        Ok(Self::new(test, Some(table)))
    }
}

fn find<'a>(table: &Table, name: &'a str) -> Parsed<'a, FieldInfo> {
    (table.fields().find(name)).ok_or(ParseError::NoSuchField(name))
}

fn value(info: FieldInfo, word: &str) -> Parsed<'_, u16> {
    let (field, scale) = (info.name(), info.bits().scale());
    let code = info.parse(word).ok();
    if !info.values().is_empty() {
        let named = code.filter(|&code| info.value_name(code).is_some());
        return named.ok_or(ParseError::NoSuchValue { word, field });
    }
    let max = scale.max();
    code.ok_or(if scale.is_signed() {
        let (min, max) = (scale.number(0), scale.number(max));
        ParseError::OutOfSignedRange {
            word,
            field,
            min,
            max,
        }
    } else {
        ParseError::OutOfRange { word, field, max }
    })
}

fn offset(field: FieldInfo, word: &str) -> Parsed<'_, i16> {
    // An offset may be larger than the range, but a percentage is of the range.
    let max = if word.ends_with('%') {
        field.bits().max()
    } else {
        u16::MAX
    };
    let size = |text| parse_code(text, max).map(i32::from);
    let by = match word.split_at_checked(1) {
        Some(("+", text)) => size(text),
        Some(("-", text)) => size(text).map(|size| -size),
        _ => None,
    };
    let expected = AN_OFFSET;
    (by.and_then(|by| by.try_into().ok())).ok_or(ParseError::Unexpected { word, expected })
}
