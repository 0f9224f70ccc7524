//! The `panel` command.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::session;
use super::setup::Setup;
use super::stderr;
use crate::chips::Choice;
use crate::panel;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A chip's name, or the path of a chip file. The default is the chip on the port or in the
    /// settings file, or else the an5693k's model
    #[arg(ignore_case = true)]
    chip: Option<Choice>,
    /// The file that the `s` key saves to; the default is the --settings file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    setup: Setup,
}

pub(crate) fn run(args: Args) -> Result<()> {
    ensure!(
        io::stdin().is_terminal() && io::stdout().is_terminal(),
        "the panel needs a terminal; in a script, use `tvproc console` or `tvproc apply`"
    );
    let open =
        |notes: &_| session::open(args.chip.as_ref(), &args.setup, args.save.as_deref(), notes);
    panel::run(open, &stderr())
}
