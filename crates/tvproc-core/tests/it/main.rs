//! The core's public API, on toy chips and a mocked bus.

#[cfg(feature = "async")]
mod asynch;
mod controls;
mod driver;
mod fields;
mod raw_fields;
mod search;
mod sibling;
mod standards;
mod tables;
mod toys;
mod values;
mod voltage;
mod waiting;
