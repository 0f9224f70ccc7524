//! The arguments of a command that works only on a serial port.

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::Result;

use super::stderr;
use crate::client::{Client, Device};

#[derive(Debug, clap::Args)]
pub(crate) struct PortArgs {
    /// The serial port of the adapter or other firmware; `auto` finds the adapter
    #[arg(long, value_name = "DEVICE")]
    port: PathBuf,
    /// The port's speed, if it is neither 38400 nor 115200
    #[arg(long, value_name = "RATE")]
    baud: Option<NonZeroU32>,
}

impl PortArgs {
    pub(super) fn connect(&self) -> Result<Client> {
        let device = Device {
            name: self.port.clone(),
            baud: self.baud,
        };
        Client::connect(&device, &stderr())
    }
}
