//! `cargo xtask portable`: the bench tool compiles for other systems than this one.

use anyhow::Result;
use xtask::cross::{Cross, MACOS, WINDOWS};
use xtask::shell::{execute, root};

pub(crate) fn run() -> Result<()> {
    for target in [WINDOWS, MACOS] {
        let cross = Cross::new(target)?;
        // Linking would need that system's libraries.
        let mut clippy = cross.cargo("clippy", root(), "portable");
        clippy.args([
            "--quiet",
            "--locked",
            "--no-deps",
            "--package",
            "tvproc-cli",
        ]);
        execute(clippy.args(["--", "--deny", "warnings"]))?;
        println!("tvproc-cli passes clippy for {}", cross.describe()?);
    }
    Ok(())
}
