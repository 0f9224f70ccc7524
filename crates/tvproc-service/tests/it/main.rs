//! Tests of the settings record and the console.

mod commands;
mod eeprom;
mod golden;
mod memory;
mod port;
mod power_loss;
mod record;
mod terminal;
