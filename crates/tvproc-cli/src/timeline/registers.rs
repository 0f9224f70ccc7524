//! A device of which only the address is known, by register number.
//!
//! It is taken to work as most do: the first byte of a write is a sub-address, which counts up.

use std::collections::BTreeMap;
use std::io::{self, Write};

use tvproc_core::SubAddress;

use super::device::{Device, Oddity};
use super::first_file::Seen;
use super::printer::Printer;

pub(crate) struct Registers {
    address: u8,
    values: BTreeMap<u8, u8>,
    refreshes: u64,
    pub(crate) seen: Seen,
}

impl Registers {
    pub(crate) fn new(address: u8) -> Self {
        Self {
            address,
            values: BTreeMap::new(),
            refreshes: 0,
            seen: Seen::default(),
        }
    }
}

impl Device for Registers {
    fn address(&self) -> u8 {
        self.address
    }

    fn name(&self) -> &'static str {
        "device"
    }

    fn write(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<Oddity> {
        let (sub_addresses, data) = (bytes[0]..=u8::MAX, &bytes[1..]);
        self.seen.has_bursts |= data.len() > 1;
        for (at, &new) in sub_addresses.clone().zip(data) {
            self.seen.registers.insert(at);
            let name = SubAddress(at);
            match self.values.insert(at, new) {
                None => printer.change(format_args!("register {name} = {new:#04x}"))?,
                Some(old) if old == new => self.refreshes += 1,
                Some(old) => {
                    printer.change(format_args!("register {name} {old:#04x} → {new:#04x}"))?
                }
            }
        }
        Ok((data.len() > sub_addresses.len()).then_some("bytes past register 0xff, not taken"))
    }

    fn read(&mut self, bytes: &[u8], _: &mut Printer<'_>) -> io::Result<Oddity> {
        self.seen.longest_read = self.seen.longest_read.max(bytes.len());
        Ok(Some("read"))
    }

    fn forget(&mut self) {
        self.values.clear();
    }

    fn refreshes(&self) -> u64 {
        self.refreshes
    }

    fn summarise(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "\nfinal registers, if the sub-address counts up within a frame:"
        )?;
        for (&at, value) in &self.values {
            writeln!(out, "  register {} = {value:#04x}", SubAddress(at))?;
        }
        Ok(())
    }
}
