//! Waveforms through the tool. The reader's own crate tests their formats and faults.

use std::process::Command;

use crate::support::*;

/// A write of 0x03 to 0x45, with a step every `step` ticks of `timescale`.
fn vcd(scl: &str, sda: &str, timescale: &str, step: usize) -> String {
    dump(&["10001010 0 00000011 0".into()], scl, sda, timescale, step)
}

/// Each of `frames` lists the bits between a Start and a Stop.
fn dump(frames: &[String], scl: &str, sda: &str, timescale: &str, step: usize) -> String {
    let frame = |bits: &String| {
        let bits = bits.chars().filter(|&bit| bit != ' ');
        let clocked: String = bits.map(|bit| format!("{bit}d 1c 0c ")).collect();
        format!("0d 0c {clocked}1c 1d ")
    };
    let changes = format!(
        "1c\n1d {}1d 1d",
        frames.iter().map(frame).collect::<String>()
    );
    let body: String = changes
        .split(' ')
        .enumerate()
        .map(|(n, change)| format!("#{}\n{change}\n", n * step))
        .collect();
    format!(
        "$timescale {timescale} $end\n$var wire 1 d {sda} $end\n$var wire 1 c {scl} $end\n$enddefinitions $end\n{body}"
    )
}

const FRAME: &str = "w1@0x45 0x03\n";

#[test]
fn no_other_program_is_needed() {
    let nowhere = tempfile::tempdir().unwrap();
    let mut command = tvproc(&["decode", "-", "--frames"]);
    run(
        command.env("PATH", nowhere.path()),
        vcd("SCL", "SDA", "1 us", 3).as_bytes(),
    )
    .prints(FRAME);
}

#[test]
fn channels_are_found_by_name() {
    for (scl, sda) in [("SCL", "SDA"), ("scl", "Sda"), ("i2c_scl", "i2c_sda")] {
        decode(vcd(scl, sda, "1 us", 3)).prints(FRAME);
    }
}

#[test]
fn unnamed_channels_are_found_and_can_be_named() {
    let text = vcd("D0", "D1", "1 us", 3);
    decode(&text)
        .prints(FRAME)
        .says("SCL on `D0` and SDA on `D1`");
    decode_with(&["--scl", "D1", "--sda", "D0"], &text).fails("swapped");
    decode_with(&["--scl", "d0", "--sda", "D1"], &text).prints(FRAME);
    decode_with(&["--scl", "D7", "--sda", "D1"], &text).fails("`D7` among `D1`, `D0`");
    decode_with(&["--scl", "D1", "--sda", "D1"], &text).fails("both");
}

#[test]
fn a_vcd_may_be_fine_grained_or_saved_on_windows() {
    decode(vcd("SCL", "SDA", "1 ps", 3_000_000)).prints(FRAME);
    let text = format!(
        "\u{feff}{}",
        vcd("SCL", "SDA", "1 us", 3).replace('\n', "\r\n")
    );
    decode(&text).prints(FRAME);
    decode(
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    )
    .prints(FRAME);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn a_session_is_read_and_a_broken_one_refused() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("bus.vcd"), vcd("scl", "sda", "1 us", 3)).unwrap();
    let status = Command::new("sigrok-cli")
        .current_dir(&folder)
        .args(["-I", "vcd", "-i", "bus.vcd", "-o", "bus.sr"])
        .status();
    assert!(status.unwrap().success());
    let session = std::fs::read(folder.path().join("bus.sr")).unwrap();
    decode(&session).prints(FRAME);
    decode(&session[..50]).fails("damaged or cut short");
}

#[test]
fn a_frame_in_doubt_never_reaches_saved_settings() {
    let contrast = |data: &str| format!("10001010 0 00000011 0 {data} 0");
    // The second frame has a clock pulse too many, which turns its 0x30 into 0x18.
    let frames = [contrast("01000001"), contrast("0 00110000")];
    let bench = Bench::new();
    bench.write("bus.vcd", dump(&frames, "SCL", "SDA", "1 us", 3));
    bench
        .run("decode bus.vcd --chip an5693k --save set.toml")
        .shows("in doubt: w2@0x45 0x03 0x18")
        .says("frames in doubt: 1");
    bench.write("first.txt", "w2@0x45 0x03 0x41\n");
    bench
        .run("decode first.txt --chip an5693k --save first.toml")
        .succeeds();
    assert_eq!(bench.read("set.toml"), bench.read("first.toml"));
}
