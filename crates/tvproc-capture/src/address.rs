//! Whether a file writes 7-bit addresses, or 8-bit ones with the R/W bit.

use anyhow::{Result, bail};

use crate::error::Note;
use crate::frame::Direction;
use crate::options::{AddressBits, Options};

/// Which address width the program that wrote the file uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Convention {
    /// The file has the bits on the wire, so the reader took the R/W bit off itself.
    Decoded,
    /// The layout is defined with 7-bit addresses.
    Seven,
    /// It writes 7-bit addresses unless told otherwise.
    UsuallySeven,
    /// Its default has changed between versions.
    Either,
}

/// The addresses of a file, as it writes them.
pub(crate) struct Addresses {
    written: [bool; 256],
    read: [bool; 256],
}

impl Addresses {
    pub(crate) const NONE: Self = Self {
        written: [false; 256],
        read: [false; 256],
    };

    pub(crate) fn insert(&mut self, address: u8, direction: Direction) {
        match direction {
            Direction::Write => self.written[usize::from(address)] = true,
            Direction::Read => self.read[usize::from(address)] = true,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.written.contains(&true) && !self.read.contains(&true)
    }

    /// The 7-bit addresses, in rising order.
    pub(crate) fn used(&self, width: AddressBits) -> Vec<u8> {
        let used = |&at: &u8| self.written[usize::from(at)] || self.read[usize::from(at)];
        let shift = u8::from(width == AddressBits::Eight);
        let mut all: Vec<_> = (0..=0xff).filter(used).map(|at| at >> shift).collect();
        all.dedup();
        all
    }

    /// Decides the width. Where the addresses do not prove it, that is an error or a note.
    pub(crate) fn width(
        &self,
        options: &Options,
        convention: Convention,
        notes: &mut Vec<Note>,
    ) -> Result<AddressBits> {
        let written = |address: u8| self.written[usize::from(address)];
        let read = |address: u8| self.read[usize::from(address)];
        let used = |&address: &u8| written(address) || read(address);
        let Some(first) = (0..=0xff).find(used) else {
            bail!("there are no I²C frames: no row holds an address");
        };
        if convention == Convention::Decoded {
            return Ok(AddressBits::Seven);
        }
        let expected = &options.expected;
        let high = (0x80..=0xff).find(used);
        let odd_write = (1..=0xff).step_by(2).find(|&address| written(address));
        match (options.address_bits, high, odd_write) {
            (Some(AddressBits::Seven), Some(high), _) => {
                bail!("--address-bits 7 does not fit: the file has the address {high:#04x}")
            }
            (Some(AddressBits::Eight), _, Some(odd)) => {
                bail!(
                    "--address-bits 8 does not fit: the file writes to the odd address {odd:#04x}"
                )
            }
            (Some(width), ..) => return Ok(width),
            (None, Some(high), Some(odd)) => bail!(
                "the addresses have no one width: {high:#04x} needs 8 bits, but a write to \
                 {odd:#04x} cannot include the R/W bit; export the capture again in one piece"
            ),
            (None, Some(_), None) => return Ok(AddressBits::Eight),
            (None, None, Some(_)) => return Ok(AddressBits::Seven),
            (None, None, None) => {}
        }
        let even = || (0..0x80).step_by(2);
        if convention == Convention::Seven || even().any(read) {
            return Ok(AddressBits::Seven);
        }
        // One device that is written at n and read at n + 1 is likelier than two neighbours.
        let paired = even().any(|address| written(address) && read(address + 1));
        let as_seven = expected.iter().any(used);
        let as_eight = (0..0x80)
            .filter(used)
            .any(|address| expected.contains(&(address >> 1)));
        let doubt = format!(
            "the address {first:#04x} could have 7 bits, or be {:#04x} with the R/W bit",
            first >> 1
        );
        match (paired, as_seven, as_eight) {
            (false, true, false) => Ok(AddressBits::Seven),
            (_, false, true) => Ok(AddressBits::Eight),
            (false, false, false) if convention == Convention::UsuallySeven => {
                notes.push(Note::new(format!(
                    "{doubt}; took 7 bits, this layout's default (--address-bits 8 overrides that)"
                )));
                Ok(AddressBits::Seven)
            }
            _ => bail!("{doubt}; say which with --address-bits 7 or --address-bits 8"),
        }
    }
}
