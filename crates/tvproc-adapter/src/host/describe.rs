//! The requests by which a program puts a chip's description into the adapter, and reads it back.

use core::fmt;

use heapless::Vec;
use tvproc_service::{ErrorCode, Failed, Reply};

use super::{AdapterHost, bad_argument, word_and_confirm};
use crate::bridging;
use crate::description::Described;
use crate::record::Record;

/// More than a request's line can hold in hexadecimal.
const DRAFT_BYTES: usize = 80;
/// The bytes in a line of `.description`.
const LINE_BYTES: usize = 128;

const NO_HAZARDS_KNOWN: &str = "the adapter knows none of this chip's hazards, so any rule may \
    damage the set; to go ahead, end the line with confirm";

impl AdapterHost<'_, '_, '_, '_, '_> {
    /// `.draft OFFSET HEX`.
    pub(super) fn draft(&mut self, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        let parts = match words {
            [offset, hex] => offset.parse().ok().zip(from_hex(hex)),
            _ => None,
        };
        let (offset, bytes) =
            parts.ok_or_else(|| bad_argument(reply, "usage: .draft OFFSET HEX"))?;
        if offset == 0 {
            // It may still refer to an earlier draft, whose memory is about to be used again.
            self.next.described = None;
            self.device.draft.begin(self.choices.described);
        }
        let extended = self.device.draft.extend(offset, &bytes);
        extended.map_err(|error| bad_argument(reply, error))
    }

    /// `.describe LENGTH [confirm]`. Every other objection comes before the question.
    pub(super) fn describe(&mut self, words: &[&str], reply: &mut Reply) -> Result<(), Failed> {
        let parts = word_and_confirm(words);
        let (length, confirmed) = parts
            .and_then(|(length, confirmed)| Some((length.parse().ok()?, confirmed)))
            .ok_or_else(|| bad_argument(reply, "usage: .describe LENGTH [confirm]"))?;
        let new = (self.device.draft.check(length)).map_err(|error| bad_argument(reply, error))?;
        let name = new.table.name();
        let old = self.choices.described;
        match old {
            Some(old) if (old.table.name(), old.address()) == (name, new.address()) => {
                self.prepare_revision(new, reply)?;
            }
            _ if self.chips.contains(&name) => {
                return Err(bad_argument(
                    reply,
                    format_args!("{name} is built in: choose it, or use another name"),
                ));
            }
            _ => self.next.begin_with(name, Some(new)),
        }
        let is_change = old.is_none_or(|old| old.text != new.text);
        if is_change && !confirmed {
            // One `confirm` answers both objections, so the user must see both.
            let _ = self.check_not_driving(reply);
            return Err(reply.fail_with(ErrorCode::Unconfirmed, NO_HAZARDS_KNOWN));
        }
        self.device.draft.end();
        self.conclude(is_change, reply);
        Ok(())
    }

    /// Prepares `next` for a new description of the same chip. The mode, the rules and the output stay.
    fn prepare_revision(&mut self, new: Described, reply: &mut Reply) -> Result<(), Failed> {
        self.prepare(self.choices.mode, reply)?;
        self.next.described = Some(new);
        let record = Record::decode(&self.next.record).unwrap_or_default();
        self.device.set_patient(true);
        let misfit = bridging::read(new.table, &record).err();
        self.device.set_patient(false);
        misfit.map_or(Ok(()), |misfit| {
            let cause = "does not fit the new description; remove it first";
            Err(reply.fail(format_args!("{misfit} {cause}")))
        })
    }

    /// Line `index` of the answer to `.description`.
    pub(super) fn description_line(&self, index: usize, reply: &mut Reply) {
        let text = self.choices.described.map_or("", |it| it.text);
        if let Some(bytes) = text.as_bytes().chunks(LINE_BYTES).nth(index) {
            reply.line(format_args!("text = {}", Hex(bytes)));
        }
    }
}

fn from_hex(text: &str) -> Option<Vec<u8, DRAFT_BYTES>> {
    let mut digits = text.chars().map(|digit| digit.to_digit(16));
    let mut bytes = Vec::new();
    while let Some(high) = digits.next() {
        bytes.push((high? * 16 + digits.next()??) as u8).ok()?;
    }
    Some(bytes)
}

struct Hex<'a>(&'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}
