//! `cargo xtask firmware`: everything that is meant for an MCU builds for one.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::cross::{Cross, RISCV, THUMB};
use crate::{execute, output, root};

pub(crate) fn run() -> Result<()> {
    let libraries = libraries()?;
    for target in [THUMB, RISCV] {
        let cross = Cross::new(target)?;
        println!("{}", cross.describe()?);
        for (name, features) in &libraries {
            // One at a time, or Cargo would lend each library the features of the others.
            for subset in 0..1 << features.len() {
                let chosen = (0..features.len()).filter(|index| subset >> index & 1 != 0);
                let chosen: Vec<_> = chosen.map(|index| features[index].as_str()).collect();
                let mut build = cross.cargo("build", root(), "libraries");
                build.args(["--quiet", "--no-default-features", "--package", name]);
                execute(build.args(["--features", &chosen.join(",")]))?;
            }
            println!("  {name} builds with and without {}", features.join(", "));
        }
    }

    let cross = Cross::new(THUMB)?;
    for (package, directory) in [
        ("examples/firmware/pico", "firmware"),
        ("examples/firmware/nucleo", "firmware"),
        ("crates/xtask/size", "size"),
    ] {
        let path = root().join(package);
        execute(
            Command::new("cargo")
                .args(["fmt", "--check"])
                .current_dir(&path),
        )?;
        execute(
            cross
                .cargo("build", &path, directory)
                .args(["--quiet", "--release"]),
        )?;
        let mut clippy = cross.cargo("clippy", &path, directory);
        execute(clippy.args(["--quiet", "--release", "--", "--deny", "warnings"]))?;
        println!("{package} builds, and passes rustfmt and clippy");
    }
    Ok(())
}

/// Each `no_std` library of the workspace, with its features.
fn libraries() -> Result<Vec<(String, Vec<String>)>> {
    let mut metadata = Command::new("cargo");
    metadata.args(["metadata", "--no-deps", "--format-version", "1"]);
    let metadata: Value = serde_json::from_str(&output(metadata.current_dir(root()))?)?;
    let mut libraries = Vec::new();
    for package in metadata["packages"].as_array().context("no packages")? {
        let name = package["name"].as_str().context("no name")?;
        let source = fs::read_to_string(root().join("crates").join(name).join("src/lib.rs"));
        if source.is_ok_and(|source| source.lines().any(|line| line == "#![no_std]")) {
            let features = package["features"].as_object().context("no features")?;
            libraries.push((name.to_owned(), features.keys().cloned().collect()));
        }
    }
    ensure!(!libraries.is_empty(), "found no no_std library");
    Ok(libraries)
}
