//! The table of fields of every chip.

use std::collections::HashSet;

use tvproc_core::{AcceptHazard, Chip, Field, Refused};

use crate::rig::{Modelled, OnBus, Rig, samples};

on_all_chips! {
    the_table_is_consistent,
    a_field_takes_its_codes_and_leaves_its_neighbours,
    a_wide_code_is_refused,
}

on_i2c_chips! {
    each_bit_belongs_to_one_field,
    every_hazard_of_the_model_is_marked,
}

/// Pairs of fields of which the first sets the second on purpose.
const FOLLOWERS: &[(&str, &str)] = &[
    ("contrast", "bright_sampling"),
    ("drive_red", "bright_sampling"),
    ("drive_green", "bright_sampling"),
    ("drive_blue", "bright_sampling"),
    ("input_format", "input_filter"),
    ("input_format", "luma_delay"),
    ("sharpness", "peaking"),
    ("peaking", "sharpness"),
];

fn sets(name: &str, other: &str) -> bool {
    let part_of =
        |part: &str, whole| matches!(part.strip_prefix(whole), Some("_code" | "_section"));
    let cutoff = name.starts_with("cutoff") && (part_of(name, other) || part_of(other, name));
    name == other || cutoff || FOLLOWERS.contains(&(name, other))
}

/// Asserts that only the field `name`, and those that follow it, differ.
#[track_caller]
pub(crate) fn assert_only_changed<C: Chip>(name: &str, before: &C, after: &C) {
    for other in C::FIELDS
        .iter()
        .filter(|it| it.get(before) != it.get(after))
    {
        assert!(sets(name, other.name()), "{name} changed {other:?}");
    }
}

fn codes<C: Chip>(field: &Field<C>) -> Vec<u16> {
    match field.values() {
        [] => (0..=field.max()).collect(),
        values => values.iter().map(|value| value.1).collect(),
    }
}

fn the_table_is_consistent<R: Rig>() {
    for field in R::Settings::FIELDS {
        let found = R::Settings::field(&field.name().to_uppercase());
        let namesakes = R::Settings::FIELDS
            .iter()
            .filter(|it| it.name() == field.name());
        assert_eq!(
            (found.map(Field::name), namesakes.count()),
            (Some(field.name()), 1)
        );
        assert!(field.summary().ends_with('.'), "{field:?}");
        assert!(codes(field).contains(&field.default_code()), "{field:?}");
        assert!(!field.is_hazardous(field.default_code()), "{field:?}");
        let hazardous = codes(field)
            .into_iter()
            .filter(|&code| field.is_hazardous(code));
        assert_eq!(
            hazardous.count(),
            field.hazard().iter().count(),
            "{field:?}"
        );
        for &(name, code) in field.values() {
            assert!(code <= field.max(), "{field:?}");
            assert_eq!(
                (field.value_name(code), field.value_code(name)),
                (Some(name), Some(code))
            );
        }
    }
}

fn a_field_takes_its_codes_and_leaves_its_neighbours<R: Rig>() {
    for before in &samples::<R::Settings>()[..2] {
        for field in R::Settings::FIELDS {
            for code in codes(field) {
                let mut after = *before;
                match field.set(&mut after, code) {
                    Ok(()) => assert_eq!(field.get(&after), code, "{field:?}"),
                    Err(Refused::Hazard(_) | Refused::Conflict(_)) => assert_eq!(after, *before),
                    Err(refused) => panic!("{field:?}: {refused}"),
                }
                assert_eq!(after.new_hazard(before), None);
                assert_only_changed(field.name(), before, &after);
            }
        }
    }
}

fn a_wide_code_is_refused<R: Rig>() {
    let mut rig = R::loaded(Chip::DEFAULT);
    for field in R::Settings::FIELDS {
        for code in [field.max() + 1, u16::MAX] {
            let error = rig
                .try_update(|s| field.force(s, code, AcceptHazard))
                .unwrap_err();
            let max = field.max();
            assert_eq!(
                error.to_string(),
                Refused::OutOfRange { code, max }.to_string()
            );
        }
    }
    assert_eq!((rig.settings(), rig.take_traffic()), (Chip::DEFAULT, 0));
}

fn each_bit_belongs_to_one_field<C: Modelled>() {
    let mut assigned = HashSet::new();
    for field in C::FIELDS {
        let bits = Vec::from_iter(field.bits());
        assert!(
            bits.is_empty() || field.max() == (1 << bits.len()) - 1,
            "{field:?}"
        );
        for (weight, &(at, bit)) in bits.iter().rev().enumerate() {
            assert!(assigned.insert((at.0, bit)), "{field:?} shares {at} D{bit}");
            let mut settings = C::DEFAULT;
            let flipped = settings.register(at).unwrap() ^ 1 << bit;
            settings.force_register(at, flipped, AcceptHazard).unwrap();
            assert_eq!(
                field.get(&settings) ^ field.default_code(),
                1 << weight,
                "{field:?}"
            );
        }
    }
    for (at, byte) in samples::<C>().iter().flat_map(C::image) {
        let stray = (0..8).find(|&bit| byte >> bit & 1 == 1 && !assigned.contains(&(at, bit)));
        assert_eq!(stray, None, "an unassigned bit of {at:#04x} is set");
    }
}

/// Flips each bit of the map in turn, and lets the model judge.
fn every_hazard_of_the_model_is_marked<C: Modelled>() {
    let mut dangerous = 0;
    for &at in C::SUB_ADDRESSES {
        for bit in 0..8 {
            let value = C::DEFAULT.register(at).unwrap() ^ 1 << bit;
            let mut rig = OnBus::loaded(C::DEFAULT);
            let refused = rig.tv.try_update(|s| s.set_register(at, value)).is_err();
            assert!(!rig.seen().hazardous, "{at} D{bit}");
            rig.tv
                .try_update(|s| s.force_register(at, value, AcceptHazard))
                .unwrap();
            if rig.seen().hazardous {
                let field = C::FIELDS
                    .iter()
                    .find(|it| it.bits().any(|it| it == (at, bit)));
                assert!(refused && field.unwrap().hazard().is_some(), "{at} D{bit}");
                dangerous += 1;
            }
        }
    }
    assert_ne!(dangerous, 0);
}
