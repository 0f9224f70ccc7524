//! The `backup` and `restore` commands.

use std::path::PathBuf;

use anyhow::Result;

use super::port::PortArgs;
use super::stderr;
use crate::client::Backup;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The backup file
    file: PathBuf,
    #[command(flatten)]
    port: PortArgs,
}

#[derive(Debug, clap::Args)]
pub(crate) struct RestoreArgs {
    #[command(flatten)]
    args: Args,
    /// Allow hazardous values and rules, a new chip file, and a change of the adapter's chip
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    Backup::check_place(&args.file)?;
    Backup::take(&mut args.port.connect()?)?.write(&args.file)
}

pub(crate) fn restore(RestoreArgs { args, force }: RestoreArgs) -> Result<()> {
    let backup = Backup::read(&args.file)?;
    let mut client = args.port.connect()?;
    backup.restore(&mut client, force)?;
    let place = &client.identity().place;
    stderr().note(format_args!(
        "the backup is in effect on {place}, and stored there"
    ));
    Ok(())
}
