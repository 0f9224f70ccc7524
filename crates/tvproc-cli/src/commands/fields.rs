//! The `fields` command.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::json;
use tvproc_core::SubAddress;
use tvproc_core::table::FieldInfo;

use super::stderr;
use crate::chips::{Choice, Map};
use crate::settings::field;
use crate::wording::list;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A chip's name, or the path of a chip file
    #[arg(ignore_case = true)]
    chip: Choice,
    /// Print JSON, with each field's name, bits, default, hazard and values
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let map = args.chip.open(&stderr())?;
    let out = &mut io::stdout().lock();
    if args.json {
        let rows = map.fields.iter().map(|it| object(map, it).to_string());
        let rows: Vec<_> = rows.collect();
        return Ok(writeln!(out, "[\n  {}\n]", rows.join(",\n  "))?);
    }
    match map.address() {
        Some(address) => {
            writeln!(out, "{} at address {address:#04x}\n", map.name)?;
            diagram(out, map)?;
        }
        None => writeln!(out, "{}: no bus; voltages on its pins control it", map.name)?,
    }
    writeln!(out)?;
    for field in map.fields.iter().filter(|&it| !field::is_register(it)) {
        describe(out, map, field)?;
    }
    if let Some(register) = map.fields.iter().find(|&it| field::is_register(it)) {
        let name = register.name();
        writeln!(out, "Each whole register is a field too, such as {name}.")?;
    }
    Ok(())
}

fn object(map: &Map, field: FieldInfo) -> serde_json::Value {
    let bits: Vec<_> = map.bits(field).iter().map(|it| [it.0.0, it.1]).collect();
    // Both are null on a described chip, as we know neither.
    let is_known = map.description.is_none();
    let mut object = json!({
        "name": field.name(),
        "bits": bits,
        "default": is_known.then(|| map.default_code(field)),
        "hazardous": is_known.then(|| field.bits().hazard().is_some()),
    });
    if field.bits().scale().is_signed() {
        object["signed"] = true.into();
    }
    if !field.values().is_empty() {
        let values = field.values().iter();
        let values: serde_json::Map<_, _> = values
            .map(|&(name, code)| (name.into(), code.into()))
            .collect();
        object["values"] = values.into();
    }
    object
}

/// One row a register. A cell is a letter for the field, and the bit's weight if it has several.
fn diagram(out: &mut impl Write, map: &Map) -> io::Result<()> {
    let has_defaults = map.description.is_none();
    let heading = if has_defaults { "  default" } else { "" };
    writeln!(out, "      D7 D6 D5 D4 D3 D2 D1 D0{heading}")?;
    for (&at, default) in map.sub_addresses().iter().zip(&map.defaults) {
        let mut names = Vec::new();
        write!(out, "{at} ")?;
        for bit in (0..8).rev() {
            let Some((field, weight)) = owner(map, at, bit) else {
                write!(out, " - ")?;
                continue;
            };
            if !names.contains(&field.name()) {
                names.push(field.name());
            }
            let letter = ('a'..).zip(&names).find(|it| *it.1 == field.name());
            let letter = letter.map_or('?', |it| it.0);
            match map.bits(field).len() {
                1 => write!(out, " {letter} ")?,
                _ => write!(out, "{:>3}", format!("{letter}{weight}"))?,
            }
        }
        if has_defaults {
            write!(out, "  {default:#04x}   ")?;
        }
        let legend = ('a'..)
            .zip(names)
            .map(|(letter, name)| format!("{letter} {name}"));
        writeln!(out, "  {}", list(legend))?;
    }
    Ok(())
}

/// The field that has this bit, and which of its bits that is.
fn owner(map: &Map, at: SubAddress, bit: u8) -> Option<(FieldInfo, usize)> {
    map.stored().find_map(|field| {
        let weight = (map.bits(field).iter().rev()).position(|&it| it == (at, bit))?;
        Some((field, weight))
    })
}

fn describe(out: &mut impl Write, map: &Map, field: FieldInfo) -> io::Result<()> {
    let range = match field.values() {
        [] => field::range(field),
        values => list(values.iter().map(|(name, code)| format!("{name} ({code})"))),
    };
    write!(out, "{:23} {range}", field.name())?;
    if map.description.is_none() {
        write!(out, "; default {}", field.show(map.default_code(field)))?;
    }
    for (name, _) in (field.values().iter()).filter(|it| field.bits().is_hazardous(it.1)) {
        write!(out, "; {name} is HAZARDOUS")?;
    }
    if !map.is_stored(field) {
        let parts = list(map.parts(field).iter().map(FieldInfo::name));
        write!(out, "; derived from {parts}")?;
    }
    match field.summary() {
        "" => writeln!(out),
        summary => writeln!(out, "\n{:24}{summary}", ""),
    }
}
