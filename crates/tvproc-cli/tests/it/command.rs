//! Files, streams and exit codes.

use std::io::Write;

use crate::support::*;

#[test]
fn reads_a_named_file() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/sigrok.txt");
    run(&mut tvproc(&["decode", path, "--frames"]), b"").prints(FRAMES);
}

#[test]
fn what_is_no_capture_is_named() {
    run(&mut tvproc(&["decode", "missing.csv", "--frames"]), b"").fails("missing.csv");
    decode("").fails("empty");
    decode("Time [s],SCL,SDA\n0,1,1\n").fails("no known layout");
    decode([0; 100]).fails("nor text");
    decode(sigrok("Start, Stop")).fails("no I²C frames");
}

#[test]
fn control_codes_never_reach_the_terminal() {
    decode("\x1b[2J\u{9b}\u{202e}\n").fails(r"\u{1b}[2J\u{9b}\u{202e}");
    decode(b"\x9b2J\n").fails(r"\u{9b}2J");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = tvproc(&["decode", "-", "--frames"]).spawn().unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(FRAMES.repeat(1000).as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}
