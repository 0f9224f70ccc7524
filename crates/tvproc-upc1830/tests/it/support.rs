//! A board that wires all eight pins to the model.

use tvproc_sim::{Clock, upc1830 as sim};
use tvproc_upc1830::voltage::{Gpio, Pwm};
use tvproc_upc1830::wiring::With;
use tvproc_upc1830::{Code, Pin, Pins, Settings, Upc1830};

type Analogue<W> = With<W, Pwm<sim::Pwm>>;
type Digital<W> = With<W, Gpio<sim::Gpio>>;
type Wired = Digital<Digital<Digital<Analogue<Analogue<Analogue<Analogue<Analogue<Pins>>>>>>>>;

pub(crate) fn chip() -> sim::Upc1830 {
    sim::Upc1830::new(&Clock::new())
}

/// A PWM with a step of 1 mV.
pub(crate) fn pwm(chip: &sim::Upc1830, pin: sim::Pin, full_scale: u16) -> Pwm<sim::Pwm> {
    Pwm::new(chip.pwm(pin, full_scale, full_scale), full_scale)
}

pub(crate) fn gpio(chip: &sim::Upc1830, pin: sim::Pin, high: u16) -> Gpio<sim::Gpio> {
    Gpio::new(chip.gpio(pin, high), high)
}

pub(crate) fn wired(chip: &sim::Upc1830, vcc_mv: u16) -> Upc1830<Wired> {
    chip.set_vcc(vcc_mv);
    let diode = Gpio::high_or_released(chip.releasing_gpio(sim::Pin::InputFormat, 4400), 4400);
    let pins = Pins::new(vcc_mv)
        .with(Pin::Contrast, pwm(chip, sim::Pin::Contrast, 5000))
        .with(Pin::Colour, pwm(chip, sim::Pin::Colour, 5000))
        .with(Pin::Subcolour, pwm(chip, sim::Pin::Subcolour, 5000))
        .with(Pin::Tint, pwm(chip, sim::Pin::Tint, 5000))
        .with(Pin::Mode, pwm(chip, sim::Pin::Mode, 5000))
        .with(Pin::FieldRate, gpio(chip, sim::Pin::FieldRate, 3300))
        .with(Pin::Crystal, gpio(chip, sim::Pin::Crystal, 3300))
        .with(Pin::InputFormat, diode);
    Upc1830::new(pins)
}

/// Pins 6, 20, 21, 34, 37, 38, 41 and 42.
pub(crate) fn millivolts(chip: &sim::Upc1830) -> [Option<u16>; 8] {
    use sim::Pin::*;
    let pins = [
        FieldRate,
        Colour,
        Tint,
        InputFormat,
        Subcolour,
        Contrast,
        Crystal,
        Mode,
    ];
    pins.map(|pin| chip.millivolts(pin))
}

pub(crate) fn code<const MAX: u16>(code: u16) -> Code<MAX> {
    Code::new(code).unwrap()
}

pub(crate) fn edited(edit: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::DEFAULT;
    edit(&mut settings);
    settings
}
