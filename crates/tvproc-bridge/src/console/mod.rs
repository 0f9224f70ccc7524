//! The bridge's commands, for a [`Host`](tvproc_service::Host) of the service console.
//!
//! Needs the `console` feature.
//!
//! ```
//! use tvproc_an5693k::Settings;
//! use tvproc_bridge::Bridge;
//! use tvproc_bridge::console::{self, Commands};
//! use tvproc_service::{Failed, Host, Reply};
//!
//! struct Firmware {
//!     bridge: Bridge<Settings>,
//!     commands: Commands<Settings>,
//! }
//!
//! impl Host for Firmware {
//!     type Settings = Settings;
//!     const COMMANDS: &[(&str, &str)] = &console::COMMANDS;
//!     const MAX_LINE: usize = 160;
//!     const MAX_ARGUMENTS: usize = 12;
//!
//!     fn settings(&self) -> Settings {
//!         *self.bridge.chip().settings()
//!     }
//!
//!     fn apply(&mut self, _: Settings, reply: &mut Reply) -> Result<(), Failed> {
//!         Err(reply.fail("the settings are the MCU's: use a rule"))
//!     }
//!
//!     fn status(&mut self, reply: &mut Reply) -> Result<(), Failed> {
//!         console::status(&self.bridge, reply);
//!         Ok(())
//!     }
//!
//!     fn command(&mut self, name: &str, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
//!         self.commands.run(&mut self.bridge, name, words, reply)
//!     }
//!
//!     fn listing(&mut self, name: &str, index: usize, reply: &mut Reply) {
//!         console::listing(&self.bridge, name, index, reply);
//!     }
//! }
//! ```

mod access;

use core::fmt::{self, Display, Formatter};

use tvproc_core::SubAddress;
use tvproc_core::table::{FieldInfo, Table, Tabled};
use tvproc_service::{ErrorCode, Failed, Reply};

use crate::parse_error::ParseError;
use crate::refusal::Refusal;
use crate::rule::Rule;
use crate::rules::Rules;
use crate::syntax::RuleText;
use crate::view::View;
pub use access::{Access, Snapshot};

/// The usage and help of each command, for [`Host::COMMANDS`](tvproc_service::Host::COMMANDS).
pub const COMMANDS: [(&str, &str); 4] = [
    (
        "rule [N] RULE",
        "add a rule or replace rule N; `rule` alone shows how",
    ),
    (
        "rules [new|add RULE|keep RULE|commit]",
        "show the rules, or draft a list to replace them",
    ),
    ("unrule N|all", "remove a rule"),
    ("views [FIELD]", "show the MCU's value -> the chip's"),
];

const GRAMMAR: [&str; 3] = [
    "rule force FIELD VALUE | offset FIELD +N|-N | limit FIELD LOW..HIGH | follow FIELD OTHER",
    "  then, if wanted: when switch1 (to switch4) | when not switch1 | when FIELD=VALUE",
    "  and last, on a hazardous field: confirm",
];

/// Carries out the [`COMMANDS`].
///
/// It holds a draft, which replaces all the rules or none. `rules new` begins the draft, `rules add`
/// extends it, and `rules commit` puts it into effect. `rules keep` is `rules add` for a rule from a
/// backup: see [`Rules::push_stored`].
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Commands<C: 'static> {
    draft: Option<Rules<C>>,
}

impl<C: Tabled> Default for Commands<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Tabled> Commands<C> {
    /// With no draft.
    pub const fn new() -> Self {
        Self { draft: None }
    }

