//! From a line to its command, and the commands that are not about one field.

use tvproc_core::{Chip, ColourStandard, Standard};

use super::{Failed, Host, Reply, Task, fields};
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
const MAX_ARGUMENTS: usize = 4;

fn all<H: Host>() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    COMMANDS.iter().chain(H::COMMANDS)
}

fn name_in(usage: &str) -> &str {
    usage.split_ascii_whitespace().next().unwrap_or(usage)
}

/// Carries out `line`, and returns what is left to do.
pub(super) fn run<H: Host>(
    line: &str,
    host: &mut H,
    saving: &mut bool,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    let mut words = line.split_ascii_whitespace();
    let Some(typed) = words.next() else {
        return Ok(Task::Prompt);
    };
    let mut known = all::<H>().enumerate();
    let Some((index, (usage, _))) = known.find(|(_, it)| name_in(it.0).eq_ignore_ascii_case(typed))
    else {
        return Err(reply.fail(format_args!("there is no command '{typed}'; try help")));
    };
    let count = words.clone().count();
    let arguments: [&str; MAX_ARGUMENTS] = core::array::from_fn(|_| words.next().unwrap_or(""));
    let arguments = arguments.get(..count).unwrap_or(&arguments);
    let (unconfirmed, confirmed) = match arguments {
        [rest @ .., last] if last.eq_ignore_ascii_case("confirm") => (rest, true),
        _ => (arguments, false),
    };

    match (name_in(usage), arguments, unconfirmed) {
        ("help", [], _) => return Ok(Task::Help(0)),
        ("help", [name], _) => fields::help::<H::Settings>(name, reply)?,
        ("list", [], _) => return Ok(Task::List(0)),
        ("get", [name], _) => fields::get(name, &host.settings(), reply)?,
        ("set", _, [name, value]) => fields::set(name, value, confirmed, host, reply)?,
        ("step", _, [name]) => fields::step(name, "+1", confirmed, host, reply)?,
        ("step", _, [name, by]) => fields::step(name, by, confirmed, host, reply)?,
        ("status", [], _) => {
            reply.line(format_args!("chip = {}", H::Settings::NAME));
            reply.line(format_args!("standard = {}", standard_name(host)));
            host.status(reply)?;
        }
        ("standard", [], _) => show_standards(host, reply),
        ("standard", [name], _) => select_standard(name, host, reply)?,
        ("save", [], _) => save(false, host, saving, reply)?,
        ("save", [word], _) if word.eq_ignore_ascii_case("overwrite") => {
            save(true, host, saving, reply)?;
        }
        ("dump", [], _) => dump(&host.settings(), reply),
        (name, ..) if index >= COMMANDS.len() && count < MAX_ARGUMENTS => {
            host.command(name, arguments, reply)?;
            if reply.peek().is_none() {
                reply.line("ok");
            }
        }
        _ => return Err(reply.fail(format_args!("usage: {usage}"))),
    }
    Ok(Task::Prompt)
}

pub(super) fn help_line<H: Host>(index: usize, reply: &mut Reply) -> Task {
    let Some((usage, help)) = all::<H>().nth(index) else {
        return Task::Prompt;
    };
    reply.line(format_args!("{usage:29} {help}"));
    Task::Help(index + 1)
}

fn standard_name(host: &impl Host) -> &'static str {
    host.standard().map_or("none", Standard::name)
}

fn show_standards(host: &impl Host, reply: &mut Reply) {
    reply.text(format_args!("standard = {} (", standard_name(host)));
    let mut separator = "";
    for standard in host.settings().standards().iter() {
        reply.text(format_args!("{separator}{standard}"));
        separator = " ";
    }
    reply.line(")");
}

fn select_standard(name: &str, host: &mut impl Host, reply: &mut Reply) -> Result<(), Failed> {
    let standard = Standard::from_name(name);
    if standard.is_none() && !name.eq_ignore_ascii_case("auto") {
        return Err(reply.fail(format_args!("there is no standard '{name}'; try standard")));
    }
    host.set_standard(standard, reply)?;
    let name = standard.map_or("auto", Standard::name);
    reply.line(format_args!("standard = {name}"));
    Ok(())
}

fn save(
    overwrite: bool,
    host: &mut impl Host,
    saving: &mut bool,
    reply: &mut Reply,
) -> Result<(), Failed> {
    if *saving {
        return Err(reply.fail("the last save has not finished"));
    }
    *saving = report_save(host.save(overwrite, reply), reply);
    if *saving {
        reply.line("saving");
    }
    Ok(())
}

/// Says how a save ended. True if it has not.
pub(super) fn report_save(outcome: Result<Option<Saved>, Failed>, reply: &mut Reply) -> bool {
    match outcome {
        Ok(None) => return true,
        Ok(Some(Saved::Written)) => reply.line("saved"),
        Ok(Some(Saved::Unchanged)) => reply.line("saved already"),
        Err(_) => {}
    }
    false
}

fn dump<C: Chip>(settings: &C, reply: &mut Reply) {
    reply.text(format_args!("{} =", C::NAME));
    for byte in settings.bytes() {
        reply.text(format_args!(" {byte:02x}"));
    }
    reply.line("");
}
