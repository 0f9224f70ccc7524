//! What belongs to the chassis, under every kind of edit of the plain driver.

use std::hash::{BuildHasher, RandomState};

use tvproc_conformance::{Bench, forced, raw, words};
use tvproc_mc44002::*;

use crate::ADDRESS;

type Edit = fn(&mut Settings);

fn edited(edit: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::DEFAULT;
    edit(&mut settings);
    settings
}

/// Both rates doubled, with only the 17.7 MHz crystal.
fn doubled() -> Settings {
    edited(|s| {
        s.set_board(Board::PAL).unwrap();
        s.set_line_rate(LineRate::Double, AcceptHazard);
        s.set_field_doubling(Switch::On, AcceptHazard).unwrap();
    })
}

/// A driver that has started the drive.
fn running(settings: Settings) -> Bench<Settings> {
    let mut bench = Bench::loaded(settings);
    let word = |at| u16::from_be_bytes([at, settings.register(SubAddress(at)).unwrap()]);
    let load = [0x86].into_iter().chain(0x77..=0x85).chain(0x87..=0x88);
    let frames: Vec<u16> = load.map(word).chain([0x86A0, 0x0000]).collect();
    let start = |tv: &mut Mc44002<_>| tv.command(Command::StartDrive);
    bench.expect(&words(ADDRESS, &frames), start).unwrap();
    bench
}

/// What `Record::load` does.
fn load(settings: &mut Settings, stored: Settings) {
    let bytes = settings.bytes_mut(AcceptHazard);
    bytes.copy_from_slice(stored.bytes());
}

fn exported(settings: Settings) -> Settings {
    Settings::from_bytes(settings.bytes().try_into().unwrap(), AcceptHazard)
}

#[test]
fn settings_that_chose_nothing_overrule_nothing() {
    let edits: [Edit; 7] = [
        |_| {},
        Settings::reset,
        |s| raw(s, 0x85A0).unwrap(),
        |s| raw(s, 0x77D3).unwrap(),
        |s| forced(s, 0x8720).unwrap(),
        |s| Settings::field("line_rate").unwrap().set(s, 0).unwrap(),
        |s| (Settings::field("field_doubling").unwrap().set(s, 0)).unwrap(),
    ];
    let mut bench = Bench::loaded(doubled());
    for edit in edits {
        bench.sends(&[], |s| *s = edited(edit));
        assert_eq!(*bench.tv.settings(), doubled());
    }
    // What was inherited still counts as chosen.
    let mut other = Mc44002::new(());
    other.stage(|s| *s = *bench.tv.settings());
    assert_eq!(*other.settings(), doubled());
}

#[test]
fn each_way_to_lower_takes_effect_and_lowers_nothing_else() {
    let edits: [(Edit, &[u16]); 8] = [
        (
            |s| s.set_line_rate(LineRate::Normal, AcceptHazard),
            &[0x85A0],
        ),
        (|s| forced(s, 0x85A0).unwrap(), &[0x85A0]),
        (
            |s| {
                (Settings::field("line_rate")
                    .unwrap()
                    .force(s, 0, AcceptHazard))
                .unwrap()
            },
            &[0x85A0],
        ),
        (
            |s| Settings::LINE_RATE_FIELD.raw().put(s, 0, AcceptHazard),
            &[0x85A0],
        ),
        (
            |s| s.set_field_doubling(Switch::Off, AcceptHazard).unwrap(),
            &[0x77D3],
        ),
        (|s| forced(s, 0x77D3).unwrap(), &[0x77D3]),
        (|s| load(s, Settings::DEFAULT), &[0x77D3, 0x85A0]),
        (|s| s.set_board(Board::PAL).unwrap(), &[]),
    ];
    for (edit, frames) in edits {
        let mut bench = Bench::loaded(doubled());
        bench.sends(frames, edit);
        assert_eq!(bench.tv.settings().board(), Board::PAL);

        let mut copy = doubled();
        edit(&mut copy);
        Bench::loaded(doubled()).sends(frames, |s| *s = copy);

        // On the defaults the edit lowers nothing.
        Bench::loaded(doubled()).sends(&[], |s| *s = edited(edit));
    }
    let mut bench = Bench::loaded(doubled());
    bench.sends(&[], |s| s.set_board(Board::DUAL).unwrap());
    assert_eq!(bench.tv.settings().board(), Board::DUAL);
}

