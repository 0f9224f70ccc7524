use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use tvproc_sim::upc1830::{Mode, Pin, Thresholds};
use tvproc_sim::{
    Clock, Crystal, Error, FieldRate, SETTLING_TIME, Signal, Standard, Upc1830, Violation,
};

use crate::{high, ms};

#[test]
fn guaranteed_levels_hold_on_every_part() {
    for thresholds in [
        Thresholds::Minimum,
        Thresholds::Typical,
        Thresholds::Maximum,
    ] {
        let chip = Upc1830::new(&Clock::new());
        chip.set_thresholds(thresholds);
        let at = |pin, millivolts| {
            chip.set_millivolts(pin, millivolts);
            chip.state()
        };
        assert_eq!(
            [1369, 1970, 3030, 3631].map(|mv| at(Pin::Mode, mv).mode.unwrap()),
            [Mode::Pal, Mode::Ntsc, Mode::Ntsc, Mode::NtscPalMatrix]
        );
        assert_eq!(
            [2200, 2800].map(|mv| at(Pin::FieldRate, mv).field_rate.unwrap()),
            [FieldRate::Hz50, FieldRate::Hz60]
        );
        assert_eq!(
            [2200, 2800].map(|mv| at(Pin::Crystal, mv).crystal.unwrap()),
            [Crystal::Mhz443, Crystal::Mhz358]
        );
        assert_eq!(
            [3099, 3700].map(|mv| at(Pin::InputFormat, mv).composite),
            [false, true]
        );
        assert_eq!(chip.violations(), []);
    }
}

#[test]
fn parts_disagree_inside_a_band() {
    let chip = Upc1830::new(&Clock::new());
    let edges = [
        (Pin::Mode, [1370, 1969]),
        (Pin::Mode, [3031, 3630]),
        (Pin::FieldRate, [2201, 2799]),
        (Pin::Crystal, [2201, 2799]),
        (Pin::InputFormat, [3100, 3699]),
    ];
    for (pin, millivolts) in edges
        .into_iter()
        .flat_map(|(pin, edges)| edges.map(|mv| (pin, mv)))
    {
        chip.set_millivolts(pin, millivolts);
        chip.set_thresholds(Thresholds::Minimum);
        let low_part = chip.state();
        chip.set_thresholds(Thresholds::Maximum);
        assert_ne!(low_part, chip.state());
        assert_eq!(
            chip.take_violations(),
            [Violation::InThresholdBand(pin, millivolts)]
        );
        chip.release(pin);
    }
}

#[test]
fn outputs_drive_pins() {
    let chip = Upc1830::new(&Clock::new());
    let mut pwm = chip.pwm(Pin::Contrast, 3300, 255);
    pwm.set_duty_cycle(128).unwrap();
    assert_eq!(
        pwm.set_duty_cycle(256),
        Err(Error::DutyAboveMax {
            duty: 256,
            max: 255
        })
    );
    chip.refuse_write(0);
    assert_eq!(pwm.set_duty_cycle(0), Err(Error::PinWrite(Pin::Contrast)));
    assert_eq!(
        (chip.millivolts(Pin::Contrast), chip.writes()),
        (Some(1656), 1)
    );

    let mut input = chip.releasing_gpio(Pin::InputFormat, 4400);
    input.set_high().unwrap();
    assert_eq!(
        chip.state().to_string(),
        "no standard, contrast 1656 mV, composite"
    );
    input.set_low().unwrap();
    assert_eq!((chip.state().composite, chip.violations()), (false, vec![]));

    chip.gpio(Pin::InputFormat, 5000).set_low().unwrap();
    chip.gpio(Pin::Tint, 5000).set_high().unwrap();
    chip.set_vcc(4500);
    chip.gpio(Pin::Colour, 5000).set_high().unwrap();
    assert_eq!(
        chip.violations(),
        [
            Violation::ChromaInputDrivenLow(0),
            Violation::AboveVcc(Pin::Colour, 5000)
        ]
    );
}

#[test]
fn the_killer_is_high_without_colour() {
    let clock = Clock::new();
    let chip = Upc1830::new(&clock);
    let killed_after = |span| {
        clock.advance(span);
        high(chip.killer_pin())
    };
    chip.set_signal(Signal::Colour(Standard::Ntsc443));
    chip.set_millivolts(Pin::Mode, 2500);
    assert!(killed_after(SETTLING_TIME), "pin 41 floats");
    chip.set_millivolts(Pin::Crystal, 0);
    assert!(killed_after(ms(39)));
    assert!(!killed_after(ms(1)));
    chip.set_millivolts(Pin::Mode, 5000);
    chip.set_millivolts(Pin::FieldRate, 0);
    assert!(!killed_after(ms(0)), "matrix and field rate play no part");
    chip.set_millivolts(Pin::FieldRate, 5000);
    assert_eq!(
        chip.state().to_string(),
        "NTSC 4.43 (in colour), PAL matrix, Y/C"
    );
    chip.drop_out(ms(100));
    assert!(killed_after(ms(139)));
    assert!(!killed_after(ms(1)));
    chip.set_millivolts(Pin::Mode, 0);
    assert!(killed_after(SETTLING_TIME));
    chip.set_signal(Signal::Colour(Standard::PalM));
    chip.set_crystals(Crystal::PalM, Crystal::Absent);
    assert!(!killed_after(SETTLING_TIME));
}
