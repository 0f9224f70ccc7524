//! The `diff` command.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::stderr;
use crate::chips::{Job, Supported};
use crate::settings::File;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The settings file whose values stand before each arrow
    a: PathBuf,
    /// A settings file for the same chip
    b: PathBuf,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let (a, b) = (File::open(&args.a)?, File::open(&args.b)?);
    a.chip()?.run(Diff(a, b))
}

struct Diff(File, File);

impl Job for Diff {
    fn run<C: Supported>(self) -> Result<()> {
        let (a, b) = (
            self.0.settings::<C>(&stderr())?,
            self.1.settings(&stderr())?,
        );
        for (file, settings) in [(self.0, a), (self.1, b)] {
            if let Some(gaps) = settings.gaps() {
                stderr().warn(format_args!("{} lacks {gaps}", file.name()));
            }
        }
        let changes = a.changes(&b);
        if changes.is_empty() {
            stderr().note("no differences");
        }
        let mut out = io::stdout().lock();
        Ok((changes.iter()).try_for_each(|change| writeln!(out, "{change}"))?)
    }
}
