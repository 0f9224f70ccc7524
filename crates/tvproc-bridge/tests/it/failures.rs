//! Failed writes, a late chip and a full queue.

use tvproc_bridge::{Bridge, Failure, Transfer};
use tvproc_core::{Chip, Registers};
use tvproc_sim::Fault;

use crate::rig::{An5693k, M52775fp, Mc44002, NOTHING, Rig, load};

#[test]
fn a_failed_frame_is_sent_again_in_its_place() {
    let mut rig = Rig::<An5693k>::loaded(&[]);
    rig.bus.inject(Fault::RefuseByte(3));
    rig.bridge.receive(&[0x02, 1, 2, 3]);
    assert_eq!(rig.send(&[0x03, 4]), [&[0x02, 1, 2, 3][..], &[0x03, 4]]);
    assert_eq!(rig.bridge.counts().failed, 1);
}

#[test]
fn a_chip_that_powers_up_late_gets_the_frames_that_it_missed() {
    let mut rig = Rig::<M52775fp>::new(&[]);
    rig.chip.power_off();
    for frame in load::<M52775fp>() {
        assert_eq!(rig.send(&frame), NOTHING);
    }
    rig.wait(500);
    assert!(
        (250..=510).contains(&rig.bridge.counts().failed),
        "once a millisecond"
    );
    rig.chip.power_on();
    assert_eq!(rig.wait(20), load::<M52775fp>());
}

#[test]
fn a_chip_that_was_away_is_loaded_again() {
    let mut rig = Rig::<M52775fp>::loaded(&["force tint 7"]);
    rig.chip.power_off();
    rig.send(&[0x05, 0x11]);
    rig.chip.power_on();
    rig.wait(20);
    let mut expected = M52775fp::DEFAULT.bytes().to_vec();
    expected[0x05] = 0x11;
    expected[0x07] = 7;
    assert_eq!(rig.registers(), expected);

    rig.chip.power_cycle();
    rig.bridge.reload();
    rig.run();
    assert_eq!(rig.registers(), expected);
}

#[test]
fn a_full_queue_is_counted_and_the_chip_ends_at_the_last_values() {
    let mut rig = Rig::<An5693k, 12>::new(&["offset colour +1"]);
    for (sub_address, value) in [(0, 1), (1, 2), (0, 3), (2, 4), (3, 5), (2, 6)] {
        rig.bridge.receive(&[sub_address, value]);
    }
    assert_eq!(rig.bridge.counts().overflowed, 3);
    assert_eq!(rig.run(), [[2, 4], [3, 5], [2, 6], [0, 4], [1, 2]]);
}

#[test]
fn a_frame_longer_than_the_queue_still_sets_its_registers() {
    let mut rig = Rig::<An5693k, 4>::new(&[]);
    rig.bridge.receive(&[0x01, 9]);
    assert_eq!(rig.send(&[0x01, 1, 2]), [[0x01, 1], [0x02, 2]]);
    assert_eq!(rig.bridge.counts().overflowed, 2);
}

#[test]
fn a_frame_may_overflow_while_it_is_on_the_bus() {
    let mut bridge = Bridge::<An5693k, 4>::new();
    bridge.receive(&[0x01, 1]);
    assert_eq!(bridge.next(0), Some(Transfer::Write(&[0x01, 1])));
    bridge.receive(&[0x40, 2]);
    bridge.finish(Ok(&[]));
    assert_eq!(bridge.next(0), Some(Transfer::Write(&[0x40, 2])));
}

#[test]
fn what_the_chip_refuses_holds_nothing_else_up() {
    let mut bridge = Bridge::<M52775fp>::new();
    let mut taken = Vec::new();
    let mut refusals = 0;
    let mut run = |bridge: &mut Bridge<M52775fp>, from: u32| {
        for now in (from..from + 20).map(|it| it * 1_000) {
            match bridge.next(now) {
                Some(Transfer::Write([0x11 | 0x00, _])) => {
                    refusals += 1;
                    bridge.finish(Err(Failure::Refused));
                }
                Some(Transfer::Write(frame)) => {
                    taken.push(frame.to_vec());
                    bridge.finish(Ok(&[]));
                }
                _ => {}
            }
        }
        refusals
    };
    bridge.receive(&[0x11, 1]);
    bridge.receive(&[0x05, 2]);
    assert_eq!(run(&mut bridge, 0), 3);
    bridge.receive(&[0x00, 3]);
    bridge.reload();
    assert!(run(&mut bridge, 20) > 10, "a register is never given up");
    assert_eq!(taken, [[0x05, 2], [0x05, 2]]);
    assert_eq!(bridge.counts().dropped, 2);
}

