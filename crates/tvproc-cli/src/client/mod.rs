//! A set, reached through its service console: over a serial port, or inside this process.

mod answers;
mod backup;
mod described;
mod discovery;
mod listen;
mod local;
mod opening;
mod released;
mod requests;
mod restore;
mod saving;
mod serial;
mod wire;

pub(crate) use answers::{FieldInfo, Status, Values};
pub(crate) use backup::Backup;
pub(crate) use described::has_code;
pub(crate) use listen::listen;
pub(crate) use local::Local;
pub(crate) use requests::Client;
pub(crate) use serial::Device;
pub(crate) use wire::RejectedRequest;
