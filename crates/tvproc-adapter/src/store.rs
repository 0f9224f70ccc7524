//! Keeps one record in flash. If power is lost during a save, the old record or the new one is left.
//!
//! The flash has two slots, and the record is in one of them. A slot is laid out as follows, with
//! little-endian numbers.
//!
//! | Bytes | What |
//! |---|---|
//! | 4 | The seal: `tvpa` while the slot is in use |
//! | 2 | The record's version |
//! | 2 | Its length |
//! | ... | The record |
//! | 4 | The CRC-32 (ISO-HDLC) of all but the seal |
//!
//! A save erases the other slot, writes it, seals it, and then zeroes the old slot's seal. The seal
//! is written after the data, so a sealed slot that fails its check has been damaged, and the user
//! is told. A log such as `sequential-storage` would take that for an interrupted save. It would
//! silently bring back older rules, or another chip's.

use crc::{CRC_32_ISO_HDLC, Crc};
use tvproc_service::Saved;

use crate::hardware::{Flash, PAGE_BYTES, SLOT_BYTES, Slot};
use crate::record::Bytes;

const VERSION: u16 = 1;
const SEAL: [u8; 4] = *b"tvpa";
const ERASED: u8 = 0xff;
const HEADER: usize = 8;
const CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Error {
    #[error("the storage is blank")]
    Blank,
    #[error("the storage is damaged")]
    Damaged,
    /// The record is whole, but this firmware does not understand it.
    #[error("the storage is another firmware's; `save overwrite` replaces it")]
    Foreign,
    #[error("the flash did not keep what was written")]
    Worn,
}

pub(crate) struct Store<'a>(&'a mut dyn Flash);

impl<'a> Store<'a> {
    pub(crate) fn new(flash: &'a mut dyn Flash) -> Self {
        Self(flash)
    }

    pub(crate) fn load(&self) -> Result<&[u8], Error> {
        let is_blank = |slot| self.0.read(slot).starts_with(&[ERASED; 4]);
        match self.current() {
            Some((_, VERSION, record)) => Ok(record),
            Some(_) => Err(Error::Foreign),
            None if is_blank(Slot::First) && is_blank(Slot::Second) => Err(Error::Blank),
            None => Err(Error::Damaged),
        }
    }

    /// Takes 50 ms as a rule, and 0.9 s at worst. Interrupts go on.
    pub(crate) fn save(&mut self, record: &Bytes) -> Result<Saved, Error> {
        let (old, new) = match self.current() {
            Some((_, VERSION, stored)) if stored == record => return Ok(Saved::Unchanged),
            Some((Slot::First, ..)) => (Slot::First, Slot::Second),
            _ => (Slot::Second, Slot::First),
        };
        let end = HEADER + record.len();
        let mut image = [ERASED; SLOT_BYTES];
        image[4..6].copy_from_slice(&VERSION.to_le_bytes());
        image[6..8].copy_from_slice(&(record.len() as u16).to_le_bytes());
        image[HEADER..end].copy_from_slice(record);
        let crc = CRC.checksum(&image[4..end]);
        image[end..end + 4].copy_from_slice(&crc.to_le_bytes());

        self.write(new, &image[..(end + 4).next_multiple_of(PAGE_BYTES)])?;
        self.seal(new, SEAL)?;
        self.seal(old, [0; 4])?;
        Ok(Saved::Written)
    }

    /// Erases and writes the scratch slot, which holds no record.
    pub(crate) fn rehearse_save(&mut self) -> Result<(), Error> {
        let page: [u8; PAGE_BYTES] = core::array::from_fn(|index| index as u8);
        self.write(Slot::Scratch, &page)
    }

    fn write(&mut self, slot: Slot, pages: &[u8]) -> Result<(), Error> {
        self.0.erase(slot, pages.len());
        self.0.program(slot, pages);
        let kept = self.0.read(slot).starts_with(pages);
        kept.then_some(()).ok_or(Error::Worn)
    }

    fn seal(&mut self, slot: Slot, seal: [u8; 4]) -> Result<(), Error> {
        let mut page = [ERASED; PAGE_BYTES];
        page[..4].copy_from_slice(&seal);
        self.0.program(slot, &page);
        let kept = self.0.read(slot).starts_with(&seal);
        kept.then_some(()).ok_or(Error::Worn)
    }

    /// The slot in use, with its version and record. After a cut, both may be sealed and whole.
    fn current(&self) -> Option<(Slot, u16, &[u8])> {
        [Slot::First, Slot::Second].into_iter().find_map(|slot| {
            let bytes = self.0.read(slot).strip_prefix(&SEAL)?;
            let number = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
            let (checked, rest) = bytes.split_at_checked(4 + usize::from(number(2)))?;
            let whole = rest.starts_with(&CRC.checksum(checked).to_le_bytes());
            whole.then(|| (slot, number(0), &checked[4..]))
        })
    }
}