#[test]
fn choosing_changes_neither_equality_nor_the_hash() {
    let mut chosen = exported(Settings::DEFAULT);
    chosen.set_board(Board::DUAL).unwrap();
    assert_eq!(chosen, Settings::DEFAULT);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(chosen), hasher.hash_one(Settings::DEFAULT));
}

#[test]
fn a_new_rate_stops_the_drive_first() {
    let double_lines: Edit = |s| s.set_line_rate(LineRate::Double, AcceptHazard);
    running(Settings::DEFAULT).sends(&[0x86E0, 0x85E0], double_lines);
    let double_fields: Edit = |s| s.set_field_doubling(Switch::On, AcceptHazard).unwrap();
    running(Settings::DEFAULT).sends(&[0x86E0, 0x77F3], double_fields);
    running(doubled()).sends(&[], double_lines);
}

#[test]
fn an_old_copy_never_flips_a_rate_under_the_drive() {
    let normal = *running(Settings::DEFAULT).tv.settings();
    let mut bench = running(doubled());
    bench.sends(&[], |s| *s = normal);
    let mut lowered = *bench.tv.settings();
    load(&mut lowered, normal);
    bench.sends(&[0x86E0, 0x77D3, 0x85A0], |s| *s = lowered);
}

#[test]
fn no_edit_selects_a_crystal_that_the_board_lacks() {
    let ntsc = edited(|s| s.set_board(Board::NTSC).unwrap());
    let mut bench = Bench::loaded(ntsc);
    bench.sends(&[], |s| *s = Settings::DEFAULT);
    bench.sends(&[], |s| load(s, Settings::DEFAULT));
    bench.sends(&[], |s| raw(s, 0x7A20).unwrap());
    assert_eq!(*bench.tv.settings(), ntsc);

    let mut bench = Bench::loaded(edited(|s| s.set_board(Board::PAL).unwrap()));
    bench.sends(&[], |s| *s = exported(ntsc));

    let mut stored = ntsc;
    load(&mut stored, Settings::DEFAULT);
    assert_eq!(*Mc44002::with_settings((), stored).settings(), ntsc);
}

#[test]
fn no_edit_asks_for_120_hz() {
    let mut bench = Bench::loaded(doubled());
    bench.sends(&[], |s| s.set_blanking_lines(Lines::Lines525));
    bench.sends(&[], |s| s.set_colour_source(ColourSource::Ntsc));
    bench.sends(&[], |s| raw(s, 0x77E3).unwrap());
    bench.sends(&[], |s| {
        *s = edited(|s| s.set_standard(Standard::Ntsc443).unwrap())
    });
    bench.sends(&[0x77F0], |s| s.set_vertical_mode(VerticalMode::Force525));

    let why = Refused::Conflict("field doubling needs a 625-line standard");
    for (name, code) in [
        ("blanking_lines", 0),
        ("vertical_mode", 1),
        ("colour_source", 2),
    ] {
        bench.refuses(why, |s| Settings::field(name).unwrap().set(s, code));
    }
}

#[test]
fn field_doubling_on_an_ntsc_board_has_no_colour_but_does_no_harm() {
    let mut bench = Bench::loaded(edited(|s| s.set_board(Board::NTSC).unwrap()));
    bench.sends(&[0x77F3, 0x7DE0, 0x85E0], |s| load(s, doubled()));
    assert_eq!(bench.tv.settings().crystal(), Crystal::Mhz14_3);
}

#[test]
fn a_doubled_scan_does_not_pass_through_ntsc() {
    let source = |source: ColourSource| move |s: &mut Settings| s.set_colour_source(source);
    for (settings, kill) in [
        (doubled(), [0x7DE0, 0x7C60]),
        (Settings::DEFAULT, [0x7C60, 0x7DE0]),
    ] {
        let mut bench = Bench::loaded(settings);
        bench.sends(&[0x7DA0], source(ColourSource::Secam));
        bench.sends(&kill, source(ColourSource::None));
        bench.sends(&[0x7C20, 0x7DA0], source(ColourSource::Secam));
    }
}
