//! A described chip as the lines of text that the core reads, and that the adapter stores.
//!
//! Settings files and backups hold these lines too, so that each is complete without the chip file.

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use toml_edit::Item;
use tvproc_core::table::description::Room;

use super::{ChipName, Map};
use crate::files::toml::{File, one_a_line};

/// The key under which a settings file or a backup holds the lines.
pub(crate) const KEY: &str = "description";

/// The lines of a description, each with the line of the user's file that it came from.
#[derive(Default)]
pub(super) struct Lines {
    texts: Vec<String>,
    origins: Vec<usize>,
}

impl Lines {
    pub(super) fn push(&mut self, origin: usize, text: &str) {
        // This also keeps a line break in a value from beginning a line of its own.
        let words: Vec<_> = text.split_whitespace().collect();
        self.texts.push(words.join(" "));
        self.origins.push(origin);
    }

    /// Has the core check the lines. An error names the line of the user's file.
    pub(super) fn into_map(self) -> Result<&'static Map> {
        let origin = |line: usize| {
            let origin = self.origins.get(line - 1).or(self.origins.last());
            origin.copied().unwrap_or(1)
        };
        // A table needs `'static` text. Leaking it is harmless, as a command describes only a few
        // chips.
        let text: &'static str = self.texts.join("\n").leak();
        let table = (Box::leak(Box::new(Room::EMPTY)).describe(text))
            .map_err(|mistake| anyhow!("line {}: {}", origin(mistake.line), mistake.cause))?;
        if let Ok(chip) = ChipName::from_str(table.name(), false) {
            bail!(
                "line {}: tvproc has the {chip} built in; give this chip another name",
                origin(1)
            );
        }
        Ok(Box::leak(Box::new(Map::described(table, text))))
    }
}

/// The map of the chip that `file` calls `name`, if the file holds its description.
pub(crate) fn embedded(file: &File, name: &str) -> Result<Option<&'static Map>> {
    let Some(item) = file.document.get(KEY) else {
        return Ok(None);
    };
    let misshapen = || {
        let line = file.line(item.span());
        format!("line {line}: `{KEY}` takes a list of lines, each in quotes")
    };
    let mut lines = Lines::default();
    let entries = item.as_array().filter(|it| !it.is_empty());
    for entry in entries.with_context(misshapen)? {
        let text = entry.as_str().with_context(misshapen)?;
        lines.push(file.line(entry.span()), text);
    }
    let map = lines.into_map()?;
    if !map.name.eq_ignore_ascii_case(name) {
        let cause = anyhow!("this describes the {}, but `chip` is another", map.name);
        return Err(file.at(item.span(), cause));
    }
    Ok(Some(map))
}

/// A description as [`embedded`] reads it.
pub(crate) fn to_item(text: &str) -> Item {
    toml_edit::value(one_a_line(text.lines()))
}
