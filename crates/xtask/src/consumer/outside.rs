//! A folder outside the checkout, whose projects get our crates from packages or from git.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

pub(super) struct Outside<'a> {
    pub(super) directory: PathBuf,
    pub(super) target: &'a Path,
    /// Where the crates come from, as keys of a dependency.
    pub(super) source: String,
}

impl Outside<'_> {
    pub(super) fn cargo(&self, subcommand: &str, directory: &Path) -> Command {
        let mut cargo = Command::new("cargo");
        cargo.args([subcommand, "--quiet", "--target-dir"]);
        cargo.arg(self.target).current_dir(directory);
        // Nobody debugs these builds, and they are quicker so.
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "false");
        cargo
    }

    /// The line of a manifest that depends on our crate `name`.
    pub(super) fn dependency(&self, name: &str) -> String {
        format!("{name} = {{ {} }}\n", self.source)
    }

    /// Makes a package with an empty `src`. Its manifest ends with `dependencies`.
    pub(super) fn project(&self, name: &str, dependencies: &str) -> Result<PathBuf> {
        let project = self.directory.join(name);
        fs::create_dir_all(project.join("src"))?;
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n");
        fs::write(
            project.join("Cargo.toml"),
            format!("{package}[dependencies]\n{dependencies}"),
        )?;
        Ok(project)
    }
}
