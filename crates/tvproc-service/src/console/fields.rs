//! The commands that show and change fields.

use core::fmt;

use tvproc_core::{AcceptHazard, Chip, Field, Hazard, Refused};

use super::code::ErrorCode;
use super::host::Host;
use super::reply::{Failed, Reply};
use super::task::Task;

/// A field with a code: `contrast = 64`.
struct Setting<C: Chip>(&'static Field<C>, u16);

impl<C: Chip> fmt::Display for Setting<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(field, code) = *self;
        match field.value_name(code) {
            Some(value) => write!(f, "{} = {value}", field.name()),
            None => write!(f, "{} = {code}", field.name()),
        }
    }
}

/// What a field takes: `0..127`, or `off on!`.
struct Choices<C: Chip>(&'static Field<C>);

impl<C: Chip> fmt::Display for Choices<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.values().is_empty() {
            return write!(f, "0..{}", self.0.max());
        }
        let mut separator = "";
        for &(name, code) in self.0.values() {
            let mark = if self.0.is_hazardous(code) { "!" } else { "" };
            write!(f, "{separator}{name}{mark}")?;
            separator = " ";
        }
        Ok(())
    }
}

fn find<C: Chip>(name: &str, reply: &mut Reply) -> Result<&'static Field<C>, Failed> {
    C::field(name).ok_or_else(|| {
        reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("there is no field '{name}'; try list"),
        )
    })
}

fn show<H: Host>(field: &'static Field<H::Settings>, host: &H, reply: &mut Reply) {
    let choices = Choices(field);
    if !host.is_known(field) {
        return reply.line(format_args!("{} = ? ({choices})", field.name()));
    }
    let code = field.get(&host.settings());
    reply.text(format_args!("{} ({choices})", Setting(field, code)));
    let from_mcu = host.mcu_settings().map(|settings| field.get(&settings));
    if let Some(other) = from_mcu.filter(|&other| other != code) {
        reply.text(format_args!("; the MCU sent {}", Setting(field, other)));
    }
    reply.line("");
}

pub(super) fn list_line<H: Host>(index: usize, host: &H, reply: &mut Reply) -> Task {
    let Some(field) = H::Settings::FIELDS.get(index) else {
        return Task::Prompt;
    };
    show(field, host, reply);
    Task::List(index + 1)
}

pub(super) fn help<C: Chip>(name: &str, reply: &mut Reply) -> Result<(), Failed> {
    let field = find::<C>(name, reply)?;
    reply.line(format_args!("{}: {}", field.name(), field.summary()));
    Ok(())
}

pub(super) fn get(name: &str, host: &impl Host, reply: &mut Reply) -> Result<(), Failed> {
    show(find(name, reply)?, host, reply);
    Ok(())
}

pub(super) fn set<H: Host>(
    name: &str,
    value: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let field = find(name, reply)?;
    let code = field.parse(value).ok_or_else(|| {
        let (name, choices) = (field.name(), Choices(field));
        reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("'{value}' is not a value of {name} ({choices})"),
        )
    })?;
    change(field, code, confirmed, host, reply)
}

pub(super) fn step<H: Host>(
    name: &str,
    by: &str,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let field = find(name, reply)?;
    let Ok(by) = by.parse::<i16>() else {
        return Err(reply.fail_with(
            ErrorCode::BadArgument,
            format_args!("'{by}' is not a step, such as +1 or -4"),
        ));
    };
    let code = field.get(&host.settings());
    let code = match field.values() {
        [] => code.saturating_add_signed(by).min(field.max()),
        values @ [.., last] => {
            let from = values.iter().position(|value| value.1 == code);
            let from = from.ok_or_else(|| reply.fail(Refused::UnnamedCode(code)))?;
            let to = values.get(from.saturating_add_signed(by.into()));
            to.unwrap_or(last).1
        }
    };
    change(field, code, confirmed, host, reply)
}

fn change<H: Host>(
    field: &'static Field<H::Settings>,
    code: u16,
    confirmed: bool,
    host: &mut H,
    reply: &mut Reply,
) -> Result<(), Failed> {
    let wanted = Setting(field, code);
    let mut settings = host.settings();
    // On a chassis built for a lasting hazard, it is the usual value that does the damage.
    let rewires = field.hazard() == Some(Hazard::Lasting) && code != field.get(&settings);
    let taken = field.force(&mut settings, code, AcceptHazard);
    taken.map_err(|refused| reply.fail(refused))?;
    if (rewires || field.is_hazardous(code)) && !confirmed {
        return Err(unconfirmed(wanted, reply));
    }
    host.apply(settings, reply)?;
    match field.get(&host.settings()) {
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
