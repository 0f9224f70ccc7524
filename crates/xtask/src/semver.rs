//! `cargo xtask semver`: fails if a program written against a release could break.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use xtask::shell::{execute, output, root};

/// Every release so far. Add each new one.
const RELEASES: [&str; 2] = ["d1a39ea", "005fa48"];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The git revisions to compare with.
    #[arg(value_name = "REV", default_values = RELEASES)]
    revisions: Vec<String>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    output(Command::new("cargo").args(["semver-checks", "--version"]))
        .context("this needs `cargo install --locked cargo-semver-checks`")?;
    for revision in &options.revisions {
        let libraries = libraries(revision)?;
        println!("Since {revision}: {}", libraries.join(", "));
        let mut check = Command::new("cargo");
        check.args([
            "semver-checks",
            "--all-features",
            "--baseline-rev",
            revision,
        ]);
        // No change of version number excuses a break, so every release counts as a minor one.
        check.args(["--release-type", "minor"]);
        for library in &libraries {
            check.args(["--package", library]);
        }
        // Each library gets a target folder of its own. This lets them share their dependencies.
        check.env(
            "CARGO_BUILD_BUILD_DIR",
            root().join("target/semver-checks/build"),
        );
        execute(check.current_dir(root()))?;
    }
    Ok(())
}

/// The libraries that `revision` published. The list comes from there, so that a library cannot
/// escape the check by being removed.
fn libraries(revision: &str) -> Result<Vec<String>> {
    let git = |arguments: &[&str]| output(Command::new("git").args(arguments).current_dir(root()));
    let files = git(&["ls-tree", "-r", "--name-only", revision, "crates"]);
    let files = files.with_context(|| format!("this needs the history back to {revision}"))?;
    let mut libraries = Vec::new();
    for folder in files
        .lines()
        .filter_map(|it| it.strip_suffix("/src/lib.rs"))
    {
        let manifest = git(&["show", &format!("{revision}:{folder}/Cargo.toml")])?;
        if !manifest.lines().any(|line| line == "publish = false") {
            libraries.push(folder.trim_start_matches("crates/").to_owned());
        }
    }
    ensure!(!libraries.is_empty(), "{revision} has no library");
    Ok(libraries)
}
