//! The stored format, and what the two slots together mean. `docs/reference/settings-record.md` describes it.

use core::ops::Range;

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use tvproc_core::Chip;

use super::RecordError;

pub(super) const PAGE: usize = 8;
pub(super) const ERASED: u8 = 0xFF;

pub(super) type Page = [u8; PAGE];
pub(super) type Slot = [u8; 64];
pub(super) type Area = [Slot; 2];

/// Stands in the second slot's last page during the very first save, so that a half-written first
/// slot is not taken for a damaged record.
pub(super) const FIRST_SAVE: Page = *b"TVPR-1st";

const MAGIC: &[u8] = b"TVPR";
const FORMAT: u8 = 1;

const VERSION: usize = 4;
const SEQUENCE: usize = 5;
const LENGTH: usize = 6;
const NAME: Range<usize> = 8..24;
/// The length, a reserved zero and the name: what tells one chip's record from another's.
const TAG: Range<usize> = LENGTH..NAME.end;
const PAYLOAD: Range<usize> = 24..60;
const CHECKSUM: usize = 60;

const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Copies as much as both have.
pub(super) fn copy(to: &mut [u8], from: &[u8]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

/// The slot for `settings`, with sequence number 0.
pub(super) fn encode<C: Chip>(settings: &C) -> Slot {
    const {
        assert!(C::NAME.len() <= NAME.end - NAME.start, "name too long");
        assert!(
            size_of::<C>() <= PAYLOAD.end - PAYLOAD.start,
            "settings too large"
        );
    }
    let mut settings = *settings;
    settings.clear_momentary_hazards();

    let mut slot = [ERASED; size_of::<Slot>()];
    copy(&mut slot, MAGIC);
    slot[VERSION] = FORMAT;
    slot[TAG].fill(0);
    slot[LENGTH] = settings.bytes().len() as u8;
    copy(&mut slot[NAME], C::NAME.as_bytes());
    copy(&mut slot[PAYLOAD], settings.bytes());
    seal(&mut slot, 0);
    slot
}

/// Makes `slot` the successor of `previous`.
pub(super) fn follow(slot: &mut Slot, previous: &Slot) {
    seal(slot, previous[SEQUENCE].wrapping_add(1));
}

fn seal(slot: &mut Slot, sequence: u8) {
    slot[SEQUENCE] = sequence;
    let checksum = checksum(slot);
    copy(&mut slot[CHECKSUM..], &checksum);
}

fn checksum(slot: &Slot) -> [u8; 4] {
    CRC.checksum(&slot[..CHECKSUM]).to_le_bytes()
}

pub(super) fn payload(slot: &Slot) -> &[u8] {
    &slot[PAYLOAD]
}

/// Whether `slot` holds an intact record of the same kind as `ours`. An intact record for another
/// chip, or in a newer format, is an error.
///
/// The CRC is checked first, so that a half-written page never passes for such a record.
pub(super) fn is_usable<E>(slot: &Slot, ours: &Slot) -> Result<bool, RecordError<E>> {
    if !slot.starts_with(MAGIC) || slot[CHECKSUM..] != checksum(slot) {
        return Ok(false);
    }
    match slot[VERSION] {
        FORMAT if slot[TAG] == ours[TAG] => Ok(true),
        ..=FORMAT => Err(RecordError::Foreign),
        version => Err(RecordError::Newer { version }),
    }
}

/// The slot in use, and its index.
pub(super) fn current<'a, E>(
    area: &'a Area,
    ours: &Slot,
) -> Result<(usize, &'a Slot), RecordError<E>> {
    let [first, second] = area;
    let second_is_later = second[SEQUENCE] == first[SEQUENCE].wrapping_add(1);
    match (is_usable(first, ours)?, is_usable(second, ours)?) {
        (true, true) if second_is_later => Ok((1, second)),
        (true, _) => Ok((0, first)),
        (false, true) => Ok((1, second)),
        (false, false) if is_blank(area) => Err(RecordError::Blank),
        (false, false) => Err(RecordError::Corrupt),
    }
}

/// Whether the area has never held a record. It may be erased, or its very first save may have been
/// cut off. That leaves either a half-written mark alone, or a whole mark and anything in the first
/// slot.
fn is_blank([first, second]: &Area) -> bool {
    let is_erased = |bytes: &[u8]| {
        let mut pages = bytes.chunks_exact(PAGE);
        pages.all(|page| *page == [ERASED; PAGE] || *page == [0; PAGE])
    };
    let (rest, mark) = second.split_at(second.len() - PAGE);
    is_erased(rest) && (mark == FIRST_SAVE || is_erased(first))
}
