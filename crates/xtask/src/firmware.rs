//! `cargo xtask firmware`: everything that is meant for an MCU builds for one.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use xtask::cross::{AVR, Cross, RISCV, THUMB};
use xtask::shell::{execute, root};

use crate::workspace::{self, Package};

/// The packages in `tests` that are for an MCU, and where each is built.
const MEASURED: [(&str, &str); 4] = [
    ("size/baselines", "size"),
    ("instances", "libraries"),
    ("size/scenarios", "size"),
    ("size/pico", "firmware"),
];

pub(crate) fn run() -> Result<()> {
    // An unpublished library serves one firmware, and is built with that below.
    let mut libraries = workspace::no_std_libraries()?;
    libraries.retain(|library| library.is_published);
    for target in [THUMB, RISCV, AVR] {
        let cross = Cross::new(target)?;
        println!("{}", cross.describe()?);
        if target == THUMB {
            for library in &libraries {
                check_each_mix(&cross, library)?;
            }
        }
        let mut build = cross.cargo("build", root(), "libraries");
        build.args(["--quiet", "--release", "--all-features"]);
        for library in &libraries {
            build.args(["--package", &library.name]);
        }
        execute(&mut build)?;
        let instances = root().join("tests/instances");
        let mut build = cross.cargo("build", &instances, "libraries");
        execute(build.args(["--quiet", "--release"]))?;
        println!("  the libraries build with all features, and their generic code with none");
    }

    let cross = Cross::new(THUMB)?;
    // One at a time, as the boards bring different critical sections.
    for example in workspace::packages(&root().join("examples/firmware"))? {
        build_and_lint(&cross, &example.directory, "firmware")?;
    }
    for (name, directory) in MEASURED {
        build_and_lint(&cross, &root().join("tests").join(name), directory)?;
    }
    Ok(())
}

/// Checks the library alone. In one build with the others, Cargo would turn on their features too.
fn check_each_mix(cross: &Cross, library: &Package) -> Result<()> {
    let Package { name, features, .. } = library;
    for subset in 0..1 << features.len() {
        let chosen = (0..features.len()).filter(|index| subset >> index & 1 != 0);
        let chosen: Vec<_> = chosen.map(|index| features[index].as_str()).collect();
        let mut check = cross.cargo("check", root(), "libraries");
        check.args(["--quiet", "--no-default-features", "--package", name]);
        execute(check.args(["--features", &chosen.join(",")]))?;
    }
    println!("  {name} compiles with each mix of {}", features.join(", "));
    Ok(())
}

fn build_and_lint(cross: &Cross, package: &Path, directory: &str) -> Result<()> {
    let mut rustfmt = Command::new("cargo");
    execute(rustfmt.args(["fmt", "--check"]).current_dir(package))?;
    let mut build = cross.cargo("build", package, directory);
    execute(build.args(["--quiet", "--release"]))?;
    let mut clippy = cross.cargo("clippy", package, directory);
    clippy.args(["--quiet", "--release"]);
    if package.join("examples").is_dir() {
        clippy.args(["--lib", "--bins", "--examples"]);
    }
    execute(clippy.args(["--", "--deny", "warnings"]))?;
    let package = package.strip_prefix(root())?.display();
    println!("{package} builds, and passes rustfmt and clippy");
    Ok(())
}
