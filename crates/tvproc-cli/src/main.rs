//! `tvproc`, the bench tool: from a logic analyser's capture of a television's I²C bus to firmware.

mod capture;
mod decode;
mod frame;
mod terminal;
#[cfg_attr(not(test), expect(dead_code, reason = "no command writes a waveform"))]
mod vcd;

use std::io;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Bench tool for CRT-television video processors
#[derive(Debug, Parser)]
#[command(name = "tvproc", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Read a logic analyser's capture of an I²C bus
    Decode(decode::Args),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Decode(args) => decode::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::message("error", format_args!("{error:#}"));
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
