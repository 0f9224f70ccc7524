//! The status pins, for a [`Sense`](tvproc_core::search::Sense). Each function fails only if the
//! MCU's input does.

use embedded_hal::digital::InputPin;
use tvproc_core::FieldRate;

/// Whether the killer output, pin 5, reports colour. It needs a pull-up of about 33 kΩ.
pub fn colour_found<P: InputPin>(killer: &mut P) -> Result<bool, P::Error> {
    killer.is_high()
}

/// The field rate that pin 45 reports. It swings to 5 V.
pub fn field_rate<P: InputPin>(detector: &mut P) -> Result<FieldRate, P::Error> {
    Ok(match detector.is_high()? {
        true => FieldRate::Hz60,
        false => FieldRate::Hz50,
    })
}

/// Whether pin 18 reports horizontal lock. It swings to 6.9 V, and needs a load of 1 MΩ or more.
pub fn locked<P: InputPin>(detector: &mut P) -> Result<bool, P::Error> {
    detector.is_high()
}
