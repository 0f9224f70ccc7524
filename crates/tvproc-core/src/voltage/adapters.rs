//! Control voltages from a PWM channel, a GPIO, a DAC or a fixed strap.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;

#[cfg(feature = "async")]
use super::AsyncControlVoltage;
use super::{ControlVoltage, Drive, Reach};

/// The voltage nearest to `wanted`, for an output that spans `0..=full_scale_mv` and cannot float.
fn clamp(wanted: Drive, full_scale_mv: u16) -> u16 {
    match wanted {
        Drive::Millivolts(millivolts) => millivolts.min(full_scale_mv),
        Drive::Released => 0,
    }
}

/// `value × to / from`, rounded, for `value <= from`.
fn rescale(value: u16, from: u16, to: u16) -> u16 {
    let scaled = u32::from(value) * u32::from(to) + u32::from(from / 2);
    scaled.checked_div(from.into()).unwrap_or(0) as u16
}

/// A PWM output behind a low-pass filter.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pwm<P> {
    channel: P,
    full_scale_mv: u16,
}

impl<P: SetDutyCycle> Pwm<P> {
    /// A channel that gives `full_scale_mv` at 100 % duty.
    pub const fn new(channel: P, full_scale_mv: u16) -> Self {
        Self {
            channel,
            full_scale_mv,
        }
    }

    /// Gives the channel back.
    pub fn release(self) -> P {
        self.channel
    }

    fn duty(&self, wanted: Drive) -> u16 {
        let millivolts = clamp(wanted, self.full_scale_mv);
        rescale(
            millivolts,
            self.full_scale_mv,
            self.channel.max_duty_cycle(),
        )
    }
}

impl<P: SetDutyCycle> Reach for Pwm<P> {
    type Error = P::Error;

    fn nearest(&self, wanted: Drive) -> Drive {
        let max_duty = self.channel.max_duty_cycle();
        Drive::Millivolts(rescale(self.duty(wanted), max_duty, self.full_scale_mv))
    }
}

impl<P: SetDutyCycle> ControlVoltage for Pwm<P> {
    fn set(&mut self, wanted: Drive) -> Result<(), P::Error> {
        self.channel.set_duty_cycle(self.duty(wanted))
    }
}

#[cfg(feature = "async")]
impl<P: SetDutyCycle> AsyncControlVoltage for Pwm<P> {
    async fn set_async(&mut self, wanted: Drive) -> Result<(), P::Error> {
        self.set(wanted)
    }
}

/// A GPIO, which has two levels.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Gpio<P> {
    pin: P,
    low: Drive,
    high_mv: u16,
}

impl<P: OutputPin> Gpio<P> {
    /// A push-pull output that gives 0 V or `high_mv`.
    pub const fn new(pin: P, high_mv: u16) -> Self {
        let low = Drive::Millivolts(0);
        Self { pin, low, high_mv }
    }

    /// An output that gives `high_mv` when high and floats when low, as through a diode or a
    /// high-side switch.
    pub const fn high_or_released(pin: P, high_mv: u16) -> Self {
        let low = Drive::Released;
        Self { pin, low, high_mv }
    }

    /// Gives the pin back.
    pub fn release(self) -> P {
        self.pin
    }

    fn is_high(&self, wanted: Drive) -> bool {
        clamp(wanted, self.high_mv) > self.high_mv / 2
    }
}

impl<P: OutputPin> Reach for Gpio<P> {
    type Error = P::Error;

    fn nearest(&self, wanted: Drive) -> Drive {
        if self.is_high(wanted) {
            Drive::Millivolts(self.high_mv)
        } else {
            self.low
        }
    }
}

impl<P: OutputPin> ControlVoltage for Gpio<P> {
    fn set(&mut self, wanted: Drive) -> Result<(), P::Error> {
        self.pin.set_state(self.is_high(wanted).into())
    }
}

#[cfg(feature = "async")]
impl<P: OutputPin> AsyncControlVoltage for Gpio<P> {
    async fn set_async(&mut self, wanted: Drive) -> Result<(), P::Error> {
        self.set(wanted)
    }
}

/// Any DAC, through a closure that takes millivolts and fails with `E`.
pub struct Dac<F, E> {
    write: F,
    full_scale_mv: u16,
    error: PhantomData<fn() -> E>,
}

impl<F, E> Dac<F, E> {
    /// A DAC that spans 0 V to `full_scale_mv`. `write` is never called with more.
    pub const fn new(full_scale_mv: u16, write: F) -> Self
    where
        F: FnMut(u16) -> Result<(), E>,
    {
        Self {
            write,
            full_scale_mv,
            error: PhantomData,
        }
    }

    /// Like [`new`](Self::new), with an async closure.
    ///
    /// Needs the `async` feature.
    #[cfg(feature = "async")]
    pub const fn new_async(full_scale_mv: u16, write: F) -> Self
    where
        F: AsyncFnMut(u16) -> Result<(), E>,
    {
        Self {
            write,
            full_scale_mv,
            error: PhantomData,
        }
    }
}

impl<F, E: fmt::Debug> Reach for Dac<F, E> {
    type Error = E;

    fn nearest(&self, wanted: Drive) -> Drive {
        Drive::Millivolts(clamp(wanted, self.full_scale_mv))
    }
}

impl<F: FnMut(u16) -> Result<(), E>, E: fmt::Debug> ControlVoltage for Dac<F, E> {
    fn set(&mut self, wanted: Drive) -> Result<(), E> {
        (self.write)(clamp(wanted, self.full_scale_mv))
    }
}

#[cfg(feature = "async")]
impl<F: AsyncFnMut(u16) -> Result<(), E>, E: fmt::Debug> AsyncControlVoltage for Dac<F, E> {
    async fn set_async(&mut self, wanted: Drive) -> Result<(), E> {
        (self.write)(clamp(wanted, self.full_scale_mv)).await
    }
}

impl<F, E> fmt::Debug for Dac<F, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Dac(0..={} mV)", self.full_scale_mv)
    }
}

#[cfg(feature = "defmt")]
impl<F, E> defmt::Format for Dac<F, E> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Dac(0..={=u16} mV)", self.full_scale_mv);
    }
}

/// A pin that the board holds at one level, or leaves alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Strap(Drive);

impl Strap {
    /// A pin with no DC connection.
    pub const OPEN: Self = Self(Drive::Released);

    /// A pin tied to `millivolts`.
    pub const fn at(millivolts: u16) -> Self {
        Self(Drive::Millivolts(millivolts))
    }
}

impl Reach for Strap {
    type Error = Infallible;

    fn nearest(&self, _: Drive) -> Drive {
        self.0
    }
}

impl ControlVoltage for Strap {
    fn set(&mut self, _: Drive) -> Result<(), Infallible> {
        Ok(())
    }
}

#[cfg(feature = "async")]
impl AsyncControlVoltage for Strap {
    async fn set_async(&mut self, _: Drive) -> Result<(), Infallible> {
        Ok(())
    }
}
