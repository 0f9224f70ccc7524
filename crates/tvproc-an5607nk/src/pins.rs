//! The status pin, for a [`Sense`](tvproc_core::search::Sense).

use embedded_hal::digital::InputPin;

/// Whether the killer output, pin 41, reports colour. It swings to 5.5 V.
///
/// # Errors
///
/// Those of the MCU's input.
pub fn colour_found<P: InputPin>(killer: &mut P) -> Result<bool, P::Error> {
    killer.is_high()
}
