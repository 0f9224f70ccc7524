//! Compiles and runs the code in the README and the guides, as doctests.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/write-firmware.md")]
struct WritingFirmware;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/adding-a-chip.md")]
struct AddingAChip;
