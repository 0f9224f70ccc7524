//! Chips that a user describes in a file.

#[cfg(target_os = "linux")]
mod adapter;
mod decode;
mod file;
mod mods;

use crate::support::Bench;

const VERSION_1: &str = include_str!("../../fixtures/chip-1.toml");

/// A folder with that file as `chip.toml`.
fn bench() -> Bench {
    let bench = Bench::new();
    bench.write("chip.toml", VERSION_1);
    bench
}
