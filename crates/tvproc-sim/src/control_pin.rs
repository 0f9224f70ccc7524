//! The names of the µPC1830's control pins, which errors and violations need too.

use std::fmt;

/// A control pin. Its discriminant is its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pin {
    /// Pin 6: 50 Hz up to 2.2 V, 60 Hz from 2.8 V.
    FieldRate = 6,
    /// Pin 20: saturation in the matrix.
    Colour = 20,
    /// Pin 21: hue.
    Tint = 21,
    /// Pin 34: Y/C below 3.1 V, composite from 3.7 V. It is also the chroma input.
    InputFormat = 34,
    /// Pin 37: saturation in the decoder.
    Subcolour = 37,
    /// Pin 38: luma gain.
    Contrast = 38,
    /// Pin 41: 4.43 MHz up to 2.2 V, 3.58 MHz from 2.8 V.
    Crystal = 41,
    /// Pin 42: the three [`Mode`](crate::upc1830::Mode)s, below 1.37 V, from 1.97 V to 3.03 V, and above 3.63 V.
    Mode = 42,
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pin {}", *self as u8)
    }
}
