//! Raw access, and the hazards that it must not reach by accident.

use tvproc_conformance::{Bench, forced, hazard, raw, raw_access};
use tvproc_core::Hazard::{Lasting, Momentary};
use tvproc_mc44002::{AcceptHazard, Chip, ColourStandard, Mc44007Settings, Refused, Settings};

#[test]
fn every_other_bit_can_be_set_but_no_command_sent() {
    raw_access::<Settings>(0x77..=0x88, &[0x7720, 0x8280, 0x8540, 0x8640]);
}

#[test]
fn the_line_rate_is_guarded_in_both_directions() {
    hazard::<Settings>("line_rate", Lasting, 0x85E0, 0x85A0);
    hazard::<Mc44007Settings>("line_rate", Lasting, 0x85E0, 0x85A0);
}

/// The same check as [`hazard`]. That one cannot be used here: it would flip CAI too, and so force
/// 525 lines.
#[test]
fn so_is_field_doubling() {
    let field = Settings::field("field_doubling").unwrap();
    assert_eq!(field.hazard(), Some(Lasting));
    let why = Refused::Hazard("field_doubling");
    let mut bench = Bench::loaded(Settings::DEFAULT);
    bench.refuses(why, |s| raw(s, 0x77F3));
    bench.refuses(why, |s| field.set(s, 1));
    bench.sends(&[0x77F3], |s| forced(s, 0x77F3).unwrap());
    bench.sends(&[0x77F1], |s| raw(s, 0x77F1).unwrap());
    bench.sends(&[0x77F3], Settings::reset);
    bench.refuses(why, |s| raw(s, 0x77D3));
    bench.refuses(why, |s| field.set(s, 0));
    bench.sends(&[], Settings::clear_momentary_hazards);
    bench.sends(&[0x77D3], |s| forced(s, 0x77D3).unwrap());
    bench.sends(&[0x77F3], |s| field.force(s, 1, AcceptHazard).unwrap());
    bench.sends(&[0x77D3], |s| field.force(s, 0, AcceptHazard).unwrap());
}

#[test]
fn the_test_mode_and_the_drive_need_a_deliberate_call() {
    hazard::<Settings>("sampling", Momentary, 0x8220, 0x82A0);
    let why = Refused::Hazard("horizontal_drive");
    Bench::loaded(Settings::DEFAULT).refuses(why, |s| raw(s, 0x86A0));
}
