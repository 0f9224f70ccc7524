//! The `decode` command.

use std::io::{self, BufWriter, Write};

use anyhow::Result;

use crate::capture::{Capture, Source};
use crate::terminal;

/// Where the video processors answer, which settles the width of a capture's addresses.
const EXPECTED_ADDRESSES: [u8; 3] = [0x44, 0x45, 0x5d];

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Print only the frames, of all devices, one a line
    #[arg(long, required = true)]
    frames: bool,
    #[command(flatten)]
    source: Source,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut capture = Capture::open(&args.source, &EXPECTED_ADDRESSES)?;
    let mut out = BufWriter::new(io::stdout().lock());
    for frame in &mut capture {
        writeln!(out, "{}", frame?)?;
    }
    out.flush()?;
    for notice in capture.notices() {
        terminal::message("note", notice);
    }
    Ok(())
}
