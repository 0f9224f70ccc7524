//! Troubles that come together, on the chip models.

use std::time::Duration;

use tvproc_bridge::{Bridge, Failure, Refusal, Rule, SwitchInput, Transfer};
use tvproc_sim::{Direction, Fault};

use crate::drive::{ENABLE, START, STOP, running};
use crate::rig::{An5693k, M52775fp, Mc44002, NOTHING, Rig, load};

const DOUBLE: &str = "force line_rate double confirm";

fn flash_over(rig: &Rig<Mc44002>) {
    (0x77..=0x88).for_each(|at| rig.chip.corrupt(at, 0xff).unwrap());
}

/// The load without register 86, and then `last`.
fn reload_and(last: [u8; 2]) -> Vec<[u8; 2]> {
    let others = load::<Mc44002>().into_iter().filter(|it| it[0] != 0x86);
    others.chain([last]).collect()
}

fn restart(rig: &mut Rig<Mc44002>, rules: &[&str]) {
    rig.bridge = Bridge::new();
    rules.iter().for_each(|rule| rig.add(rule));
}

#[test]
fn after_a_flash_over_and_failed_polls_the_reload_goes_before_an_enable() {
    let mut rig = running::<256>();
    flash_over(&rig);
    rig.bus.inject(Fault::RefuseAll);
    rig.wait(12);
    rig.bus.clear_faults();
    while rig.bridge.status(rig.now()).is_none() {
        rig.bus.clock().advance(Duration::from_millis(5));
        rig.step();
    }
    assert_eq!(rig.send(&[0x86, 0xa1]).last().unwrap(), &[0x86, 0xa1]);
    let restored = load::<Mc44002>().into_iter();
    let restored = restored.map(|[at, value]| if at == 0x86 { 0xa1 } else { value });
    assert_eq!(rig.registers(), restored.collect::<Vec<_>>());
}

#[test]
fn after_a_silent_flash_over_an_enable_waits_for_what_the_mcu_has_not_rewritten() {
    let mut rig = running::<256>();
    flash_over(&rig);
    assert_eq!(rig.wait(10), NOTHING);
    rig.send(&load::<Mc44002>()[0]);
    assert!(rig.bridge.is_holding_drive_off());
    assert_eq!(rig.send(&ENABLE), reload_and(ENABLE)[1..]);
    rig.send(&STOP);
    assert_eq!(rig.send(&ENABLE), [ENABLE], "once is enough");
}

#[test]
fn a_brightness_that_comes_just_after_a_flash_over_waits_for_the_reload() {
    let mut rig = running::<256>();
    flash_over(&rig);
    assert_eq!(rig.send(&[0x86, 0xa1]), reload_and([0x86, 0xa1]));

    let mut rig = running::<256>();
    rig.bus.inject(Fault::FloatingReads(1));
    assert_eq!(
        rig.send(&[0x86, 0xa1]),
        NOTHING,
        "a bad status proves nothing"
    );
    assert_eq!(rig.wait(10), [[0x86, 0xa1]]);
}

#[test]
fn a_restarted_bridge_never_forgets_a_drive_that_it_saw_running() {
    let mut rig = running::<256>();
    restart(&mut rig, &[]);
    rig.wait(10);
    rig.bus.inject(Fault::RefuseAll);
    rig.wait(50);
    assert!(rig.bridge.is_driving());
    let double = Rule::parse(DOUBLE).unwrap();
    assert_eq!(rig.bridge.add(double), Err(Refusal::Driving));

    restart(&mut rig, &[]);
    rig.wait(50);
    assert_eq!(
        rig.bridge.add(double),
        Err(Refusal::Driving),
        "it cannot tell"
    );
}

#[test]
fn a_start_waits_for_the_register_of_a_new_rule_on_the_line_rate() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    restart(&mut rig, &[]);
    rig.wait(10);
    rig.add(DOUBLE);
    assert_eq!(rig.send(&ENABLE), [STOP]);
    rig.send(&[0x85, 0xa0]);
    assert_eq!(rig.send(&ENABLE), [ENABLE]);
}

#[test]
fn a_restart_with_stored_rules_leaves_a_running_set_alone() {
    let mut rig = running::<256>();
    restart(&mut rig, &[DOUBLE]);
    assert_eq!(rig.send(&[0x86, 0xa1]), [[0x86, 0xa1]]);
    assert_eq!(rig.send(&[0x85, 0xa0]), [[0x85, 0xe0]]);
}

#[test]
fn the_colour_source_never_passes_through_ntsc() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    rig.send(&[0x7d, 0x20]);
    rig.add("force colour_source none");
    assert_eq!(rig.run(), [[0x7d, 0x60], [0x7c, 0x60]]);
    rig.bridge.remove(0).unwrap();
    assert_eq!(rig.send(&[0x7d, 0x21]), [[0x7c, 0x20], [0x7d, 0x21]]);
}

