//! Sets of registers. A register is known by its index among the bytes of the settings.

use tvproc_core::SubAddress;
use tvproc_core::table::Layout;

/// A set of registers: bit *n* stands for byte *n* of the settings.
pub(crate) type Mask = u64;

/// Every register.
pub(crate) const ALL: Mask = Mask::MAX;

/// The set that holds only the register at `index`. A chip has 64 at most.
pub(crate) const fn only(index: usize) -> Mask {
    Mask::wrapping_shl(1, index as u32)
}

/// The index of the first of `registers`, if there is one.
pub(crate) fn first_of(registers: Mask) -> Option<usize> {
    (registers != 0).then(|| registers.trailing_zeros() as usize)
}

/// The sub-addresses of `registers`, rising.
pub(crate) fn sub_addresses(
    layout: &'static Layout,
    registers: Mask,
) -> impl Iterator<Item = SubAddress> + Clone {
    let all = layout.protocol.sub_addresses.iter().enumerate();
    all.filter(move |&(index, _)| registers & only(index) != 0)
        .map(|(_, &sub_address)| sub_address)
}
