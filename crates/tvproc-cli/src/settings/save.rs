//! Writing a settings file, by changing as little of it as possible.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use toml_edit::{Array, Decor, DocumentMut, Item, RawString, Table, TableLike};
use tvproc_core::table::FieldInfo;

use super::field::Value;
use super::{KEYS, Settings, SettingsFile, VERSION, read};
use crate::chips::{Map, description};
use crate::files::PendingFile;
use crate::files::text::Form;
use crate::files::toml::File;
use crate::notes::Notes;
use crate::wording::list;

const MISSING: &str = "\
# These registers are not fully known. Add the fields that are left out, or capture again.
";

/// A place where settings may be saved: a new or empty file, or one with settings for this chip.
pub(crate) struct Target {
    path: PathBuf,
    document: DocumentMut,
    form: Form,
    notes: Notes,
    /// What the file holds now.
    pub(crate) before: Settings,
}

impl Target {
    pub(crate) fn open(path: &Path, map: &'static Map, notes: &Notes) -> Result<Self> {
        let mut target = Self {
            path: path.into(),
            document: DocumentMut::new(),
            form: Form::default(),
            notes: notes.clone(),
            before: Settings::empty(map),
        };
        if path.exists() {
            target.read().context("refusing to overwrite")?;
        }
        if target.document.is_empty() {
            let kept = text(Some(target.document.trailing())).trim_end();
            let kept: String = kept.lines().flat_map(|line| [line, "\n"]).collect();
            let name = map.name;
            let hint = match map.description {
                Some(_) => "`description` says where the fields are".into(),
                None => format!("`tvproc fields {name}` explains the fields"),
            };
            target.document =
                format!("{kept}# {hint}.\nversion = {VERSION}\nchip = \"{name}\"\n").parse()?;
        }
        PendingFile::check(path)?;
        Ok(target)
    }

    fn read(&mut self) -> Result<()> {
        let path = &self.path;
        ensure!(path.is_file(), "{} is not a regular file", path.display());
        let file = File::open(path)?;
        self.form = file.form;
        self.document = file.document.clone().into_mut();
        if !self.document.is_empty() {
            let (file, map) = (SettingsFile::new(file)?, self.before.map);
            self.before = file.settings(map, &self.notes)?;
            if file.map.description != map.description {
                self.remove_outdated();
            }
        }
        Ok(())
    }

    /// Removes the entries that an edited chip file has renamed or moved. Their bits are in
    /// [`before`](Self::before), and are written again under their new names.
    fn remove_outdated(&mut self) {
        let before = self.before;
        self.document
            .retain(|key, _| match before.map.fields.find(key) {
                Some(field) => before.map.is_stored(field) && !before.get(field).is_absent(field),
                None => KEYS.contains(&key) && key != "unassigned",
            });
    }

    /// The file with `settings` in it. It keeps its own values for those that they lack.
    pub(crate) fn stage(mut self, settings: &Settings) -> Result<PendingFile> {
        let map = settings.map;
        let merged = settings.or(&self.before);
        let kept = map
            .stored()
            .filter(|&it| merged.get(it) != settings.get(it));
        let (path, kept) = (self.path.display(), list(kept.map(|it| it.name())));
        if !kept.is_empty() {
            self.notes
                .note(format_args!("{path} keeps its earlier {kept}"));
        }
        let is_new = self.document.len() == 2;
        if let Some(text) = map.description {
            self.document[description::KEY] = description::to_item(text);
        }
        self.write_missing(&merged)?;
        let header = self.document.len();
        for field in map.stored() {
            self.write_field(field, merged.get(field))?;
        }
        if let Some((key, _)) = self.document.iter_mut().nth(header).filter(|_| is_new) {
            prepend(key, "\n");
        }
        self.remove_derived();
        self.write_unassigned(&merged)?;
        PendingFile::new(&self.path, &self.form.encode(&self.document.to_string()))
    }

    /// The key under which the file has `field`, however it is spelt.
    fn key_of(&self, field: FieldInfo) -> Option<String> {
        let mut keys = self.document.iter().map(|(key, _)| key);
        let fields = self.before.map.fields;
        let key = keys.find(|key| fields.find(key).is_some_and(|it| it.name() == field.name()));
        key.map(Into::into)
    }

    fn write_field(&mut self, field: FieldInfo, value: Value) -> Result<()> {
        let key = self.key_of(field).unwrap_or(field.name().into());
        let old = self.document.get(&key);
        let old = old.and_then(|item| read::value(self.before.map, field, item).ok());
        if old == Some(value) || value.is_absent(field) {
            return Ok(());
        }
        let shown = value.shown(field).to_string();
        let is_number = value.missing == 0 && field.value_name(value.code).is_none();
        let new = if is_number {
            shown.parse()?
        } else {
            shown.into()
        };
        replace(self.document.as_table_mut(), &key, new);
        Ok(())
    }

    /// A derived control has been written as its parts. The first of those inherits its comments.
    fn remove_derived(&mut self) {
        let map = self.before.map;
        for derived in map.fields.iter().filter(|&field| !map.is_stored(field)) {
            let heir = (map.parts(derived).first()).and_then(|&part| self.key_of(part));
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

    fn write_missing(&mut self, settings: &Settings) -> Result<()> {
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

    fn write_unassigned(&mut self, settings: &Settings) -> Result<()> {
        for (index, (at, bits)) in settings.unassigned().into_iter().enumerate() {
            let table = self
                .document
                .get("unassigned")
                .and_then(Item::as_table_like);
            let mut entries = table.into_iter().flat_map(TableLike::iter);
            let entry =
                entries.find(|(key, _)| read::register(settings.map, key).ok() == Some(index));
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
