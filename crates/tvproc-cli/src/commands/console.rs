//! The `console` command.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::session;
use super::setup::{self, Setup};
use super::stderr;
use crate::chips::{ChipName, Choice, Job, Supported};
use crate::client::{Client, RejectedRequest};
use crate::wording::printable;

/// More than any console takes in a line. The rest of a longer one is not kept.
const MAX_LINE: usize = 1024;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A chip's name, or with --port the path of a chip file
    #[arg(ignore_case = true, required_unless_present = "port")]
    chip: Option<Choice>,
    /// The file that the console's `save` writes; the default is the --settings file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    setup: Setup,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let chip = session::named_chip(args.chip.as_ref(), &args.setup, &stderr())?;
    let Some(device) = args.setup.device() else {
        return ChipName::of(chip.context("name the chip")?)?.run(args);
    };
    let mut client = session::connect(&device, chip, &args.setup, args.save.as_deref(), &stderr())?;
    converse(
        |line| match forward(&mut client, &String::from_utf8_lossy(line)) {
            Err(error) if error.is::<RejectedRequest>() => Ok(vec![format!(
                "error: {}",
                printable(&error.root_cause().to_string())
            )]),
            Err(error) => Err(error.context("the last command may or may not have run")),
            answer => answer,
        },
    )
}

/// Runs a line on a device. `save` writes the session's file too.
fn forward(client: &mut Client, line: &str) -> Result<Vec<String>> {
    let words = line.to_lowercase();
    if let ["save"] | ["save", "overwrite"] = words.split_whitespace().collect::<Vec<_>>()[..] {
        client.save_file()?;
    }
    Ok(client.exchange(line)?.lines)
}

impl Job for Args {
    fn run<C: Supported>(self) -> Result<()> {
        let mut local = session::local::<C>(&self.setup, self.save.as_deref(), &stderr())?;
        let ended = converse(|line| Ok(local.type_in(&[line, b"\r"].concat())));
        for hazard in setup::hazards(&local.settings()) {
            stderr().warn(format_args!("the chip is left with {hazard}"));
        }
        local.ensure_synced()?;
        ended
    }
}

/// Prints the answer to each line of stdin, until that ends.
fn converse(mut answer: impl FnMut(&[u8]) -> Result<Vec<String>>) -> Result<()> {
    let mut stdin = io::stdin().lock();
    let is_typed = stdin.is_terminal();
    if is_typed {
        let end = if cfg!(windows) {
            "Ctrl-Z and Enter"
        } else {
            "Ctrl-D"
        };
        stderr().note(format_args!("`help` lists the commands, and {end} leaves"));
    }
    let mut after_cr = false;
    loop {
        if is_typed {
            write!(io::stderr(), "> ")?;
        }
        let Some(line) = read_line(&mut stdin, &mut after_cr)? else {
            return Ok(());
        };
        // A script's first line may have a byte-order mark.
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
        for line in answer(line)? {
            writeln!(io::stdout(), "{line}")?;
        }
    }
}

/// The next line, which CR, LF, CRLF or the end of the input ends.
fn read_line(input: &mut impl BufRead, after_cr: &mut bool) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    for byte in input.bytes() {
        let byte = byte?;
        let was_cr = std::mem::replace(after_cr, byte == b'\r');
        match byte {
            b'\n' if was_cr => {}
            b'\r' | b'\n' => return Ok(Some(line)),
            _ if line.len() < MAX_LINE => line.push(byte),
            _ => {}
        }
    }
    Ok((!line.is_empty()).then_some(line))
}
