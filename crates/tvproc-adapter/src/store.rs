//! Keeps one record in flash. If power is lost during a save, the old record or the new one is left.
//!
//! The flash has two slots, and the record is in one of them. A slot is laid out as follows, with
//! little-endian numbers.
//!
//! | Bytes | What |
//! |---|---|
//! | 4 | The seal: `tvpa` while the slot is in use |
//! | 2 | The version |
//! | 2 | The length of the contents |
//! | ... | The contents |
//! | 4 | The CRC-32 (ISO-HDLC) of all but the seal |
//!
//! In version 1 the contents are the [record](crate::record). A built-in chip is always stored so,
//! which the first release can read. Version 2 is for a described chip. Its text is too long for the
//! slot, so each slot has two more slots for the text alone. The contents are then:
//!
//! | Bytes | What |
//! |---|---|
//! | 1 | The chip's address, so that the adapter can answer before it has read the description |
//! | 2 | The length of the text |
//! | 4 | The CRC-32 of the text |
//! | ... | The record |
//!
//! A save writes the other slot and its text, seals it, and then zeroes the old slot's seal. The seal
//! is written after the data, so a sealed slot that fails its check has been damaged, and the user
//! is told. A log such as `sequential-storage` would take that for an interrupted save. It would
//! silently bring back older rules, or another chip's.

use crc::{CRC_32_ISO_HDLC, Crc};
use tvproc_service::Saved;

use crate::hardware::{Flash, PAGE_BYTES, SLOT_BYTES, Slot};

const BUILT_IN: u16 = 1;
const DESCRIBED: u16 = 2;
const SEAL: [u8; 4] = *b"tvpa";
const ERASED: u8 = 0xff;
/// The bytes of version 2 before the record.
const PREFACE: usize = 7;
static CRC: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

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

/// What a save keeps.
#[derive(PartialEq, Eq)]
pub(crate) struct Stored<'a> {
    pub(crate) record: &'a [u8],
    pub(crate) description: Option<Description<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Description<'a> {
    pub(crate) address: u8,
    /// The text, as it lies in its two slots.
    pub(crate) parts: [&'a [u8]; 2],
}

impl<'a> Description<'a> {
    pub(crate) fn new(address: u8, text: &'a str) -> Self {
        let parts = text.as_bytes().split_at(text.len().min(SLOT_BYTES)).into();
        Self { address, parts }
    }

    fn preface(&self) -> [u8; PREFACE] {
        let [first, second] = self.parts;
        let mut digest = CRC.digest();
        digest.update(first);
        digest.update(second);
        let [low, high] = ((first.len() + second.len()) as u16).to_le_bytes();
        let [a, b, c, d] = digest.finalize().to_le_bytes();
        [self.address, low, high, a, b, c, d]
    }
}

fn text_slots(slot: Slot) -> [Slot; 2] {
    match slot {
        Slot::First => [Slot::FirstText, Slot::FirstTextRest],
        _ => [Slot::SecondText, Slot::SecondTextRest],
    }
}

pub(crate) struct Store<'a>(&'a mut dyn Flash);

impl<'a> Store<'a> {
    pub(crate) fn new(flash: &'a mut dyn Flash) -> Self {
        Self(flash)
    }

    pub(crate) fn load(&self) -> Result<Stored<'_>, Error> {
        let is_blank = |slot| self.0.read(slot).starts_with(&[ERASED; 4]);
        match self.current() {
            Some((_, BUILT_IN, record)) => Ok(Stored {
                record,
                description: None,
            }),
            Some((slot, DESCRIBED, contents)) => self.load_described(slot, contents),
            Some(_) => Err(Error::Foreign),
            None if is_blank(Slot::First) && is_blank(Slot::Second) => Err(Error::Blank),
            None => Err(Error::Damaged),
        }
    }

    /// The record, and a described chip's address. It is quicker than [`load`](Self::load), as it
    /// does not check the description's text.
    pub(crate) fn glance(&self) -> Option<(&[u8], Option<u8>)> {
        match self.current()? {
            (_, BUILT_IN, record) => Some((record, None)),
            (_, DESCRIBED, contents) => Some((contents.get(PREFACE..)?, Some(contents[0]))),
            _ => None,
        }
    }

    fn load_described<'b>(&'b self, slot: Slot, contents: &'b [u8]) -> Result<Stored<'b>, Error> {
        let (preface, record) = contents.split_first_chunk().ok_or(Error::Foreign)?;
        let &[address, low, high, ..]: &[u8; PREFACE] = preface;
        let len = usize::from(u16::from_le_bytes([low, high]));
        let [first, second] = text_slots(slot).map(|slot| self.0.read(slot));
        let rest = second.get(..len.saturating_sub(SLOT_BYTES));
        let parts = [&first[..len.min(SLOT_BYTES)], rest.ok_or(Error::Foreign)?];
        let description = Description { address, parts };
        if description.preface() != *preface {
            return Err(Error::Damaged);
        }
        let description = Some(description);
        Ok(Stored {
            record,
            description,
        })
    }

    /// Each slot takes 50 to 100 ms as a rule, and 0.9 s at worst. `between_slots` is called after
    /// each slot of text. Interrupts go on.
    pub(crate) fn save(
        &mut self,
        stored: &Stored,
        between_slots: &mut dyn FnMut(),
    ) -> Result<Saved, Error> {
        if self.load().as_ref() == Ok(stored) {
            return Ok(Saved::Unchanged);
        }
        let (old, new) = match self.current() {
            Some((Slot::First, ..)) => (Slot::First, Slot::Second),
            _ => (Slot::Second, Slot::First),
        };
        let parts = stored.description.iter().flat_map(|it| it.parts);
        for (part, slot) in parts.zip(text_slots(new)).filter(|it| !it.0.is_empty()) {
            self.write(slot, &[part])?;
            between_slots();
        }

        let preface = stored.description.map(|it| it.preface());
        let (version, preface) = match &preface {
            Some(preface) => (DESCRIBED, &preface[..]),
            None => (BUILT_IN, &[][..]),
        };
        let len = (preface.len() + stored.record.len()) as u16;
        let (version, len) = (version.to_le_bytes(), len.to_le_bytes());
        let mut digest = CRC.digest();
        for piece in [&version, &len, preface, stored.record] {
            digest.update(piece);
        }
        let crc = digest.finalize().to_le_bytes();
        self.write(
            new,
            &[&[ERASED; 4], &version, &len, preface, stored.record, &crc],
        )?;
        self.seal(new, SEAL)?;
        self.seal(old, [0; 4])?;
        Ok(Saved::Written)
    }

    /// Erases and writes the scratch slot, which holds no record.
    pub(crate) fn rehearse_save(&mut self) -> Result<(), Error> {
        let page: [u8; PAGE_BYTES] = core::array::from_fn(|index| index as u8);
        self.write(Slot::Scratch, &[&page])
    }

    /// Erases `slot`, and writes `pieces` to it one after the other.
    fn write(&mut self, slot: Slot, pieces: &[&[u8]]) -> Result<(), Error> {
        let mut image = [ERASED; SLOT_BYTES];
        let mut end = 0;
        for piece in pieces {
            image[end..][..piece.len()].copy_from_slice(piece);
            end += piece.len();
        }
        let pages = &image[..end.next_multiple_of(PAGE_BYTES)];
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

    /// The slot in use, with its version and contents. After a cut, both may be sealed and whole.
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
