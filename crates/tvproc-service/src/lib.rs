#![doc = include_str!("../README.md")]
#![no_std]

mod console;
mod record;

pub use console::{Activity, Console, ErrorCode, Failed, Host, Mode, Reply};
pub use record::{Record, RecordError, Save, Saved};
