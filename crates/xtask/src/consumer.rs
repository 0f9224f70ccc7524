//! `cargo xtask consumer`: uses the crates as somebody else would, from outside the checkout.
//!
//! It builds and runs `examples/consumer.rs` with each mix of features, and installs and runs
//! `tvproc`. It does so once from the packages, and once from the last commit through a git URL.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::{execute, output, root};

/// The crates that have the `async` feature.
const DRIVERS: &[&str] = &[
    "core", "an5693k", "an5607nk", "m52775fp", "mc44002", "upc1830",
];
const VERSION: &str = env!("CARGO_PKG_VERSION");

fn libraries() -> impl Iterator<Item = String> {
    let all = DRIVERS.iter().chain(&["service", "sim"]);
    all.map(|name| format!("tvproc-{name}"))
}

pub(crate) fn run() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let packaged = outside.path().join("packaged");
    let unpacked = |name: &str| packaged.join(format!("{name}-{VERSION}"));

    // Cargo takes two packages of one version to be the same, so the target is new each time.
    let target = outside.path().join("target");
    let mut package = Command::new("cargo");
    package.args([
        "package",
        "--workspace",
        "--allow-dirty",
        "--quiet",
        "--target-dir",
    ]);
    execute(package.arg(&target).current_dir(root()))?;
    fs::create_dir_all(packaged.join(".cargo"))?;
    let mut patches = String::from("[patch.crates-io]\n");
    for name in libraries().chain(["tvproc-cli".to_owned()]) {
        let archive = target.join(format!("package/{name}-{VERSION}.crate"));
        execute(
            Command::new("tar")
                .arg("-xzf")
                .arg(archive)
                .current_dir(&packaged),
        )?;
        for file in ["README.md", "LICENSE"] {
            ensure!(unpacked(&name).join(file).is_file(), "{name} has no {file}");
        }
    }
    for name in libraries() {
        patches += &format!("{name}.path = {:?}\n", unpacked(&name));
    }
    fs::write(packaged.join(".cargo/config.toml"), patches)?;

    println!("From the packages");
    use_libraries(&packaged, &target, &format!("version = \"{VERSION}\""))?;
    install(
        &packaged,
        &target,
        &["--path", &unpacked("tvproc-cli").to_string_lossy()],
    )?;

    println!("From git");
    let (git, url) = (
        outside.path().join("git"),
        format!("file://{}", root().display()),
    );
    use_libraries(&git, &target, &format!("git = {url:?}"))?;
    install(&git, &target, &["--git", &url, "tvproc-cli"])
}

fn cargo(subcommand: &str, directory: &Path, target: &Path) -> Command {
    let mut cargo = Command::new("cargo");
    cargo
        .args([subcommand, "--quiet", "--target-dir"])
        .arg(target)
        .current_dir(directory);
    cargo
}

fn use_libraries(directory: &Path, target: &Path, source: &str) -> Result<()> {
    let forward = |feature| {
        DRIVERS
            .iter()
            .map(move |name| format!("tvproc-{name}/{feature}"))
    };
    let asynch: Vec<_> = forward("async").collect();
    let defmt: Vec<_> = forward("defmt")
        .chain(["tvproc-service/defmt".into(), "dep:defmt".into()])
        .collect();
    let mut manifest = format!(
        "[package]\nname = \"consumer\"\nedition = \"2024\"\n\
         [features]\nasync = {asynch:?}\ndefmt = {defmt:?}\n\
         [dependencies]\nembassy-futures = \"0.1\"\ndefmt = {{ version = \"1\", optional = true }}\n"
    );
    for name in libraries() {
        manifest += &format!("{name} = {{ {source} }}\n");
    }
    let project = directory.join("consumer");
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(
        root().join("examples/consumer.rs"),
        project.join("src/main.rs"),
    )?;

    for features in ["", "async", "defmt", "async,defmt"] {
        let printed = output(cargo("run", &project, target).args(["--features", features]))?;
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

fn install(directory: &Path, target: &Path, source: &[&str]) -> Result<()> {
    let mut install = cargo("install", directory, target);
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
