//! MCU outputs wired to a control pin.

use embedded_hal::{digital, pwm};

use super::{Pin, Upc1830};
use crate::Error;

/// A filtered PWM on a control pin, from [`Upc1830::pwm`].
#[derive(Clone, Debug)]
pub struct Pwm {
    pub(super) chip: Upc1830,
    pub(super) pin: Pin,
    pub(super) full_scale: u16,
    pub(super) max_duty: u16,
}

impl pwm::ErrorType for Pwm {
    type Error = Error;
}

impl pwm::SetDutyCycle for Pwm {
    fn max_duty_cycle(&self) -> u16 {
        self.max_duty
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Error> {
        if duty > self.max_duty {
            return Err(Error::DutyAboveMax {
                duty,
                max: self.max_duty,
            });
        }
        let max = u32::from(self.max_duty.max(1));
        let millivolts = (u32::from(duty) * u32::from(self.full_scale) + max / 2) / max;
        // No more than `full_scale`, so it fits.
        self.chip.try_drive(self.pin, Some(millivolts as u16))
    }
}

/// A GPIO on a control pin, from [`Upc1830::gpio`] or [`Upc1830::releasing_gpio`].
#[derive(Clone, Debug)]
pub struct Gpio {
    pub(super) chip: Upc1830,
    pub(super) pin: Pin,
    pub(super) high: u16,
    pub(super) low: Option<u16>,
}

impl digital::ErrorType for Gpio {
    type Error = Error;
}

impl digital::OutputPin for Gpio {
    fn set_low(&mut self) -> Result<(), Error> {
        self.chip.try_drive(self.pin, self.low)
    }

    fn set_high(&mut self) -> Result<(), Error> {
        self.chip.try_drive(self.pin, Some(self.high))
    }
}
