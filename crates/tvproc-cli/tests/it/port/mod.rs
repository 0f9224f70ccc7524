//! `--port`, on pseudo-terminals.

mod backup;
mod commands;
mod faults;
mod firmware;
mod listen;
mod selftest;
