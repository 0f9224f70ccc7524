//! Writing a settings file, as the least edit of what it already says.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use toml_edit::{Array, Decor, DocumentMut, Item, RawString, Table, TableLike};
use tvproc_core::Field;

use super::field::{self, Value};
use super::{File, Settings, VERSION, read};
use crate::chips::Supported;
use crate::files::PendingFile;
use crate::files::text::Form;
use crate::notes::Notes;
use crate::wording::list;

const MISSING: &str = "\
# These registers are not fully known. Add the fields that are left out, or capture again.
";

/// A place where settings may be saved: a new or empty file, or one with settings for this chip.
pub(crate) struct Target<C> {
    path: PathBuf,
    document: DocumentMut,
    form: Form,
    notes: Notes,
    /// What the file holds now.
    pub(crate) before: Settings<C>,
}

impl<C: Supported> Target<C> {
    pub(crate) fn open(path: &Path, notes: &Notes) -> Result<Self> {
        let mut target = Self {
            path: path.into(),
            document: DocumentMut::new(),
            form: Form::default(),
            notes: notes.clone(),
            before: Settings::empty(),
        };
        if path.exists() {
            target.read().context("refusing to overwrite")?;
        }
        if target.document.is_empty() {
            let kept = text(Some(target.document.trailing())).trim_end();
            let kept: String = kept.lines().flat_map(|line| [line, "\n"]).collect();
            let name = C::NAME;
            target.document = format!(
                "{kept}# `tvproc fields {name}` explains the fields.\nversion = {VERSION}\nchip = \"{name}\"\n"
            )
            .parse()?;
        }
        PendingFile::check(path)?;
        Ok(target)
    }

    fn read(&mut self) -> Result<()> {
        let path = &self.path;
        ensure!(path.is_file(), "{} is not a regular file", path.display());
        let file = File::open(path)?;
        if !file.document.is_empty() {
            self.before = file.settings(&self.notes)?;
        }
        (self.form, self.document) = (file.form, file.document.into_mut());
        Ok(())
    }

    /// The file with `settings` in it. It keeps its own values for those that they lack.
    pub(crate) fn stage(mut self, settings: &Settings<C>) -> Result<PendingFile> {
        let merged = settings.or(&self.before);
        let kept = field::stored::<C>().filter(|it| merged.get(it) != settings.get(it));
        let (path, kept) = (self.path.display(), list(kept.map(Field::name)));
        if !kept.is_empty() {
            self.notes
                .note(format_args!("{path} keeps its earlier {kept}"));
        }
        let is_new = self.document.len() == 2;
        self.write_missing(&merged)?;
        let header = self.document.len();
        for field in field::stored::<C>() {
            self.write_field(field, merged.get(field));
        }
        if let Some((key, _)) = self.document.iter_mut().nth(header).filter(|_| is_new) {
            prepend(key, "\n");
        }
        self.remove_derived();
        self.write_unassigned(&merged)?;
        PendingFile::new(&self.path, &self.form.encode(&self.document.to_string()))
    }

    /// The key under which the file has `field`, however it is spelt.
    fn key_of(&self, field: &Field<C>) -> Option<String> {
        let mut keys = self.document.iter().map(|(key, _)| key);
        let key = keys.find(|key| C::field(key).map(Field::name) == Some(field.name()));
        key.map(Into::into)
    }

    fn write_field(&mut self, field: &Field<C>, value: Value) {
        let key = self.key_of(field).unwrap_or(field.name().into());
        let old = (self.document.get(&key)).and_then(|item| read::value(field, item).ok());
        if old == Some(value) || value.is_absent(field) {
            return;
        }
        let new = match field.value_name(value.code) {
            None if value.missing == 0 => i64::from(value.code).into(),
            _ => value.shown(field).to_string().into(),
        };
        replace(self.document.as_table_mut(), &key, new);
    }

    /// A derived control has been written as its parts. The first of those inherits its comments.
    fn remove_derived(&mut self) {
        for derived in C::FIELDS.iter().filter(|field| field::is_derived(field)) {
            let heir = (field::parts(derived).first()).and_then(|part| self.key_of(part));
            if let Some((key, heir)) = self.key_of(derived).zip(heir)
                && let Some((key, item)) = self.document.remove_entry(&key)
                && let Some(heir) = self.document.key_mut(&heir)
            {
                let after = item.as_value().and_then(|value| value.decor().suffix());
                let around = [key.leaf_decor().prefix(), after].map(text).join("\n");
                prepend(heir, &comments(&around));
            }
        }
    }

    fn write_missing(&mut self, settings: &Settings<C>) -> Result<()> {
        let missing = settings.missing_registers();
        let old = self.document.get("missing").and_then(Item::as_array);
        let listed = old.into_iter().flatten().map(|entry| entry.as_integer());
        if listed.eq(missing.iter().map(|at| Some(at.0.into()))) {
            return Ok(());
        }
        let notes = old.map_or(MISSING.into(), |old| {
            let mut inside = old.clone();
            *inside.decor_mut() = Decor::default();
            comments(&inside.to_string())
        });
        let new: Result<Array> = missing.iter().map(|at| hex(at.0)).collect();
        replace(self.document.as_table_mut(), "missing", new?.into());
        if let Some(key) = self.document.key_mut("missing") {
            prepend(key, &notes);
        }
        Ok(())
    }

    fn write_unassigned(&mut self, settings: &Settings<C>) -> Result<()> {
        for (index, (at, bits)) in settings.unassigned().into_iter().enumerate() {
            let table = self
                .document
                .get("unassigned")
                .and_then(Item::as_table_like);
            let mut entries = table.into_iter().flat_map(TableLike::iter);
            let entry = entries.find(|(key, _)| read::register::<C>(key).ok() == Some(index));
            let old = entry.and_then(|(_, item)| item.as_integer()).unwrap_or(0);
            let key = entry.map_or(at.to_string(), |(key, _)| key.into());
            drop(entries);
            if let Some(bits) = bits.filter(|&bits| i64::from(bits) != old) {
                let mut dotted = Table::new();
                dotted.set_dotted(true);
                let item = self.document.entry("unassigned").or_insert(dotted.into());
                let table = item.as_table_like_mut().context("unassigned is no table")?;
                replace(table, &key, hex(bits)?);
            }
        }
        Ok(())
    }
}

/// Sets a value and keeps what surrounds it.
fn replace(table: &mut dyn TableLike, key: &str, mut new: toml_edit::Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        None => drop(table.insert(key, Item::Value(new))),
    }
}

fn hex(byte: u8) -> Result<toml_edit::Value> {
    Ok(format!("{byte:#04x}").parse()?)
}

fn text(raw: Option<&RawString>) -> &str {
    raw.and_then(RawString::as_str).unwrap_or_default()
}

/// The comments in TOML that has no strings, as whole lines.
fn comments(toml: &str) -> String {
    let comments = toml.lines().filter_map(|line| line.split_once('#'));
    comments.flat_map(|(_, text)| ["#", text, "\n"]).collect()
}

/// Puts `lines` before `key` and the comments that it has.
fn prepend(mut key: toml_edit::KeyMut<'_>, lines: &str) {
    let prefix = [lines, text(key.leaf_decor().prefix())].concat();
    key.leaf_decor_mut().set_prefix(prefix);
}
