//! The bridge between literal frames and the chips' models.

mod rig;

#[cfg(feature = "console")]
mod console;
mod cutoffs;
mod drive;
mod failures;
mod outside;
mod peaks;
mod random;
mod refusals;
mod rules;
mod status;
mod stored;
mod supervised;
mod tables;
mod text;
mod transparent;
mod troubles;
mod write_only;
