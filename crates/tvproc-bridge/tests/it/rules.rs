//! What each kind of rule does to the bytes, and when.

use tvproc_bridge::{Condition, Rule, SwitchInput};
use tvproc_core::{AcceptHazard, Chip, Code, SubAddress, Switch};

use crate::rig::{An5693k, M52775fp, Mc44002, NOTHING, Rig};

/// What the AN5693K gets for a byte to the register of its contrast and service mode.
fn contrast(rules: &[&str], value: u8) -> u8 {
    match &Rig::<An5693k>::new(rules).send(&[0x03, value])[..] {
        [frame] => frame[1],
        frames => panic!("{frames:02x?}"),
    }
}

#[test]
fn each_action_changes_only_its_field() {
    for (rule, from, to) in [
        ("force contrast 5", 0xc0, 0x85),
        ("offset contrast +4", 0x40, 0x44),
        ("offset contrast +4", 0x7e, 0x7f),
        ("offset contrast -4", 0x82, 0x80),
        ("offset contrast +1000", 0x00, 0x7f),
        ("limit contrast 10..20", 9, 10),
        ("limit contrast 10..20", 10, 10),
        ("limit contrast 10..20", 20, 20),
        ("limit contrast 10..20", 0x80 + 21, 0x80 + 20),
        ("force service_mode off confirm", 0xc0, 0x40),
    ] {
        assert_eq!(contrast(&[rule], from), to, "{rule}");
    }
}

#[test]
fn rules_apply_in_the_order_given() {
    let (offset, limit) = ("offset contrast +10", "limit contrast 0..50");
    assert_eq!(contrast(&[offset, limit], 60), 50);
    assert_eq!(contrast(&[limit, offset], 60), 60);
}

#[test]
fn bursts_and_data_refreshes_are_edited_in_place() {
    let mut rig = Rig::<An5693k>::new(&["offset contrast +1", "limit dac3 16..32"]);
    assert_eq!(
        rig.send(&[0x02, 0x90, 0x50, 0xff]),
        [[0x02, 0x90, 0x51, 0xff]]
    );
    assert_eq!(
        rig.send(&[0x8d, 0x80, 20, 99, 17]),
        [[0x8d, 0x90, 20, 32, 17]]
    );
}

#[test]
fn follow_scales_and_sees_earlier_rules() {
    let mut rig = Rig::<An5693k>::loaded(&["follow horizontal_position tint", "force tint 64"]);
    assert_eq!(rig.send(&[0x01, 127]), [[0x01, 64], [0x0a, 0x8f]]);
    assert_eq!(rig.send(&[0x01, 0]), [[0x01, 64], [0x0a, 0x80]]);
    rig.add("follow colour tint");
    rig.add("follow brightness tint");
    assert_eq!(rig.run(), [[0x02, 129]]);
    assert_eq!(rig.chip.register(0x00), Some(64));
}

#[test]
fn a_field_may_span_registers() {
    // Peaking is P2, P1, P3: 7E D6, 7D D7 and 7E D7. Sharpness is its inverse.
    let mut rig = Rig::<Mc44002>::new(&["force peaking db8_5"]);
    assert_eq!(rig.send(&[0x7d, 0xe0]), [[0x7d, 0x60]]);
    assert_eq!(rig.send(&[0x7e, 0xe0]), [[0x7e, 0x20]]);

    let mut rig = Rig::<Mc44002>::new(&["offset sharpness +2"]);
    assert_eq!(rig.send(&[0x7d, 0xe0]), [[0x7d, 0xe0]]);
    assert_eq!(rig.send(&[0x7e, 0xe0]), [[0x7e, 0xe0], [0x7d, 0x60]]);
}

#[test]
fn a_change_of_rules_or_switches_reaches_the_chip_at_once() {
    let mut rig = Rig::<M52775fp>::loaded(&[]);
    rig.add("force contrast 1 when switch2");
    rig.add("force colour 2 when not switch2");
    assert_eq!(rig.run(), [[0x08, 2]]);
    rig.bridge.set_switch(SwitchInput::Two, true);
    assert_eq!(rig.run(), [[0x05, 1], [0x08, 0x20]]);
    let other = Rule::parse("force contrast 3").unwrap();
    rig.bridge.replace(0, other).unwrap();
    assert_eq!(rig.run(), [[0x05, 3]]);
    assert_eq!(rig.send(&[0x05, 0x33]), [[0x05, 3]]);
    rig.bridge.remove(0).unwrap();
    assert_eq!(rig.run(), [[0x05, 0x33]]);
}

