//! Reading a settings file.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use toml_edit::Item;
use tvproc_core::table::FieldInfo;
use tvproc_core::{AcceptHazard, parse_code};

use super::field::{self, Value};
use super::{KEYS, Settings, VERSION};
use crate::chips::{ChipName, Map, description};
use crate::files::toml::{File, spelling};
use crate::notes::Notes;
use crate::wording::{list, nearest, quoted};

/// A settings file whose version and chip have been read.
pub(crate) struct SettingsFile {
    pub(crate) file: File,
    /// The chip that the file is for.
    pub(crate) map: &'static Map,
}

impl SettingsFile {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Self::new(File::open(path)?)
    }

    pub(super) fn new(file: File) -> Result<Self> {
        let map = header(&file).with_context(|| file.name())?;
        Ok(Self { file, map })
    }

    /// The file's settings, which must be for the chip that has `map`.
    pub(crate) fn settings(&self, map: &'static Map, notes: &Notes) -> Result<Settings> {
        let (chip, name) = (self.map.name, self.file.name());
        ensure!(
            chip == map.name,
            "{name} holds settings for the {chip}, not the {}",
            map.name
        );
        ensure!(
            self.map.address() == map.address(),
            "{name} holds settings for a {chip} at another address"
        );
        (self.body(notes).and_then(|it| it.remapped(map))).context(name)
    }

    fn body(&self, notes: &Notes) -> Result<Settings> {
        let (file, map) = (&self.file, self.map);
        let mut settings = Settings::empty(map);
        let mut given = Vec::<(FieldInfo, Value)>::new();
        file.each(file.document.as_table(), |key, item| {
            if KEYS.contains(&key) {
                return Ok(());
            }
            let field = find(map, key, item)?;
            let repeated = given.iter().any(|it| it.0.name() == field.name());
            ensure!(!repeated, "{} is given twice", field.name());
            given.push((field, value(map, field, item)?));
            Ok(())
        })?;
        // The tool writes only stored fields. So any other in a file is a later edit, and wins.
        let (stored, others): (Vec<_>, _) = given.into_iter().partition(|it| map.is_stored(it.0));
        for (field, value) in stored {
            settings.put(field, value);
        }
        if let Some(item) = file.document.get("unassigned") {
            self.read_unassigned(&mut settings, item)?;
        }
        for (field, value) in others {
            self.put_over_parts(&mut settings, field, value, notes);
        }
        settings.settle();
        if let Some(item) = file.document.get("missing") {
            (self.check_missing(&settings, item, notes))
                .map_err(|cause| file.at(item.span(), cause))?;
        }
        Ok(settings)
    }

    /// Takes the value of a derived control, or of a whole register that has named fields.
    fn put_over_parts(
        &self,
        settings: &mut Settings,
        whole: FieldInfo,
        value: Value,
        notes: &Notes,
    ) {
        let before = *settings;
        let parts = self.map.parts(whole);
        if whole.bits().is_derived() {
            (whole.bits()).put(&mut settings.values, value.code, AcceptHazard);
            parts.iter().for_each(|&part| settings.mark_known(part));
        } else {
            settings.put(whole, value);
        }
        for part in parts {
            let old = before.get(part);
            if old != settings.get(part) && !old.is_absent(part) {
                let (file, name, part) = (self.file.name(), whole.name(), part.name());
                let value = value.shown(whole);
                notes.note(format_args!("{file}: {name} = {value} overrides {part}"));
            }
        }
    }

    fn read_unassigned(&self, settings: &mut Settings, item: &Item) -> Result<()> {
        let cause = || anyhow!("write unassigned bits as `unassigned.0x04 = 0x40`");
        let table = (item.as_table_like()).ok_or_else(|| self.file.at(item.span(), cause()))?;
        let mut seen = Vec::new();
        self.file.each(table, |key, item| {
            let index = register(self.map, key)?;
            ensure!(!seen.contains(&index), "register {key} is given twice");
            seen.push(index);
            put_unassigned(settings, index, item)
        })
    }

    fn check_missing(&self, settings: &Settings, item: &Item, notes: &Notes) -> Result<()> {
        let listed = (item.as_array()).context("list missing registers as `missing = [0x04]`")?;
        let mut given = Vec::new();
        for entry in listed {
            let index = register(self.map, &spelling(&Item::Value(entry.clone())))?;
            given.extend(
                settings
                    .register(index)
                    .map(|_| self.map.sub_addresses()[index]),
            );
        }
        if !given.is_empty() {
            let (file, given) = (self.file.name(), list(given));
            let text = format_args!(
                "{file}: `missing` lists {given}, but the file gives those fields, so they are used"
            );
            notes.note(text);
        }
        Ok(())
    }
}

