//! Reading a chip file. `docs/reference/chip-files.md` describes the format.
//!
//! This turns the file's TOML into the lines of a description. The core checks what they say.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use toml_edit::{Item, TableLike, Value};

use super::Map;
use super::description::Lines;
use crate::files::toml::{File, spelling};
use crate::settings;
use crate::wording::{list, nearest, quoted};

pub(crate) const VERSION: i64 = 1;

const KEYS: [&str; 7] = [
    "version",
    "chip",
    "address",
    "registers",
    "auto_increment",
    "status_bytes",
    "fields",
];
const FIELD_KEYS: [&str; 3] = ["bits", "signed", "about"];

pub(crate) fn read(path: &Path) -> Result<&'static Map> {
    let file = File::open_in_lower_case(path)?;
    (lines(&file).and_then(Lines::into_map)).with_context(|| file.name())
}

/// The name of a chip whose file gives none.
pub(crate) fn default_name(address: u8) -> String {
    format!("chip_{address:#04x}")
}

fn lines(file: &File) -> Result<Lines> {
    let table = file.document.as_table();
    if let Some(version) = table.get("version") {
        check_version(version).map_err(|cause| file.at(version.span(), cause))?;
    }
    check_keys(file, table, &KEYS)?;
    let address = (table.get("address"))
        .context("a chip file needs the chip's 7-bit address, as in `address = 0x44`")?;
    // A bad address still gives some name here. It is reported later, with its own line number.
    let number = tvproc_core::parse_code(&spelling(address), u8::MAX.into());
    let unnamed = default_name(number.unwrap_or(0) as u8);

    let mut lines = Lines::default();
    for (key, default) in [
        ("chip", unnamed.as_str()),
        ("address", ""),
        ("registers", "0x00..0x3f"),
        ("auto_increment", "true"),
        ("status_bytes", "0"),
    ] {
        let item = table.get(key);
        let value = match item {
            Some(item) if key == "chip" => name(&spelling(item)),
            Some(item) => words(item),
            None => default.into(),
        };
        let origin = file.line(item.and_then(Item::span));
        lines.push(origin, &format!("{key} {value}"));
    }
    if let Some(item) = table.get("fields") {
        let cause =
            || anyhow!("write `[fields]`, and below it lines such as `rgb_off = \"0x0a.0\"`");
        let fields = (item.as_table_like()).ok_or_else(|| file.at(item.span(), cause()))?;
        for (key, item) in fields.iter() {
            let origin = file.line(fields.key(key).and_then(|key| key.span()));
            add_field(&mut lines, file, origin, &name(key), item)?;
        }
    }
    Ok(lines)
}

fn check_version(version: &Item) -> Result<()> {
    match version.as_integer() {
        Some(VERSION) => Ok(()),
        Some(newer) if newer > VERSION => bail!(
            "the file has version {newer}, and this tvproc reads version {VERSION}; use a newer tvproc"
        ),
        _ => bail!("the version must be the number {VERSION}"),
    }
}

fn check_keys(file: &File, table: &dyn TableLike, known: &[&str]) -> Result<()> {
    file.each(table, |key, _| {
        ensure!(
            known.contains(&key),
            "there is no key {}; the nearest is `{}`, of {}",
            quoted(key.as_bytes()),
            nearest(key, known.iter().copied()),
            list(known)
        );
        Ok(())
    })
}

/// Adds the field that begins on line `origin`. It is its bits alone, or a table.
fn add_field(lines: &mut Lines, file: &File, origin: usize, name: &str, item: &Item) -> Result<()> {
    ensure!(
        !KEYS.contains(&name) || name == "fields",
        "line {origin}: `{name}` must stand above `[fields]`"
    );
    ensure!(
        !settings::KEYS.contains(&name),
        "line {origin}: settings files use the name `{name}`; give the field another"
    );
    let Some(table) = item.as_table_like() else {
        lines.push(origin, &format!("field {name} {}", words(item)));
        return Ok(());
    };
    check_keys(file, table, &FIELD_KEYS)?;
    let bits = (table.get("bits")).with_context(|| {
        format!("line {origin}: the field needs its bits, as in `bits = \"0x12.7-2\"`")
    })?;
    let signed = match table.get("signed").map(|it| (it.span(), words(it))) {
        Some((_, word)) if word == "true" => "signed",
        Some((span, word)) if word != "false" => {
            return Err(file.at(span, anyhow!("`signed` takes true or false")));
        }
        _ => "",
    };
    let text = format!("field {name} {signed} {}", words(bits));
    lines.push(file.line(bits.span()), &text);
    if let Some(about) = table.get("about") {
        let cause = || file.at(about.span(), anyhow!("`about` takes text in quotes"));
        let text = format!("about {}", about.as_str().ok_or_else(cause)?);
        lines.push(file.line(about.span()), &text);
    }
    Ok(())
}

/// A name as the console spells it: `Sub-Contrast` is `sub_contrast`.
fn name(text: &str) -> String {
    let is_gap = |letter: char| letter == '-' || letter.is_whitespace();
    text.trim().to_lowercase().replace(is_gap, "_")
}

/// A value as words in lower case. Several may come in a list, or with commas between them.
fn words(item: &Item) -> String {
    match item.as_value() {
        Some(Value::Array(array)) => {
            let entries = array.iter().map(|entry| words(&Item::Value(entry.clone())));
            entries.collect::<Vec<_>>().join(" ")
        }
        // Addresses are the only large numbers, and an error should show one in hexadecimal.
        Some(Value::Integer(number)) if *number.value() > 9 => format!("{:#04x}", number.value()),
        _ => spelling(item).to_lowercase().replace(',', " "),
    }
}
