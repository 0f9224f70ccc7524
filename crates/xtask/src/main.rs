//! The project's own tasks: `cargo xtask --help`.

mod check;
mod consumer;
mod emulate;
mod firmware;
mod msrv;
mod portable;
mod semver;
mod workspace;

use std::process::ExitCode;

use clap::Parser;
use xtask::uf2;

/// Cross-builds, measures and emulates tvproc firmware, and checks a release.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check the format, run clippy, and run the tests that need only Rust.
    Check,
    /// Measure the drivers on a Cortex-M0+, and fail over budget.
    Size(emulate::Arguments),
    /// Build and lint the examples, and build the libraries for three kinds of MCU.
    Firmware,
    /// Build the `no_std` libraries with the oldest Rust that they support.
    Msrv,
    /// Check that the bench tool compiles for Windows and macOS.
    Portable,
    /// Run the examples and the adapter in an emulator, against the chip models.
    Emulate(emulate::Options),
    /// Run the adapter's image in an emulator, with its USB port on a pseudo-terminal.
    #[cfg(unix)]
    Adapter(emulate::Arguments),
    /// Use the bench tool as a person would, on the emulated adapter and a chip's model.
    #[cfg(unix)]
    EndToEnd,
    /// Build the adapter and the Pico examples into target/uf2, for flashing over USB.
    Uf2,
    /// Use the packaged crates, and the last commit through git, from outside the checkout.
    Consumer,
    /// Check that no program written against an earlier revision can break.
    Semver(semver::Options),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Check => check::run(),
        Task::Size(it) => emulate::program("tvproc-size", "tvproc-size", &it.arguments),
        Task::Firmware => firmware::run(),
        Task::Msrv => msrv::run(),
        Task::Portable => portable::run(),
        Task::Emulate(options) => emulate::run(&options),
        #[cfg(unix)]
        Task::Adapter(it) => emulate::program("tvproc-emulator", "emulated-adapter", &it.arguments),
        #[cfg(unix)]
        Task::EndToEnd => emulate::test("end_to_end"),
        Task::Uf2 => uf2::run(),
        Task::Consumer => consumer::run(),
        Task::Semver(options) => semver::run(&options),
    };
    if let Err(error) = result {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
