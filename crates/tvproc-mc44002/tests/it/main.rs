//! The driver against literal bytes from its datasheet.

#[macro_use]
#[path = "../../../tvproc-an5693k/tests/it/support.rs"]
mod support;

mod frames;
mod safety;
