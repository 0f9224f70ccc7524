//! A first chip file, from what a capture showed of a device.

use std::collections::BTreeSet;

use anyhow::{Result, anyhow, ensure};
use tvproc_core::table::description;

use crate::chips::file::{VERSION, default_name};
use crate::wording::ranges;

/// What the frames of one device have shown. Reads by sub-address do not count.
#[derive(Default)]
pub(crate) struct Seen {
    /// The sub-addresses that were written.
    pub(super) registers: BTreeSet<u8>,
    /// Whether a write had more than one data byte.
    pub(super) has_bursts: bool,
    pub(super) longest_read: usize,
}

impl Seen {
    /// The text of a chip file for the device at `address`.
    pub(crate) fn chip_file(&self, address: u8) -> Result<String> {
        ensure!(!self.registers.is_empty(), "no register was written");
        let (name, registers) = (default_name(address), ranges(self.registers.clone()));
        let (auto_increment, status_bytes) = (self.has_bursts, self.longest_read);
        let lines = format!(
            "chip {name}\naddress {address:#04x}\nregisters {registers}\n\
             auto_increment {auto_increment}\nstatus_bytes {status_bytes}"
        );
        description::check(&lines).map_err(|mistake| {
            anyhow!("a chip file cannot describe this device: {}", mistake.cause)
        })?;
        let writes = if auto_increment {
            "Some writes had several data bytes."
        } else {
            "No write had more than one data byte."
        };
        Ok(format!(
            r#"# `tvproc decode` wrote this from a capture. Check it against the chip's datasheet.
version = {VERSION}
chip = "{name}"  # Put the part number here before you save settings.
address = {address:#04x}
registers = "{registers}"  # These were written. The chip may have more.
auto_increment = {auto_increment}  # {writes}
status_bytes = {status_bytes}  # The length of the longest read.

[fields]
# Name the bits that move when you press a key on the remote, like this:
# contrast = "0x05.6-0"
"#
        ))
    }
}
