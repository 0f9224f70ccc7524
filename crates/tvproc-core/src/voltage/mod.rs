//! Outputs for a chip that is controlled by DC voltages, such as the µPC1830. embedded-hal has no
//! trait for them. Voltages are in whole millivolts.
//!
//! | The pin is wired to | Adapter |
//! |---|---|
//! | A PWM output through a low-pass filter | [`Pwm`] |
//! | A GPIO, directly or through a divider or diode | [`Gpio`] |
//! | Any DAC | [`Dac`] |
//! | A fixed voltage, or nothing | [`Strap`] |
//!
//! Give each adapter the voltage that arrives at the chip's pin, after any divider or buffer.

mod adapters;

pub use adapters::{Dac, Gpio, Pwm, Strap};

use core::fmt;

/// What an output does to its pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Drive {
    /// It holds the pin at this voltage.
    Millivolts(u16),
    /// It floats (high impedance), and the chip biases the pin.
    Released,
}

/// Prints `2500 mV` or `released`. With `{:#}`, it prints `an open circuit` in place of `released`.
impl fmt::Display for Drive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Millivolts(millivolts) => write!(f, "{millivolts} mV"),
            Self::Released if f.alternate() => f.write_str("an open circuit"),
            Self::Released => f.write_str("released"),
        }
    }
}

/// What an output can do, so that a driver can refuse a request before any pin moves.
pub trait Reach {
    /// What setting the output can fail with.
    type Error: fmt::Debug;

    /// What the pin gets when the output is set to `wanted`.
    fn nearest(&self, wanted: Drive) -> Drive;
}

/// An output that sets a control voltage.
pub trait ControlVoltage: Reach {
    /// Sets the output to [`nearest(wanted)`](Reach::nearest).
    ///
    /// # Errors
    ///
    /// The output's own. The pin's voltage is then unknown.
    fn set(&mut self, wanted: Drive) -> Result<(), Self::Error>;
}

/// [`ControlVoltage`] for async firmware.
///
/// Needs the `async` feature.
#[cfg(feature = "async")]
pub trait AsyncControlVoltage: Reach {
    /// The async [`ControlVoltage::set`].
    fn set_async(&mut self, wanted: Drive) -> impl Future<Output = Result<(), Self::Error>>;
}
