//! Chips that are chosen at run time: ours through their tables, and others from a description.

use fastrand::Rng;
use tvproc_bridge::{
    Bridge, Condition, Failure, LoadError, Refusal, Rule, Rules, SwitchInput, Transfer,
};
use tvproc_core::table::description::Room;
use tvproc_core::table::{AnyChip, Table};
use tvproc_core::{Registers, SubAddress};

use crate::rig::{An5693k, M52775fp, Mc44002, NOTHING};

fn described() -> &'static Table {
    let text = "chip tda0000\naddress 0x44\nregisters 0x00..0x3e 0xff\nauto_increment true\n\
        status_bytes 0\nfield rgb_off 0x0a.0\nfield height signed 0x06.7-0\n\
        field width 0x04.1-0 0xff.7-4\nfield shift signed 0x07.3-0";
    Box::leak(Box::new(Room::EMPTY)).describe(text).unwrap()
}

fn bridge(table: &'static Table, rules: &[&str]) -> Bridge<AnyChip> {
    let mut bridge = Bridge::for_table(table);
    for text in rules {
        bridge.add(Rule::parse_for(table, text).unwrap()).unwrap();
    }
    bridge
}

fn run(bridge: &mut Bridge<AnyChip>) -> Vec<Vec<u8>> {
    let mut frames = Vec::new();
    while let Some(Transfer::Write(frame)) = bridge.next(0) {
        frames.push(frame.to_vec());
        bridge.finish(Ok(&[]));
        assert!(frames.len() < 100);
    }
    frames
}

fn send(bridge: &mut Bridge<AnyChip>, frame: &[u8]) -> Vec<Vec<u8>> {
    bridge.receive(frame);
    run(bridge)
}

#[test]
fn our_chips_are_bridged_alike_by_type_and_by_table() {
    fn check<C: Registers>(rules: &[&str]) {
        let mut rng = Rng::with_seed(3);
        let (mut typed, mut any) = (Bridge::<C>::new(), bridge(Table::of::<C>(), rules));
        for (text, listed) in rules.iter().zip(any.rules().iter()) {
            typed.add(Rule::parse(text).unwrap()).unwrap();
            assert_eq!(listed.to_string(), *text);
        }
        for now in (0..2_000).map(|step| step * 300) {
            if rng.bool() {
                let frame = [
                    rng.choice(C::SUB_ADDRESSES).unwrap().0,
                    rng.u8(..),
                    rng.u8(..),
                ];
                typed.receive(&frame);
                any.receive(&frame);
            }
            assert_eq!(typed.next(now), any.next(now));
            let status = [rng.u8(..), 0x20];
            let result = if rng.u8(..20) == 0 {
                Err(Failure::Silent)
            } else {
                Ok(&status[..])
            };
            typed.finish(result);
            any.finish(result);
        }
    }
    check::<An5693k>(&[
        "offset cutoff_red +150",
        "follow dac2 tint when system=ntsc",
    ]);
    check::<M52775fp>(&["force contrast 1 when input=yc", "offset luma_delay +1"]);
    check::<Mc44002>(&["offset sharpness +3", "force colour_source none"]);
}

#[test]
fn a_signed_field_is_signed_in_every_rule() {
    for (rule, from, to) in [
        ("offset height +4", 126, 127),
        ("offset height +4", -2, 2),
        ("offset height -4", -126, -128),
        ("limit height -10..10", -11, -10),
        ("limit height -10..10", -1, -1),
        ("limit height -10..10", 11, 10),
        ("force height -3 when height=-1", -1, -3),
    ] {
        let mut bridge = bridge(described(), &[rule]);
        assert_eq!(bridge.rules()[0].to_string(), rule);
        let byte = |number: i8| number as u8;
        assert_eq!(
            send(&mut bridge, &[6, byte(from)]),
            [[6, byte(to)]],
            "{rule}"
        );
    }
    let mut bridge = bridge(described(), &["follow height shift"]);
    assert_eq!(send(&mut bridge, &[6, 0, 0x08]), [[6, 0x80, 0x08]]);
    assert_eq!(send(&mut bridge, &[6, 0, 0x07]), [[6, 0x7f, 0x07]]);

    let error = Rule::parse_for(described(), "force height 128").unwrap_err();
    assert_eq!(
        error.to_string(),
        "'128' is not a value of height (-128..127)"
    );
}

#[test]
fn a_field_may_reach_the_64th_register() {
    let mut bridge = bridge(described(), &["offset width +1"]);
    send(&mut bridge, &[0x04, 0x00]);
    assert_eq!(
        send(&mut bridge, &[0xff, 0xf3]),
        [[0xff, 0x03], [0x04, 0x01]]
    );
    assert_eq!(bridge.mcu().missing().count(), 62);
}

#[test]
fn a_forced_register_of_a_described_chip_is_written_once_the_mcu_has_begun() {
    let rules = [
        "force r05 0x40",
        "force rgb_off on",
        "offset r08 +1",
        "force r09 1 when switch1",
    ];
    let mut bridge = bridge(described(), &rules);
    assert_eq!(run(&mut bridge), NOTHING);
    assert_eq!(
        send(&mut bridge, &[0x00, 0x11]),
        [[0x00, 0x11], [0x05, 0x40]]
    );
    let awaited = bridge
        .rules()
        .iter()
        .flat_map(|it| it.waits_for(bridge.mcu()));
    assert_eq!(awaited.collect::<Vec<_>>(), [0x0a, 0x08].map(SubAddress));

    bridge.set_switch(SwitchInput::One, true);
    assert_eq!(run(&mut bridge), [[0x09, 0x01]]);
    bridge.reload();
    assert_eq!(run(&mut bridge), [[0x00, 0x11], [0x05, 0x40], [0x09, 0x01]]);
}

#[test]
fn our_own_chips_get_no_register_that_the_mcu_has_not_written() {
    let mut bridge = bridge(Table::of::<An5693k>(), &["force brightness 1"]);
    assert_eq!(send(&mut bridge, &[0x00, 0x11]), [[0x00, 0x11]]);
}

#[test]
fn rules_stay_with_their_chip() {
    let (ours, other) = (Table::of::<An5693k>(), described());
    let mut bridge = bridge(ours, &[]);
    let rule = Rule::parse_for(other, "force rgb_off 1").unwrap();
    assert_eq!(bridge.add(rule), Err(Refusal::OtherChip));
    let condition = Condition::parse_for(other, "rgb_off=1").unwrap();
    let mixed = Rule::parse_for(ours, "force tint 1")
        .unwrap()
        .when(condition);
    assert_eq!(bridge.add(mixed), Err(Refusal::OtherChip));

    let mut rules = Rules::for_table(other);
    rules.push(rule).unwrap();
    let mut buffer = [0; 64];
    let stored = rules.store(&mut buffer).unwrap();
    assert_eq!(
        Rules::load_for(other, stored).unwrap()[0].to_string(),
        "force rgb_off 1"
    );
    assert_eq!(
        Rules::load_for(ours, stored).err(),
        Some(LoadError::OtherChip)
    );
    assert_eq!(bridge.set_rules(rules), Err(Refusal::OtherChip));
}
