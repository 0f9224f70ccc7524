//! A line console that never blocks.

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

pub use code::ErrorCode;
pub use host::Host;
pub use mode::Mode;
pub use reply::{Failed, Reply};
pub use session::{Activity, Console};
