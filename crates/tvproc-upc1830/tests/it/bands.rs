//! The edges of each accepted band: the datasheet's limits, less 200 mV.

use std::convert::Infallible;

use tvproc_upc1830::voltage::{ControlVoltage, Drive, Reach, Strap};
use tvproc_upc1830::*;

use crate::support::{code, edited};

fn accepts(settings: Settings, pin: Pin, output: impl ControlVoltage) -> bool {
    match Upc1830::with_settings(Pins::new(5000).with(pin, output), settings).flush() {
        Ok(()) => true,
        Err(Error::Unreachable { pin: named, .. }) if named == pin => false,
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn each_setting_accepts_its_band_and_nothing_else() {
    let mode = |mode| edited(|s| s.set_mode(mode));
    let sixty = edited(|s| s.set_field_rate(FieldRate::Hz60));
    let ntsc_crystal = edited(|s| s.set_crystal(Crystal::Mhz3_58));
    for (settings, pin, aim, band) in [
        (Settings::DEFAULT, Pin::FieldRate, 0, 0..=2000),
        (sixty, Pin::FieldRate, 4300, 3000..=5000),
        (Settings::DEFAULT, Pin::Crystal, 0, 0..=2000),
        (ntsc_crystal, Pin::Crystal, 4300, 3000..=5000),
        (mode(Mode::Pal), Pin::Mode, 0, 0..=1170),
        (mode(Mode::Ntsc), Pin::Mode, 2500, 2170..=2830),
        (mode(Mode::NtscPalMatrix), Pin::Mode, 4300, 3830..=5000),
        (Settings::DEFAULT, Pin::InputFormat, 4300, 3900..=5000),
        // A strap on an analogue pin stands for the nearest code only.
        (Settings::DEFAULT, Pin::Contrast, 2500, 2490..=2510),
        (edited(|s| s.set_tint(code(0))), Pin::Tint, 0, 0..=10),
        (
            edited(|s| s.set_colour(code(250))),
            Pin::Colour,
            5000,
            4990..=5000,
        ),
    ] {
        assert_eq!(settings.drive(pin, 5000), Drive::Millivolts(aim));
        for level in 0..=5600 {
            let accepted = accepts(settings, pin, Strap::at(level));
            assert_eq!(
                accepted,
                band.contains(&level),
                "{pin} at {level} mV for {aim} mV"
            );
        }
        assert!(!accepts(settings, pin, Strap::OPEN));
    }
}

#[test]
fn separate_chroma_needs_pin_34_released() {
    let yc = edited(|s| s.set_input_format(InputFormat::Yc));
    assert_eq!(yc.drive(Pin::InputFormat, 5000), Drive::Released);
    assert!(accepts(yc, Pin::InputFormat, Strap::OPEN));
    for level in [0, 1500, 3000, 5000] {
        assert!(!accepts(yc, Pin::InputFormat, Strap::at(level)));
    }
}

/// An output whose step nearest to 2.5 V is this.
struct Coarse(u16);

impl Reach for Coarse {
    type Error = Infallible;

    fn nearest(&self, wanted: Drive) -> Drive {
        match wanted {
            Drive::Millivolts(2500) => Drive::Millivolts(self.0),
            other => other,
        }
    }
}

impl ControlVoltage for Coarse {
    fn set(&mut self, _: Drive) -> Result<(), Infallible> {
        Ok(())
    }
}

#[test]
fn a_coarse_output_may_miss_by_100_mv() {
    let accepted = |step| accepts(Settings::DEFAULT, Pin::Contrast, Coarse(step));
    assert_eq!(
        [2399, 2400, 2600, 2601].map(accepted),
        [false, true, true, false]
    );
}

#[test]
fn the_supply_must_be_in_the_operating_range() {
    let flush = |vcc_mv| Upc1830::new(Pins::new(vcc_mv)).flush();
    let expected = [
        Err(Error::Supply(4499)),
        Ok(()),
        Ok(()),
        Err(Error::Supply(5501)),
    ];
    assert_eq!([4499, 4500, 5500, 5501].map(flush), expected);
    let message = "Vcc is 3300 mV, but the chip needs 4500 to 5500 mV";
    assert_eq!(flush(3300).unwrap_err().to_string(), message);
}
