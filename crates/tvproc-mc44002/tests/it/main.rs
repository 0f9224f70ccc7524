//! The driver against literal bytes from its datasheet.

#[macro_use]
#[path = "../../../tvproc-an5693k/tests/it/support.rs"]
mod support;

mod commands;
mod controls;
mod fields;
mod quoted;
mod raw;
mod rules;
mod standards;
mod status;

const ADDRESS: u8 = 0x44;
