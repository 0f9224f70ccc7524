//! Reading a settings file.

use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use clap::ValueEnum;
use toml_edit::{Document, Item, TableLike};
use tvproc_core::{AcceptHazard, Field, parse_code};

use super::field::{self, Value};
use super::{Settings, VERSION, unassigned_masks};
use crate::chips::{ChipName, Supported};
use crate::files::text::{self, Form};
use crate::notes::Notes;
use crate::wording::{list, nearest, quoted};

/// The keys that are not fields.
const KEYS: [&str; 4] = ["version", "chip", "missing", "unassigned"];

/// A TOML file, not yet checked against a chip.
pub(crate) struct File {
    path: PathBuf,
    pub(crate) document: Document<String>,
    pub(super) form: Form,
}

impl File {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let parse = || {
            let (text, form) = text::read(path)?;
            let document = Document::parse(text.clone()).map_err(|error| {
                let line = line_of(&text, error.span());
                let shown = text.lines().nth(line - 1).unwrap_or_default();
                let value = shown.split('#').next().unwrap_or_default().trim_end();
                let cause = if value.ends_with('%') {
                    "put a percentage in quotes, as in `contrast = \"70%\"`"
                } else {
                    error.message()
                };
                let shown = quoted(shown.as_bytes());
                anyhow!("line {line}: {shown} is not valid TOML: {cause}")
            })?;
            let path = path.into();
            anyhow::Ok(Self {
                path,
                document,
                form,
            })
        };
        parse().with_context(|| path.display().to_string())
    }

    /// The chip that the file is for, once its version proves readable.
    pub(crate) fn chip(&self) -> Result<ChipName> {
        self.header().with_context(|| self.name())
    }

    pub(crate) fn settings<C: Supported>(&self, notes: &Notes) -> Result<Settings<C>> {
        let (chip, name) = (self.chip()?, self.name());
        ensure!(
            chip.as_str() == C::NAME,
            "{name} holds settings for the {chip}, not the {}",
            C::NAME
        );
        self.body(notes).context(name)
    }

    pub(crate) fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn header(&self) -> Result<ChipName> {
        let (version, chip) = match ["version", "chip"].map(|key| self.document.get(key)) {
            [Some(version), _] if version.as_integer() > Some(VERSION) => {
                let cause = anyhow!(
                    "the file has version {}, and this tvproc reads version {VERSION}; use a newer tvproc",
                    spelling(version)
                );
                return Err(self.at(version.span(), cause));
            }
            [Some(version), Some(chip)] => (version, chip),
            _ => bail!(
                "this is not a settings file: it must begin with `version = {VERSION}` and `chip = \"NAME\"`"
            ),
        };
        if version.as_integer() != Some(VERSION) {
            let cause = anyhow!("the version must be the number {VERSION}");
            return Err(self.at(version.span(), cause));
        }
        let name = spelling(chip);
        ChipName::from_str(&name, true).map_err(|_| {
            let nearest = nearest(&name, ChipName::ALL.iter().map(|chip| chip.as_str()));
            let shown = quoted(name.as_bytes());
            let cause = anyhow!("there is no chip {shown}; the nearest is `{nearest}`");
            self.at(chip.span(), cause)
        })
    }

    fn body<C: Supported>(&self, notes: &Notes) -> Result<Settings<C>> {
        let mut settings = Settings::<C>::empty();
        let mut given = Vec::<(&Field<C>, Value)>::new();
        self.each(self.document.as_table(), |key, item| {
            if KEYS.contains(&key) {
                return Ok(());
            }
            let field = find::<C>(key, item)?;
            let repeated = given.iter().any(|it| it.0.name() == field.name());
            ensure!(!repeated, "{} is given twice", field.name());
            given.push((field, value(field, item)?));
            Ok(())
        })?;
        let (derived, stored): (Vec<_>, _) =
            given.into_iter().partition(|it| field::is_derived(it.0));
        for (field, value) in stored {
            settings.put(field, value);
        }
        for (field, value) in derived {
            self.put_derived(&mut settings, field, value.code, notes)?;
        }
        if let Some(item) = self.document.get("unassigned") {
            let cause = || anyhow!("write unassigned bits as `unassigned.0x04 = 0x40`");
            let table = (item.as_table_like()).ok_or_else(|| self.at(item.span(), cause()))?;
            let mut seen = Vec::new();
            self.each(table, |key, item| {
                let index = register::<C>(key)?;
                ensure!(!seen.contains(&index), "register {key} is given twice");
                seen.push(index);
                put_unassigned(&mut settings, index, item)
            })?;
        }
        settings.settle();
        if let Some(item) = self.document.get("missing") {
            (self.check_missing(&settings, item, notes))
                .map_err(|cause| self.at(item.span(), cause))?;
        }
        Ok(settings)
    }

    /// The tool never writes a derived control, so one in a file is a later edit, and wins.
    fn put_derived<C: Supported>(
        &self,
        settings: &mut Settings<C>,
        derived: &'static Field<C>,
        code: u16,
        notes: &Notes,
    ) -> Result<()> {
        let mut values = settings.values;
        derived.set(&mut values, code)?;
        for part in field::parts(derived) {
            let (old, new) = (settings.get(part), Value::known(part.get(&values)));
            if old != new && !old.is_absent(part) {
                let (file, name, part) = (self.name(), derived.name(), part.name());
                let text = format_args!("{file}: {name} = {code} overrides {part}");
                notes.note(text);
            }
            settings.put(part, new);
        }
        Ok(())
    }

    fn check_missing<C: Supported>(
        &self,
        settings: &Settings<C>,
        item: &Item,
        notes: &Notes,
    ) -> Result<()> {
        let listed = (item.as_array()).context("list missing registers as `missing = [0x04]`")?;
        let mut given = Vec::new();
        for entry in listed {
            let index = register::<C>(&spelling(&Item::Value(entry.clone())))?;
            given.extend(settings.register(index).map(|_| C::sub_addresses()[index]));
        }
        if !given.is_empty() {
            let (file, given) = (self.name(), list(given));
            let text = format_args!(
                "{file}: `missing` lists {given}, but the fields are given and are used"
            );
            notes.note(text);
        }
        Ok(())
    }

    /// Visits the entries of `table`, and adds the line to an error.
    fn each(
        &self,
        table: &dyn TableLike,
        mut visit: impl FnMut(&str, &Item) -> Result<()>,
    ) -> Result<()> {
        table.iter().try_for_each(|(key, item)| {
            let span = table.key(key).and_then(|key| key.span());
            visit(key, item).map_err(|cause| self.at(span.or(item.span()), cause))
        })
    }

    pub(crate) fn at(&self, span: Option<Range<usize>>, cause: Error) -> Error {
        cause.context(format!("line {}", line_of(self.document.raw(), span)))
    }
}

