//! Tests of the settings record and the console.

mod any_host;
#[cfg(feature = "async")]
mod asynch;
mod bytes;
mod commands;
mod edges;
mod eeprom;
mod golden;
mod memory;
mod port;
mod power_loss;
mod protocol;
mod record;
mod terminal;
