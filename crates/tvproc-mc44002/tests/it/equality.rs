//! Equal settings behave alike, however they were made.

use std::collections::HashMap;

use tvproc_mc44002::part::{self, Part};
use tvproc_mc44002::supervisor::Supervisor;
use tvproc_mc44002::*;

#[test]
fn the_default_is_a_pattern_that_a_loaded_default_matches() {
    let mut loaded = Settings::default();
    (loaded.bytes_mut(AcceptHazard)).copy_from_slice(Settings::DEFAULT.bytes());
    assert!(matches!(loaded, Settings::DEFAULT));
    loaded.set_contrast(Level::MAX);
    assert!(!matches!(loaded, Settings::DEFAULT));

    let bytes = Mc44007Settings::DEFAULT.bytes().try_into().unwrap();
    let mut exported = Mc44007Settings::from_bytes(bytes, AcceptHazard);
    assert!(matches!(exported, Mc44007Settings::DEFAULT));
    exported.set_board(Board::PAL).unwrap();
    assert!(!matches!(exported, Mc44007Settings::DEFAULT));
}

#[test]
fn every_way_to_double_gives_equal_settings() {
    let mut doubled = Settings::DEFAULT;
    doubled.set_line_rate(LineRate::Double, AcceptHazard);
    let bytes: [u8; 18] = doubled.bytes().try_into().unwrap();
    assert_eq!(Settings::from_bytes(bytes, AcceptHazard), doubled);

    let mut loaded = Settings::DEFAULT;
    loaded.bytes_mut(AcceptHazard).copy_from_slice(&bytes);
    assert_eq!(loaded, doubled);

    let mut lowered = doubled;
    lowered.set_line_rate(LineRate::Normal, AcceptHazard);
    for mut settings in [Settings::DEFAULT, doubled, lowered] {
        (settings.force_register(SubAddress(0x85), 0xE0, AcceptHazard)).unwrap();
        assert_eq!(settings, doubled);
    }
}

/// Changes `s` in one of the ways that the API has. `other` supplies the values.
fn edit<P: Part>(rng: &mut fastrand::Rng, s: &mut SettingsOf<P>, other: SettingsOf<P>) {
    let bytes: [u8; 18] = other.bytes().try_into().unwrap();
    let name = ["line_rate", "field_doubling"][rng.usize(..2)];
    let field = SettingsOf::<P>::field(name).unwrap();
    let index = rng.usize(..18);
    // A refusal is as good as any other outcome here.
    match rng.u8(..15) {
        0 => *s = SettingsOf::DEFAULT,
        1 => *s = SettingsOf::from_bytes(bytes, AcceptHazard),
        2 => s.bytes_mut(AcceptHazard).copy_from_slice(&bytes),
        3 => s.force_byte(index, bytes[index], AcceptHazard),
        4 => _ = s.set_register(SubAddress(0x77 + index as u8), bytes[index]),
        5 => s.set_line_rate(
            [LineRate::Normal, LineRate::Double][index % 2],
            AcceptHazard,
        ),
        6 => _ = s.set_field_doubling(rng.bool().into(), AcceptHazard),
        7 => _ = s.set_board([Board::DUAL, Board::PAL, Board::NTSC][index % 3]),
        8 => _ = field.set(s, rng.u16(..2)),
        9 => _ = field.force(s, rng.u16(..2), AcceptHazard),
        10 => field.raw().put(s, rng.u16(..2), AcceptHazard),
        11 => s.reset(),
        12 => _ = s.set_standard([Standard::Pal, Standard::Ntsc][index % 2]),
        13 => *s = *Driver::with_settings((), *s).settings(),
        _ => *s = *Supervisor::new((), *s).settings(),
    }
}

/// The registers and the board that drivers and supervisors of several chassis have, once they are
/// assigned `settings`.
fn behaviour<P: Part>(settings: SettingsOf<P>) -> Vec<(Vec<u8>, Board)> {
    let mut doubled = SettingsOf::<P>::DEFAULT;
    doubled.set_line_rate(LineRate::Double, AcceptHazard);
    (doubled.set_field_doubling(Switch::On, AcceptHazard)).unwrap();
    doubled.set_board(Board::PAL).unwrap();
    let mut ntsc = SettingsOf::<P>::DEFAULT;
    ntsc.set_board(Board::NTSC).unwrap();

    let mut results = Vec::new();
    for chassis in [SettingsOf::DEFAULT, doubled, ntsc] {
        let mut driver = Driver::with_settings((), chassis);
        driver.stage(|s| *s = settings);
        let mut supervisor = Supervisor::new((), chassis);
        *supervisor.settings_mut() = settings;
        let at_once = *supervisor.settings();
        for result in [*driver.settings(), at_once, *supervisor.settings_mut()] {
            results.push((result.bytes().to_vec(), result.board()));
        }
    }
    results
}

fn check_equal_settings<P: Part>() {
    let mut rng = fastrand::Rng::with_seed(44002);
    let mut made = vec![SettingsOf::<P>::DEFAULT];
    let mut behaviours = HashMap::new();
    for _ in 0..5000 {
        let mut settings = made[rng.usize(..made.len())];
        let other = made[rng.usize(..made.len())];
        edit(&mut rng, &mut settings, other);
        let seen = behaviour(settings);
        let first = behaviours.entry(settings).or_insert_with(|| {
            made.push(settings);
            seen.clone()
        });
        assert_eq!(*first, seen, "{settings:?}");
    }
    // Many different settings were made, and most of them in more than one way.
    assert!((50..1000).contains(&made.len()), "{}", made.len());
}

#[test]
fn equal_settings_behave_alike() {
    check_equal_settings::<part::Mc44002>();
    check_equal_settings::<part::Mc44007>();
}
