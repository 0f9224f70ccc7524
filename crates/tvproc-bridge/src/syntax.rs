//! The words of a rule, apart from any chip.
//!
//! [`Rule::parse`](crate::Rule::parse) reads a rule for a chip that it knows. A program that edits
//! the rules of a remote bridge may know only the names that the bridge lists. This module splits
//! such a rule into its words, and prints it again:
//!
//! ```
//! use tvproc_bridge::syntax::{ActionText, RuleText};
//!
//! let mut rule = RuleText::parse("OFFSET tint +4 when input = tv")?;
//! assert_eq!((rule.field, rule.action), ("tint", ActionText::Offset("+4")));
//! rule.action = ActionText::Force("30");
//! assert_eq!(rule.to_string(), "force tint 30 when input=tv");
//! # Ok::<(), tvproc_bridge::ParseError<'static>>(())
//! ```

use core::fmt::{self, Display, Formatter};
use core::iter::{self, Peekable};

use crate::condition::SwitchInput;
use crate::parse_error::{ParseError, Parsed};

/// The words that a rule can begin with.
pub const ACTIONS: &[&str] = &["force", "offset", "limit", "follow"];

pub(crate) const AN_OFFSET: &str = "an offset with its sign, such as +4 or -4";

/// A rule whose names and values have not been looked up. Its values have the type `V`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct RuleText<'a, V = &'a str> {
    /// The name of the field that the rule changes.
    pub field: &'a str,
    /// What it does to that field.
    pub action: ActionText<'a, V>,
    /// What follows `when`.
    pub condition: Option<ConditionText<'a, V>>,
    /// Whether the rule has the word `confirm`.
    pub confirmed: bool,
}

/// What a rule does to its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ActionText<'a, V = &'a str> {
    /// `force`, with the value.
    Force(V),
    /// `offset`, with the amount and its sign.
    Offset(V),
    /// `limit`, with the low end and the high end.
    Limit(V, V),
    /// `follow`, with the other field's name.
    Follow(&'a str),
}

/// When a rule applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ConditionText<'a, V = &'a str> {
    /// `switch1`.
    Closed(SwitchInput),
    /// `not switch1`.
    Open(SwitchInput),
    /// `FIELD=VALUE`.
    Equals(&'a str, V),
}

impl<'a, V> RuleText<'a, V> {
    /// A rule with no condition and no `confirm`.
    pub const fn new(field: &'a str, action: ActionText<'a, V>) -> Self {
        Self {
            field,
            action,
            condition: None,
            confirmed: false,
        }
    }
}

impl<'a> RuleText<'a> {
    /// Splits a rule into its words. [`Rule::parse`](crate::Rule::parse) has the grammar.
    ///
    /// # Errors
    ///
    /// The first word that does not fit the grammar.
    pub fn parse(text: &'a str) -> Result<Self, ParseError<'a>> {
        Self::from_words(&mut text.split_whitespace())
    }

    pub(crate) fn from_words(words: &mut dyn Iterator<Item = &'a str>) -> Parsed<'a, Self> {
        let mut tokens = tokens(words);
        let word = tokens.next("the rule")?;
        let verb = ACTIONS.iter().find(|it| it.eq_ignore_ascii_case(word));
        let verb = *verb.ok_or(ParseError::NoSuchAction(word))?;
        let field = tokens.next("a field's name")?;
        let action = match verb {
            "force" => ActionText::Force(tokens.next("a value")?),
            "offset" => ActionText::Offset(tokens.next(AN_OFFSET)?),
            "limit" => tokens.limit()?,
            _ => ActionText::Follow(tokens.next("a field's name")?),
        };
        let mut rule = Self::new(field, action);
        rule.confirmed = tokens.take("confirm");
        if tokens.take("when") {
            rule.condition = Some(tokens.condition()?);
            rule.confirmed |= tokens.take("confirm");
        }
        tokens.end(match rule.condition {
            Some(_) => "`confirm` or the end of the rule",
            None => "`when`, `confirm` or the end of the rule",
        })?;
        Ok(rule)
    }
}

impl<'a> ConditionText<'a> {
    pub(crate) fn parse(text: &'a str) -> Parsed<'a, Self> {
        let mut words = text.split_whitespace();
        let mut tokens = tokens(&mut words);
        let condition = tokens.condition()?;
        tokens.end("the end of the condition")?;
        Ok(condition)
    }
}

impl<V: Display> Display for RuleText<'_, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let field = self.field;
        match &self.action {
            ActionText::Force(value) => write!(f, "force {field} {value}"),
            ActionText::Offset(amount) => write!(f, "offset {field} {amount:+}"),
            ActionText::Limit(low, high) => write!(f, "limit {field} {low}..{high}"),
            ActionText::Follow(other) => write!(f, "follow {field} {other}"),
        }?;
        if let Some(condition) = &self.condition {
            write!(f, " when {condition}")?;
        }
        if self.confirmed {
            f.write_str(" confirm")?;
        }
        Ok(())
    }
}

impl<V: Display> Display for ConditionText<'_, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Closed(switch) => f.write_str(switch.name()),
            Self::Open(switch) => write!(f, "not {}", switch.name()),
            Self::Equals(field, value) => write!(f, "{field}={value}"),
        }
    }
}

