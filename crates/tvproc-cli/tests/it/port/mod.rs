//! `--port`, on pseudo-terminals.

mod backup;
mod commands;
mod faults;
pub(crate) mod firmware;
mod listen;
mod selftest;
