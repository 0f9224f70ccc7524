//! The driver against literal bytes from its datasheet.

#[macro_use]
mod support;

mod frames;
mod pins;
mod quoted;
