//! Every mode and control, as the model sees it.

use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use tvproc_sim::{self as sim, upc1830::Thresholds};
use tvproc_upc1830::controls::{Colour, Contrast, Tint};
use tvproc_upc1830::*;

use crate::support::{chip, code, millivolts, wired};

const LIMITS: [Thresholds; 2] = [Thresholds::Minimum, Thresholds::Maximum];

#[test]
fn the_first_update_sets_every_pin() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    assert_eq!((chip.writes(), tv.is_synced()), (0, false));
    tv.flush().unwrap();
    assert_eq!(
        millivolts(&chip),
        [0, 2500, 2000, 4400, 2000, 2500, 0, 0].map(Some)
    );
    assert_eq!((chip.writes(), tv.is_synced()), (8, true));
}

#[test]
fn every_mode_holds_at_both_threshold_limits() {
    let modes = [
        (Mode::Pal, sim::upc1830::Mode::Pal),
        (Mode::Ntsc, sim::upc1830::Mode::Ntsc),
        (Mode::NtscPalMatrix, sim::upc1830::Mode::NtscPalMatrix),
    ];
    let rates = [
        (FieldRate::Hz50, sim::FieldRate::Hz50),
        (FieldRate::Hz60, sim::FieldRate::Hz60),
    ];
    let crystals = [
        (Crystal::Mhz4_43, sim::Crystal::Mhz443),
        (Crystal::Mhz3_58, sim::Crystal::Mhz358),
    ];
    let inputs = [(InputFormat::Composite, true), (InputFormat::Yc, false)];
    for vcc_mv in [4500, 5000, 5500] {
        let chip = chip();
        let mut tv = wired(&chip, vcc_mv);
        for n in 0..24 {
            let (mode, rate) = (modes[n / 8], rates[n / 4 % 2]);
            let (crystal, input) = (crystals[n / 2 % 2], inputs[n % 2]);
            tv.update(|s| {
                s.set_mode(mode.0);
                s.set_field_rate(rate.0);
                s.set_crystal(crystal.0);
                s.set_input_format(input.0);
            })
            .unwrap();
            let s = tv.settings();
            let read = (s.mode(), s.field_rate(), s.crystal(), s.input_format());
            assert_eq!(read, (mode.0, rate.0, crystal.0, input.0));
            for limit in LIMITS {
                chip.set_thresholds(limit);
                let s = chip.state();
                let seen = (s.mode, s.field_rate, s.crystal, s.composite);
                assert_eq!(seen, (Some(mode.1), Some(rate.1), Some(crystal.1), input.1));
            }
        }
        assert_eq!(chip.violations(), []);
    }
}

#[test]
fn every_standard_holds_at_both_threshold_limits() {
    for (standard, seen, crystal) in [
        (Standard::Pal, sim::Standard::Pal, sim::Crystal::Mhz358),
        (Standard::Ntsc, sim::Standard::Ntsc, sim::Crystal::Mhz358),
        (
            Standard::Ntsc443,
            sim::Standard::Ntsc443,
            sim::Crystal::Mhz358,
        ),
        (Standard::Pal60, sim::Standard::Pal60, sim::Crystal::Mhz358),
        (Standard::PalM, sim::Standard::PalM, sim::Crystal::PalM),
        (Standard::PalN, sim::Standard::PalN, sim::Crystal::PalN),
    ] {
        let chip = chip();
        chip.set_crystals(sim::Crystal::Mhz443, crystal);
        let mut tv = wired(&chip, 5000);
        let board = match standard.subcarrier() {
            Subcarrier::Pal => Board::DUAL,
            other => Board::PAL.with_crystal(Socket::Mhz3_58, other),
        };
        tv.try_update(|s| s.set_board(board)).unwrap();
        tv.try_update(|s| s.set_standard(standard)).unwrap();
        assert_eq!(tv.settings().standard(), Some(standard));
        for limit in LIMITS {
            chip.set_thresholds(limit);
            assert_eq!(chip.state().standard, Some(seen));
        }
        assert_eq!(chip.violations(), []);
    }
}

#[test]
fn each_control_has_its_own_pin_and_steps_of_20_mv() {
    let chip = chip();
    let mut tv = wired(&chip, 5000);
    tv.update(|s| {
        s.set_colour(code(1));
        s.set_tint(code(200));
        s.set_subcolour(code(77));
        s.set_contrast(code(250));
    })
    .unwrap();
    assert_eq!(
        millivolts(&chip),
        [0, 20, 4000, 4400, 1540, 5000, 0, 0].map(Some)
    );
}

#[test]
fn the_neutral_controls_reach_both_ends_but_never_pass_vcc() {
    for (vcc_mv, top) in [(4500, 4500), (5500, 5000)] {
        let chip = chip();
        let mut tv = wired(&chip, vcc_mv);
        for (level, expected) in [(Level::MAX, [top, top, 4000]), (Level::MIN, [0; 3])] {
            let controls = [Settings::CONTRAST, Settings::COLOUR, Settings::TINT];
            tv.update(|s| controls.iter().for_each(|it| it.set(s, level)))
                .unwrap();
            let state = chip.state();
            assert_eq!(
                [state.contrast, state.colour, state.tint],
                expected.map(Some)
            );
        }
        assert_eq!(chip.violations(), []);
    }
}

#[test]
fn the_killer_is_low_for_colour() {
    let mut pin = Mock::new(&[State::Low, State::High].map(Transaction::get));
    assert!(pins::colour_found(&mut pin).unwrap());
    assert!(!pins::colour_found(&mut pin).unwrap());
    pin.done();
}
