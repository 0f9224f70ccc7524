//! The adapter's sniffer and the capture reader's decoder, on the same generated waveforms.

use fastrand::Rng;
use tvproc_adapter::mock::MockAdapter;
use tvproc_capture::{Capture, Options, parse_line};
use tvproc_sim::Bus;

/// A master, and the devices that answer it.
struct Master {
    rng: Rng,
    /// Whether it is clocked by software, with a different delay at each step.
    is_erratic: bool,
    /// In how many of four frames it makes its Stop inside the clock of the last ACK.
    early_stops: u8,
    /// The time in µs, SCL and SDA.
    levels: Vec<(u32, bool, bool)>,
}

impl Master {
    fn set(&mut self, scl: bool, sda: bool) {
        let (time, ..) = self.levels[self.levels.len() - 1];
        let delay = if self.is_erratic {
            4 << self.rng.u8(..6)
        } else {
            4
        };
        self.levels.push((time + delay, scl, sda));
    }

    /// One clock, which ends with SCL high.
    fn bit(&mut self, level: bool) {
        let (.., sda) = self.levels[self.levels.len() - 1];
        self.set(false, sda);
        self.set(false, level);
        self.set(true, level);
    }

    fn byte(&mut self, byte: u8, is_acknowledged: bool) {
        for at in (0..8).rev() {
            self.bit(byte >> at & 1 == 1);
        }
        self.bit(!is_acknowledged);
    }

    /// Sends a frame of some kind. It begins and ends with both lines high.
    fn frame(&mut self, must_stop: bool) {
        self.set(true, false);
        let address = self.rng.u8(2..);
        let mut is_acknowledged = self.rng.u8(..8) > 0;
        self.byte(address, is_acknowledged);
        let length = self.rng.u8(..6);
        for place in 1..=length {
            if !is_acknowledged {
                break;
            }
            let ends_read = address & 1 == 1 && place == length;
            is_acknowledged = !ends_read && self.rng.u8(..16) > 0;
            let byte = self.rng.u8(..);
            self.byte(byte, is_acknowledged);
        }
        // On an uneven clock the reader doubts such a frame. The sniffer has no times to go by.
        let gives_up = is_acknowledged && !self.is_erratic && self.rng.u8(..16) == 0;
        if gives_up {
            for _ in 0..self.rng.u8(2..7) {
                let level = self.rng.bool();
                self.bit(level);
            }
        }
        if !must_stop && self.rng.u8(..4) == 0 {
            return self.bit(true);
        }
        let stops_early = is_acknowledged && !gives_up && self.rng.u8(..4) < self.early_stops;
        if !stops_early {
            self.bit(false);
        }
        self.set(true, true);
    }
}

fn sniffed(levels: &[(u32, bool, bool)]) -> Vec<String> {
    let mut adapter = MockAdapter::new(&Bus::new());
    adapter.console(b"");
    for &(_, scl, sda) in levels {
        adapter.mcu_sets_lines(scl, sda);
    }
    let text = String::from_utf8(adapter.console(b"")).unwrap();
    let entries = text.lines().flat_map(|line| parse_line(line).unwrap());
    entries.map(|entry| entry.to_string()).collect()
}

fn decoded(levels: &[(u32, bool, bool)]) -> Vec<String> {
    let mut table = "Time [us],SCL,SDA\n".to_owned();
    for &(time, scl, sda) in levels {
        table += &format!("{time},{},{}\n", u8::from(scl), u8::from(sda));
    }
    let capture = Capture::read(table.as_bytes(), &Options::default()).unwrap();
    capture.map(|entry| entry.unwrap().to_string()).collect()
}

#[test]
fn both_find_the_same_frames() {
    const FRAMES: usize = 40;
    let masters = [(false, 0), (false, 2), (false, 4), (true, 0), (true, 4)];
    for (seed, (is_erratic, early_stops)) in (0..30).zip(masters.into_iter().cycle()) {
        let mut master = Master {
            rng: Rng::with_seed(seed),
            is_erratic,
            early_stops,
            levels: vec![(0, true, true)],
        };
        for number in 1..=FRAMES {
            master.frame(number == FRAMES);
        }
        let frames = decoded(&master.levels);
        assert_eq!(frames.len(), FRAMES, "seed {seed}");
        assert_eq!(frames, sniffed(&master.levels), "seed {seed}");
    }
}
