//! Raw access, and the hazards that it must not reach by accident.

use tvproc_core::Hazard::{Lasting, Momentary};
use tvproc_mc44002::{Mc44007Settings, Refused, Settings};

use crate::support::{Bench, hazard, raw, raw_access};

#[test]
fn every_other_bit_can_be_set_but_no_command_sent() {
    raw_access::<Settings>(0x77..=0x88, &[0x7720, 0x8280, 0x8540, 0x8640]);
}

#[test]
fn the_scan_rates_are_guarded_in_both_directions() {
    hazard::<Settings>("line_rate", Lasting, 0x85E0, 0x85A0);
    hazard::<Settings>("field_doubling", Lasting, 0x77F3, 0x77D3);
    hazard::<Mc44007Settings>("line_rate", Lasting, 0x85E0, 0x85A0);
}

#[test]
fn the_test_mode_and_the_drive_need_a_deliberate_call() {
    hazard::<Settings>("sampling", Momentary, 0x8220, 0x82A0);
    let why = Refused::Hazard("horizontal_drive");
    Bench::loaded(Settings::DEFAULT).refuses(why, |s| raw(s, 0x86A0));
}
