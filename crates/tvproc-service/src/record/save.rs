//! A save, one page at a time.

use embedded_storage::Storage;

use super::format::{self, Area, ERASED, FIRST_SAVE, PAGE, Page, Slot};
use super::{Record, RecordError};

const SLOT_PAGES: usize = size_of::<Slot>() / PAGE;

/// The outcome of a successful save.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Saved {
    /// The settings were written and read back.
    Written,
    /// They were stored already, and nothing was written.
    Unchanged,
}

/// A save in progress, from [`Record::begin_save`]. It holds its own copy of the settings.
///
/// Each [`step`](Self::step) is one read or one write of one aligned 8-byte page, and a save takes at
/// most [`MAX_STEPS`](Self::MAX_STEPS). Dropping it half-way is as safe as losing power. Nothing
/// else may write the record between its steps.
///
/// ```
/// # use embedded_storage::Storage;
/// # use tvproc_service::{RecordError, Save, Saved};
/// /// Call this once a field, after the chip has been served.
/// fn go_on<S: Storage>(
///     save: &mut Option<Save>,
///     eeprom: &mut S,
/// ) -> Option<Result<Saved, RecordError<S::Error>>> {
///     let outcome = save.as_mut()?.step(eeprom).transpose()?;
///     *save = None;
///     Some(outcome)
/// }
/// ```
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use = "a save does nothing until it is stepped"]
pub struct Save {
    record: Record,
    slot: Slot,
    /// What the storage is believed to hold.
    seen: Area,
    overwrite: bool,
    /// The index of the slot to write.
    target: usize,
    /// Whether the other slot holds a mark or a record that must go once this one is whole.
    retire_other: bool,
    stage: Stage,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Stage {
    /// Reading this page of the area.
    Survey(usize),
    /// Writing the mark of the very first save.
    Mark,
    /// Writing this page of the target slot.
    Fill(usize),
    /// Erasing the other slot's last page. With its CRC gone, no half-done save can revive it.
    Retire,
    Done(Saved),
}

impl Save {
    /// The most steps that a save takes, if none fails.
    pub const MAX_STEPS: usize = 36;

    pub(super) fn new(record: Record, slot: Slot) -> Self {
        Self {
            record,
            slot,
            seen: [[ERASED; size_of::<Slot>()]; 2],
            overwrite: false,
            target: 0,
            retire_other: false,
            stage: Stage::Survey(0),
        }
    }

    /// With `true`, lets this save destroy corrupt data, or a foreign or newer record. Ask first.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Reads or writes one page. It returns `None` until the save is complete.
    ///
    /// It never waits by itself. With steps at least a write cycle apart (5 ms on a 24C02), the
    /// storage need not wait either: give `eeprom24x::Storage` a delay that returns at once.
    ///
    /// # Errors
    ///
    /// - [`Corrupt`](RecordError::Corrupt), [`Foreign`](RecordError::Foreign),
    ///   [`Newer`](RecordError::Newer) or [`Misplaced`](RecordError::Misplaced): nothing was written.
    /// - [`Storage`](RecordError::Storage) or [`Verify`](RecordError::Verify): the storage holds the
    ///   old or the new settings. Another step tries again.
    pub fn step<S: Storage>(
        &mut self,
        storage: &mut S,
    ) -> Result<Option<Saved>, RecordError<S::Error>> {
        self.record.check_place(storage)?;
        let last_of_other = (2 - self.target) * SLOT_PAGES - 1;
        let written = Stage::Done(Saved::Written);
        let stage = self.stage;
        self.stage = match stage {
            Stage::Survey(page) => {
                self.read(storage, page)?;
                match page + 1 {
                    next if next < 2 * SLOT_PAGES => Stage::Survey(next),
                    _ => self.plan()?,
                }
            }
            Stage::Mark if self.put(storage, last_of_other, FIRST_SAVE)? => Stage::Fill(0),
            Stage::Fill(page) => {
                let bytes = page_of(&self.slot, page);
                match self.put(storage, self.target * SLOT_PAGES + page, bytes)? {
                    false => stage,
                    true if page + 1 < SLOT_PAGES => Stage::Fill(page + 1),
                    true if self.retire_other => Stage::Retire,
                    true => written,
                }
            }
            Stage::Retire if self.put(storage, last_of_other, [ERASED; PAGE])? => written,
            _ => stage,
        };
        Ok(match self.stage {
            Stage::Done(saved) => Some(saved),
            _ => None,
        })
    }

    /// Takes all remaining steps at once.
    ///
    /// # Errors
    ///
    /// Those of [`step`](Self::step).
    pub fn finish<S: Storage>(mut self, storage: &mut S) -> Result<Saved, RecordError<S::Error>> {
        loop {
            if let Some(saved) = self.step(storage)? {
                return Ok(saved);
            }
        }
    }

    /// Chooses the slot to write, and the stage to go on with.
    fn plan<E>(&mut self) -> Result<Stage, RecordError<E>> {
        match format::current(&self.seen, &self.slot) {
            Ok((_, current)) if format::payload(current) == format::payload(&self.slot) => {
                return Ok(Stage::Done(Saved::Unchanged));
            }
            Ok((index, current)) => {
                format::follow(&mut self.slot, current);
                self.target = 1 - index;
            }
            Err(RecordError::Blank) => {
                self.retire_other = true;
                return Ok(Stage::Mark);
            }
            Err(error) if !self.overwrite => return Err(error),
            // A foreign or newer record is destroyed last. If it went first, a power loss could
            // leave stale settings in the other slot looking valid.
            Err(_) => {
                let [first, second] = (self.seen.each_ref())
                    .map(|slot| format::is_usable::<E>(slot, &self.slot).is_err());
                self.target = usize::from(first);
                self.retire_other = first || second;
            }
        }
        Ok(Stage::Fill(0))
    }

    /// Writes `page` if it differs from `bytes`, and otherwise reads it back. True once it has.
    fn put<S: Storage>(
        &mut self,
        storage: &mut S,
        page: usize,
        bytes: Page,
    ) -> Result<bool, RecordError<S::Error>> {
        let offset = self.offset_of(page);
        if page_of(self.seen.as_flattened(), page) != bytes {
            let write = storage.write(offset, &bytes);
            write.map_err(RecordError::Storage)?;
            self.remember(page, bytes);
            Ok(false)
        } else if self.read(storage, page)? == bytes {
            Ok(true)
        } else {
            Err(RecordError::Verify { offset })
        }
    }

    fn read<S: Storage>(
        &mut self,
        storage: &mut S,
        page: usize,
    ) -> Result<Page, RecordError<S::Error>> {
        let mut bytes = [0; PAGE];
        let read = storage.read(self.offset_of(page), &mut bytes);
        read.map_err(RecordError::Storage)?;
        self.remember(page, bytes);
        Ok(bytes)
    }

    fn remember(&mut self, page: usize, bytes: Page) {
        let mut pages = self.seen.as_flattened_mut().chunks_exact_mut(PAGE);
        if let Some(seen) = pages.nth(page) {
            format::copy(seen, &bytes);
        }
    }

    fn offset_of(&self, page: usize) -> u32 {
        self.record.offset + (page * PAGE) as u32
    }
}

fn page_of(bytes: &[u8], page: usize) -> Page {
    let page = bytes.chunks_exact(PAGE).nth(page);
    page.and_then(|page| page.try_into().ok())
        .unwrap_or_default()
}