/// Checks the file's version, and returns its chip.
fn header(file: &File) -> Result<&'static Map> {
    let (version, chip) = match ["version", "chip"].map(|key| file.document.get(key)) {
        [Some(version), _] if version.as_integer() > Some(VERSION) => {
            let cause = anyhow!(
                "the file has version {}, and this tvproc reads version {VERSION}; use a newer tvproc",
                spelling(version)
            );
            return Err(file.at(version.span(), cause));
        }
        _ if file.document.contains_key("address") => {
            bail!("this is a chip file, not a settings file")
        }
        [Some(version), Some(chip)] => (version, chip),
        _ => bail!(
            "this is not a settings file: it must begin with `version = {VERSION}` and `chip = \"NAME\"`"
        ),
    };
    if version.as_integer() != Some(VERSION) {
        let cause = anyhow!("the version must be the number {VERSION}");
        return Err(file.at(version.span(), cause));
    }
    let name = spelling(chip);
    if let Some(map) = description::embedded(file, &name)? {
        return Ok(map);
    }
    ChipName::from_str(&name, true)
        .map(ChipName::map)
        .map_err(|_| {
            let nearest = nearest(&name, ChipName::ALL.iter().map(|chip| chip.as_str()));
            let shown = quoted(name.as_bytes());
            let cause = anyhow!("there is no chip {shown}; the nearest is `{nearest}`");
            file.at(chip.span(), cause)
        })
}

fn find(map: &Map, key: &str, item: &Item) -> Result<FieldInfo> {
    let shown = || quoted(key.as_bytes());
    map.find(key).map_err(
        |no_field| match nearest(key, map.field_names().chain(KEYS)) {
            nearest if KEYS.contains(&nearest) => {
                anyhow!("there is no key {}; the nearest is `{nearest}`", shown())
            }
            _ if item.is_table() => {
                anyhow!("{} is a table, but fields stand at the top level", shown())
            }
            _ => no_field,
        },
    )
}

/// Drops a sign that changes nothing, as in `"+1"`, `"0x+1"` and `"-0"`.
///
/// On the command line `+1` is refused, because it looks like a step. A file holds no steps, and
/// version 1 has always taken these.
fn without_sign(text: &str) -> String {
    let is_prefixed = ["0x", "0X", "0b", "0B"]
        .iter()
        .any(|it| text.starts_with(it));
    let (prefix, number) = text.split_at(if is_prefixed { 2 } else { 0 });
    let is_zero = |digits: &&str| digits.bytes().all(|digit| digit == b'0');
    let digits = number
        .strip_prefix('+')
        .or(number.strip_prefix('-').filter(is_zero));
    let is_digit = |digit: char| digit.is_digit(if is_prefixed { 16 } else { 10 });
    match digits.filter(|digits| digits.chars().all(is_digit)) {
        Some(digits) => [prefix, digits].concat(),
        None => text.into(),
    }
}

pub(super) fn value(map: &Map, field: FieldInfo, item: &Item) -> Result<Value> {
    let text = without_sign(&spelling(item));
    // Only a register can hold unknown bits, or a code that has no name.
    let is_in_registers = !map.bits(field).is_empty();
    let pattern = text.strip_prefix("0b").filter(|bits| bits.contains('?'));
    if let Some(bits) = pattern.filter(|_| is_in_registers) {
        return Value::from_pattern(field, bits);
    }
    let code = field::code(field, &text)?;
    let is_named = field.values().is_empty() || field.value_name(code).is_some();
    ensure!(
        is_named || is_in_registers,
        "{} takes {}",
        field.name(),
        field::range(field)
    );
    Ok(Value::known(code))
}

/// The index of the register whose sub-address `text` spells.
pub(super) fn register(map: &Map, text: &str) -> Result<usize> {
    let number = parse_code(&without_sign(text), u16::MAX).filter(|_| !text.ends_with('%'));
    let index = (map.sub_addresses().iter()).position(|at| Some(at.0.into()) == number);
    index.with_context(|| {
        let shown = number.map_or(quoted(text.as_bytes()), |number| format!("{number:#04x}"));
        format!("the {} has no register {shown}", map.name)
    })
}

fn put_unassigned(settings: &mut Settings, index: usize, item: &Item) -> Result<()> {
    let at = settings.map.sub_addresses()[index];
    let mask = settings.map.unassigned[index];
    let bits = item.as_integer().and_then(|bits| u8::try_from(bits).ok());
    let bits = bits.filter(|bits| bits & !mask == 0).with_context(|| {
        format!("unassigned.{at} takes a number with no bit outside {mask:#04x}")
    })?;
    settings.values[index] = settings.values[index] & !mask | bits;
    settings.missing[index] &= !mask;
    Ok(())
}