/// Splits `word` round each `..` and `=`, so that spaces are optional there.
fn split_signs(mut word: &str) -> impl Iterator<Item = &str> {
    iter::from_fn(move || {
        let length = match word.as_bytes() {
            [] => return None,
            [b'.', b'.', ..] => 2,
            [b'=', ..] => 1,
            bytes => (1..bytes.len())
                .find(|&at| matches!(bytes.get(at..), Some([b'.', b'.', ..] | [b'=', ..])))
                .unwrap_or(bytes.len()),
        };
        let (token, rest) = word.split_at_checked(length)?;
        word = rest;
        Some(token)
    })
}

struct Tokens<I: Iterator>(Peekable<I>);

fn tokens<'a>(words: &mut dyn Iterator<Item = &'a str>) -> Tokens<impl Iterator<Item = &'a str>> {
    Tokens(words.flat_map(split_signs).peekable())
}

impl<'a, I: Iterator<Item = &'a str>> Tokens<I> {
    fn next(&mut self, what: &'static str) -> Parsed<'a, &'a str> {
        self.0.next().ok_or(ParseError::Missing(what))
    }

    /// Takes the next token if it is `keyword`.
    fn take(&mut self, keyword: &str) -> bool {
        (self.0.next_if(|it| it.eq_ignore_ascii_case(keyword))).is_some()
    }

    fn end(&mut self, expected: &'static str) -> Parsed<'a, ()> {
        match self.0.next() {
            Some(word) => Err(ParseError::Unexpected { word, expected }),
            None => Ok(()),
        }
    }

    fn limit(&mut self) -> Parsed<'a, ActionText<'a>> {
        let low = self.next("a value")?;
        let expected = "the `..` of LOW..HIGH";
        let word = self.next(expected)?;
        if word != ".." {
            return Err(ParseError::Unexpected { word, expected });
        }
        self.take("=");
        Ok(ActionText::Limit(low, self.next("a value")?))
    }

    fn condition(&mut self) -> Parsed<'a, ConditionText<'a>> {
        let negated = self.take("not");
        let word = self.next("the condition")?;
        let switch = (SwitchInput::ALL.into_iter()).find(|it| it.name().eq_ignore_ascii_case(word));
        let unexpected = |expected| Err(ParseError::Unexpected { word, expected });
        match switch {
            Some(switch) if negated => Ok(ConditionText::Open(switch)),
            Some(switch) => Ok(ConditionText::Closed(switch)),
            None if negated => unexpected("switch1 to switch4 after `not`"),
            None if self.take("=") => Ok(ConditionText::Equals(word, self.next("a value")?)),
            None => unexpected("switch1 to switch4, or FIELD=VALUE"),
        }
    }
}