    /// For [`Host::command`](tvproc_service::Host::command).
    ///
    /// # Errors
    ///
    /// If the command is not one of ours, is mistyped or is refused. The rules are as they were.
    pub fn run(
        &mut self,
        bridge: &mut impl Access<C>,
        name: &str,
        arguments: &[&str],
        reply: &mut Reply,
    ) -> Result<(), Failed> {
        let is = |word: &str, keyword| word.eq_ignore_ascii_case(keyword);
        match (name, arguments) {
            ("rule", []) => GRAMMAR.iter().for_each(|line| reply.line(line)),
            ("rule", words) => put_rule(bridge, words, reply)?,
            ("rules", []) if bridge.rules().is_empty() => reply.line("no rules"),
            ("rules", []) => {}
            ("rules", [word]) if is(word, "new") => self.draft = Some(no_rules(bridge)),
            ("rules", [word, words @ ..]) if is(word, "add") || is(word, "keep") => {
                // A rule that fails ends the draft, so that no script commits a list that lacks one.
                let mut draft = self.take_draft(reply)?;
                let rule = parse(draft.chip.chip_table(), words, reply)?;
                let added = if is(word, "keep") || is_listed_but_forbidden(&rule, bridge) {
                    draft.push_stored(rule)
                } else {
                    draft.push(rule)
                };
                added.map_err(|refusal| refuse(&rule, refusal, reply))?;
                note_if_forbidden(draft.len() - 1, &rule, reply);
                self.draft = Some(draft);
            }
            ("rules", [word]) if is(word, "commit") => {
                (bridge.set_rules(self.take_draft(reply)?)).map_err(|it| reply.fail(it))?;
            }
            ("unrule", [word]) if is(word, "all") => {
                (bridge.set_rules(no_rules(bridge))).map_err(|it| reply.fail(it))?;
            }
            ("unrule", [number]) => {
                let mut rules = bridge.rules();
                let removed = rules.remove(index_of(number, &rules, reply)?);
                (removed.and_then(|()| bridge.set_rules(rules))).map_err(|it| reply.fail(it))?;
            }
            ("views", [] | [_]) => {
                let state =
                    (bridge.snapshot()).ok_or_else(|| reply.fail("no bridge is at work"))?;
                if let [word] = arguments {
                    let field = state.mcu.settings.chip_table().fields().find(word);
                    let field = field.ok_or_else(|| no_field(word, reply))?;
                    show_views(&state, field, reply);
                }
            }
            _ => {
                let mut usages = COMMANDS.iter().map(|command| command.0);
                return Err(match usages.find(|it| it.split(' ').next() == Some(name)) {
                    Some(usage) => mistyped(format_args!("usage: {usage}"), reply),
                    None => reply.fail_with(
                        ErrorCode::UnknownCommand,
                        format_args!("this set cannot do {name}"),
                    ),
                });
            }
        }
        Ok(())
    }

    fn take_draft(&mut self, reply: &mut Reply) -> Result<Rules<C>, Failed> {
        (self.draft.take()).ok_or_else(|| reply.fail("there is no draft; begin with `rules new`"))
    }
}

/// For [`Host::listing`](tvproc_service::Host::listing): line `index` of `rules` or `views`.
pub fn listing<C: Tabled>(bridge: &impl Access<C>, name: &str, index: usize, reply: &mut Reply) {
    if name == "rules" {
        if let Some(rule) = bridge.rules().get(index) {
            show_rule(index, rule, reply);
        }
    } else if let ("views", Some(state)) = (name, bridge.snapshot()) {
        if let Some(field) = state.mcu.settings.chip_table().fields().get(index) {
            show_views(&state, field, reply);
        }
    }
}

/// For [`Host::status`](tvproc_service::Host::status): the [counts](crate::Bridge::counts), the registers
/// that the MCU has not written, and any fault.
pub fn status<C: Tabled>(bridge: &impl Access<C>, reply: &mut Reply) {
    let Some(state) = bridge.snapshot() else {
        return;
    };
    let counts = state.counts;
    reply.line(format_args!(
        "frames = {} ({} overflowed, {} dropped, {} failures)",
        counts.received, counts.overflowed, counts.dropped, counts.failed
    ));
    reply.line(format_args!("missing ={}", List(state.mcu.missing())));
    if state.is_failing {
        reply.fault("the chip does not answer");
    } else if state.is_holding_drive_off {
        reply.fault("the drive is held off until the MCU turns it on again");
    }
}

/// `rule RULE` and `rule N RULE`.
fn put_rule<C: Tabled>(
    bridge: &mut impl Access<C>,
    words: &[&str],
    reply: &mut Reply,
) -> Result<(), Failed> {
    let mut rules = bridge.rules();
    let (index, words) = match words {
        [number, words @ ..] if number.starts_with(|it: char| it.is_ascii_digit()) => {
            (index_of(number, &rules, reply)?, words)
        }
        _ => (rules.len(), words),
    };
    let rule = parse(rules.chip.chip_table(), words, reply)?;
    let edited = if index < rules.len() {
        rules.replace(index, rule)
    } else {
        rules.push(rule)
    };
    let taken = edited.and_then(|()| bridge.set_rules(rules));
    taken.map_err(|refusal| refuse(&rule, refusal, reply))?;

    show_rule(index, &rule, reply);
    let lacking = bridge.snapshot().map(|state| rule.waits_for(&state.mcu));
    if let Some(lacking) = lacking.filter(|it| it.clone().next().is_some()) {
        reply.line(format_args!(
            "it waits for the MCU to write{}",
            List(lacking)
        ));
    }
    Ok(())
}

