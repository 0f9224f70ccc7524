//! Rules as bytes, for flash or an EEPROM.

use core::fmt::{self, Write};

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use tvproc_core::table::{AnyChip, Table, Tabled};
use tvproc_core::{Hazard, Registers};

use crate::condition::{Condition, Test};
use crate::rule::Rule;
use crate::rules::Rules;
use crate::syntax::RuleText;

/// Room for any [stored](Rules::store) rules of our chips: 32 lines of 110 characters.
pub const STORED_BYTES: usize = 3_584;

const MAGIC: [u8; 4] = *b"TVPR";
const VERSION: u8 = 1;
/// The magic, the version and the length of the text.
const HEADER: usize = 7;
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Why rules were not [stored](Rules::store). Rules are numbered from 1, as on the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum StoreError {
    /// The buffer is too small.
    #[error("the rules do not fit in the space for them")]
    TooLong,
    /// The rule could bring a [momentary](Hazard::Momentary) hazard back at every start, with nobody
    /// watching.
    #[error("rule {0} is a momentary hazard, which is stored only with `when switchN`")]
    Momentary(usize),
}

/// Why rules were not [loaded](Rules::load). Rules are numbered from 1, as on the console.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LoadError {
    /// The bytes do not begin as stored rules do, as in blank memory.
    #[error("no rules are stored")]
    Absent,
    /// They are cut short, or fail their check.
    #[error("the stored rules are damaged")]
    Damaged,
    /// They are in this version of the format, which a later release wrote.
    #[error("the stored rules are of version {0}, which needs a later release")]
    Version(u8),
    /// They are for another chip.
    #[error("the stored rules are for another chip")]
    OtherChip,
    /// This release cannot read or does not allow the rule.
    #[error("stored rule {0} is not valid")]
    Rule(usize),
}

impl<C: Tabled> Rule<C> {
    /// Whether the rule can turn a momentary hazard on without anyone moving a switch.
    fn is_unattended_hazard(&self) -> bool {
        let is_safe = self.forced().is_some_and(|it| !self.field.is_hazardous(it));
        let is_switched = matches!(
            self.condition,
            Some(Condition {
                test: Test::Closed(_),
                ..
            })
        );
        self.field.hazard() == Some(Hazard::Momentary) && !is_safe && !is_switched
    }
}

impl<C: Tabled> Rules<C> {
    /// Writes the rules to the start of `buffer`, and returns that part. Every later release loads it.
    ///
    /// | Bytes | Version 1 of the format |
    /// |---|---|
    /// | 4 | `TVPR` |
    /// | 1 | The version |
    /// | 2 | The length of the text, little-endian |
    /// | that many | ASCII lines that end in LF: the chip's name, then each rule as text |
    /// | 4 | The CRC-32 (as in zip) of all before it, little-endian |
    ///
    /// Later versions keep all but the text, so that damage is not taken for a new version.
    ///
    /// # Errors
    ///
    /// Why they cannot be stored whole.
    pub fn store<'a>(&self, buffer: &'a mut [u8]) -> Result<&'a [u8], StoreError> {
        if let Some(index) = self.iter().position(Rule::is_unattended_hazard) {
            return Err(StoreError::Momentary(index + 1));
        }
        self.encode(buffer).ok_or(StoreError::TooLong)
    }

    fn encode<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
        let (header, room) = buffer.split_first_chunk_mut::<HEADER>()?;
        let mut text = Cursor { room, length: 0 };
        writeln!(text, "{}", self.layout().name).ok()?;
        (self.iter().try_for_each(|rule| writeln!(text, "{rule}"))).ok()?;
        let [low, high] = u16::try_from(text.length).ok()?.to_le_bytes();
        let [t, v, p, r] = MAGIC;
        *header = [t, v, p, r, VERSION, low, high];

        let checked = HEADER + text.length;
        let (body, rest) = buffer.split_at_mut_checked(checked)?;
        *rest.first_chunk_mut()? = CRC.checksum(body).to_le_bytes();
        buffer.get(..checked + size_of::<u32>())
    }

    /// Adds the rules that are stored in `bytes`.
    fn with_stored(mut self, bytes: &[u8]) -> Result<Self, LoadError> {
        if !bytes.starts_with(&MAGIC) {
            return Err(LoadError::Absent);
        }
        let (version, text) = unwrap(bytes).ok_or(LoadError::Damaged)?;
        if version != VERSION {
            return Err(LoadError::Version(version));
        }
        let mut lines = (core::str::from_utf8(text).or(Err(LoadError::Damaged))?).lines();
        if lines.next() != Some(self.layout().name) {
            return Err(LoadError::OtherChip);
        }
        for line in lines {
            let invalid = LoadError::Rule(self.len() + 1);
            let text = RuleText::parse(line).or(Err(invalid))?;
            let rule = Rule::look_up(self.chip.chip_table(), text).or(Err(invalid))?;
            self.push_stored(rule).or(Err(invalid))?;
        }
        Ok(self)
    }
}

impl<C: Registers> Rules<C> {
    /// The rules that [`store`](Self::store) wrote at the start of `bytes`. Each is checked again, as
    /// by [`push_stored`](Self::push_stored).
    ///
    /// # Errors
    ///
    /// Why they cannot be loaded whole.
    pub fn load(bytes: &[u8]) -> Result<Self, LoadError> {
        Self::new().with_stored(bytes)
    }
}

impl Rules<AnyChip> {
    /// Like [`load`](Self::load), for the chip that has this `table`.
    ///
    /// # Errors
    ///
    /// Why they cannot be loaded whole.
    pub fn load_for(table: &'static Table, bytes: &[u8]) -> Result<Self, LoadError> {
        Self::for_table(table).with_stored(bytes)
    }
}

/// The version and the text, if the check holds.
fn unwrap(bytes: &[u8]) -> Option<(u8, &[u8])> {
    let (&[.., version, low, high], rest) = bytes.split_first_chunk::<HEADER>()?;
    let (text, rest) = rest.split_at_checked(u16::from_le_bytes([low, high]).into())?;
    let crc = CRC.checksum(bytes.get(..HEADER + text.len())?);
    (*rest.first_chunk()? == crc.to_le_bytes()).then_some((version, text))
}

struct Cursor<'a> {
    room: &'a mut [u8],
    length: usize,
}

impl Write for Cursor<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let free = self.room.get_mut(self.length..).ok_or(fmt::Error)?;
        (free.get_mut(..text.len()).ok_or(fmt::Error)?).copy_from_slice(text.as_bytes());
        self.length += text.len();
        Ok(())
    }
}
