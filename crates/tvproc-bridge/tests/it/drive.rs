//! The MC44002's drive is the MCU's alone.

use tvproc_bridge::{Failure, Transfer};
use tvproc_sim::Fault;

use crate::rig::{Mc44002, NOTHING, Rig, load};

pub(crate) const ENABLE: [u8; 2] = [0x86, 0xa0];
pub(crate) const STOP: [u8; 2] = [0x86, 0xe0];
pub(crate) const START: [u8; 2] = [0x00, 0x00];
const GEOMETRY: [&str; 3] = [
    "offset vertical_amplitude +1",
    "offset vertical_position +1",
    "offset horizontal_position +1",
];

pub(crate) fn running<const N: usize>() -> Rig<Mc44002, N> {
    let mut rig = Rig::loaded(&[]);
    rig.send(&ENABLE);
    rig.send(&START);
    rig.wait(30);
    assert!(rig.chip.is_driving() && rig.bridge.is_driving());
    rig
}

#[test]
fn a_stop_goes_before_our_own_writes() {
    let mut rig = running::<256>();
    GEOMETRY.iter().for_each(|rule| rig.add(rule));
    rig.bridge.receive(&[0x85, 0x80]);
    assert_eq!(rig.send(&STOP)[..3], [[0x85, 0x80], STOP, [0x78, 0xa1]]);
}

#[test]
fn a_stop_ends_the_turn_that_we_have_under_a_busy_mcu() {
    let mut rig = running::<256>();
    GEOMETRY.iter().for_each(|rule| rig.add(rule));
    let is_our_turn = (0..40).any(|_| {
        rig.bridge.receive(&[0x87, 0x20]);
        rig.step();
        rig.writes() == [[0x78, 0xa1]]
    });
    assert!(is_our_turn);
    let frames = rig.send(&STOP);
    assert_eq!(frames.iter().find(|it| it[0] != 0x87).unwrap(), &STOP);
}

#[test]
fn a_stop_waits_for_no_retry_and_is_tried_until_it_lands() {
    let mut rig = running::<256>();
    rig.bus.inject(Fault::RefuseAll);
    rig.send(&[0x88, 0x81]);
    rig.bridge.receive(&STOP);
    let now = rig.now();
    assert_eq!(rig.bridge.next(now), Some(Transfer::Write(&STOP)));
    rig.wait(200);
    assert!(!rig.bridge.is_idle());
    rig.bus.clear_faults();
    assert_eq!(rig.wait(20)[0], STOP);
    assert_eq!(rig.chip.register(0x88), Some(0x81));
}

#[test]
fn a_refused_stop_is_never_given_up() {
    let mut rig = running::<256>();
    rig.bridge.receive(&STOP);
    for now in (0..10).map(|it| rig.bus.clock().now().as_micros() as u32 + it * 1_000) {
        assert_eq!(rig.bridge.next(now), Some(Transfer::Write(&STOP)));
        rig.bridge.finish(Err(Failure::Refused));
    }
}

#[test]
fn a_stop_survives_a_full_queue_and_what_followed_it_resumes_nothing() {
    let mut rig = running::<8>();
    for frame in [STOP, ENABLE, START, [0x88, 1], [0x88, 2]] {
        rig.bridge.receive(&frame);
    }
    assert_eq!(rig.wait(50), [STOP, [0x88, 1], [0x88, 2]]);
    assert!(!rig.chip.is_driving() && rig.bridge.is_holding_drive_off());
    assert_eq!(rig.send(&ENABLE), [ENABLE]);
    assert!(rig.chip.is_driving() && !rig.bridge.is_holding_drive_off());
}

#[test]
fn a_start_waits_until_the_chip_has_all_its_values() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    rig.add("force line_rate double confirm");
    rig.bridge.receive(&ENABLE);
    assert_eq!(rig.run(), [[0x85, 0xe0], ENABLE]);
    rig.add(GEOMETRY[0]);
    assert_eq!(rig.send(&START), [[0x78, 0xa1], START]);
}

