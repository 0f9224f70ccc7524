//! The status pin, for a [`Sense`](tvproc_core::search::Sense).

use embedded_hal::digital::InputPin;

/// Whether the killer output, pin 8, reports colour. It is low for colour, and about 4 V for none.
///
/// # Errors
///
/// Those of the MCU's input.
pub fn colour_found<P: InputPin>(killer: &mut P) -> Result<bool, P::Error> {
    killer.is_low()
}
