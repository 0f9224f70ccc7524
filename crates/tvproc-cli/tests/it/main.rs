//! Tests of the built `tvproc` binary.

#[cfg(target_os = "linux")]
mod adapter;
mod addresses;
mod apply;
mod bridge;
mod command;
mod completions;
mod console;
mod described;
#[cfg(unix)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
mod device;
mod diff;
mod export;
mod fields;
mod guess;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod i2c_dev;
mod layouts;
mod limits;
mod mangled;
#[cfg(target_os = "linux")]
mod panel;
mod percent;
#[cfg(target_os = "linux")]
mod port;
#[cfg(unix)]
mod pseudo_terminal;
#[cfg(target_os = "linux")]
mod released;
mod round_trip;
mod saleae;
mod saved;
mod saving;
mod settings;
mod spellings;
mod support;
mod timeline;
mod waveforms;
