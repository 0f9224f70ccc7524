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
            self.bridge
                .finish(Ok(&[0xc0, 0x20 | u8::from(self.has_peak)]));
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
}

#[test]
fn a_peak_just_before_the_mcus_read_is_told_once() {
    let mut rig = PeakRig::default();
    for round in 0..500 {
        let mut told = 0;
        for field in 0..3 {
            // The field's length drifts against the bridge's reads.
            rig.run(16_000 + round % 50 * 100);
            rig.has_peak |= field == 0;
            rig.run(1_000);
            told += u32::from(rig.mcu_reads_peak());
            rig.mcu_resets();
        }
        assert_eq!(told, 1, "round {round}");
    }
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
fn a_missed_peak_stays_until_it_has_been_read_and_then_reset() {
    let mut rig = missed();
    assert_eq!(rig.bridge.peek_status(rig.now), Some(&[0xc0, 0x21][..]));
    rig.mcu_resets();
    for _ in 0..2 {
        assert!(rig.mcu_reads_peak());
        rig.run(10_000);
    }
    rig.mcu_resets();
    assert!(!rig.mcu_reads_peak());
}

#[test]
fn firmware_that_answers_from_its_own_copy_says_when_the_mcu_has_read_it() {
    let mut rig = missed();
    rig.bridge.status_was_read(&[0xff, 0xff]);
    rig.mcu_resets();
    assert_eq!(rig.bridge.peek_status(rig.now), Some(&[0xc0, 0x21][..]));
    rig.bridge.status_was_read(&[0xc0, 0x21]);
    rig.mcu_resets();
    assert!(!rig.mcu_reads_peak());
}

#[test]
fn a_reset_with_no_read_before_it_clears_the_flag() {
    let mut rig = PeakRig::default();
    rig.has_peak = true;
    rig.run(10_000);
    rig.mcu_resets();
    assert!(!rig.mcu_reads_peak());
}

#[test]
fn a_reset_is_given_up_if_the_flag_cannot_be_read_first() {
    for result in [Err(Failure::Silent), Ok(&[0xff, 0xff][..])] {
        let mut rig = PeakRig::default();
        rig.run(1_000);
        rig.has_peak = true;
        assert!(!rig.mcu_reads_peak());
        rig.bridge.receive(&RESET);
        assert_eq!(rig.bridge.next(rig.now), Some(Transfer::Read(2)));
        rig.bridge.finish(result);
        rig.run(10_000);
        assert!(rig.has_peak && rig.mcu_reads_peak());
    }
}
