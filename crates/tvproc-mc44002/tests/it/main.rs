//! The driver against literal bytes from its datasheet.

mod chassis;
mod commands;
mod controls;
mod equality;
mod fields;
mod quoted;
mod raw;
mod rules;
mod standards;
mod status;

const ADDRESS: u8 = 0x44;
