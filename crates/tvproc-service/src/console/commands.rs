//! From a line to its command, and the commands that are not about one field.

use tvproc_core::Standard;

use super::any_host::{AnyHost, AnySettings};
use super::code::ErrorCode;
use super::reply::{Failed, Reply};
use super::task::Task;
use super::{fields, protocol};
use crate::Saved;

const COMMANDS: &[(&str, &str)] = &[
    ("help [FIELD]", "show this, or what a field does"),
    ("list", "show every field; ! marks a hazardous value"),
    ("get FIELD", "show one field"),
    ("set FIELD VALUE [confirm]", "set it to a name or a number"),
    ("step FIELD [+N|-N] [confirm]", "move it, by +1 unless told"),
    ("status", "show the state of the set"),
    ("standard [NAME|auto]", "show or select the colour standard"),
    ("save [overwrite]", "store the settings"),
    ("dump", "show the settings as bytes"),
];

/// One more than any command takes, so that a longer line is seen to be too long.
const WORDS_KEPT: usize = 13;

fn all<H: AnyHost>() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    COMMANDS.iter().chain(H::COMMANDS)
}

fn name_in(usage: &str) -> &str {
    usage.split_ascii_whitespace().next().unwrap_or(usage)
}

/// The place among all commands, and the usage, of the one called `typed`.
fn find<H: AnyHost>(typed: &str) -> Option<(usize, &'static str)> {
    let mut usages = all::<H>().map(|command| command.0).enumerate();
    usages.find(|(_, usage)| name_in(usage).eq_ignore_ascii_case(typed))
}

/// The tag of the request that `word` begins, unless the firmware has a command of that name.
pub(super) fn tag<H: AnyHost>(word: &str) -> Option<u16> {
    let tag = word.strip_prefix('@')?.parse().ok()?;
    find::<H>(word).is_none().then_some(tag)
}

/// Carries out `line`, which begins with a tag if it `is_request`, and returns what is left to do.
pub(super) fn run<H: AnyHost>(
    line: &str,
    is_request: bool,
    host: &mut H,
    saving: &mut bool,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    let mut words = line.split_ascii_whitespace().skip(is_request.into());
    let Some(typed) = words.next() else {
        return Ok(Task::Prompt);
    };
    let count = words.clone().count();
    let arguments: [&str; WORDS_KEPT] = core::array::from_fn(|_| words.next().unwrap_or(""));
    let arguments = arguments.get(..count).unwrap_or(&arguments);
    let (unconfirmed, confirmed) = match arguments {
        [rest @ .., last] if last.eq_ignore_ascii_case("confirm") => (rest, true),
        _ => (arguments, false),
    };
    let hosts_request = H::REQUESTS.iter().find(|&&name| name == typed);
    let (usage, is_hosts) = match (find::<H>(typed), hosts_request) {
        (Some((index, usage)), _) => (usage, index >= COMMANDS.len()),
        (None, Some(&name)) if is_request => (name, true),
        _ if is_request && typed.starts_with('.') => {
            return protocol::run(typed, unconfirmed, confirmed, host, reply);
        }
        _ => {
            return Err(reply.fail_with(
                ErrorCode::UnknownCommand,
                format_args!("there is no command '{typed}'; try help"),
            ));
        }
    };
    let has_room = count <= H::MAX_ARGUMENTS && count < WORDS_KEPT;

    match (name_in(usage), arguments, unconfirmed) {
        ("help", [], _) => return Ok(Task::Help(0)),
        ("help", [name], _) => fields::help(name, host, reply)?,
        ("list", [], _) => return Ok(Task::List(0)),
        ("get", [name], _) => fields::get(name, host, reply)?,
        ("set", _, [name, value]) => fields::set(name, value, confirmed, host, reply)?,
        ("step", _, [name]) => fields::step(name, "+1", confirmed, host, reply)?,
        ("step", _, [name, by]) => fields::step(name, by, confirmed, host, reply)?,
        ("status", [], _) => {
            reply.line(format_args!("chip = {}", host.settings().chip_name()));
            reply.line(format_args!("standard = {}", standard_name(host)));
            host.status(reply)?;
        }
        ("standard", [], _) => show_standards(host, reply),
        ("standard", [name], _) => select_standard(name, host, reply)?,
        ("save", [], _) => return save(false, is_request, host, saving, reply),
        ("save", [word], _) if word.eq_ignore_ascii_case("overwrite") => {
            return save(true, is_request, host, saving, reply);
        }
        ("dump", [], _) => dump(&host.settings(), reply),
        (name, ..) if is_hosts && has_room => return hosts_command(name, arguments, host, reply),
        _ => return Err(reply.fail_with(ErrorCode::BadArgument, format_args!("usage: {usage}"))),
    }
    Ok(Task::Prompt)
}

