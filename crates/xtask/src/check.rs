//! `cargo xtask check`: what to run before a commit. It needs only Rust.

use anyhow::Result;
use xtask::shell::{cargo, execute};

pub(crate) fn run() -> Result<()> {
    for command in [
        "fmt --all --check",
        // `--all-targets` leaves out the emulator's tests, as `cargo test` does.
        "clippy --locked --workspace --all-features --all-targets -- --deny warnings",
        "clippy --locked --workspace --all-features --test emulator -- --deny warnings",
        "test --workspace --all-features",
    ] {
        println!("cargo {command}");
        execute(&mut cargo(command))?;
    }
    Ok(())
}
