//! The `panel` command.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::session;
use super::setup::Setup;
use super::stderr;
use crate::chips::ChipName;
use crate::panel;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// If left out, the chip on the port or in the settings file, or else the an5693k's model
    #[arg(ignore_case = true)]
    chip: Option<ChipName>,
    /// Where the `s` key saves, if not to the settings file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    setup: Setup,
}

pub(crate) fn run(args: Args) -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the panel needs a terminal; `tvproc console` and `tvproc apply` serve scripts"
    );
    let open = |notes: &_| session::open(args.chip, &args.setup, args.save.as_deref(), notes);
    panel::run(open, &stderr())
}
