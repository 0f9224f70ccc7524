//! The `backup` and `restore` commands.

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::Result;

use super::stderr;
use crate::client::{Backup, Client, Device};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The backup
    file: PathBuf,
    /// The serial port of the adapter or other firmware, or `auto`
    #[arg(long, value_name = "DEVICE")]
    port: PathBuf,
    /// The port's speed, if it is neither 38400 nor 115200
    #[arg(long, value_name = "RATE")]
    baud: Option<NonZeroU32>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct RestoreArgs {
    #[command(flatten)]
    args: Args,
    /// Allow hazardous values and rules, and taking the adapter from another chip
    #[arg(long)]
    force: bool,
}

impl Args {
    fn connect(&self) -> Result<Client> {
        Client::connect(
            &Device {
                name: self.port.clone(),
                baud: self.baud,
            },
            &stderr(),
        )
    }
}

pub(crate) fn run(args: Args) -> Result<()> {
    Backup::check_place(&args.file)?;
    Backup::take(&mut args.connect()?)?.write(&args.file)
}

pub(crate) fn restore(RestoreArgs { args, force }: RestoreArgs) -> Result<()> {
    let backup = Backup::read(&args.file)?;
    let mut client = args.connect()?;
    backup.restore(&mut client, force)?;
    let place = &client.identity().place;
    stderr().note(format_args!(
        "the backup is in effect on {place}, and stored there"
    ));
    Ok(())
}
