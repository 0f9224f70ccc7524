//! A new driver takes its settings from what the board has fixed.

use tvproc_sim::upc1830 as sim;
use tvproc_upc1830::voltage::{ControlVoltage, Strap};
use tvproc_upc1830::*;

use crate::support::{chip, code, edited, pwm};

fn adopted(pin: Pin, output: impl ControlVoltage) -> Settings {
    let mut tv = Upc1830::new(Pins::new(5000).with(pin, output));
    tv.flush().unwrap();
    *tv.settings()
}

#[test]
fn each_strap_is_adopted() {
    for (pin, level, expected) in [
        (Pin::Contrast, 1009, edited(|s| s.set_contrast(code(50)))),
        (Pin::Contrast, 1010, edited(|s| s.set_contrast(code(51)))),
        (Pin::Colour, 5000, edited(|s| s.set_colour(code(250)))),
        (Pin::Subcolour, 0, edited(|s| s.set_subcolour(code(0)))),
        (Pin::Tint, 2500, edited(|s| s.set_tint(code(125)))),
        (Pin::FieldRate, 0, Settings::DEFAULT),
        (
            Pin::FieldRate,
            5000,
            edited(|s| s.set_field_rate(FieldRate::Hz60)),
        ),
        (
            Pin::Crystal,
            3300,
            edited(|s| s.set_crystal(Crystal::Mhz3_58)),
        ),
        (Pin::Mode, 0, Settings::DEFAULT),
        (Pin::Mode, 2830, edited(|s| s.set_mode(Mode::Ntsc))),
        (Pin::Mode, 3830, edited(|s| s.set_mode(Mode::NtscPalMatrix))),
        (Pin::InputFormat, 5000, Settings::DEFAULT),
    ] {
        assert_eq!(
            adopted(pin, Strap::at(level)),
            expected,
            "{pin} at {level} mV"
        );
    }
    let yc = edited(|s| s.set_input_format(InputFormat::Yc));
    assert_eq!(adopted(Pin::InputFormat, Strap::OPEN), yc);
}

#[test]
fn a_weak_output_starts_at_its_full_scale() {
    let output = pwm(&chip(), sim::Pin::Contrast, 1800);
    assert_eq!(adopted(Pin::Contrast, output).contrast().get(), 90);
}

#[test]
fn a_strap_in_a_threshold_band_is_an_error() {
    let mut tv = Upc1830::new(Pins::new(5000).with(Pin::Mode, Strap::at(3300)));
    let message = tv.flush().unwrap_err().to_string();
    assert_eq!(message, "pin 42 needs 0 mV, but its wiring gives 3300 mV");
    assert_eq!(*tv.settings(), Settings::DEFAULT);
}
