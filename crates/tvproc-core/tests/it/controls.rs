//! Levels, codes and controls.

use tvproc_core::controls::{Brightness, Contrast};
use tvproc_core::{Code, Level, Refused, Switch};

use crate::toys::Burst;

#[test]
fn percentages_round_to_the_nearest_level_and_back() {
    for percent in 0..=100 {
        let level = Level::percent(percent);
        assert!((f64::from(level.to_raw()) - f64::from(percent) * 655.35).abs() < 0.7);
        assert_eq!(level.to_percent(), percent);
    }
    assert_eq!([101, 255].map(Level::percent), [Level::MAX; 2]);
    assert_eq!(
        [327, 328].map(|level| Level::from_raw(level).to_percent()),
        [0, 1]
    );
}

#[test]
fn codes_survive_the_neutral_scale() {
    fn check<const MAX: u16>() {
        for code in (0..=MAX).map(Code::<MAX>::saturating) {
            assert_eq!(Code::from(Level::from(code)), code);
        }
        assert_eq!(Level::from(Code::<MAX>::of::<0>()), Level::MIN);
        assert_eq!(Code::<MAX>::from(Level::MAX).get(), MAX);
    }
    check::<0>();
    check::<1>();
    check::<200>();
    check::<479>();
    check::<{ u16::MAX }>();
    assert_eq!(Level::from(Code::<200>::of::<200>()), Level::MAX);
    assert_eq!(Code::<127>::from(Level::CENTER).get(), 64);
}

#[test]
fn a_wide_code_is_refused_or_saturates() {
    assert_eq!(Code::<63>::new(63), Ok(Code::of::<63>()));
    assert_eq!(
        Code::<63>::new(64),
        Err(Refused::OutOfRange { code: 64, max: 63 })
    );
    assert_eq!(Code::<63>::saturating(900).to_string(), "63");
}

#[test]
fn a_control_tells_its_range_and_default() {
    assert_eq!(
        (Burst::CONTRAST.max(), Burst::CONTRAST.default_code()),
        (63, 32)
    );
    assert_eq!(Burst::BRIGHTNESS.default_level(), Level::from_raw(0x1111));
    assert_eq!(Burst::DEFAULT.brightness_level(), Level::from_raw(0x1111));
    assert_eq!(format!("{:?}", Burst::CONTRAST), "Control(0..=63)");
}

#[test]
fn steps_count_native_codes_and_saturate() {
    let mut s = Burst::DEFAULT;
    Contrast::set_contrast(&mut s, Level::percent(25));
    for (steps, code) in [(0, 16), (3, 19), (-1, 18), (i16::MAX, 63), (i16::MIN, 0)] {
        s.step_contrast(steps);
        assert_eq!(s.contrast().get(), code);
    }
}

#[test]
fn codes_and_switches_convert_to_plain_values() {
    assert_eq!(Code::<63>::try_from(63).map(u16::from), Ok(63));
    assert!(Code::<63>::try_from(64).is_err());
    assert_eq!([Switch::Off, Switch::On].map(bool::from), [false, true]);
}
