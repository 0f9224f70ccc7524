//! Tests every driver against the model of its chip. `chips.rs` lists the chips.

#[macro_use]
mod chips;
mod rig;

mod bus;
mod controls;
mod cutoff;
mod faults;
mod fields;
#[cfg(feature = "defmt")]
mod format;
mod planner;
mod reset;
mod search;
mod standards;
mod start;
mod updates;
