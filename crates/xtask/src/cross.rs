//! Finds a Cargo that can build for another target.
//!
//! That is the usual one if `rustup target add` was run. Otherwise it is Debian's (`rustc-web`,
//! `cargo-web`, `rust-web-src` and `rust-web-clippy`), which builds the standard library from source. Set
//! `XTASK_DEBIAN` to use Debian's in any case.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{output, root};

/// The Cortex-M0 and M0+.
pub const THUMB: &str = "thumbv6m-none-eabi";
/// A RISC-V core without atomics, such as the ESP32-C3's.
pub const RISCV: &str = "riscv32imc-unknown-none-elf";
/// An 8-bit core with a 16-bit `usize`. It is built for the ATmega328P of the Arduino Uno.
pub const AVR: &str = "avr-none";
/// Windows on a PC.
pub const WINDOWS: &str = "x86_64-pc-windows-msvc";
/// macOS on Apple silicon.
pub const MACOS: &str = "aarch64-apple-darwin";

const DEBIAN: &str = "/usr/bin";

/// A toolchain for one target.
#[derive(Debug)]
pub struct Cross {
    target: &'static str,
    debian: bool,
    linker: PathBuf,
}

impl Cross {
    /// Fails, and says what to install, if nothing builds for `target`.
    pub fn new(target: &'static str) -> Result<Self> {
        let print = |rustc: &Path, what: &[&str]| {
            output(Command::new(rustc).arg("--print").args(what)).map(PathBuf::from)
        };
        let rustc = Path::new("rustc");
        // rustup has no build of `core` for AVR.
        let debian = env::var_os("XTASK_DEBIAN").is_some()
            || target == AVR
            || !print(rustc, &["target-libdir", "--target", target])?.exists();
        let sources = || {
            let sysroot = print(&Path::new(DEBIAN).join("rustc"), &["sysroot"]);
            sysroot.is_ok_and(|sysroot| sysroot.join("lib/rustlib/src/rust/library").exists())
        };
        ensure!(
            !debian || sources(),
            "nothing here builds for {target}: run `rustup target add {target}`, or on Debian \
             `apt-get install rustc-web cargo-web rust-web-src rust-web-clippy`"
        );
        // Debian's Rust has no linker of its own.
        let linker = print(rustc, &["target-libdir"])?.with_file_name("bin/rust-lld");
        Ok(Self {
            target,
            debian,
            linker,
        })
    }

    /// `cargo SUBCOMMAND --target TARGET` in `workspace`, with its output in `target/DIRECTORY`.
    pub fn cargo(&self, subcommand: &str, workspace: &Path, directory: &str) -> Command {
        let mut cargo = self.tool("cargo");
        cargo
            .args([subcommand, "--target", self.target])
            .current_dir(workspace)
            .env("CARGO_TARGET_DIR", self.target_directory(directory))
            // One place for intermediate files, so that each procedural macro is built only once.
            .env("CARGO_BUILD_BUILD_DIR", self.target_directory("firmware"))
            // Either would replace the linker scripts that the workspace asks for.
            .env_remove("RUSTFLAGS")
            .env_remove("CARGO_ENCODED_RUSTFLAGS");
        if self.target == AVR {
            cargo.env("CARGO_TARGET_AVR_NONE_RUSTFLAGS", "-Ctarget-cpu=atmega328p");
        }
        if self.debian {
            let has_std = [WINDOWS, MACOS].contains(&self.target);
            let target = self.target.to_uppercase().replace('-', "_");
            let path = env::var("PATH").unwrap_or_default();
            cargo
                .env("PATH", format!("{DEBIAN}:{path}"))
                .env("CARGO", Path::new(DEBIAN).join("cargo"))
                .env("RUSTC", Path::new(DEBIAN).join("rustc"))
                .env("RUSTC_BOOTSTRAP", "1")
                .env(
                    "CARGO_UNSTABLE_BUILD_STD",
                    if has_std { "std" } else { "core" },
                )
                .env(format!("CARGO_TARGET_{target}_LINKER"), &self.linker);
        }
        cargo
    }

    /// The program `name` that a release build into `directory` made.
    pub fn program(&self, directory: &str, name: &str) -> PathBuf {
        let directory = self.target_directory(directory).join(self.target);
        directory.join("release").join(name)
    }

    /// The target and the compiler's version.
    pub fn describe(&self) -> Result<String> {
        let version = output(self.tool("rustc").arg("--version"))?;
        Ok(format!("{}, {version}", self.target))
    }

    fn tool(&self, name: &str) -> Command {
        Command::new(Path::new(if self.debian { DEBIAN } else { "" }).join(name))
    }

    /// Each compiler has its own folders. Otherwise the two would keep rebuilding each other's work.
    fn target_directory(&self, name: &str) -> PathBuf {
        let compiler = if self.debian {
            "target/debian"
        } else {
            "target"
        };
        root().join(compiler).join(name)
    }
}
