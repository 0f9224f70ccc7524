use std::time::Duration;

use embedded_hal::i2c::I2c;
use tvproc_sim::Fault;
use tvproc_sim::Violation::{
    CrystalAtOddsWithNorm, OutsideFieldWindow, StartBeforeLoad, StartUncalibrated,
};

use crate::mc44002::{Chassis, LOAD};
use crate::ms;

#[test]
fn a_start_needs_every_register() {
    for missing in 0x77..=0x88 {
        let set = Chassis::new();
        for (sub_address, value) in (0x77..).zip(LOAD).filter(|&(at, _)| at != missing) {
            set.write(sub_address, value);
        }
        set.write(0x00, 0x00);
        assert_eq!(set.chip.violations(), [StartBeforeLoad]);
    }
}

#[test]
fn a_start_needs_calibration_and_a_matching_divider() {
    for (sub_address, value, violation) in [
        (0x78, 0xE0, StartUncalibrated),
        (0x7A, 0xA0, CrystalAtOddsWithNorm),
    ] {
        let set = Chassis::new();
        set.load();
        set.write(sub_address, value);
        assert_eq!(set.fields(3).chip.violations(), []);
        set.write(0x00, 0x00);
        assert_eq!(set.fields(3).chip.violations(), [violation]);
    }
}

#[test]
fn three_frames_fit_the_field_window() {
    let set = Chassis::running();
    for sub_address in 0x85..=0x88 {
        set.write(sub_address, 0xA0);
    }
    let after_flyback = Duration::from_micros(1160);
    assert_eq!(
        set.chip.take_violations(),
        [OutsideFieldWindow {
            sub_address: 0x88,
            after_flyback
        }]
    );

    for (wait, violations) in [(710, 0), (711, 1)] {
        set.fields(1)
            .bus
            .clock()
            .advance(Duration::from_micros(wait));
        set.write(0x85, 0xA0);
        assert_eq!(set.chip.take_violations().len(), violations);
    }

    // Other registers, a stop, and anything while stopped may come at any time.
    set.bus.clock().advance(ms(5));
    for (sub_address, value) in [
        (0x84, 0xA0),
        (0xFF, 0),
        (0x86, 0xE0),
        (0x85, 0xA0),
        (0x86, 0xA0),
    ] {
        set.write(sub_address, value);
    }
    assert_eq!(set.chip.violations(), []);
    set.write(0x86, 0xA1);
    assert_eq!(set.chip.violations().len(), 1);
}

#[test]
fn xs_and_norm_may_differ_for_less_than_a_whole_field() {
    let set = Chassis::running();
    set.write(0x7A, 0xA0);
    set.fields(1).write(0x84, 0xE0);
    assert_eq!(set.fields(3).chip.violations(), []);
    for _ in 0..2 {
        set.write(0x7A, 0x20);
        assert_eq!(
            set.fields(2).chip.take_violations(),
            [CrystalAtOddsWithNorm]
        );
        assert_eq!(set.fields(5).chip.violations(), []);
        set.write(0x7A, 0xA0);
    }
}

#[test]
fn a_faulty_bus_excuses_xs_and_norm_only_while_it_lasts() {
    let set = Chassis::running();
    set.write(0x7A, 0xA0);
    for _ in 0..3 {
        set.fields(1).bus.inject(Fault::RefuseByte(2));
        assert!(set.bus.clone().write(0x44, &[0x84, 0xE0]).is_err());
        set.fields(1).bus.inject(Fault::FloatingReads(1));
        set.status();
    }
    set.bus.inject(Fault::RefuseAll);
    set.fields(5).bus.clear_faults();
    assert_eq!(set.fields(1).chip.violations(), []);
    assert_eq!(set.fields(1).chip.violations(), [CrystalAtOddsWithNorm]);
}

#[test]
fn dropped_writes_and_corruption_are_not_the_firmwares() {
    for dropped in 0..18 {
        let set = Chassis::new();
        set.bus.inject(Fault::DropWrite(dropped));
        set.load();
        set.chip.corrupt(0x78, 0xE0).unwrap();
        set.write(0x00, 0x00);
        assert!(!set.chip.is_loaded());
        assert_eq!(set.fields(3).chip.violations(), []);
    }

    let set = Chassis::running();
    set.chip.corrupt(0x7A, 0xA0).unwrap();
    set.fields(3).bus.inject(Fault::DropWrite(0));
    set.write(0x86, 0xE0);
    set.bus.clock().advance(ms(5));
    set.write(0x85, 0xA0);
    assert!(set.chip.is_driving());
    assert_eq!(set.chip.violations(), []);
}

#[test]
fn a_power_loss_excuses_a_start_until_the_status_shows_it() {
    let set = Chassis::new();
    set.load();
    set.chip.power_cycle();
    set.status();
    set.write(0x00, 0x00);
    assert_eq!(
        set.chip.violations(),
        [],
        "drive was off anyway, so the status told nothing"
    );

    let set = Chassis::running();
    set.chip.power_cycle();
    set.bus.inject(Fault::StuckReads(1));
    set.status();
    set.write(0x86, 0xE0);
    set.write(0x00, 0x00);
    assert_eq!(set.chip.violations(), [], "the read was not intact");

    let set = Chassis::running();
    set.chip.power_cycle();
    set.status();
    set.write(0x00, 0x00);
    assert_eq!(set.chip.take_violations(), [StartBeforeLoad]);
    set.write(0x86, 0xE0);
    set.load();
    set.write(0x00, 0x00);
    assert_eq!(set.chip.violations(), []);
}
