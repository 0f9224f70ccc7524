//! The subcommands.

pub(crate) mod apply;
pub(crate) mod backup;
pub(crate) mod bridge;
mod capture;
pub(crate) mod chip;
pub(crate) mod completions;
pub(crate) mod console;
pub(crate) mod decode;
pub(crate) mod diff;
pub(crate) mod export;
pub(crate) mod fields;
pub(crate) mod panel;
pub(crate) mod port;
mod rules;
pub(crate) mod selftest;
mod session;
mod setup;

use std::io::{self, Write};

use crate::notes::Notes;

/// Notes that are printed at once.
pub(crate) fn stderr() -> Notes {
    // With stderr gone there is nowhere left to complain.
    Notes::new(|line| drop(writeln!(io::stderr(), "{line}")))
}
