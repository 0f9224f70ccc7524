//! A line console that never blocks.

mod any_host;
#[cfg(feature = "async")]
mod asynch;
mod code;
mod commands;
mod fields;
mod host;
mod line;
mod mode;
mod polled;
mod protocol;
mod reply;
mod session;
mod task;
mod typed;

pub use any_host::{AnyHost, AnySettings};
pub use code::ErrorCode;
pub use host::Host;
pub use mode::Mode;
pub use reply::{Failed, Reply};
pub use session::{Activity, Console};
