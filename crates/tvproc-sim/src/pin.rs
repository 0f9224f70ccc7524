//! Status outputs.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use embedded_hal::digital::{ErrorType, InputPin};

/// A status output of a model, as the MCU's [`InputPin`]. It is low while the chip has no power.
#[derive(Clone)]
pub struct StatusPin(Arc<dyn Fn() -> bool + Send + Sync>);

impl StatusPin {
    pub(crate) fn new(is_high: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(is_high))
    }
}

impl fmt::Debug for StatusPin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StatusPin")
            .field("high", &self.0())
            .finish()
    }
}

impl ErrorType for StatusPin {
    type Error = Infallible;
}

impl InputPin for StatusPin {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        Ok(self.0())
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        Ok(!self.0())
    }
}