fn line_of(text: &str, span: Option<Range<usize>>) -> usize {
    let before = text.bytes().take(span.map_or(0, |span| span.start));
    1 + before.filter(|&byte| byte == b'\n').count()
}

fn find<C: Supported>(key: &str, item: &Item) -> Result<&'static Field<C>> {
    let shown = || quoted(key.as_bytes());
    field::find(key).map_err(|no_field| {
        match nearest(key, C::FIELDS.iter().map(Field::name).chain(KEYS)) {
            nearest if KEYS.contains(&nearest) => {
                anyhow!("there is no key {}; the nearest is `{nearest}`", shown())
            }
            _ if item.is_table() => {
                anyhow!("{} is a table, but fields stand at the top level", shown())
            }
            _ => no_field,
        }
    })
}

/// A value as the command line would spell it.
pub(super) fn spelling(item: &Item) -> String {
    match item.as_value() {
        Some(toml_edit::Value::String(text)) => text.value().trim().into(),
        Some(toml_edit::Value::Integer(number)) => number.value().to_string(),
        Some(toml_edit::Value::Boolean(flag)) => flag.value().to_string(),
        Some(toml_edit::Value::Float(number)) => format!("{:?}", number.value()),
        _ => item.type_name().into(),
    }
}

/// Version 1 takes `"+1"`, `"0x+1"` and `"-0"` for numbers, as TOML takes `+1`. A file holds no steps,
/// so they cannot be misread here.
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

pub(super) fn value<C: Supported>(field: &Field<C>, item: &Item) -> Result<Value> {
    let value = Value::parse(field, &without_sign(&spelling(item)))?;
    // Only a register can hold a code that has no name.
    let named = field.values().is_empty() || field.value_name(value.code).is_some();
    ensure!(
        named || field.bits().next().is_some(),
        "{} takes {}",
        field.name(),
        field::range(field)
    );
    Ok(value)
}

/// The index of the register whose sub-address `text` spells.
pub(super) fn register<C: Supported>(text: &str) -> Result<usize> {
    let number = parse_code(&without_sign(text), u16::MAX).filter(|_| !text.ends_with('%'));
    let index = (C::sub_addresses().iter()).position(|at| Some(at.0.into()) == number);
    index.with_context(|| {
        let shown = number.map_or(quoted(text.as_bytes()), |number| format!("{number:#04x}"));
        format!("the {} has no register {shown}", C::NAME)
    })
}

fn put_unassigned<C: Supported>(
    settings: &mut Settings<C>,
    index: usize,
    item: &Item,
) -> Result<()> {
    let (at, mask) = (
        C::sub_addresses()[index],
        unassigned_masks::<C>().bytes()[index],
    );
    let bits = item.as_integer().and_then(|bits| u8::try_from(bits).ok());
    let bits = bits.filter(|bits| bits & !mask == 0).with_context(|| {
        format!("unassigned.{at} takes a number with no bit outside {mask:#04x}")
    })?;
    let byte = &mut settings.values.bytes_mut(AcceptHazard)[index];
    *byte = *byte & !mask | bits;
    settings.missing.bytes_mut(AcceptHazard)[index] &= !mask;
    Ok(())
}
