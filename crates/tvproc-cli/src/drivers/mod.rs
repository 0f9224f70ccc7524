//! The real drivers, on a chip's model or on a bus.

mod control;
mod i2c;
#[cfg(target_os = "linux")]
mod linux;
mod pins;
mod speed;
mod status;

pub(crate) use control::{AnyDriver, Control, Sent};
pub(crate) use speed::too_fast;
pub(crate) use status::{ReadFlags, Status};
