//! What the tool needs of a driver, whatever its chip.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use anyhow::Result;
use embedded_hal::i2c::Operation;
use tvproc_capture::Frame;
use tvproc_core::voltage::Drive;
use tvproc_upc1830::Pin;

use super::status::{ReadFlags, Status};

/// Carries out one frame.
pub(super) type Transfer = Box<dyn FnMut(u8, &mut Operation<'_>) -> Result<()>>;
type Connect<C> = dyn Fn(Option<&Path>, C) -> Result<Box<dyn AnyDriver<C>>> + Send + Sync;

/// How a chip is controlled.
pub(crate) struct Control<C> {
    /// `None` for a chip without a status.
    pub(crate) flags: Option<ReadFlags>,
    /// Gives the settings that a new driver would really load. It may correct unsafe ones.
    pub(crate) adopt: fn(C) -> C,
    /// Makes a driver on the given device, or else on the model. It sends nothing yet.
    pub(crate) connect: Box<Connect<C>>,
}

/// A driver and what it drives.
pub(crate) trait AnyDriver<C> {
    /// Sends whatever of `settings` the chip lacks.
    fn load(&mut self, settings: C) -> Result<()>;

    fn settings(&self) -> C;

    fn is_synced(&self) -> bool;

    /// What was delivered since the last call.
    fn take_sent(&mut self) -> Vec<Sent>;

    /// The chip's flags, if it has any.
    fn status(&mut self) -> Result<Option<Status>> {
        Ok(None)
    }
}

pub(crate) enum Sent {
    Frame(Frame),
    Level(Pin, Drive),
}

impl Display for Sent {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Frame(frame) => frame.fmt(f),
            Self::Level(pin, level) => write!(f, "{pin} {level}"),
        }
    }
}