#[test]
fn a_data_refresh_does_not_meet_the_code_of_a_rule_that_has_just_ended() {
    let mut rig = Rig::<An5693k>::new(&["force cutoff_red 200 when not switch1"]);
    rig.send(&[0x05, 0x0a]);
    rig.send(&[0x0e, 0x01]);
    rig.bridge.set_switch(SwitchInput::One, true);
    assert_eq!(
        rig.send(&[0x8e, 0x11, 0x01]),
        [&[0x8e, 0x01, 0x01][..], &[0x05, 0x0a]]
    );
    assert_eq!(rig.send(&[0x8e, 0x11, 0x01]), [[0x8e, 0x11, 0x01]]);
}

#[test]
fn the_status_is_read_straight_after_a_start_and_a_stop() {
    for frame in [STOP, START] {
        let mut rig = running::<256>();
        rig.bridge.receive(&frame);
        rig.bridge.receive(&[0x87, 0x20]);
        let now = rig.now();
        for expected in [
            Transfer::Write(&frame),
            Transfer::Read(2),
            Transfer::Write(&[0x87, 0x20]),
        ] {
            assert_eq!(rig.bridge.next(now), Some(expected));
            rig.bridge.finish(Ok(&[0xc0, 0x20]));
            rig.add("force tint 1");
        }
    }
}

#[test]
fn a_failed_poll_between_the_enable_and_the_start_spoils_neither() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    rig.send(&ENABLE);
    rig.bus.inject(Fault::RefuseByte(0));
    assert!(!rig.wait(1_000).contains(&STOP.to_vec()));
    assert_eq!(rig.bridge.counts().failed, 1);
    rig.send(&START);
    assert!(rig.chip.is_driving());
}

#[test]
fn a_stop_that_comes_during_a_failing_transfer_is_tried_at_once() {
    let mut rig = running::<256>();
    rig.bus.inject(Fault::RefuseAll);
    rig.send(&[0x88, 0x81]);
    let now = rig.now() + 1_000;
    assert!(rig.bridge.next(now).is_some());
    rig.bridge.receive(&STOP);
    rig.bridge.finish(Err(Failure::Silent));
    assert_eq!(rig.bridge.next(now), Some(Transfer::Write(&STOP)));
    assert_eq!(rig.bridge.next(now), None, "and then once a millisecond");
}

#[test]
fn a_register_that_is_refused_in_silence_holds_up_no_rule() {
    let mut bridge = Bridge::<M52775fp>::new();
    let mut now = 0;
    let mut run = |bridge: &mut Bridge<M52775fp>, refused: u8| {
        let mut taken = Vec::new();
        for _ in 0..100 {
            now += 300;
            match bridge.next(now) {
                Some(Transfer::Write(&[at, value])) if at != refused => {
                    taken.push([at, value]);
                    bridge.finish(Ok(&[]));
                }
                _ => bridge.finish(Err(Failure::Silent)),
            }
        }
        taken
    };
    load::<M52775fp>().iter().for_each(|it| bridge.receive(it));
    bridge.receive(&[0x05, 0x7f]);
    run(&mut bridge, 0x02);
    bridge
        .add(Rule::parse("limit contrast 0..40").unwrap())
        .unwrap();
    assert_eq!(run(&mut bridge, 0x02), [[0x05, 40]]);
    // It was no refusal after all, so the chip may have been without power.
    assert_eq!(run(&mut bridge, 0xff).len(), 19);
}

/// The transfers that the MCU's `frames` lead to on a healthy bus. A read is an empty frame.
fn transfers(rig: &mut Rig<Mc44002>, frames: &[[u8; 2]]) -> Vec<Vec<u8>> {
    rig.bus.take_log();
    frames.iter().for_each(|frame| rig.bridge.receive(frame));
    while rig.step() {}
    let log = rig.bus.take_log().into_iter();
    log.map(|it| {
        if it.direction == Direction::Read {
            vec![]
        } else {
            it.bytes
        }
    })
    .collect()
}

#[test]
fn each_frame_of_the_drive_has_just_the_reads_that_it_needs() {
    const READ: &[u8] = &[];
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    let tint = [0x88, 0x80];
    for (frames, expected) in [
        (&[STOP, tint][..], &[&STOP[..], &tint][..]),
        (&[ENABLE, START], &[&ENABLE, &START, READ]),
        (&[[0x86, 0xa1], tint], &[READ, &[0x86, 0xa1], &tint]),
        (&[STOP, START], &[&STOP, READ, &START, READ]),
        (&[ENABLE, tint], &[&ENABLE, READ, &tint]),
    ] {
        assert_eq!(transfers(&mut rig, frames), expected, "{frames:02x?}");
    }
    assert_eq!(rig.bridge.counts().dropped, 0);
}

