//! A chip's status flags by name.

use tvproc_core::Flags;

/// Each status flag's name, and whether it is set.
pub(crate) type Status = Vec<(&'static str, bool)>;
/// The flags in the bytes of a read, unless the chip cannot have sent them.
pub(crate) type ReadFlags = fn(&[u8]) -> Option<Status>;

pub(crate) fn read<F: Flags>(bytes: &[u8]) -> Option<Status> {
    F::from_slice(bytes).map(|status| status.flags().collect())
}
