#![doc = include_str!("../README.md")]
#![no_std]

mod console;
mod record;

pub use console::{Activity, AnyHost, AnySettings, Console, ErrorCode, Failed, Host, Mode, Reply};
pub use record::{Record, RecordError, Save, Saved};
