//! The packages of a Cargo workspace, so that no task keeps a list of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xtask::shell::{output, root};

pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) directory: PathBuf,
    pub(crate) features: Vec<String>,
    pub(crate) rust_version: Option<String>,
    pub(crate) is_published: bool,
}

impl Package {
    fn read(metadata: &Value) -> Option<Self> {
        let manifest = Path::new(metadata["manifest_path"].as_str()?);
        Some(Self {
            name: metadata["name"].as_str()?.to_owned(),
            directory: manifest.parent()?.to_owned(),
            features: metadata["features"].as_object()?.keys().cloned().collect(),
            rust_version: metadata["rust_version"].as_str().map(str::to_owned),
            is_published: metadata["publish"].is_null(),
        })
    }

    pub(crate) fn is_library(&self) -> bool {
        self.directory.join("src/lib.rs").is_file()
    }

    fn is_no_std(&self) -> bool {
        let source = fs::read_to_string(self.directory.join("src/lib.rs"));
        // The attribute may be inside a `cfg_attr`.
        let says_so = |line: &str| line.starts_with("#![") && line.contains("no_std");
        source.is_ok_and(|source| source.lines().any(says_so))
    }
}

/// The members of the workspace in `directory`.
pub(crate) fn packages(directory: &Path) -> Result<Vec<Package>> {
    let mut cargo = Command::new("cargo");
    cargo.args(["metadata", "--no-deps", "--format-version", "1"]);
    let metadata: Value = serde_json::from_str(&output(cargo.current_dir(directory))?)?;
    let packages = metadata["packages"].as_array().context("no packages")?;
    let packages: Option<_> = packages.iter().map(Package::read).collect();
    packages.context("cannot read Cargo's metadata")
}

/// The crates that users get.
pub(crate) fn published() -> Result<Vec<Package>> {
    let mut packages = packages(root())?;
    packages.retain(|package| package.is_published);
    Ok(packages)
}

/// The crates that firmware can use, published or not.
pub(crate) fn no_std_libraries() -> Result<Vec<Package>> {
    let mut packages = packages(root())?;
    packages.retain(Package::is_no_std);
    ensure!(!packages.is_empty(), "found no no_std library");
    Ok(packages)
}

/// A library that is not found would pass the cross builds and the oldest Rust unchecked.
#[test]
fn every_driver_counts_as_no_std() {
    let libraries = no_std_libraries().unwrap();
    let has = |name: &str| {
        libraries
            .iter()
            .any(|it| it.name == format!("tvproc-{name}"))
    };
    for driver in ["an5607nk", "an5693k", "m52775fp", "mc44002", "upc1830"] {
        assert!(has(driver), "{driver}");
    }
    assert!(!has("sim"));
}
