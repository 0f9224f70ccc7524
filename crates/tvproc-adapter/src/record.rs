//! All that the user chose, as bytes, apart from a chip's description.
//!
//! A record is the seven parts of [`Record`], in order. Each follows its length, a little-endian `u16`.

use heapless::Vec;
use tvproc_service::Mode;

use crate::target::Presence;

/// Room for 32 stored rules, even with the longest names that a description can give its fields.
pub(crate) const RULE_BYTES: usize = 32 * 160;

pub(crate) type Bytes = Vec<u8, { RULE_BYTES + 512 }>;

/// An empty part means none, or the default.
#[derive(Clone, Copy, Default)]
pub(crate) struct Record<'a> {
    /// As the command `chip` takes it.
    pub(crate) chip: &'a str,
    /// As the command `mode` takes it.
    pub(crate) mode: &'a str,
    /// As the command `board` takes it.
    pub(crate) board: &'a str,
    /// `auto` if `drive` searches for the standard.
    pub(crate) standard: &'a str,
    /// As the command `output` takes it.
    pub(crate) output: &'a str,
    /// For `drive`: the settings' own bytes.
    pub(crate) settings: &'a [u8],
    /// For `bridge`: as `Rules::store` writes them.
    pub(crate) rules: &'a [u8],
}

impl<'a> Record<'a> {
    pub(crate) fn decode(mut bytes: &'a [u8]) -> Option<Self> {
        let mut part = || {
            let (len, rest) = bytes.split_first_chunk()?;
            let (part, rest) = rest.split_at_checked(usize::from(u16::from_le_bytes(*len)))?;
            bytes = rest;
            Some(part)
        };
        let text = |part| core::str::from_utf8(part).ok();
        let record = Self {
            chip: text(part()?)?,
            mode: text(part()?)?,
            board: text(part()?)?,
            standard: text(part()?)?,
            output: text(part()?)?,
            settings: part()?,
            rules: part()?,
        };
        bytes.is_empty().then_some(record)
    }

    pub(crate) fn mode(&self) -> Option<Mode> {
        match self.mode {
            "" => Some(Mode::Listen),
            name => Mode::from_name(name),
        }
    }

    /// What the mode needs of the tap, for a chip that has this `address` or none.
    pub(crate) fn presence(&self, address: Option<u8>) -> Presence {
        match (self.mode(), address) {
            (Some(Mode::Listen), _) => Presence::Listening,
            (Some(Mode::Bridge), Some(address)) => Presence::Answering(address),
            _ => Presence::Absent,
        }
    }

    pub(crate) fn encode(&self, bytes: &mut Bytes) {
        let texts =
            [self.chip, self.mode, self.board, self.standard, self.output].map(str::as_bytes);
        bytes.clear();
        for part in texts.into_iter().chain([self.settings, self.rules]) {
            bytes.extend((part.len() as u16).to_le_bytes());
            bytes.extend(part.iter().copied());
        }
    }
}
