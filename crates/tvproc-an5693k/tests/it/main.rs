//! The driver against literal bytes from its datasheet.

#[macro_use]
mod support;

mod controls;
mod data_refresh;
mod fields;
mod pins;
mod quoted;
mod raw;
mod standards;

const ADDRESS: u8 = 0x45;
