//! `cargo xtask consumer`: uses the crates as somebody else would, from outside the checkout.
//!
//! It builds and runs `examples/consumer.rs` with each mix of features, and installs and runs
//! `tvproc`. It does so once from the packages, and once from the last commit through a git URL.
//! On the packages it also builds a chip of its own.

mod outside;
mod own_chip;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use xtask::shell::{execute, output, root};

use self::outside::Outside;
use crate::workspace::{self, Package};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run() -> Result<()> {
    let temporary = tempfile::tempdir()?;
    // Cargo would reuse the build of an older package with the same version. So each run gets a new
    // target folder.
    let target = &temporary.path().join("target");
    let packages = workspace::published()?;

    println!("From the packages");
    let packaged = Outside {
        directory: temporary.path().join("packaged"),
        target,
        source: format!("version = \"{VERSION}\""),
    };
    package(&packaged, &packages)?;
    use_libraries(&packaged, &packages)?;
    own_chip::run(&packaged)?;
    let tool = unpacked(&packaged.directory, "tvproc-cli");
    install(&packaged, &["--path", &tool.to_string_lossy()])?;

    println!("From git");
    let url = format!("file://{}", root().display());
    let git = Outside {
        directory: temporary.path().join("git"),
        target,
        source: format!("git = {url:?}"),
    };
    use_libraries(&git, &packages)?;
    install(&git, &["--git", &url, "tvproc-cli"])
}

fn unpacked(directory: &Path, name: &str) -> PathBuf {
    directory.join(format!("{name}-{VERSION}"))
}

/// Packages the crates, and unpacks them outside in place of the registry's.
fn package(outside: &Outside, packages: &[Package]) -> Result<()> {
    let mut cargo = outside.cargo("package", root());
    for package in packages {
        cargo.args(["--package", &package.name]);
    }
    execute(cargo.arg("--allow-dirty"))?;
    fs::create_dir_all(outside.directory.join(".cargo"))?;
    let mut patches = String::from("[patch.crates-io]\n");
    for package in packages {
        let name = &package.name;
        let archive = outside
            .target
            .join(format!("package/{name}-{VERSION}.crate"));
        let mut tar = Command::new("tar");
        execute(tar.arg("-xzf").arg(archive).current_dir(&outside.directory))?;
        let unpacked = unpacked(&outside.directory, name);
        for file in ["README.md", "LICENSE"] {
            ensure!(unpacked.join(file).is_file(), "{name} has no {file}");
        }
        if package.is_library() {
            patches += &format!("{name}.path = {unpacked:?}\n");
        }
    }
    Ok(fs::write(
        outside.directory.join(".cargo/config.toml"),
        patches,
    )?)
}

fn use_libraries(outside: &Outside, packages: &[Package]) -> Result<()> {
    let libraries = Vec::from_iter(packages.iter().filter(|package| package.is_library()));
    let forward = |feature: &str| {
        let having = libraries
            .iter()
            .filter(|it| it.features.iter().any(|it| it == feature));
        Vec::from_iter(having.map(|library| format!("{}/{feature}", library.name)))
    };
    let asynch = forward("async");
    let mut defmt = forward("defmt");
    defmt.push("dep:defmt".to_owned());

    let mut manifest = String::from_iter(libraries.iter().map(|it| outside.dependency(&it.name)));
    manifest += "embassy-futures = \"0.1\"\ndefmt = { version = \"1\", optional = true }\n";
    manifest += &format!("[features]\nasync = {asynch:?}\ndefmt = {defmt:?}\n");
    let project = outside.project("consumer", &manifest)?;
    fs::copy(
        root().join("examples/consumer.rs"),
        project.join("src/main.rs"),
    )?;

    for features in ["", "async", "defmt", "async,defmt"] {
        let printed = output(
            outside
                .cargo("run", &project)
                .args(["--features", features]),
        )?;
        let on = |feature| features.contains(feature);
        let expected = format!("async {}, defmt {}", on("async"), on("defmt"));
        ensure!(
            printed == expected,
            "with `{features}`, the consumer printed `{printed}`"
        );
        println!("  the libraries work: {printed}");
    }
    Ok(())
}

fn install(outside: &Outside, source: &[&str]) -> Result<()> {
    let directory = &outside.directory;
    let mut install = outside.cargo("install", directory);
    execute(
        install
            .args(["--debug", "--root"])
            .arg(directory)
            .args(source),
    )?;
    let mut tool = Command::new(directory.join("bin/tvproc"));
    let frames = output(tool.args(["apply", "m52775fp", "contrast=70"]))?;
    ensure!(
        frames.lines().any(|frame| frame == "w2@0x5d 0x05 0x46"),
        "tvproc printed {frames}"
    );
    println!("  the installed tvproc works");
    Ok(())
}
