//! The subcommands.

pub(crate) mod apply;
pub(crate) mod backup;
pub(crate) mod bridge;
mod capture;
pub(crate) mod completions;
pub(crate) mod console;
pub(crate) mod decode;
pub(crate) mod diff;
pub(crate) mod export;
pub(crate) mod fields;
pub(crate) mod panel;
mod session;
mod setup;
