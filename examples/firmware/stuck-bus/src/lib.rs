//! Frees an I²C bus whose SDA is held low, on any board.
//!
//! A reset or a flash-over in the middle of a frame leaves a chip waiting for a clock, perhaps with
//! SDA low. No controller can then send a start.
#![no_std]

use core::convert::Infallible;
use core::fmt;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};

/// A chip lets go of SDA within nine clocks: an acknowledge and a byte. The stop needs one more.
const CLOCKS: u8 = 9 + 1;

/// Longer than any hold or set-up time at 100 kHz, with the rise time on top.
const PAUSE_US: u32 = 7;

/// The line that something holds low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// The data line, and clocking did not free it.
    Sda,
    /// The clock line, which no controller can free.
    Scl,
}

impl Stuck {
    const fn text(self) -> &'static str {
        match self {
            Self::Sda => "SDA is held low",
            Self::Scl => "SCL is held low",
        }
    }
}

impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.text())
    }
}

impl defmt::Format for Stuck {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.text().format(f);
    }
}

/// Makes sure that both open-drain lines are high. That takes no time on an idle bus, and under
/// 0.4 ms on any other.
///
/// The usual method sends nine clocks and then a stop. That is unsafe here: a chip that was only
/// acknowledging would receive the byte FF, and put it into its next register. So this tries a stop
/// after every clock, and ends as soon as SDA is free.
pub fn free<Line>(sda: &mut Line, scl: &mut Line, delay: &mut impl DelayNs) -> Result<(), Stuck>
where
    Line: InputPin<Error = Infallible> + OutputPin,
{
    if sda.is_high() == Ok(true) && scl.is_high() == Ok(true) {
        return Ok(());
    }
    let mut clocks = 0;
    loop {
        // A line that was only just released is still rising.
        delay.delay_us(PAUSE_US);
        if scl.is_low() == Ok(true) {
            return Err(Stuck::Scl);
        }
        if sda.is_high() == Ok(true) {
            return Ok(());
        }
        if clocks == CLOCKS {
            return Err(Stuck::Sda);
        }
        let Ok(()) = scl.set_low();
        delay.delay_us(PAUSE_US);
        let Ok(()) = sda.set_low();
        delay.delay_us(PAUSE_US);
        let Ok(()) = scl.set_high();
        delay.delay_us(PAUSE_US);
        let Ok(()) = sda.set_high();
        clocks += 1;
    }
}
