//! The `diff` command.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::stderr;
use crate::chips::Choice;
use crate::settings::SettingsFile;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The settings file with the old values
    a: PathBuf,
    /// The settings file with the new values, for the same chip
    b: PathBuf,
    /// Name the fields as this chip file does, in place of the description in B
    #[arg(
        long,
        ignore_case = true,
        hide_possible_values = true,
        value_name = "FILE"
    )]
    chip: Option<Choice>,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let (a, b) = (SettingsFile::open(&args.a)?, SettingsFile::open(&args.b)?);
    let map = match args.chip {
        Some(chip) => chip.open(&stderr())?,
        // The later file is likely to have the fuller description of a described chip.
        None if a.map.name == b.map.name => b.map,
        None => a.map,
    };
    let (old, new) = (a.settings(map, &stderr())?, b.settings(map, &stderr())?);
    for (file, settings) in [(a.file, old), (b.file, new)] {
        if let Some(gaps) = settings.gaps() {
            stderr().warn(format_args!("{} lacks {gaps}", file.name()));
        }
    }
    let changes = old.changes(&new);
    if changes.is_empty() {
        stderr().note("no differences");
    }
    let mut out = io::stdout().lock();
    Ok((changes.iter()).try_for_each(|change| writeln!(out, "{change}"))?)
}
