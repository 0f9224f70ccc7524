//! The commands for programs, which exist only inside a request.

use tvproc_core::table::FieldInfo;
use tvproc_core::{AcceptHazard, Hazard, Refused};

use super::any_host::{AnyHost, AnySettings};
use super::code::ErrorCode;
use super::fields;
use super::reply::{Failed, Reply};
use super::task::Task;

/// The protocol's version. It changes only if a program written for the last one would go wrong.
const VERSION: u8 = 1;
/// With this many, a line of `codes` and a line of `mcu` always fit into one reply.
const CODES_PER_LINE: usize = 24;
const USAGE: &str = "usage: .hello, .fields, .values, .why or .load HEX [confirm]";

pub(super) fn run<H: AnyHost>(
    name: &str,
    arguments: &[&str],
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<Task, Failed> {
    match (name, arguments) {
        (".hello", []) => {
            reply.line(format_args!("protocol = {VERSION}"));
            reply.line(format_args!("chip = {}", host.settings().chip_name()));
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
pub(super) fn describe(index: usize, row: usize, host: &impl AnyHost, reply: &mut Reply) -> Task {
    let defaults = host.settings().defaults();
    let Some(field) = defaults.fields().get(index) else {
        return Task::Prompt;
    };
    match row.checked_sub(1).map(|value| field.values().get(value)) {
        None => {
            headline(index, field, defaults, reply);
            hex_line("mask ", &mask(index, defaults), reply);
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

fn headline(index: usize, field: FieldInfo, mut defaults: impl AnySettings, reply: &mut Reply) {
    let bits = field.bits();
    let (name, max, default) = (field.name(), bits.max(), defaults.code(index));
    reply.text(format_args!("field {name} {max} {default} "));
    match bits.hazard() {
        None => reply.text("none -"),
        Some(hazard) => {
            let kind = match hazard {
                Hazard::Momentary => "momentary",
                _ => "lasting",
            };
            let code = (0..=max).find(|&code| bits.is_hazardous(code));
            let code = code.unwrap_or(max);
            reply.text(format_args!("{kind} {code}"));
            if defaults.force(index, code, AcceptHazard).is_err() {
                reply.text(" reserved");
            }
        }
    }
    if bits.scale().is_signed() {
        reply.text(" signed");
    }
    reply.line("");
}

/// Settings with a 1 for each bit on which the field at index `field` depends.
fn mask<S: AnySettings>(field: usize, defaults: S) -> S {
    let mut zeros = defaults;
    zeros.bytes_mut(AcceptHazard).fill(0);
    let code_of_zeros = zeros.code(field);
    let moves = |index: usize, bit: u8| {
        let mut probe = zeros;
        if let Some(byte) = probe.bytes_mut(AcceptHazard).get_mut(index) {
            *byte = bit;
        }
        probe.code(field) != code_of_zeros
    };
    let mut mask = zeros;
    for (index, byte) in mask.bytes_mut(AcceptHazard).iter_mut().enumerate() {
        let bits = (0..u8::BITS).map(|shift| 1 << shift);
        *byte = bits.filter(|&bit| moves(index, bit)).sum();
    }
    mask
}

fn hex_line(key: &str, settings: &impl AnySettings, reply: &mut Reply) {
    reply.text(key);
    for byte in settings.bytes() {
        reply.text(format_args!("{byte:02x}"));
    }
    reply.line("");
}

/// Prints the codes of the next fields from `first` on, and on a bridge the MCU's too.
pub(super) fn codes<H: AnyHost>(first: usize, host: &H, reply: &mut Reply) -> Task {
    let count = host.settings().fields().iter().count();
    if first >= count {
        return Task::Prompt;
    }
    let mut view = |key: &str, settings: H::Settings| {
        reply.text(format_args!("{key} ="));
        for index in (first..count).take(CODES_PER_LINE) {
            if host.is_known(index) {
                reply.text(format_args!(" {}", settings.code(index)));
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
fn load<H: AnyHost>(
    hex: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let before = host.settings();
    let mut settings = before;
    if decode(hex, settings.bytes_mut(AcceptHazard)).is_none() {
        let (name, count) = (before.chip_name(), before.bytes().len());
        return Err(reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("the {name} takes {count} bytes in hexadecimal"),
        ));
    }
    for (index, field) in before.fields().iter().enumerate() {
        check(index, &settings, &before)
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
fn check<S: AnySettings>(index: usize, settings: &S, before: &S) -> Result<(), Refused> {
    let code = settings.code(index);
    if code == before.code(index) {
        return Ok(());
    }
    // The setter sees the other fields as they will be. Real sets use codes that have no name.
    let mut trial = *settings;
    match trial.force(index, code, AcceptHazard) {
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
