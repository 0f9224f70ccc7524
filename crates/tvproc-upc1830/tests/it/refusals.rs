//! Requests that the wiring cannot meet.

use tvproc_sim::upc1830 as sim;
use tvproc_upc1830::voltage::{ControlVoltage, Strap};
use tvproc_upc1830::*;

use crate::support::{chip, code, gpio, pwm, wired};

/// The message for `edit`, which comes with a change of colour that the wiring could have met.
fn refusal<V: ControlVoltage>(
    pin: Pin,
    output: impl FnOnce(&sim::Upc1830) -> V,
    edit: impl FnOnce(&mut Settings),
) -> String {
    let chip = chip();
    let pins = Pins::new(5000).with(Pin::Colour, pwm(&chip, sim::Pin::Colour, 5000));
    let mut tv = Upc1830::new(pins.with(pin, output(&chip)));
    tv.flush().unwrap();
    let before = (*tv.settings(), chip.writes());
    let result = tv.update(|s| {
        s.set_colour(code(7));
        edit(s);
    });
    assert!(tv.is_synced());
    tv.flush().unwrap();
    assert_eq!((*tv.settings(), chip.writes()), before);
    assert_eq!(chip.violations(), []);
    result.unwrap_err().to_string()
}

#[test]
fn a_logic_level_cannot_select_ntsc() {
    let ntsc = |high| {
        refusal(
            Pin::Mode,
            |chip| gpio(chip, sim::Pin::Mode, high),
            |s| s.set_mode(Mode::Ntsc),
        )
    };
    assert_eq!(
        ntsc(3300),
        "pin 42 needs 2500 mV, but its wiring gives 3300 mV"
    );
    assert_eq!(
        ntsc(5000),
        "pin 42 needs 2500 mV, but its wiring gives 0 mV"
    );
}

#[test]
fn a_3v3_pwm_cannot_select_the_third_mode() {
    let third = |s: &mut Settings| s.set_mode(Mode::NtscPalMatrix);
    let message = refusal(Pin::Mode, |chip| pwm(chip, sim::Pin::Mode, 3300), third);
    assert_eq!(
        message,
        "pin 42 needs 4300 mV, but its wiring gives 3300 mV"
    );
}

#[test]
fn a_3v3_pwm_cannot_pass_its_full_scale() {
    let output = |chip: &_| pwm(chip, sim::Pin::Contrast, 3300);
    let message = refusal(Pin::Contrast, output, |s| s.set_contrast(code(166)));
    assert_eq!(
        message,
        "pin 38 needs 3320 mV, but its wiring gives 3300 mV"
    );
}

#[test]
fn a_strap_cannot_move() {
    let message = refusal(
        Pin::Crystal,
        |_| Strap::at(0),
        |s| s.set_crystal(Crystal::Mhz3_58),
    );
    assert_eq!(message, "pin 41 needs 4300 mV, but its wiring gives 0 mV");
    let message = refusal(
        Pin::Subcolour,
        |_| Strap::at(2000),
        |s| s.set_subcolour(code(101)),
    );
    assert_eq!(
        message,
        "pin 37 needs 2020 mV, but its wiring gives 2000 mV"
    );
}

#[test]
fn the_chroma_input_is_never_driven_low() {
    let yc = |s: &mut Settings| s.set_input_format(InputFormat::Yc);
    let message = refusal(
        Pin::InputFormat,
        |chip| gpio(chip, sim::Pin::InputFormat, 5000),
        yc,
    );
    assert_eq!(
        message,
        "pin 34 needs an open circuit, but its wiring gives 0 mV"
    );
}

#[test]
fn no_pin_is_driven_above_vcc() {
    let output = |chip: &_| gpio(chip, sim::Pin::FieldRate, 5001);
    let message = refusal(Pin::FieldRate, output, |s| {
        s.set_field_rate(FieldRate::Hz60)
    });
    assert_eq!(message, "pin 6 needs 4300 mV, but its wiring gives 5001 mV");
}

#[test]
fn an_undeclared_pin_cannot_change() {
    let message = refusal(Pin::Mode, |_| Strap::at(0), |s| s.set_tint(code(0)));
    assert_eq!(message, "pin 21 needs 0 mV, but it is not wired");
}

#[test]
fn a_refused_edit_keeps_none_of_its_parts() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    let result = tv.try_update(|s| {
        s.set_colour(code(7));
        s.set_standard(Standard::Secam)
    });
    assert_eq!(
        result,
        Err(Error::Refused(Refused::Unsupported(Standard::Secam)))
    );
    assert_eq!((*tv.settings(), chip.writes()), (Settings::DEFAULT, 0));
}
