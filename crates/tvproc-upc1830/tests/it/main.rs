//! The µPC1830 driver against its datasheet's voltages, and against the model.

#[cfg(feature = "async")]
mod asynch;
mod bands;
mod dac;
mod modes;
mod refusals;
mod settings;
mod standards;
mod straps;
mod support;
mod writes;
