//! Glitches, lost and added clock pulses, and the frames that they leave in doubt.

use fastrand::Rng;
use tvproc_capture::{End, Entry, parse_line};

use crate::support::*;
use crate::wave::*;

const SCL: u8 = 1;
const SDA: u8 = 2;
const WRITE: &str = "S ba 0 05 0 30 0 P";
const WRITTEN: &str = "w2@0x5d 0x05 0x30\n";

/// Each sample `times` over.
fn stretch(samples: &[u8], times: usize) -> Vec<u8> {
    samples.iter().flat_map(|&it| vec![it; times]).collect()
}

/// A 100 kHz bus, with a sample every 100 ns.
fn fine(bus: &str) -> Vec<u8> {
    stretch(&draw(bus), 10)
}

fn read_fine(names: [&str; 2], samples: &[u8]) -> Reading {
    read(vcd(&names, samples).replace("1 us", "100 ns"))
}

/// The samples at which `line` has just moved.
fn edges_of(line: u8, samples: &[u8]) -> Vec<usize> {
    let moved = |&at: &usize| (samples[at - 1] ^ samples[at]) & line != 0;
    (1..samples.len()).filter(moved).collect()
}

/// The frames that a reading gives as delivered.
fn trusted(reading: &Reading) -> Vec<String> {
    let text = reading.text();
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| format!("{line}\n")).collect()
}

/// `WRITE`, with its Stop inside the clock of the last ACK.
fn early_stop() -> Vec<u8> {
    draw("S ba 0 05 0 30 P")
}

#[test]
fn a_glitch_anywhere_on_either_line_changes_no_byte() {
    let clean = fine(WRITE);
    for line in [SCL, SDA] {
        for at in (1..clean.len() - 1).step_by(3) {
            let mut samples = clean.clone();
            samples[at] ^= line;
            read_fine(["SCL", "SDA"], &samples).gives(WRITTEN).is_sure();
        }
    }
}

#[test]
fn ringing_on_every_edge_is_ignored_and_counted() {
    let (bus, frames) = traffic(&mut Rng::with_seed(5), 10);
    let mut samples = fine(&bus);
    let edges = edges_of(SCL, &samples);
    for &at in &edges {
        samples[at + 1] ^= SCL;
        samples[at + 3] ^= SCL;
    }
    for names in [["SCL", "SDA"], ["A", "B"]] {
        read_fine(names, &samples)
            .gives(&frames)
            .notes(&format!("bus's clock: {}\n", 2 * edges.len()))
            .is_sure();
    }
}

#[test]
fn data_may_change_while_the_clock_still_rings() {
    let mut samples = fine(WRITE);
    for at in edges_of(SCL, &samples) {
        if samples[at] & SCL == 0 {
            let next = samples[at + 30];
            samples[at + 1..at + 30].fill(next);
            samples[at + 2] ^= SCL;
        }
    }
    read_fine(["SCL", "SDA"], &samples).gives(WRITTEN).is_sure();
}

#[test]
fn fast_lopsided_and_erratic_clocks_have_no_glitches() {
    let slow = fine(WRITE);
    let mixed = [&slow[..], &draw("S ba 0 P"), &slow].concat();
    let lopsided = draw(WRITE).into_iter();
    let lopsided = lopsided.flat_map(|it| vec![it; if it & SCL == 0 { 40 } else { 1 }]);
    let mut rng = Rng::with_seed(6);
    let erratic = changes(&draw(WRITE)).collect::<Vec<_>>().into_iter();
    let erratic = erratic.flat_map(|(_, it)| vec![it; 40 << rng.u8(..7)]);
    for (samples, frames) in [
        (mixed, format!("{WRITTEN}w0@0x5d\n{WRITTEN}")),
        (lopsided.collect(), WRITTEN.to_owned()),
        (erratic.collect(), WRITTEN.to_owned()),
    ] {
        let reading = read_fine(["SCL", "SDA"], &samples);
        assert_eq!(reading.gives(&frames).notes, "");
    }
}

#[test]
fn a_pulse_too_long_to_ignore_never_gives_a_wrong_byte() {
    for (frame, line) in [
        (fine(WRITE), SCL),
        (stretch(&early_stop(), 10), SCL),
        (fine(WRITE), SDA),
    ] {
        let mut doubted = 0;
        // From the third clock to the last byte's acknowledge.
        for at in edges_of(SCL, &frame).into_iter().skip(4).take(48) {
            let mut noisy = frame.clone();
            noisy[at + 15..at + 35]
                .iter_mut()
                .for_each(|it| *it ^= line);
            let reading = read_fine(["SCL", "SDA"], &[&frame[..], &noisy, &frame].concat());
            doubted += usize::from(reading.text().contains("# in doubt"));
            // A false Stop may shorten a write, as it does for the device.
            let right = ["w0@0x5d\n", "w1@0x5d 0x05\n", WRITTEN];
            let is_right = |it: &String| right.contains(&it.as_str());
            assert!(
                trusted(&reading).iter().all(is_right),
                "{line} {at}: {}",
                reading.text()
            );
        }
        assert!(doubted > 0);
    }
}

#[test]
fn a_lost_pulse_is_not_taken_for_an_early_stop() {
    let frame = draw(WRITE);
    let rises = edges_of(SCL, &frame).into_iter().skip(1).step_by(2);
    for at in rises.take(27) {
        let mut lossy = frame.clone();
        lossy[at..at + 5].iter_mut().for_each(|it| *it &= !SCL);
        // The very first pulse leaves no gap between two others.
        if at > 20 {
            let reading = read(session(METADATA, &[&frame[..], &lossy].concat()));
            assert_eq!(trusted(reading.warns("frames in doubt: 1")), [WRITTEN]);
        }
    }
}

#[test]
fn a_master_may_stop_inside_the_last_acknowledge() {
    let mut paused = early_stop();
    paused.splice(106..106, [paused[106]; 40]);
    for (samples, count) in [(early_stop(), 1), (early_stop(), 3), (paused, 3)] {
        for names in [["SCL", "SDA"], ["A", "B"]] {
            read(vcd(&names, &samples.repeat(count)))
                .gives(&WRITTEN.repeat(count))
                .is_sure();
        }
    }
}

#[test]
fn a_frame_in_doubt_is_a_comment_of_which_nothing_arrived() {
    let line = "# in doubt: w2@0x5d 0x05 0x18\n";
    let reading = read(session(METADATA, &draw("S ba 0 05 0 0 30 0 P")));
    reading.gives(line).warns("frames in doubt: 1");
    read(line).gives(line).warns("frames in doubt: 1");
    let [Entry::Frame(frame)] = &parse_line(line).unwrap()[..] else {
        panic!("not one frame");
    };
    assert_eq!((frame.end, frame.arrived()), (End::InDoubt, &[][..]));
}
