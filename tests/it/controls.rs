//! The picture controls that the chips share, such as `Contrast`, on every chip.

use tvproc_core::{Chip, Level};

use crate::fields::assert_only_changed;
use crate::rig::{Rig, Subject, samples};

on_all_chips! {
    the_scale_is_monotonic_and_reaches_every_code,
    stepping_visits_every_code_and_saturates,
    a_control_agrees_with_its_field,
    no_control_reaches_a_hazard_or_a_neighbour,
    the_model_shows_the_picture_controls,
}

fn the_scale_is_monotonic_and_reaches_every_code<R: Rig>() {
    for (name, control) in R::Settings::controls() {
        let mut settings = R::Settings::DEFAULT;
        // Every fifth level: both ends, and dozens for each code of the widest control.
        let mut codes = Vec::from_iter((0..=u16::MAX).step_by(5).map(|level| {
            control.set(&mut settings, Level::from_raw(level));
            control.code(&settings)
        }));
        codes.dedup();
        assert_eq!(codes, Vec::from_iter(0..=control.max()), "{name}");
    }
}

fn stepping_visits_every_code_and_saturates<R: Rig>() {
    for (name, control) in R::Settings::controls() {
        let (mut settings, max) = (R::Settings::DEFAULT, control.max());
        let mut step = |steps| {
            control.step(&mut settings, steps);
            let level = control.level(&settings);
            control.set(&mut settings, level);
            (control.code(&settings), level)
        };
        assert_eq!([step(i16::MIN), step(-1)], [(0, Level::MIN); 2], "{name}");
        (1..=max).for_each(|code| assert_eq!(step(1).0, code, "{name}"));
        assert_eq!([step(1), step(i16::MAX)], [(max, Level::MAX); 2], "{name}");
        (0..max)
            .rev()
            .for_each(|code| assert_eq!(step(-1).0, code, "{name}"));
    }
}

fn a_control_agrees_with_its_field<R: Rig>() {
    for (name, control) in R::Settings::controls() {
        let field = R::Settings::field(name).unwrap();
        assert_eq!(control.max(), field.max(), "{name}");
        assert_eq!(control.default_code(), field.default_code(), "{name}");
        for settings in samples() {
            assert_eq!(control.code(&settings), field.get(&settings), "{name}");
        }
    }
}

fn no_control_reaches_a_hazard_or_a_neighbour<R: Rig>() {
    for before in samples() {
        for (name, control) in R::Settings::controls() {
            let mut rig = R::loaded(before);
            for percent in (0..=100).step_by(10) {
                rig.update(|s| control.set(s, Level::percent(percent)))
                    .unwrap();
                assert!(!rig.seen().hazardous, "{name}");
                assert_only_changed(name, &before, &rig.settings());
            }
            rig.assert_in_step();
        }
    }
}

fn the_model_shows_the_picture_controls<R: Rig>() {
    for settings in samples() {
        let code = |name| R::Settings::field(name).unwrap().get(&settings);
        assert_eq!(
            R::loaded(settings).seen().picture,
            ["contrast", "colour", "tint"].map(code)
        );
    }
}
