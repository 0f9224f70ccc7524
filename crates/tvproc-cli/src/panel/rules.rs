//! The bridge rule that the panel keeps for a field. It edits rules as the text that the set lists.

use tvproc_bridge::syntax::{ActionText, RuleText};

use crate::client::FieldInfo;

/// The parts of `rule`, if it changes `field`. A rule in a later release's grammar is left alone.
fn parts<'a>(rule: &'a str, field: &FieldInfo) -> Option<RuleText<'a>> {
    RuleText::parse(rule)
        .ok()
        .filter(|it| it.field == field.name)
}

/// Whether `rule` changes `field`.
pub(super) fn is_on(rule: &str, field: &FieldInfo) -> bool {
    parts(rule, field).is_some()
}

/// The rules that change `field`, in order.
pub(super) fn on<'a>(rules: &'a [String], field: &FieldInfo) -> Vec<&'a String> {
    rules.iter().filter(|rule| is_on(rule, field)).collect()
}

/// Whether one of the rules on `field` needed `confirm`.
pub(super) fn had_consent(rules: &[String], field: &FieldInfo) -> bool {
    (rules.iter().filter_map(|rule| parts(rule, field))).any(|rule| rule.confirmed)
}

/// The rules on `field` without its name, for its row: `+4`, or `force on when switch1`.
pub(super) fn briefs(rules: &[String], field: &FieldInfo) -> Vec<String> {
    let brief = |mut rule: RuleText<'_>| {
        rule.confirmed = false;
        let text = rule
            .to_string()
            .replacen(&format!(" {} ", rule.field), " ", 1);
        text.trim_start_matches("offset ").into()
    };
    (rules.iter().filter_map(|rule| parts(rule, field)))
        .map(brief)
        .collect()
}

/// The field's last unconditional `offset` or `force`, or the place where one would go.
pub(super) struct Slot<'a> {
    field: &'a FieldInfo,
    before: &'a [String],
    action: Option<ActionText<'a>>,
    after: &'a [String],
}

impl<'a> Slot<'a> {
    /// Rules apply in order. So a new rule goes after a `follow`, which would otherwise overwrite its
    /// result. It goes before the field's limits and conditional rules, so that those still hold.
    pub(super) fn find(rules: &'a [String], field: &'a FieldInfo) -> Self {
        let last = rules.iter().enumerate().rev().find_map(|(at, rule)| {
            let rule = parts(rule, field)?;
            let decides = rule.condition.is_none() && !matches!(rule.action, ActionText::Limit(..));
            decides.then_some((at, rule.action))
        });
        let first = rules.iter().position(|rule| is_on(rule, field));
        let (at, action) = match last {
            Some((at, action @ (ActionText::Force(_) | ActionText::Offset(_)))) => {
                (at, Some(action))
            }
            Some((at, _)) => (at + 1, None),
            None => (first.unwrap_or(rules.len()), None),
        };
        Self {
            field,
            before: &rules[..at],
            action,
            after: &rules[at + usize::from(action.is_some())..],
        }
    }

    pub(super) fn offset(&self) -> i32 {
        match self.action {
            Some(ActionText::Offset(amount)) => amount.parse().unwrap_or(0),
            _ => 0,
        }
    }

    /// All the rules, with this one turning `base` into `code`.
    ///
    /// A number gets an offset, unless the user has forced it. A named value or a single bit is forced.
    pub(super) fn giving(&self, code: u16, base: i32, confirmed: bool) -> Vec<String> {
        let is_number = self.field.values.is_empty() && self.field.scale.max() > 1;
        let is_forced = matches!(self.action, Some(ActionText::Force(_)));
        let force = || self.holding(ActionText::Force(&self.field.shown(Some(code))), confirmed);
        match i32::from(code) - base {
            _ if is_number && is_forced => force(),
            0 => self.emptied(),
            by if is_number => self.holding(ActionText::Offset(&format!("{by:+}")), confirmed),
            _ => force(),
        }
    }

    /// Whether the rule acts on the MCU's own value, and nothing after it shifts the result.
    pub(super) fn is_plain(&self, table: &[FieldInfo]) -> bool {
        let kin = || table.iter().filter(|other| other.overlaps(self.field));
        let shifts = |rule: &String| {
            let mut parts = kin().filter_map(|field| parts(rule, field));
            parts.any(|it| !matches!(it.action, ActionText::Limit(..) | ActionText::Force(_)))
        };
        !self.before.iter().chain(self.after).any(shifts)
    }

    pub(super) fn emptied(&self) -> Vec<String> {
        [self.before, self.after].concat()
    }

    /// The bridge wants `confirm` on any rule for a hazardous field, even one for its safe value.
    fn holding(&self, action: ActionText<'_>, confirmed: bool) -> Vec<String> {
        let mut rule = RuleText::new(&self.field.name, action);
        rule.confirmed = confirmed || self.field.guard().is_some();
        [self.before, &[rule.to_string()], self.after].concat()
    }
}
