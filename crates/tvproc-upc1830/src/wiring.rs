//! How a board connects the control pins.
//!
//! A *wiring* says which output drives each pin. Build one with [`Pins`], and pass it around as
//! `impl Outputs`.
//!
//! You can also implement the traits on a struct of your own. That gives the type a short name, and
//! lets one DAC serve several pins without being shared.

use core::convert::Infallible;
use core::fmt;

#[cfg(feature = "async")]
use tvproc_core::voltage::AsyncControlVoltage;
use tvproc_core::voltage::{ControlVoltage, Drive, Reach};

use crate::Pin;

/// What a board can do to each pin.
pub trait Wiring {
    /// What setting an output can fail with.
    type Error: fmt::Debug;

    /// The chip's supply, in millivolts.
    fn vcc_mv(&self) -> u16;

    /// What `pin` gets when it is set to `wanted`, or `None` if the board does not declare it.
    fn nearest(&self, pin: Pin, wanted: Drive) -> Option<Drive>;
}

/// A wiring with blocking outputs.
pub trait Outputs: Wiring {
    /// Sets `pin` to [`nearest`](Wiring::nearest). It does nothing for an undeclared pin.
    ///
    /// # Errors
    ///
    /// The output's own.
    fn set(&mut self, pin: Pin, wanted: Drive) -> Result<(), Self::Error>;
}

/// A wiring with async outputs.
///
/// Needs the `async` feature.
#[cfg(feature = "async")]
pub trait AsyncOutputs: Wiring {
    /// The async version of [`Outputs::set`].
    fn set_async(
        &mut self,
        pin: Pin,
        wanted: Drive,
    ) -> impl Future<Output = Result<(), Self::Error>>;
}

/// A wiring with no pin declared yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pins {
    vcc_mv: u16,
}

/// The wiring `W` with one more pin, which the output `V` drives.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct With<W, V> {
    earlier: W,
    pin: Pin,
    output: V,
}

/// The error of one of the outputs of a [`With`]. It prints as that error.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum OutputError<W, V> {
    /// That of an output declared earlier.
    Earlier(W),
    /// That of the output declared last.
    Last(V),
}

impl<W: fmt::Debug, V: fmt::Debug> fmt::Debug for OutputError<W, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Earlier(error) => error.fmt(f),
            Self::Last(error) => error.fmt(f),
        }
    }
}

impl Pins {
    /// The wiring of a chip supplied with `vcc_mv`, which must be 4500 to 5500.
    pub const fn new(vcc_mv: u16) -> Self {
        Self { vcc_mv }
    }

    /// Declares that `output` drives `pin`.
    pub const fn with<V: Reach>(self, pin: Pin, output: V) -> With<Self, V> {
        let earlier = self;
        With {
            earlier,
            pin,
            output,
        }
    }
}

impl<W, V> With<W, V> {
    /// Declares that `output` drives `pin`, in place of any output declared for it before.
    pub const fn with<U: Reach>(self, pin: Pin, output: U) -> With<Self, U> {
        let earlier = self;
        With {
            earlier,
            pin,
            output,
        }
    }

    /// Gives back the earlier wiring, and the output declared last.
    pub fn release(self) -> (W, V) {
        (self.earlier, self.output)
    }
}

impl Wiring for Pins {
    type Error = Infallible;

    fn vcc_mv(&self) -> u16 {
        self.vcc_mv
    }

    fn nearest(&self, _: Pin, _: Drive) -> Option<Drive> {
        None
    }
}

impl<W: Wiring, V: Reach> Wiring for With<W, V> {
    type Error = OutputError<W::Error, V::Error>;

    fn vcc_mv(&self) -> u16 {
        self.earlier.vcc_mv()
    }

    fn nearest(&self, pin: Pin, wanted: Drive) -> Option<Drive> {
        match pin == self.pin {
            true => Some(self.output.nearest(wanted)),
            false => self.earlier.nearest(pin, wanted),
        }
    }
}

impl Outputs for Pins {
    fn set(&mut self, _: Pin, _: Drive) -> Result<(), Infallible> {
        Ok(())
    }
}

impl<W: Outputs, V: ControlVoltage> Outputs for With<W, V> {
    fn set(&mut self, pin: Pin, wanted: Drive) -> Result<(), Self::Error> {
        match pin == self.pin {
            true => self.output.set(wanted).map_err(OutputError::Last),
            false => self.earlier.set(pin, wanted).map_err(OutputError::Earlier),
        }
    }
}

#[cfg(feature = "async")]
impl AsyncOutputs for Pins {
    async fn set_async(&mut self, _: Pin, _: Drive) -> Result<(), Infallible> {
        Ok(())
    }
}

#[cfg(feature = "async")]
impl<W: AsyncOutputs, V: AsyncControlVoltage> AsyncOutputs for With<W, V> {
    async fn set_async(&mut self, pin: Pin, wanted: Drive) -> Result<(), Self::Error> {
        match pin == self.pin {
            true => (self.output.set_async(wanted).await).map_err(OutputError::Last),
            false => (self.earlier.set_async(pin, wanted).await).map_err(OutputError::Earlier),
        }
    }
}
