//! `tvproc`, the bench tool: from a logic analyser's capture of a television's I²C bus to firmware.

mod chips;
mod client;
mod commands;
mod drivers;
mod files;
mod notes;
mod panel;
mod settings;
mod timeline;
mod vcd;
mod wording;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{
    apply, backup, bridge, chip, completions, console, decode, diff, export, fields, selftest,
};

/// Bench tool for CRT-television video processors
#[derive(Debug, Parser)]
#[command(name = "tvproc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Show a chip's register map, with ranges, defaults and meanings
    Fields(fields::Args),
    /// Turn a logic analyser's capture of an I²C bus into a timeline and settings
    Decode(decode::Args),
    /// Load settings into a chip or its model, and print what is sent
    Apply(apply::Args),
    /// Adjust a set live from a full-screen panel, or try the panel on a chip's model
    Panel(commands::panel::Args),
    /// Run the service console on a chip's model, a real chip or the adapter
    Console(console::Args),
    /// Put a chip file, and rules for it, into the adapter
    Chip(chip::Args),
    /// Save what the adapter or other firmware stores, rules included, to a file
    Backup(backup::Args),
    /// Put a backup into the adapter or other firmware, and store it there
    Restore(backup::RestoreArgs),
    /// Check the adapter and its wiring on a desk, with no television
    Selftest(commands::port::PortArgs),
    /// Preview rules on a capture: print the frames that a bridge would give the chip
    Bridge(bridge::Args),
    /// Compare two settings files
    Diff(diff::Args),
    /// Write a settings file as a Rust constant, or as the EEPROM record
    Export(export::Args),
    /// Print a script that makes a shell complete tvproc's commands, chips and options
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Fields(args) => fields::run(args),
        Command::Decode(args) => decode::run(args),
        Command::Apply(args) => apply::run(args),
        Command::Panel(args) => commands::panel::run(args),
        Command::Console(args) => console::run(args),
        Command::Chip(args) => chip::run(args),
        Command::Backup(args) => backup::run(args),
        Command::Restore(args) => backup::restore(args),
        Command::Selftest(args) => selftest::run(args),
        Command::Bridge(args) => bridge::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Export(args) => export::run(args),
        Command::Completions(args) => completions::run(args, Cli::command()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            commands::stderr().error(format_args!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Whether the reader of our output has had enough, as `head` soon has.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