fn no_rules<C: Tabled>(bridge: &impl Access<C>) -> Rules<C> {
    Rules::none(bridge.rules().chip)
}

/// Whether `rule` is forbidden and stands in the present list. A program that edits another rule
/// sends the whole list back, and that must not fail.
fn is_listed_but_forbidden<C: Tabled>(rule: &Rule<C>, bridge: &impl Access<C>) -> bool {
    let is_like = |listed: &Rule<C>| listed.forbidden() == rule.forbidden();
    rule.forbidden().is_some() && bridge.rules().iter().any(is_like)
}

fn refuse<C: Tabled>(rule: &Rule<C>, refusal: Refusal, reply: &mut Reply) -> Failed {
    let code = ErrorCode::Unconfirmed;
    match refusal {
        // Released versions of the bench tool look for the words "must end in `confirm`".
        Refusal::Unconfirmed(field) if rule.undoes_beam_limiting() => reply.fail_with(code, format_args!(
            "this rule on {field} could undo the MCU's beam limiting, so it must end in `confirm`"
        )),
        Refusal::Unconfirmed(_) => reply.fail_with(code, refusal),
        _ => reply.fail(refusal),
    }
}

fn mistyped(cause: impl Display, reply: &mut Reply) -> Failed {
    reply.fail_with(ErrorCode::BadArgument, cause)
}

fn parse<C: Tabled>(
    table: &'static Table,
    words: &[&str],
    reply: &mut Reply,
) -> Result<Rule<C>, Failed> {
    let text = RuleText::from_words(&mut words.iter().copied());
    let rule = text.and_then(|text| Rule::look_up(table, text));
    rule.map_err(|error| match error {
        ParseError::NoSuchField(word) => no_field(word, reply),
        ParseError::NoSuchValue { field, .. } => {
            mistyped(format_args!("{error}; try help {field}"), reply)
        }
        _ => mistyped(error, reply),
    })
}

fn no_field(word: &str, reply: &mut Reply) -> Failed {
    mistyped(
        format_args!("{}; try list", ParseError::NoSuchField(word)),
        reply,
    )
}

/// The index of the rule that the console calls `number`.
fn index_of<C>(number: &str, rules: &Rules<C>, reply: &mut Reply) -> Result<usize, Failed> {
    let index = number.parse().ok().and_then(|it: usize| it.checked_sub(1));
    (index.filter(|&index| index < rules.len())).ok_or_else(|| {
        mistyped(
            format_args!("there is no rule '{number}'; try rules"),
            reply,
        )
    })
}

fn show_rule<C: Tabled>(index: usize, rule: &Rule<C>, reply: &mut Reply) {
    reply.line(format_args!("{}: {rule}", index + 1));
    note_if_forbidden(index, rule, reply);
}

fn note_if_forbidden<C: Tabled>(index: usize, rule: &Rule<C>, reply: &mut Reply) {
    if let Some(reason) = rule.forbidden() {
        reply.line(format_args!(
            "rule {} is not in effect: {reason}",
            index + 1
        ));
    }
}

fn show_views<C: Tabled>(state: &Snapshot<C>, field: FieldInfo, reply: &mut Reply) {
    let (mcu, chip) = (Shown(field, &state.mcu), Shown(field, &state.chip));
    reply.line(format_args!("{} = {mcu} -> {chip}", field.name()));
}

/// A field's value in a view, or `?`.
struct Shown<'a, C>(FieldInfo, &'a View<C>);

impl<C: Tabled> Display for Shown<'_, C> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(field, view) = self;
        match view.code(field.bits()) {
            Some(code) => field.show(code).fmt(f),
            None => f.write_str("?"),
        }
    }
}

/// Sub-addresses, or `none`, each after a space.
struct List<I>(I);

impl<I: Iterator<Item = SubAddress> + Clone> Display for List<I> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.clone().next().is_none() {
            return f.write_str(" none");
        }
        (self.0.clone()).try_for_each(|sub_address| write!(f, " {sub_address}"))
    }
}
