//! A chip's settings in non-volatile storage.

mod error;
mod format;
mod save;

use embedded_storage::{ReadStorage, Storage};
use tvproc_core::{AcceptHazard, Chip};

pub use error::RecordError;
use format::{Area, ERASED, PAGE, Slot};
pub use save::{Save, Saved};

/// The place in storage where a chip's settings are kept.
///
/// The record is versioned, tagged with the chip and checked by a CRC. It has two slots, and a save
/// writes the one that is not in use. So power lost at any moment leaves the old or the new settings,
/// provided that a cut-off write harms nothing outside its own 8-byte page. That holds for an
/// EEPROM such as the 24C02, but not for flash behind a wrapper that erases a whole sector.
///
/// ```
/// use embedded_storage::Storage;
/// use tvproc_an5693k::Settings;
/// use tvproc_service::{Record, RecordError};
///
/// const RECORD: Record = Record::at(0);
///
/// fn boot<S: Storage>(eeprom: &mut S) -> Result<Settings, RecordError<S::Error>> {
///     let mut settings = Settings::default();
///     match RECORD.load(eeprom, &mut settings) {
///         Err(RecordError::Blank) => _ = RECORD.save(eeprom, &settings)?,
///         other => other?,
///     }
///     Ok(settings)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Record {
    offset: u32,
}

impl Record {
    /// The bytes of storage that a record takes.
    pub const SIZE: usize = 128;

    /// The record that starts at `offset`, which is a multiple of 8.
    pub const fn at(offset: u32) -> Self {
        Self { offset }
    }

    /// What saving `settings` leaves in erased storage, for an EEPROM programmer.
    pub fn image<C: Chip>(settings: &C) -> [u8; Self::SIZE] {
        let mut image = [ERASED; Self::SIZE];
        format::copy(&mut image, &format::encode(settings));
        image
    }

    /// Replaces `settings` with the stored ones, in one read of [`SIZE`](Self::SIZE) bytes.
    ///
    /// `settings` keeps its [`Board`](tvproc_core::Board). Momentary hazards, such as service mode,
    /// come back at their defaults; lasting ones, such as a doubled line rate, are restored.
    ///
    /// # Errors
    ///
    /// Any but [`RecordError::Verify`]. `settings` is then unchanged.
    pub fn load<C: Chip, S: ReadStorage>(
        self,
        storage: &mut S,
        settings: &mut C,
    ) -> Result<(), RecordError<S::Error>> {
        self.check_place(storage)?;
        let mut area: Area = [[ERASED; size_of::<Slot>()]; 2];
        let read = storage.read(self.offset, area.as_flattened_mut());
        read.map_err(RecordError::Storage)?;
        let (_, slot) = format::current(&area, &format::encode(settings))?;
        // Byte by byte, so that the settings can tell whether a lasting hazard changes.
        for (index, &byte) in format::payload(slot).iter().enumerate() {
            settings.force_byte(index, byte, AcceptHazard);
        }
        settings.clear_momentary_hazards();
        Ok(())
    }

    /// Stores `settings` without their momentary hazards, and reads them back. If they are stored
    /// already, it writes nothing.
    ///
    /// It blocks for up to ten page writes. A control loop uses [`begin_save`](Self::begin_save).
    ///
    /// # Errors
    ///
    /// Those of [`Save::step`].
    pub fn save<C: Chip, S: Storage>(
        self,
        storage: &mut S,
        settings: &C,
    ) -> Result<Saved, RecordError<S::Error>> {
        self.begin_save(settings).finish(storage)
    }

    /// A save of `settings` as they are now, to be carried out in small steps. It does no I/O yet.
    pub fn begin_save<C: Chip>(self, settings: &C) -> Save {
        Save::new(self, format::encode(settings))
    }

    fn check_place<S: ReadStorage>(self, storage: &S) -> Result<(), RecordError<S::Error>> {
        let end = self.offset.checked_add(Self::SIZE as u32);
        let fits = end.is_some_and(|end| u64::from(end) <= storage.capacity() as u64);
        if fits && self.offset % PAGE as u32 == 0 {
            Ok(())
        } else {
            Err(RecordError::Misplaced)
        }
    }
}