#[test]
fn a_start_that_waits_for_us_gives_way_to_a_stop() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    GEOMETRY.iter().for_each(|rule| rig.add(rule));
    rig.bridge.receive(&ENABLE);
    rig.bridge.receive(&START);
    let frames = rig.send(&STOP);
    assert_eq!(frames[0], STOP);
    assert!(!frames.contains(&ENABLE.to_vec()) && !frames.contains(&START.to_vec()));
}

#[test]
fn a_start_that_fails_is_not_tried_again() {
    for byte in 0..6 {
        let mut rig = Rig::<Mc44002>::loaded(&[]);
        rig.bus.inject(Fault::RefuseByte(byte));
        rig.bridge.receive(&ENABLE);
        rig.bridge.receive(&START);
        assert!(!rig.wait(100).contains(&START.to_vec()), "byte {byte}");
        assert!(!rig.chip.is_driving());
    }
}

#[test]
fn a_chip_that_powers_up_late_is_loaded_but_not_started() {
    let mut rig = Rig::<Mc44002>::new(&[]);
    rig.chip.power_off();
    for frame in load::<Mc44002>().iter().chain(&[ENABLE, START]) {
        rig.send(frame);
    }
    rig.chip.power_on();
    assert!(!rig.wait(100).contains(&START.to_vec()));
    assert_eq!(
        rig.registers(),
        load::<Mc44002>().iter().map(|it| it[1]).collect::<Vec<_>>()
    );
    assert!(rig.bridge.is_holding_drive_off());
}

#[test]
fn a_chip_that_lost_its_power_is_loaded_with_the_drive_off() {
    let mut rig = running::<256>();
    rig.chip.power_off();
    rig.wait(10);
    rig.chip.power_on();
    let frames = rig.wait(50);
    assert_eq!((frames.len(), &frames[17][..]), (18, &STOP[..]));
}

#[test]
fn a_glitch_does_not_stop_a_running_set() {
    for byte in 0..3 {
        let mut rig = running::<256>();
        rig.bus.inject(Fault::RefuseByte(byte));
        rig.bridge.receive(&[0x86, 0xa5]);
        assert!(!rig.wait(30).iter().any(|it| it[0] == 0x86 && it[1] != 0xa5));
        assert_eq!(rig.chip.register(0x86), Some(0xa5));
    }
}

#[test]
fn a_rule_on_the_drives_register_never_resumes_it() {
    let mut rig = running::<256>();
    rig.add("offset brightness +1");
    assert_eq!(rig.run(), [[0x86, 0xa1]]);

    // A flash-over stops the drive just after a status in which it ran.
    rig.chip.corrupt(0x86, 0xff).unwrap();
    rig.add("offset brightness +1");
    assert_eq!(rig.wait(100), NOTHING);
    rig.bus.inject(Fault::FloatingReads(usize::MAX));
    assert_eq!(rig.wait(100), NOTHING, "0xFF has the drive's flag too");
    assert!(!rig.chip.is_driving());
}

#[test]
fn a_rule_between_the_enable_and_the_start_spoils_neither() {
    let mut rig = Rig::<Mc44002>::loaded(&[]);
    rig.send(&ENABLE);
    rig.add("offset brightness +1");
    assert_eq!(rig.wait(20), NOTHING);
    rig.bridge.receive(&START);
    assert_eq!(rig.wait(20), [START, [0x86, 0xa1]]);
    assert!(rig.chip.is_driving());
}

#[test]
fn a_stop_that_is_longer_than_the_queue_still_goes_first() {
    let mut rig = running::<8>();
    rig.bridge.receive(&[0x86, 0xe0, 0, 0, 0, 0, 0]);
    assert_eq!(rig.send(&[0x88, 1]), [STOP, [0x88, 1]]);
}

#[test]
fn a_status_that_lags_behind_a_stop_resumes_nothing() {
    let mut rig = running::<4>();
    for frame in [STOP, ENABLE, [0x88, 1]] {
        rig.bridge.receive(&frame);
    }
    let mut writes = Vec::new();
    for step in 0..40 {
        if let Some(Transfer::Write(frame)) = rig.bridge.next(step * 500) {
            writes.push(frame.to_vec());
        }
        rig.bridge.finish(Ok(&[0xc0, 0x20]));
    }
    assert_eq!(writes, [STOP, [0x88, 1]]);
}
