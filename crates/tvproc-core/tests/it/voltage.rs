//! The control-voltage adapters.

use std::convert::Infallible;

use embedded_hal::pwm::{ErrorType, SetDutyCycle};
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use tvproc_core::voltage::Drive::{Millivolts, Released};
use tvproc_core::voltage::{ControlVoltage, Dac, Gpio, Pwm, Reach, Strap};

/// A PWM channel's maximum, and the duty cycles that it was given.
struct Channel(u16, Vec<u16>);

impl ErrorType for Channel {
    type Error = Infallible;
}

impl SetDutyCycle for Channel {
    fn max_duty_cycle(&self) -> u16 {
        self.0
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Infallible> {
        self.1.push(duty);
        Ok(())
    }
}

#[test]
fn pwm_takes_the_nearest_duty_cycle() {
    for (max_duty, full_scale, wanted, duty, given) in [
        (100, 3300, Millivolts(1006), 30, 990),
        (100, 3300, Millivolts(1007), 31, 1023),
        (255, 5000, Millivolts(2500), 128, 2510),
        (100, 3300, Millivolts(5000), 100, 3300),
        (100, 3300, Released, 0, 0),
        (u16::MAX, u16::MAX, Millivolts(u16::MAX), u16::MAX, u16::MAX),
        (0, 3300, Millivolts(1000), 0, 0),
        (100, 0, Millivolts(1000), 0, 0),
    ] {
        let mut pwm = Pwm::new(Channel(max_duty, Vec::new()), full_scale);
        assert_eq!(pwm.nearest(wanted), Millivolts(given));
        pwm.set(wanted).unwrap();
        assert_eq!(pwm.release().1, [duty]);
    }
}

#[test]
fn a_gpio_takes_the_nearer_level() {
    for (wanted, state, push_pull, releasing) in [
        (Released, State::Low, 0, Released),
        (Millivolts(1650), State::Low, 0, Released),
        (Millivolts(1651), State::High, 3300, Millivolts(3300)),
        (Millivolts(5000), State::High, 3300, Millivolts(3300)),
    ] {
        let mut gpio = Gpio::new(Mock::new(&[Transaction::set(state)]), 3300);
        assert_eq!(gpio.nearest(wanted), Millivolts(push_pull));
        gpio.set(wanted).unwrap();
        let gpio = Gpio::high_or_released(gpio.release(), 3300);
        assert_eq!(gpio.nearest(wanted), releasing);
        gpio.release().done();
    }
}

#[test]
fn a_dac_is_never_asked_for_more_than_it_has() {
    let mut dac = Dac::new(4096, Err);
    for (wanted, given) in [
        (Millivolts(1234), 1234),
        (Millivolts(5000), 4096),
        (Released, 0),
    ] {
        assert_eq!(dac.nearest(wanted), Millivolts(given));
        assert_eq!(dac.set(wanted), Err(given));
    }
    assert_eq!(format!("{dac:?}"), "Dac(0..=4096 mV)");
}

#[test]
fn a_strap_does_not_move() {
    for (mut strap, level) in [(Strap::at(2500), "2500 mV"), (Strap::OPEN, "released")] {
        strap.set(Millivolts(1)).unwrap();
        assert_eq!(strap.nearest(Millivolts(1)).to_string(), level);
    }
}

#[test]
fn the_alternate_form_of_a_level_fits_a_sentence() {
    let printed = [Millivolts(7), Released].map(|level| format!("{level:#}"));
    assert_eq!(printed, ["7 mV", "an open circuit"]);
}

#[cfg(feature = "async")]
#[test]
fn async_outputs_give_the_same_levels() {
    use embassy_futures::block_on;
    use tvproc_core::voltage::AsyncControlVoltage;

    let wanted = Millivolts(4300);
    let mut pwm = Pwm::new(Channel(100, Vec::new()), 5000);
    block_on(pwm.set_async(wanted)).unwrap();
    assert_eq!(pwm.release().1, [86]);

    let mut gpio = Gpio::new(Mock::new(&[Transaction::set(State::High)]), 3300);
    block_on(gpio.set_async(wanted)).unwrap();
    gpio.release().done();

    let mut dac = Dac::new_async(4096, async |millivolts| Err(millivolts));
    assert_eq!(block_on(dac.set_async(wanted)), Err(4096));
}
