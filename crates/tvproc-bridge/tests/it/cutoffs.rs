//! A cut-off that crosses sections is never brighter than both ends.

use fastrand::Rng;
use tvproc_bridge::{Bridge, Failure, Rule, Rules, Transfer};

use crate::rig::{An5607nk, An5693k, Rig};

#[test]
fn the_code_goes_before_a_rising_section_and_after_a_falling_one() {
    let mut rig = Rig::<An5693k>::loaded(&["offset cutoff_red +10"]);
    assert_eq!(rig.send(&[0x05, 250]), [[0x05, 36], [0x0e, 0x11]]);
    assert_eq!(rig.send(&[0x05, 240]), [[0x0e, 0x01], [0x05, 250]]);
    rig.add("force cutoff_red 300");
    assert_eq!(rig.run(), [[0x05, 76], [0x0e, 0x11]]);
    rig.bridge.remove(1).unwrap();
    assert_eq!(rig.run(), [[0x0e, 0x01], [0x05, 250]]);
}

#[test]
fn a_first_burst_needs_no_help() {
    let mut rig = Rig::<An5693k>::new(&["offset cutoff_red +10"]);
    let burst = [0x05, 250, 1, 2, 3, 4, 5, 6, 7, 8, 0x01];
    assert_eq!(rig.send(&burst), [[0x05, 36, 1, 2, 3, 4, 5, 6, 7, 8, 0x11]]);
}

#[test]
fn a_data_refresh_never_passes_through_the_wrong_section() {
    let mut rig = Rig::<An5693k>::loaded(&["offset cutoff_red +10"]);
    rig.send(&[0x05, 250]);
    // 240 would be code 250 of the low section, which in the high one is nearly white.
    assert_eq!(rig.send(&[0x85, 251, 240, 255]), [[0x85, 37, 41, 41]]);
}

#[test]
fn without_a_rule_the_order_is_the_mcus() {
    let mut rig = Rig::<An5693k>::loaded(&["force tint 3"]);
    for frame in [[0x05, 250], [0x0e, 0x11], [0x05, 10], [0x0e, 0x01]] {
        assert_eq!(rig.send(&frame), [frame]);
    }
}

#[test]
fn without_a_rule_the_order_is_the_mcus_in_the_first_load_too() {
    let mut rig = Rig::<An5693k>::new(&[]);
    let falling = [0x05, 250, 0, 0, 0, 0, 0, 0, 0, 0, 0x01];
    for frame in [&[0x0e, 0x11][..], &falling] {
        assert_eq!(rig.send(frame), [frame]);
    }
}

#[test]
fn a_rule_in_effect_guards_a_crossing_that_it_does_not_change() {
    let falling = [0x05, 250, 0, 0, 0, 0, 0, 0, 0, 0, 0x01];
    for (condition, frames) in [("not switch1", 2), ("switch1", 1)] {
        let mut rig =
            Rig::<An5693k>::loaded(&[&format!("limit cutoff_red 0..400 when {condition}")]);
        rig.send(&[0x0e, 0x11]);
        assert_eq!(
            rig.send(&falling),
            [&[0x0e, 0x01][..], &falling][2 - frames..]
        );
    }
}

/// An AN5607NK's cut-offs: codes in 05 to 07, and sections worth 186 codes in 0A D4 to D6.
fn levels(registers: &[u8; 12]) -> [u16; 3] {
    [0, 1, 2].map(|gun| {
        let high = u16::from(registers[0x0a] >> (4 + gun) & 1);
        u16::from(registers[5 + gun]) + 186 * high
    })
}

#[test]
fn no_byte_of_any_change_is_brighter_than_both_ends() {
    let mut rng = Rng::with_seed(14);
    let mut bridge = Bridge::<An5607nk>::new();
    let mut chip = [0; 12];
    bridge.receive(&[0; 13]);
    let mut crossings = 0;
    for round in 0..3_000 {
        if round % 3 == 0 {
            let mut rules = Rules::new();
            for gun in ["red", "green", "blue"] {
                let by = rng.i16(1..200) * [-1, 1][rng.usize(..2)];
                let text = format!("offset cutoff_{gun} {by:+}");
                rules.push(Rule::parse(&text).unwrap()).unwrap();
            }
            bridge.set_rules(rules).unwrap();
        } else {
            let first = rng.u8(4..=0x0a);
            let mut frame = vec![first];
            frame.extend((first..=rng.u8(first..=0x0b)).map(|_| rng.u8(..)));
            bridge.receive(&frame);
        }

        let before = chip;
        let mut brightest = [0; 3];
        let mut fail_at = rng.usize(..20);
        while let Some(Transfer::Write(frame)) = bridge.next(0) {
            let mut result = Ok(&[][..]);
            for (offset, &value) in frame[1..].iter().enumerate() {
                chip[usize::from(frame[0]) + offset] = value;
                brightest = [0, 1, 2].map(|gun| brightest[gun].max(levels(&chip)[gun]));
                fail_at = fail_at.wrapping_sub(1);
                if fail_at == 0 {
                    // The byte landed, and its acknowledge was lost.
                    result = Err([Failure::Silent, Failure::Refused][rng.usize(..2)]);
                    break;
                }
            }
            bridge.finish(result);
        }
        for (gun, brightest) in brightest.into_iter().enumerate() {
            let ends = levels(&before)[gun].max(levels(&chip)[gun]);
            assert!(
                brightest <= ends,
                "round {round}: {before:?} to {chip:?} by {brightest}"
            );
        }
        crossings += u32::from((before[0x0a] ^ chip[0x0a]) & 0x70 != 0);
    }
    assert!(crossings > 1_000);
}

#[test]
fn a_rising_crossing_in_one_burst_needs_no_help() {
    let mut rig = Rig::<An5693k>::loaded(&["offset cutoff_red +10"]);
    let burst = [0x05, 250, 1, 2, 3, 4, 5, 6, 7, 8, 0x01];
    assert_eq!(rig.send(&burst), [[0x05, 36, 1, 2, 3, 4, 5, 6, 7, 8, 0x11]]);
}

#[test]
fn a_rule_on_another_field_leaves_a_crossing_to_the_mcu() {
    let mut rig = Rig::<An5693k>::loaded(&["force tint 64"]);
    rig.send(&[0x0e, 0x11]);
    let falling = [0x05, 250, 0, 0, 0, 0, 0, 0, 0, 0, 0x01];
    assert_eq!(rig.send(&falling), [falling]);
}

#[test]
fn a_code_that_the_chip_may_have_lost_goes_before_a_rising_section() {
    let mut rig = Rig::<An5693k>::loaded(&[]);
    rig.bridge.reload();
    assert_eq!(rig.send(&[0x0e, 0x11])[..2], [[0x05, 0x80], [0x0e, 0x11]]);
}

#[test]
fn a_write_for_the_order_has_the_rules_on_its_other_bits() {
    let mut rig = Rig::<An5693k>::loaded(&["offset cutoff_red +10", "offset cutoff_blue +200"]);
    rig.send(&[0x05, 250]);
    let sections = rig.chip.register(0x0e).unwrap();
    assert_eq!(
        rig.send(&[0x05, 240]),
        [[0x0e, sections & !0x10], [0x05, 250]]
    );
}

#[test]
fn a_burst_through_a_cutoff_has_the_rules_on_its_other_registers() {
    let mut rig = Rig::<An5693k>::loaded(&["force contrast 9"]);
    assert_eq!(rig.send(&[0x03, 1, 2, 3]), [[0x03, 9, 2, 3]]);
}
