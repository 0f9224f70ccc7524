//! The stated limits.

use crate::support::*;

#[test]
fn a_long_line_is_refused() {
    decode(format!("{FRAMES}{}", "x".repeat((1 << 20) + 1)))
        .fails("line 5 is longer than the limit");
}

#[test]
fn a_long_preamble_is_refused() {
    decode("note\n".repeat(1000) + FRAMES).prints(FRAMES);
    decode("note\n".repeat(1001) + FRAMES).fails("no known layout");
}

#[test]
fn the_longest_frame_fits_the_longest_line() {
    let frame = |length| format!("r{length}@0x50{}\n", " 0xff".repeat(length));
    decode(frame(131_072)).prints(&frame(131_072));
    decode(frame(131_073)).fails("limit of 131072");
}
