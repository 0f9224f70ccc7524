//! The MCU learns of every peak of beam current that it would have learnt of without a bridge.

use tvproc_bridge::{Bridge, Failure, Transfer};

use crate::rig::Mc44002;

const RESET: [u8; 2] = [0xff, 0x00];

/// A bridge, and a chip that is only its peak flag.
#[derive(Default)]
struct PeakRig {
    bridge: Bridge<Mc44002>,
    has_peak: bool,
    now: u32,
}

impl PeakRig {
    fn run(&mut self, microseconds: u32) {
        let end = self.now + microseconds;
        while self.now < end {
            if self.bridge.next(self.now) == Some(Transfer::Write(&RESET)) {
                self.has_peak = false;
            }
            let status = [0xc0, 0x20 | u8::from(self.has_peak)];
            self.bridge.finish(Ok(&status));
            self.now += 100;
        }
    }

    fn mcu_reads_peak(&self) -> bool {
        self.bridge.status(self.now).unwrap()[1] & 1 != 0
    }

    fn mcu_resets(&mut self) {
        self.bridge.receive(&RESET);
        self.run(1_000);
    }

    /// A field of an MCU that reads, and resets `gap` later. A peak comes 1 ms before the read.
    fn field(&mut self, length: u32, gap: u32, has_peak: bool) -> bool {
        self.run(length - 2_000 - gap);
        self.has_peak |= has_peak;
        self.run(1_000);
        let is_told = self.mcu_reads_peak();
        self.run(gap);
        self.mcu_resets();
        is_told
    }
}

/// Lengths of a field that meet the bridge's regular reads in every phase.
fn lengths() -> impl Iterator<Item = u32> + Clone {
    (17_000..22_000).step_by(100)
}

#[test]
fn a_single_peak_is_told_in_its_own_field_or_the_next_and_then_no_more() {
    let mut twice = 0;
    for (length, gap) in lengths().flat_map(|it| [(it, 0), (it, 600), (it, 2_500)]) {
        let mut rig = PeakRig::default();
        let told = [false, true, false, false].map(|peak| rig.field(length, gap, peak));
        assert!(
            matches!(told, [false, true, _, false] | [false, _, true, false]),
            "{length} {gap}"
        );
        twice += u32::from(told[1] && told[2]);
    }
    assert!(twice <= 25, "{twice} of 150");
}

#[test]
fn a_peak_in_every_field_is_told_in_every_field_after_the_first() {
    let mut rig = PeakRig::default();
    rig.field(20_000, 600, true);
    for length in lengths().cycle().take(500) {
        assert!(rig.field(length, 600, true), "{length}");
    }
    rig.field(20_000, 600, false);
    assert!(!rig.field(20_000, 600, false));
}

/// A peak that the MCU's read has just missed, and its reset.
fn missed() -> PeakRig {
    let mut rig = PeakRig::default();
    rig.run(1_000);
    rig.has_peak = true;
    assert!(!rig.mcu_reads_peak());
    rig.mcu_resets();
    assert!(!rig.has_peak);
    rig
}

#[test]
fn a_missed_peak_stays_until_a_reset_that_can_have_followed_a_read() {
    let mut rig = missed();
    rig.mcu_resets();
    for _ in 0..2 {
        assert_eq!(rig.bridge.status(rig.now), Some(&[0xc0, 0x21][..]));
        rig.run(10_000);
    }
    rig.mcu_resets();
    assert_eq!(rig.bridge.status(rig.now), Some(&[0xc0, 0x20][..]));
}

#[test]
fn an_mcu_that_resets_only_what_it_has_seen_is_told_once() {
    let mut rig = PeakRig::default();
    for _ in 0..3 {
        rig.run(50_000);
        rig.has_peak = true;
        while !rig.mcu_reads_peak() {
            rig.run(100);
        }
        rig.bridge.receive(&RESET);
        assert_eq!(rig.bridge.next(rig.now), Some(Transfer::Write(&RESET)));
        rig.bridge.finish(Ok(&[]));
        rig.has_peak = false;
        assert!(!rig.mcu_reads_peak());
    }
}

#[test]
fn the_mcus_next_frame_goes_before_the_read_that_follows_a_reset() {
    let mut rig = PeakRig::default();
    rig.run(1_000);
    rig.bridge.receive(&RESET);
    rig.bridge.receive(&[0x85, 0x80]);
    let (reset, contrast) = (Transfer::Write(&RESET), Transfer::Write(&[0x85, 0x80]));
    for expected in [Transfer::Read(2), reset, contrast, Transfer::Read(2)] {
        assert_eq!(rig.bridge.next(rig.now), Some(expected));
        rig.bridge.finish(Ok(&[0xc0, 0x20]));
    }
    assert_eq!(rig.bridge.next(rig.now), None);
}

#[test]
fn a_reset_waits_for_one_read_at_most_and_never_in_front_of_a_stop() {
    for result in [Err(Failure::Silent), Ok(&[0xff, 0xff][..])] {
        let mut rig = PeakRig::default();
        rig.run(1_000);
        rig.bridge.receive(&RESET);
        assert_eq!(rig.bridge.next(rig.now), Some(Transfer::Read(2)));
        rig.bridge.finish(result);
        assert_eq!(rig.bridge.next(rig.now), Some(Transfer::Write(&RESET)));
        assert_eq!(
            rig.bridge.status(rig.now),
            result.ok(),
            "a floating bus is no peak"
        );
    }
    let mut rig = PeakRig::default();
    rig.run(1_000);
    rig.bridge.receive(&RESET);
    rig.bridge.receive(&[0x86, 0xe0]);
    assert_eq!(rig.bridge.next(rig.now), Some(Transfer::Write(&RESET)));
}

#[test]
fn resets_count_as_a_routine_if_they_are_less_than_50_ms_apart() {
    for (apart, is_carried) in [(49_999, true), (50_000, false)] {
        let mut bridge = Bridge::<Mc44002>::new();
        for (now, flag) in [(0, 0), (apart, 1)] {
            assert_eq!(bridge.next(now), Some(Transfer::Read(2)));
            bridge.finish(Ok(&[0xc0, 0x20 | flag]));
            bridge.receive(&RESET);
            let mut in_chip = flag;
            while let Some(transfer) = bridge.next(now) {
                in_chip &= u8::from(transfer != Transfer::Write(&RESET));
                bridge.finish(Ok(&[0xc0, 0x20 | in_chip]));
            }
        }
        assert_eq!(
            bridge.status(apart),
            Some(&[0xc0, 0x20 | u8::from(is_carried)][..])
        );
    }
}
