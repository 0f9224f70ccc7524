//! The commands for programs, which exist only inside a request.

use tvproc_core::{AcceptHazard, Chip, Field, Hazard, Refused};

use super::code::ErrorCode;
use super::fields;
use super::host::Host;
use super::reply::{Failed, Reply};
use super::task::Task;

/// It changes only if a program written for the last one would go wrong.
const VERSION: u8 = 1;
/// A line of `codes` and one of `mcu` then fit a reply, whatever the codes.
const CODES_PER_LINE: usize = 24;
const USAGE: &str = "usage: .hello, .fields, .values, .why or .load HEX [confirm]";

pub(super) fn run<H: Host>(
    name: &str,
    arguments: &[&str],
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    match (name, arguments) {
        (".hello", []) => {
            reply.line(format_args!("protocol = {VERSION}"));
            reply.line(format_args!("chip = {}", H::Settings::NAME));
            host.identify(reply);
            Ok(Task::Prompt)
        }
        (".fields", []) => Ok(Task::Describe { field: 0, row: 0 }),
        (".values", []) => {
            hex_line("bytes = ", &host.settings(), reply);
            Ok(Task::Codes(0))
        }
        (".load", [hex]) => load(hex, confirmed, host, reply).map(|()| Task::Prompt),
        (".why", []) => Ok(Task::Why),
        (".hello" | ".fields" | ".values" | ".load" | ".why", _) => {
            Err(reply.fail_with(ErrorCode::BadArgument, USAGE))
        }
        _ => Err(reply.fail_with(ErrorCode::UnknownCommand, USAGE)),
    }
}

/// Answers `.why`. The code is not part of the failed answer, since programs show those lines to
/// their users as they are.
pub(super) fn why(last_failure: Option<ErrorCode>, reply: &mut Reply) -> Task {
    let code = last_failure.map_or("none", ErrorCode::name);
    reply.line(format_args!("code = {code}"));
    Task::Prompt
}

/// Prints one row about a field: first the field and its bits, then each named value, then its meaning.
pub(super) fn describe<C: Chip>(index: usize, row: usize, reply: &mut Reply) -> Task {
    let Some(field) = C::FIELDS.get(index) else {
        return Task::Prompt;
    };
    match row.checked_sub(1).map(|value| field.values().get(value)) {
        None => {
            headline(field, reply);
            hex_line("mask ", &mask(field), reply);
        }
        Some(Some((name, code))) => reply.line(format_args!("value {code} {name}")),
        Some(None) => {
            reply.line(format_args!("about {}", field.summary()));
            return Task::Describe {
                field: index + 1,
                row: 0,
            };
        }
    }
    Task::Describe {
        field: index,
        row: row + 1,
    }
}

fn headline<C: Chip>(field: &Field<C>, reply: &mut Reply) {
    let (name, max, default) = (field.name(), field.max(), field.default_code());
    reply.text(format_args!("field {name} {max} {default} "));
    let kind = match field.hazard() {
        None => return reply.line("none -"),
        Some(Hazard::Momentary) => "momentary",
        Some(_) => "lasting",
    };
    let code = (0..=max).find(|&code| field.is_hazardous(code));
    let code = code.unwrap_or(max);
    let mut trial = C::DEFAULT;
    let remark = match field.force(&mut trial, code, AcceptHazard) {
        Ok(()) => "",
        Err(_) => " reserved",
    };
    reply.line(format_args!("{kind} {code}{remark}"));
}

/// Settings with a 1 for each bit on which `field` depends.
fn mask<C: Chip>(field: &Field<C>) -> C {
    let mut zeros = C::DEFAULT;
    zeros.bytes_mut(AcceptHazard).fill(0);
    let moves = |index: usize, bit: u8| {
        let mut probe = zeros;
        if let Some(byte) = probe.bytes_mut(AcceptHazard).get_mut(index) {
            *byte = bit;
        }
        field.get(&probe) != field.get(&zeros)
    };
    let mut mask = zeros;
    for (index, byte) in mask.bytes_mut(AcceptHazard).iter_mut().enumerate() {
        let bits = (0..u8::BITS).map(|shift| 1 << shift);
        *byte = bits.filter(|&bit| moves(index, bit)).sum();
    }
    mask
}

fn hex_line(key: &str, settings: &impl Chip, reply: &mut Reply) {
    reply.text(key);
    for byte in settings.bytes() {
        reply.text(format_args!("{byte:02x}"));
    }
    reply.line("");
}

/// Prints the codes of the next fields from `first` on, and on a bridge the MCU's too.
pub(super) fn codes<H: Host>(first: usize, host: &H, reply: &mut Reply) -> Task {
    if first >= H::Settings::FIELDS.len() {
        return Task::Prompt;
    }
    let mut view = |key: &str, settings: H::Settings| {
        reply.text(format_args!("{key} ="));
        for field in H::Settings::FIELDS.iter().skip(first).take(CODES_PER_LINE) {
            if host.is_known(field) {
                reply.text(format_args!(" {}", field.get(&settings)));
            } else {
                reply.text(" ?");
            }
        }
        reply.line("");
    };
    view("codes", host.settings());
    if let Some(settings) = host.mcu_settings() {
        view("mcu", settings);
    }
    Task::Codes(first + CODES_PER_LINE)
}

/// Replaces the settings whole, or not at all. The board stays.
fn load<H: Host>(
    hex: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let before = host.settings();
    let mut settings = before;
    if decode(hex, settings.bytes_mut(AcceptHazard)).is_none() {
        let (name, count) = (H::Settings::NAME, before.bytes().len());
        return Err(reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("the {name} takes {count} bytes in hexadecimal"),
        ));
    }
    for field in H::Settings::FIELDS {
        check(field, &settings, &before)
            .map_err(|refused| reply.fail(format_args!("{}: {refused}", field.name())))?;
    }
    if let (Some(name), false) = (settings.new_hazard(&before), confirmed) {
        return Err(fields::unconfirmed(name, reply));
    }
    host.apply(settings, reply)?;
    if host.settings().bytes() != settings.bytes() {
        return Err(reply.fail("the set did not keep all of the settings"));
    }
    Ok(())
}

/// Lets a changed field's setter refuse, as it does a crystal that is not fitted.
fn check<C: Chip>(field: &Field<C>, settings: &C, before: &C) -> Result<(), Refused> {
    let code = field.get(settings);
    if code == field.get(before) {
        return Ok(());
    }
    // The setter sees the other fields as they will be. Real sets use codes that have no name.
    let mut trial = *settings;
    match field.force(&mut trial, code, AcceptHazard) {
        Err(Refused::UnnamedCode(_)) => Ok(()),
        other => other,
    }
}

/// Fills `bytes` from exactly two digits each.
fn decode(hex: &str, bytes: &mut [u8]) -> Option<()> {
    let mut digits = hex.chars().map(|digit| digit.to_digit(16));
    for byte in bytes {
        let (high, low) = (digits.next()??, digits.next()??);
        *byte = u8::try_from(high * 16 + low).ok()?;
    }
    digits.next().is_none().then_some(())
}
