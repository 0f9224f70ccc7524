//! The bridge rule that the panel keeps for a field. It edits rules as the text that the set lists.

use crate::client::FieldInfo;

/// Whether `rule` changes `field`.
pub(super) fn is_on(rule: &str, field: &FieldInfo) -> bool {
    rule.split(' ').nth(1) == Some(&field.name)
}

/// The rules that change `field`, in order.
pub(super) fn on<'a>(rules: &'a [String], field: &FieldInfo) -> Vec<&'a String> {
    rules.iter().filter(|rule| is_on(rule, field)).collect()
}

/// Whether one of the rules on `field` was taken only with the user's word.
pub(super) fn had_consent(rules: &[String], field: &FieldInfo) -> bool {
    on(rules, field).iter().any(|it| it.ends_with(" confirm"))
}

/// A rule without its field's name, for the field's row: `+4`, or `force on when switch1`.
pub(super) fn brief(rule: &str) -> String {
    let words = rule.split(' ').enumerate();
    let words = words.filter(|&(at, word)| at != 1 && !["offset", "confirm"].contains(&word));
    words.map(|it| it.1).collect::<Vec<_>>().join(" ")
}

/// The field's last unconditional `offset` or `force`, or the place where one would go.
pub(super) struct Slot<'a> {
    field: &'a FieldInfo,
    before: &'a [String],
    rule: Option<&'a str>,
    after: &'a [String],
}

impl<'a> Slot<'a> {
    /// A new rule goes after a `follow`, which would hide it, and ahead of the field's limits and
    /// conditional rules, which keep the last word.
    pub(super) fn find(rules: &'a [String], field: &'a FieldInfo) -> Self {
        let decides = |rule: &String| {
            is_on(rule, field) && !rule.contains(" when ") && !rule.starts_with("limit ")
        };
        let first = rules.iter().position(|rule| is_on(rule, field));
        let taken = match rules.iter().rposition(decides) {
            Some(at) if rules[at].starts_with("follow ") => at + 1..at + 1,
            Some(at) => at..at + 1,
            None => first.map_or(rules.len()..rules.len(), |at| at..at),
        };
        Self {
            field,
            before: &rules[..taken.start],
            after: &rules[taken.end..],
            rule: rules[taken].first().map(String::as_str),
        }
    }

    pub(super) fn offset(&self) -> i32 {
        let amount = self.rule.and_then(|rule| rule.strip_prefix("offset "));
        (amount.and_then(|it| it.split(' ').nth(1)?.parse().ok())).unwrap_or(0)
    }

    /// All the rules, with this one turning `base` into `code`.
    ///
    /// A number gets an offset, unless the user has forced it. A named value is forced.
    pub(super) fn giving(&self, code: u16, base: i32, confirmed: bool) -> Vec<String> {
        let is_number = self.field.values.is_empty();
        let is_forced = self.rule.is_some_and(|rule| rule.starts_with("force "));
        let force = || self.holding("force", &self.field.shown(Some(code)), confirmed);
        match i32::from(code) - base {
            _ if is_number && is_forced => force(),
            0 => self.emptied(),
            amount if is_number => self.holding("offset", &format!("{amount:+}"), confirmed),
            _ => force(),
        }
    }

    /// Whether the rule acts on the MCU's own value, and nothing after it shifts the result.
    pub(super) fn is_plain(&self, table: &[FieldInfo]) -> bool {
        let kin = || table.iter().filter(|other| other.overlaps(self.field));
        let shifts = |rule: &String| {
            let bounds = rule.starts_with("limit ") || rule.starts_with("force ");
            !bounds && kin().any(|field| is_on(rule, field))
        };
        !self.before.iter().chain(self.after).any(shifts)
    }

    pub(super) fn emptied(&self) -> Vec<String> {
        [self.before, self.after].concat()
    }

    /// The bridge wants `confirm` on any rule for a hazardous field, even one for its safe value.
    fn holding(&self, verb: &str, value: &str, confirmed: bool) -> Vec<String> {
        let is_sure = confirmed || self.field.guard().is_some();
        let confirm = if is_sure { " confirm" } else { "" };
        let rule = format!("{verb} {} {value}{confirm}", self.field.name);
        [self.before, &[rule], self.after].concat()
    }
}
