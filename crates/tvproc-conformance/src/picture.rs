//! The picture controls that all chips share.

use tvproc_core::controls::Control;
use tvproc_core::{Level, Registers};

use crate::bench::{Bench, Frame, word};

/// Checks each picture control's default, and both ends of its range.
///
/// A row is the control, its default code, and the [words](crate#frames-and-words) that it sends
/// for `Level::MAX` and for `Level::MIN`.
pub fn controls<C: Registers>(rows: &[(Control<C>, u16, u16, u16)]) {
    for &(control, default, top, bottom) in rows {
        assert_eq!(control.default_code(), default, "{top:04X}");
        let mut bench = Bench::loaded(C::DEFAULT);
        for (level, frame, beyond) in [(Level::MAX, top, 1), (Level::MIN, bottom, -1)] {
            bench.sends(&[frame], |s| control.set(s, level));
            bench.sends(&[], |s| control.step(s, beyond));
            assert_eq!(control.level(bench.tv.settings()), level);
        }
    }
}

/// Checks a cut-off that has two overlapping ranges (*sections*). It steps over the whole control
/// and back.
///
/// - `at` is the sub-address of the cut-off's code.
/// - `offset` is the level at which the high section begins.
/// - `rise` is the frames for the step from 255 to 256, and `fall` those for the step back.
pub fn cutoff<C: Registers>(
    control: Control<C>,
    (at, offset): (u8, u16),
    rise: &[Frame<'_>],
    fall: &[Frame<'_>],
) {
    let top = 255 + offset;
    assert_eq!(control.max(), top);
    let mut bench = Bench::loaded(C::DEFAULT);
    bench.sends(&[word(at, 0)], |s| control.set(s, Level::MIN));
    let up = (1..=top).map(|level| (level, 1));
    for (level, by) in up.chain((0..top).rev().map(|level| (level, -1))) {
        let step = |s: &mut C| control.step(s, by);
        match (level, by) {
            (256, 1) => bench.bursts(rise, step),
            (255, -1) => bench.bursts(fall, step),
            (..=255, _) => bench.sends(&[word(at, level as u8)], step),
            _ => bench.sends(&[word(at, (level - offset) as u8)], step),
        }
        assert_eq!(control.code(bench.tv.settings()), level);
    }
}