#[test]
fn a_refusal_that_looks_like_silence_holds_the_queue_up_only_briefly() {
    fn check<C: Registers>(next: [u8; 2]) {
        let mut bridge = Bridge::<C>::new();
        load::<C>().iter().for_each(|frame| bridge.receive(frame));
        bridge.receive(&[0x11, 1]);
        bridge.receive(&next);
        let has_landed = (0..100_000).step_by(300).any(|now| {
            let transfer = bridge.next(now);
            let is_next = transfer == Some(Transfer::Write(&next));
            match transfer {
                Some(Transfer::Write([0x11, _])) => bridge.finish(Err(Failure::Silent)),
                _ => bridge.finish(Ok(&[0x00, 0x20])),
            }
            is_next
        });
        assert!(has_landed, "{}", C::NAME);
        assert_eq!(bridge.counts().dropped, 1);
    }
    check::<M52775fp>([0x05, 2]);
    check::<Mc44002>([0xff, 0]);
}

#[test]
fn a_chip_that_is_away_for_long_loses_no_frame() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    rig.chip.power_off();
    rig.bridge.receive(&[0xff, 0]);
    rig.wait(500);
    rig.chip.power_on();
    assert!(rig.wait(20).contains(&vec![0xff, 0]));
}

#[test]
fn a_frame_is_not_blamed_for_the_refusals_of_our_own_writes() {
    let mut bridge = Bridge::<M52775fp>::new();
    bridge.receive(&[0x00, 1]);
    for now in (0..10_000).step_by(1_000) {
        bridge.next(now);
        bridge.finish(Err(Failure::Refused));
    }
    bridge.receive(&[0x40, 2]);
    for now in [10_000, 11_000, 12_000] {
        assert_eq!(bridge.next(now), Some(Transfer::Write(&[0x40, 2])));
        bridge.finish(Err(Failure::Refused));
    }
}

#[test]
fn a_controller_that_cannot_send_a_bare_address_does_not_stall() {
    let mut bridge = Bridge::<M52775fp>::new();
    bridge.receive(&[]);
    bridge.receive(&[0x05, 2]);
    for _ in 0..3 {
        assert_eq!(bridge.next(0), Some(Transfer::Write(&[])));
        bridge.finish(Err(Failure::Silent));
    }
    assert_eq!(bridge.next(0), Some(Transfer::Write(&[0x05, 2])));
}

#[test]
fn the_third_failure_in_a_row_begins_the_pauses() {
    let mut bridge = Bridge::<M52775fp>::new();
    bridge.receive(&[0x05, 2]);
    let attempts =
        |bridge: &mut Bridge<_>, now| (0..9).take_while(|_| bridge.next(now).is_some()).count();
    assert_eq!(
        [0, 999, 1_000].map(|now| attempts(&mut bridge, now)),
        [3, 0, 1]
    );
}

#[test]
fn under_a_busy_mcu_the_bridge_has_32_transfers_after_every_32() {
    let mut bridge = Bridge::<M52775fp, 1024>::new();
    let mut is_own = Vec::new();
    load::<M52775fp>().iter().for_each(|it| bridge.receive(it));
    while bridge.next(0).is_some() {
        bridge.finish(Ok(&[]));
    }
    for _ in 0..128 {
        bridge.receive(&[0x40, 0]);
        bridge.reload();
        is_own.push(bridge.next(0) != Some(Transfer::Write(&[0x40, 0])));
        bridge.finish(Ok(&[]));
    }
    assert_eq!(
        is_own,
        [[false; 32], [true; 32], [false; 32], [true; 32]].concat()
    );
}

#[test]
fn only_the_frames_that_waited_through_a_failure_are_late() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    (0..4).for_each(|tint| rig.bridge.receive(&[0x88, tint]));
    rig.step();
    rig.step();
    rig.bus.inject(Fault::RefuseByte(2));
    rig.step();
    rig.step();
    assert_eq!(rig.send(&[0x86, 0xa0]).last().unwrap(), &[0x86, 0xa0]);
}
