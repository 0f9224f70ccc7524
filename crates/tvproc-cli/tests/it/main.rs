//! Tests of the built `tvproc` binary.

mod addresses;
mod command;
mod layouts;
mod limits;
mod mangled;
mod saleae;
mod saved;
mod support;
mod waveforms;
