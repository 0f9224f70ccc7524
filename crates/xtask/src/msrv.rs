//! `cargo xtask msrv`: the `no_std` libraries build with the oldest Rust that they support.
//!
//! That compiler is rustup's, if it is installed. Otherwise it is Debian's `rustc-web` of that
//! version, unpacked under `target`, since a newer one of the same name may be installed.

use std::env::consts::ARCH;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xtask::shell::{execute, output, root};

use crate::workspace;

const OLDEST: &str = "1.85";
/// The LLVM that Debian built this Rust with.
const LLVM: &str = "libllvm19";

pub(crate) fn run() -> Result<()> {
    let mut libraries = workspace::no_std_libraries()?;
    for library in &libraries {
        let (name, version) = (&library.name, library.rust_version.as_deref());
        ensure!(
            version == Some(OLDEST),
            "{name} must have rust-version = \"{OLDEST}\""
        );
    }

    let directory = root().join("target/msrv");
    let rustc = from_rustup().or_else(|_| from_debian(&directory.join("debian")));
    let rustc = rustc.with_context(|| format!("run `rustup toolchain install {OLDEST}`"))?;
    let shared = directory.join(format!("debian/usr/lib/{ARCH}-linux-gnu"));
    let version = output(
        Command::new(&rustc)
            .arg("--version")
            .env("LD_LIBRARY_PATH", &shared),
    )?;
    ensure!(
        version.starts_with(&format!("rustc {OLDEST}.")),
        "{rustc:?} is {version}"
    );

    for features in ["--no-default-features", "--all-features"] {
        let mut build = Command::new("cargo");
        build.args(["build", "--quiet", "--locked", features, "--target-dir"]);
        build.arg(&directory).current_dir(root());
        build.env("RUSTC", &rustc).env("LD_LIBRARY_PATH", &shared);
        for library in &libraries {
            build.args(["--package", &library.name]);
        }
        execute(&mut build)?;
        println!(
            "{} libraries build with {features} on {version}",
            libraries.len()
        );
        // The features of an unpublished library are for its tests, which may use a newer Rust.
        libraries.retain(|library| library.is_published);
    }
    Ok(())
}

fn from_rustup() -> Result<PathBuf> {
    let mut rustup = Command::new("rustup");
    rustup.args(["which", "--toolchain", OLDEST, "rustc"]);
    Ok(output(rustup.env("RUSTUP_AUTO_INSTALL", "0"))?.into())
}

/// Unpacks Debian's compiler into `directory`, unless it is there, and returns its `rustc`.
fn from_debian(directory: &Path) -> Result<PathBuf> {
    if !directory.exists() {
        let versions = output(Command::new("apt-cache").args(["madison", "rustc-web"]))?;
        let mut versions = versions.split('|').map(str::trim);
        let version = versions.find(|it| it.starts_with(&format!("{OLDEST}.")));
        let version = version.context("apt lists no such rustc-web; `apt-get update` may help")?;

        let parent = directory.parent().context("no parent")?;
        fs::create_dir_all(parent)?;
        let download = tempfile::tempdir_in(parent)?;
        let rust = [
            "rustc-web",
            "libstd-rust-web-dev",
            &format!("libstd-rust-web-{OLDEST}"),
        ];
        let mut apt = Command::new("apt-get");
        apt.args(["download", LLVM])
            .args(rust.map(|name| format!("{name}={version}")));
        output(apt.current_dir(&download))?;

        // The directory appears only when it is whole.
        let unpacked = download.path().join("unpacked");
        for archive in Vec::from_iter(fs::read_dir(&download)?) {
            execute(
                Command::new("dpkg-deb")
                    .arg("--extract")
                    .args([&archive?.path(), &unpacked]),
            )?;
        }
        fs::rename(unpacked, directory)?;
    }
    Ok(directory.join("usr/bin/rustc"))
}
