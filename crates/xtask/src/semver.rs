//! `cargo xtask semver REV`: fails if a program written against `REV` could break.

use std::process::Command;

use anyhow::{Context, Result};

use crate::{execute, output, root};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The git revision of an earlier release.
    rev: String,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    output(Command::new("cargo").args(["semver-checks", "--version"]))
        .context("this needs `cargo install --locked cargo-semver-checks`")?;
    let mut check = Command::new("cargo");
    // No change of version number excuses a break, so every release counts as a minor one.
    check.args([
        "semver-checks",
        "--workspace",
        "--all-features",
        "--release-type",
        "minor",
    ]);
    execute(
        check
            .args(["--baseline-rev", &options.rev])
            .current_dir(root()),
    )
}
