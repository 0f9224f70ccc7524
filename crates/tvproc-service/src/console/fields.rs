//! The commands that show and change fields.

use core::fmt;

use tvproc_core::table::FieldInfo;
use tvproc_core::{AcceptHazard, Hazard, Refused};

use super::any_host::{AnyHost, AnySettings};
use super::code::ErrorCode;
use super::reply::{Failed, Reply};
use super::task::Task;

/// A field with a code: `contrast = 64`.
struct Setting(FieldInfo, u16);

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(field, code) = *self;
        write!(f, "{} = {}", field.name(), field.show(code))
    }
}

/// What a field takes: `0..127`, `-8..7` or `off on!`.
struct Choices(FieldInfo);

impl fmt::Display for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(field) = self;
        let bits = field.bits();
        if field.values().is_empty() {
            return write!(f, "{}..{}", field.show(0), field.show(bits.max()));
        }
        let mut separator = "";
        for &(name, code) in field.values() {
            let mark = if bits.is_hazardous(code) { "!" } else { "" };
            write!(f, "{separator}{name}{mark}")?;
            separator = " ";
        }
        Ok(())
    }
}

/// A field, after its index among the chip's fields.
type Numbered = (usize, FieldInfo);

fn find(name: &str, host: &impl AnyHost, reply: &mut Reply) -> Result<Numbered, Failed> {
    let fields = host.settings().fields();
    let found = fields.find(name).and_then(|field| {
        let mut all = fields.iter().enumerate();
        all.find(|(_, it)| it.name() == field.name())
    });
    found.ok_or_else(|| {
        reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("there is no field '{name}'; try list"),
        )
    })
}

fn show((index, field): Numbered, host: &impl AnyHost, reply: &mut Reply) {
    let choices = Choices(field);
    if !host.is_known(index) {
        return reply.line(format_args!("{} = ? ({choices})", field.name()));
    }
    let code = host.settings().code(index);
    reply.text(format_args!("{} ({choices})", Setting(field, code)));
    let from_mcu = host.mcu_settings().map(|settings| settings.code(index));
    if let Some(other) = from_mcu.filter(|&other| other != code) {
        reply.text(format_args!("; the MCU sent {}", Setting(field, other)));
    }
    reply.line("");
}

pub(super) fn list_line(index: usize, host: &impl AnyHost, reply: &mut Reply) -> Task {
    let Some(field) = host.settings().fields().get(index) else {
        return Task::Prompt;
    };
    show((index, field), host, reply);
    Task::List(index + 1)
}

pub(super) fn help(name: &str, host: &impl AnyHost, reply: &mut Reply) -> Result<(), Failed> {
    let (_, field) = find(name, host, reply)?;
    reply.line(format_args!("{}: {}", field.name(), field.summary()));
    Ok(())
}

pub(super) fn get(name: &str, host: &impl AnyHost, reply: &mut Reply) -> Result<(), Failed> {
    show(find(name, host, reply)?, host, reply);
    Ok(())
}

pub(super) fn set<H: AnyHost>(
    name: &str,
    value: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let (index, field) = find(name, host, reply)?;
    let code = field.parse(value).map_err(|_| {
        let (name, choices) = (field.name(), Choices(field));
        reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("'{value}' is not a value of {name} ({choices})"),
        )
    })?;
    change((index, field), code, confirmed, host, reply)
}

pub(super) fn step<H: AnyHost>(
    name: &str,
    by: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let (index, field) = find(name, host, reply)?;
    let Ok(by) = by.parse::<i16>() else {
        return Err(reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("'{by}' is not a step, such as +1 or -4"),
        ));
    };
    let code = host.settings().code(index);
    let code = match field.values() {
        [] => code.saturating_add_signed(by).min(field.bits().max()),
        values @ [.., last] => {
            let from = values.iter().position(|value| value.1 == code);
            let from = from.ok_or_else(|| reply.fail(Refused::UnnamedCode(code)))?;
            let to = values.get(from.saturating_add_signed(by.into()));
            to.unwrap_or(last).1
        }
    };
    change((index, field), code, confirmed, host, reply)
}

fn change<H: AnyHost>(
    (index, field): Numbered,
    code: u16,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let wanted = Setting(field, code);
    let mut settings = host.settings();
    // A lasting hazard needs `confirm` both ways. On a chassis that is built for the hazardous
    // value, the usual value does the damage.
    let rewires = field.bits().hazard() == Some(Hazard::Lasting) && code != settings.code(index);
    let taken = settings.force(index, code, AcceptHazard);
    taken.map_err(|refused| reply.fail(refused))?;
    if (rewires || field.bits().is_hazardous(code)) && !confirmed {
        return Err(unconfirmed(wanted, reply));
    }
    host.apply(settings, reply)?;
    match host.settings().code(index) {
        kept if kept == code => reply.line(wanted),
        kept => return Err(reply.fail(format_args!("the set has {}", Setting(field, kept)))),
    }
    Ok(())
}

/// Refuses a hazard that lacks its word.
pub(super) fn unconfirmed(hazard: impl fmt::Display, reply: &mut Reply) -> Failed {
    reply.fail_with(
        ErrorCode::Unconfirmed,
        format_args!("{hazard} can damage the set; to go ahead, end the line with confirm"),
    )
}
