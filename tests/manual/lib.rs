//! The host examples and the tests that span crates. The manual's code is compiled here.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/write-firmware.md")]
struct WritingFirmware;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/adding-a-chip.md")]
struct AddingAChip;
