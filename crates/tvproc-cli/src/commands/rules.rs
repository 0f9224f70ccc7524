//! Rules from the command line and from files, in the order given.

use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use tvproc_bridge::{ACTIONS, ParseError, Rule, Rules};
use tvproc_core::table::{AnyChip, Table};

use crate::commands::stderr;
use crate::files::text;
use crate::wording::{list, nearest, quoted};

/// Every `--rule` and `--rules`. A derived parser would lose the order between the two.
#[derive(Debug)]
pub(super) struct Sources(Vec<Source>);

#[derive(Debug)]
enum Source {
    Text(String),
    File(PathBuf),
}

impl clap::Args for Sources {
    fn augment_args(command: Command) -> Command {
        let rule = Arg::new("rule").long("rule").value_name("RULE").help(
            "A rule: 'force FIELD VALUE', 'offset FIELD +N|-N', 'limit FIELD LOW..HIGH' or 'follow \
             FIELD OTHER'. Add 'when [not] switchN' or 'when FIELD=VALUE' for a condition. End a \
             hazardous rule with 'confirm'",
        );
        let rules = (Arg::new("rules").long("rules").value_name("FILE"))
            .value_parser(value_parser!(PathBuf))
            .help("A file with one rule a line; # starts a comment");
        command.args([rule, rules].map(|it| it.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Sources {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let texts = matches.get_many("rule").into_iter().flatten().cloned();
        let files = matches.get_many("rules").into_iter().flatten().cloned();
        let mut all: Vec<_> = places("rule").zip(texts.map(Source::Text)).collect();
        all.extend(places("rules").zip(files.map(Source::File)));
        all.sort_by_key(|&(place, _)| place);
        Ok(Self(all.into_iter().map(|(_, source)| source).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Sources {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn read(&self, table: &'static Table) -> Result<Rules<AnyChip>> {
        let mut rules = Rules::for_table(table);
        for source in &self.0 {
            match source {
                Source::Text(text) => add(&mut rules, table, text)?,
                Source::File(path) => {
                    add_file(&mut rules, table, path)
                        .with_context(|| path.display().to_string())?;
                }
            }
        }
        Ok(rules)
    }
}

fn add_file(rules: &mut Rules<AnyChip>, table: &'static Table, path: &Path) -> Result<()> {
    let (text, _) = text::read(path)?;
    if text.lines().all(|line| rule_in(line).is_empty()) {
        stderr().warn(format_args!("{} holds no rules", path.display()));
    }
    for (number, line) in (1..).zip(text.lines()) {
        let rule = rule_in(line);
        if !rule.is_empty() {
            add(rules, table, rule).with_context(|| format!("line {number}"))?;
        }
    }
    Ok(())
}

/// A line without its comment, and without the `rule` or `3:` that it has on the console.
fn rule_in(line: &str) -> &str {
    // Files that were joined have a byte-order mark in the middle, and DOS ends one with Ctrl-Z.
    let is_blank = |it: char| it.is_whitespace() || matches!(it, '\u{feff}' | '\u{1a}');
    let line = line.split_once('#').map_or(line, |(rule, _)| rule);
    let line = line.trim_matches(is_blank);
    let is_label = |word: &str| {
        let number = word.strip_suffix(':').map(str::parse::<u8>);
        word.eq_ignore_ascii_case("rule") || matches!(number, Some(Ok(_)))
    };
    match line.split_once(char::is_whitespace) {
        Some((first, rule)) if is_label(first) => rule.trim_start(),
        _ => line,
    }
}

fn add(rules: &mut Rules<AnyChip>, table: &'static Table, text: &str) -> Result<()> {
    let rule = Rule::parse_for(table, text).map_err(|error| explain(error, table));
    let added = rule.and_then(|rule| Ok(rules.push(rule)?));
    added.with_context(|| format!("rule {}", quoted(text.as_bytes())))
}

/// Adds the nearest name to an error. The bridge's own message lacks it, to keep firmware small.
fn explain(error: ParseError<'_>, table: &Table) -> Error {
    let shown = |word: &str| quoted(word.as_bytes());
    match error {
        ParseError::NoSuchAction(word) => anyhow!(
            "no rule begins with {}; the nearest is `{}`, of {}",
            shown(word),
            nearest(word, ACTIONS.iter().copied()),
            list(ACTIONS)
        ),
        ParseError::NoSuchField(word) => anyhow!(
            "the {} has no field {}; the nearest is `{}`",
            table.name(),
            shown(word),
            nearest(word, table.fields().iter().map(|it| it.name()))
        ),
        ParseError::NoSuchValue { word, field } => {
            let values = table.fields().find(field).map_or(&[][..], |it| it.values());
            let names = || values.iter().map(|value| value.0);
            anyhow!(
                "{field} has no value {}; the nearest is `{}`, of {}",
                shown(word),
                nearest(word, names()),
                list(names())
            )
        }
        _ => anyhow!("{error}"),
    }
}