fn hosts_command(
    name: &'static str,
    arguments: &[&str],
    host: &mut impl AnyHost,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    host.command(name, arguments, reply)?;
    if arguments.is_empty() && !reply.is_empty() {
        return Ok(Task::Listing(name, 0));
    }
    let mut next = Task::Prompt;
    if arguments.is_empty() {
        next = listing_part(name, 0, host, reply);
    }
    if reply.is_empty() {
        reply.line("ok");
    }
    Ok(next)
}

pub(super) fn listing_part(
    name: &'static str,
    index: usize,
    host: &mut impl AnyHost,
    reply: &mut Reply,
) -> Task {
    host.listing(name, index, reply);
    if reply.is_empty() {
        return Task::Prompt;
    }
    Task::Listing(name, index.saturating_add(1))
}

pub(super) fn help_line<H: AnyHost>(index: usize, reply: &mut Reply) -> Task {
    let Some((usage, help)) = all::<H>().nth(index) else {
        return Task::Prompt;
    };
    reply.line(format_args!("{usage:29} {help}"));
    Task::Help(index + 1)
}

fn standard_name(host: &impl AnyHost) -> &'static str {
    host.standard().map_or("none", Standard::name)
}

fn show_standards(host: &impl AnyHost, reply: &mut Reply) {
    reply.text(format_args!("standard = {} (", standard_name(host)));
    let mut separator = "";
    for standard in host.settings().standards().iter() {
        reply.text(format_args!("{separator}{standard}"));
        separator = " ";
    }
    reply.line(")");
}

fn select_standard(name: &str, host: &mut impl AnyHost, reply: &mut Reply) -> Result<(), Failed> {
    let standard = Standard::from_name(name);
    if standard.is_none() && !name.eq_ignore_ascii_case("auto") {
        return Err(reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("there is no standard '{name}'; try standard"),
        ));
    }
    host.set_standard(standard, reply)?;
    let name = standard.map_or("auto", Standard::name);
    reply.line(format_args!("standard = {name}"));
    Ok(())
}

fn save(
    overwrite: bool,
    is_request: bool,
    host: &mut impl AnyHost,
    saving: &mut bool,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    if *saving {
        return Err(reply.fail("the last save has not finished"));
    }
    match host.save(overwrite, reply)? {
        Some(saved) => report_saved(saved, reply),
        None if is_request => return Ok(Task::AwaitSave),
        None => {
            *saving = true;
            reply.line("saving");
        }
    }
    Ok(Task::Prompt)
}

/// Whether the save that was begun has ended. If so, the reply says how.
pub(super) fn save_has_ended(host: &mut impl AnyHost, reply: &mut Reply) -> Result<bool, Failed> {
    let outcome = host.save_outcome(reply)?;
    if let Some(saved) = outcome {
        report_saved(saved, reply);
    }
    Ok(outcome.is_some())
}

fn report_saved(saved: Saved, reply: &mut Reply) {
    reply.line(match saved {
        Saved::Written => "saved",
        Saved::Unchanged => "saved already",
    });
}

fn dump(settings: &impl AnySettings, reply: &mut Reply) {
    reply.text(format_args!("{} =", settings.chip_name()));
    for byte in settings.bytes() {
        reply.text(format_args!(" {byte:02x}"));
    }
    reply.line("");
}