#[test]
fn a_condition_tests_the_value_that_the_mcu_wrote() {
    let mut rig = Rig::<M52775fp>::new(&["force input tv", "force contrast 1 when input=yc"]);
    let yc = Condition::parse("input=yc").unwrap();
    assert!(!rig.bridge.holds(&yc), "Y/C is only the default");
    assert_eq!(rig.send(&[0x05, 0x20]), [[0x05, 0x20]]);
    // Code 1 is Y/C too.
    assert_eq!(rig.send(&[0x06, 0x04]), [[0x06, 0x08], [0x05, 1]]);
    assert!(rig.bridge.holds(&yc));
    assert_eq!(rig.send(&[0x06, 0x0c]), [[0x06, 0x08], [0x05, 0x20]]);
}

#[test]
fn a_rule_names_the_registers_that_it_waits_for() {
    let mut rig = Rig::<An5693k>::new(&["follow cutoff_red tint when system=pal"]);
    assert_eq!(rig.send(&[0x05, 0x10]), [[0x05, 0x10]]);
    let lacking: Vec<_> = rig.bridge.rules()[0].waits_for(rig.bridge.mcu()).collect();
    assert_eq!(lacking, [0x00, 0x01, 0x0e].map(SubAddress));
    assert_eq!(rig.wait(50), NOTHING);
}

#[test]
fn both_views_are_kept() {
    let mut rig = Rig::<An5693k>::new(&["offset contrast -4"]);
    let field = An5693k::field("contrast").unwrap();
    rig.bridge.receive(&[0x03, 40]);
    assert_eq!(rig.bridge.mcu().get(field), Some(40));
    assert_eq!(rig.bridge.chip().get(field), None);
    rig.run();
    assert_eq!(rig.bridge.chip().get(field), Some(36));
}

#[test]
fn typed_rules_are_the_rules_of_their_text() {
    type S = An5693k;
    let ntsc = Condition::equals(S::SYSTEM_FIELD, tvproc_an5693k::System::Ntsc);
    let rules = [
        Rule::force(S::SERVICE_MODE_FIELD, Switch::On)
            .when(Condition::closed(SwitchInput::Four))
            .confirm(AcceptHazard),
        Rule::offset(S::CUTOFF_RED_FIELD, -3).when(Condition::open(SwitchInput::Three)),
        Rule::limit(S::TINT_FIELD, Code::of::<3>()..=Code::of::<9>()).when(ntsc),
        Rule::follow(S::DAC2_FIELD, S::CONTRAST_FIELD),
    ];
    let texts = [
        "force service_mode on when switch4 confirm",
        "offset cutoff_red -3 when not switch3",
        "limit tint 3..9 when system=ntsc",
        "follow dac2 contrast",
    ];
    assert_eq!(rules.map(|rule| rule.to_string()), texts);
    let mut typed = Rig::<S>::loaded(&[]);
    (rules.into_iter()).for_each(|rule| typed.bridge.add(rule).unwrap());
    assert_eq!(typed.run(), [[0x05, 0x7d], [0x0b, 0x81]]);
}

#[test]
fn a_frame_gets_what_a_chain_of_rules_in_other_registers_makes() {
    let chain = [
        "offset colour +1",
        "follow tint colour",
        "offset tint +2",
        "follow contrast tint",
    ];
    let mut rig = Rig::<An5693k>::loaded(&chain);
    assert_eq!(rig.send(&[0x03, 0]), [[0x03, 0x43]]);
}

#[test]
fn a_condition_prints_as_it_is_typed() {
    for text in ["switch2", "not switch3", "input=yc"] {
        assert_eq!(
            Condition::<M52775fp>::parse(text).unwrap().to_string(),
            text
        );
    }
}

#[test]
fn a_frame_gets_what_it_follows_from_a_rule_in_a_register_of_its_own() {
    let mut rig = Rig::<M52775fp>::loaded(&["force tint 7", "follow contrast tint"]);
    assert_eq!(rig.send(&[0x05, 0]), [[0x05, 7]]);
}
