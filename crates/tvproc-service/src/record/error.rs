//! What can go wrong with a record.

/// Why settings were not loaded or saved. `E` is the storage's own error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RecordError<E> {
    /// The storage is erased, or its very first save was cut off. A save may go ahead.
    #[error("no settings are stored")]
    Blank,
    /// The storage holds data, but no intact record.
    #[error("the stored data is damaged, or is another program's")]
    Corrupt,
    /// A slot holds an intact record for another chip.
    #[error("the stored settings are another chip's")]
    Foreign,
    /// A slot holds an intact record in a later format.
    #[error("the stored settings are in format {version}, which needs newer firmware")]
    Newer {
        /// The format's number.
        version: u8,
    },
    /// A page did not read back as written.
    #[error("the page at {offset:#04x} did not read back: the storage is write-protected or worn")]
    Verify {
        /// Where the page starts in the storage.
        offset: u32,
    },
    /// The record does not start at a multiple of 8, or ends beyond the storage.
    #[error("the record needs 128 bytes of storage, from a multiple of 8")]
    Misplaced,
    /// A read or a write failed.
    #[error("the storage failed: {0:?}")]
    Storage(E),
}
