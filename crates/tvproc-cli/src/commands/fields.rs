//! The `fields` command.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::{Map, json};
use tvproc_core::{Field, SubAddress};

use crate::chips::{ChipName, Job, Supported};
use crate::settings::field::{self, Value};
use crate::wording::list;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[arg(ignore_case = true)]
    chip: ChipName,
    /// Print an array of objects: name, bits, default, hazardous, and any values
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    args.chip.run(args)
}

impl Job for Args {
    fn run<C: Supported>(self) -> Result<()> {
        let out = &mut io::stdout().lock();
        if self.json {
            let rows: Vec<_> = C::FIELDS.iter().map(|it| object(it).to_string()).collect();
            return Ok(writeln!(out, "[\n  {}\n]", rows.join(",\n  "))?);
        }
        match &C::control().protocol {
            Some(protocol) => {
                writeln!(out, "{} at address {:#04x}\n", C::NAME, protocol.address)?;
                diagram::<C>(out)?;
            }
            None => writeln!(out, "{}: no bus; voltages on its pins control it", C::NAME)?,
        }
        writeln!(out)?;
        Ok(C::FIELDS
            .iter()
            .try_for_each(|field| describe(out, field))?)
    }
}

fn object<C: Supported>(field: &Field<C>) -> serde_json::Value {
    let bits: Vec<_> = field.bits().map(|(at, bit)| [at.0, bit]).collect();
    let mut object = json!({
        "name": field.name(),
        "bits": bits,
        "default": field.default_code(),
        "hazardous": field.hazard().is_some(),
    });
    if !field.values().is_empty() {
        let values = field.values().iter();
        let values: Map<_, _> = values
            .map(|&(name, code)| (name.into(), code.into()))
            .collect();
        object["values"] = values.into();
    }
    object
}

/// One row a register. A cell is a letter for the field, and the bit's weight if it has several.
fn diagram<C: Supported>(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "      D7 D6 D5 D4 D3 D2 D1 D0  default")?;
    for (&at, default) in C::sub_addresses().iter().zip(C::DEFAULT.bytes()) {
        let mut names = Vec::new();
        write!(out, "{at} ")?;
        for bit in (0..8).rev() {
            let Some((field, weight)) = owner::<C>(at, bit) else {
                write!(out, " - ")?;
                continue;
            };
            if !names.contains(&field.name()) {
                names.push(field.name());
            }
            let letter = ('a'..).zip(&names).find(|it| *it.1 == field.name());
            let letter = letter.map_or('?', |it| it.0);
            match field.bits().count() {
                1 => write!(out, " {letter} ")?,
                _ => write!(out, " {letter}{weight}")?,
            }
        }
        let legend = ('a'..)
            .zip(names)
            .map(|(letter, name)| format!("{letter} {name}"));
        writeln!(out, "  {default:#04x}     {}", list(legend))?;
    }
    Ok(())
}

/// The field that has this bit, and which of its bits that is.
fn owner<C: Supported>(at: SubAddress, bit: u8) -> Option<(&'static Field<C>, usize)> {
    C::FIELDS.iter().find_map(|field| {
        let position = field.bits().position(|it| it == (at, bit))?;
        Some((field, field.bits().count() - 1 - position))
    })
}

fn describe<C: Supported>(out: &mut impl Write, field: &'static Field<C>) -> io::Result<()> {
    let range = match field.values() {
        [] => field::range(field),
        values => list(values.iter().map(|(name, code)| format!("{name} ({code})"))),
    };
    let default = Value::known(field.default_code()).shown(field);
    write!(out, "{:24}{range}; default {default}", field.name())?;
    for (name, _) in field.values().iter().filter(|it| field.is_hazardous(it.1)) {
        write!(out, "; {name} is HAZARDOUS")?;
    }
    if field::is_derived(field) {
        let parts = list(field::parts(field).into_iter().map(Field::name));
        write!(out, "; derived from {parts}")?;
    }
    writeln!(out, "\n{:24}{}", "", field.summary())
}
