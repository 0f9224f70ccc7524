//! The settings file into which a session saves.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tvproc_service::Saved;

use super::{Settings, Target};
use crate::chips::Supported;
use crate::notes::Notes;

pub(crate) struct SessionFile {
    /// The user may name it during the session.
    pub(crate) path: RefCell<Option<PathBuf>>,
    /// Whether the session began with the defaults, and not with a file's or a device's settings.
    pub(crate) from_defaults: bool,
    pub(crate) notes: Notes,
}

impl SessionFile {
    /// A session that has no file yet.
    pub(crate) fn unnamed(notes: &Notes) -> Self {
        Self {
            path: RefCell::new(None),
            from_defaults: false,
            notes: notes.clone(),
        }
    }

    /// Saves `values` without their momentary hazards. A field that `known` lacks is left out,
    /// unless `values` has changed it.
    pub(crate) fn save<C: Supported>(&self, mut known: Settings, mut values: C) -> Result<Saved> {
        let path = self.path.borrow();
        let path = (path.as_ref()).context("start the console with --save or --settings")?;
        values.clear_momentary_hazards();
        known.update(values.bytes());
        let target = Target::open(path, C::map(), &self.notes)?;
        if target.before.changes(&known).is_empty() {
            return Ok(Saved::Unchanged);
        }
        if self.from_defaults {
            warn_of_defaults(path, &target.before, &known, &self.notes);
        }
        target.stage(&known)?.commit()?;
        Ok(Saved::Written)
    }
}

/// Warns of each value in a file that is about to be replaced by its default. The user may have
/// forgotten `--settings`.
pub(crate) fn warn_of_defaults(path: &Path, old: &Settings, new: &Settings, notes: &Notes) {
    let lost = new.map.stored().filter(|&field| {
        let default = new.map.default_code(field);
        let (old, new) = (old.get(field), new.get(field));
        old != new && !old.is_absent(field) && new.code == default
    });
    let lost = lost.map(|field| format!("{}={}", field.name(), old.get(field).shown(field)));
    let lost = lost.collect::<Vec<_>>().join(" ");
    if !lost.is_empty() {
        let path = path.display();
        let text =
            format_args!("without --settings, defaults replace these values of {path}: {lost}");
        notes.warn(text);
    }
}