#[test]
fn a_brightness_under_a_running_drive_does_not_wait_for_new_rules() {
    let mut rig = running::<256>();
    rig.add("force tint 1");
    assert_eq!(rig.send(&[0x86, 0xa1]), [[0x86, 0xa1], [0x88, 0x81]]);
}

#[test]
fn a_bridge_that_missed_the_start_up_passes_a_brightness_at_once() {
    let mut rig = running::<256>();
    restart(&mut rig, &[]);
    rig.send(&STOP);
    transfers(&mut rig, &[ENABLE, START]);
    assert_eq!(transfers(&mut rig, &[[0x86, 0xa1]]), [[0x86, 0xa1]]);
}

#[test]
fn a_flash_over_is_mended_after_a_troubled_start_and_after_a_restart() {
    let mut troubled = Rig::<Mc44002>::loaded(&[]);
    troubled.send(&ENABLE);
    troubled.bus.inject(Fault::RefuseByte(0));
    troubled.wait(20);
    troubled.send(&START);
    flash_over(&troubled);
    assert_eq!(troubled.send(&ENABLE), reload_and(ENABLE));

    let mut restarted = running::<256>();
    restart(&mut restarted, &[]);
    for frame in reload_and(ENABLE) {
        restarted.send(&frame);
    }
    restarted.wait(20);
    flash_over(&restarted);
    assert_eq!(restarted.send(&ENABLE), reload_and(ENABLE));
}

#[test]
fn a_set_starts_with_a_stored_rule_on_the_line_rate_whatever_the_order_of_its_load() {
    let mut rig = Rig::<Mc44002>::new(&[DOUBLE]);
    for frame in reload_and(ENABLE).iter().rev().chain(&[START]) {
        rig.send(frame);
    }
    assert!(rig.chip.is_driving());
    assert_eq!(rig.chip.register(0x85), Some(0xe0));
}

#[test]
fn a_set_starts_again_straight_after_its_chip_was_without_power() {
    let mut rig = running::<256>();
    rig.chip.power_off();
    rig.wait(50);
    rig.chip.power_on();
    rig.wait(2);
    transfers(&mut rig, &[reload_and(ENABLE), vec![START]].concat());
    assert!(rig.chip.is_driving());
}

#[test]
fn a_read_made_for_a_frame_that_overflowed_serves_no_other() {
    let mut rig = running::<4>();
    let now = rig.now();
    rig.bridge.receive(&[0x86, 0xa1]);
    for _ in 0..2 {
        assert_eq!(rig.bridge.next(now), Some(Transfer::Read(2)));
        rig.bridge.finish(Ok(&[0xc0, 0x20]));
        rig.bridge.receive(&[0x86, 0xa2]);
    }

    // A frame that only joins the queue costs no second read.
    let mut rig = running::<256>();
    rig.bridge.receive(&[0x86, 0xa1]);
    rig.step();
    rig.bridge.receive(&[0x87, 0x20]);
    assert_eq!(
        rig.bridge.next(rig.now()),
        Some(Transfer::Write(&[0x86, 0xa1]))
    );
}

#[test]
fn a_restarted_bridge_looks_before_a_brightness_once_three_reads_show_a_steady_set() {
    let mut bridge = Bridge::<Mc44002>::new();
    load::<Mc44002>().iter().for_each(|it| bridge.receive(it));
    bridge.receive(&ENABLE);
    let mut now = 0;
    let mut read = |bridge: &mut Bridge<_>, status: u8| {
        now += 5_000;
        while bridge.next(now).is_some() {
            bridge.finish(Ok(&[status, 0x20]));
        }
        bridge.receive(&ENABLE);
        let looks = bridge.next(now) == Some(Transfer::Read(2));
        bridge.finish(Ok(&[status, 0x20]));
        looks
    };
    let looks = [0x00, 0xc0, 0xc0, 0xc0].map(|status| read(&mut bridge, status));
    assert_eq!(looks, [false, false, false, true]);
}

#[test]
fn a_start_waits_for_the_register_of_a_stored_rate_rule_that_was_replaced() {
    let mut rig = Rig::<Mc44002>::new(&[DOUBLE, DOUBLE]);
    rig.wait(10);
    let normal = Rule::parse("force line_rate normal confirm").unwrap();
    rig.bridge.replace(0, normal).unwrap();
    assert_eq!(rig.send(&ENABLE), [STOP]);
}
