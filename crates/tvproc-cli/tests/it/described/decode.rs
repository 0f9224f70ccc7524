//! `decode`, `diff` and `bridge` on a described chip.

use super::{VERSION_1, bench};
use crate::support::Bench;

const SAVE: &str = "decode - --chip chip.toml --save";
/// A width of 0b10_1001, a height of -2 and two registers more.
const LOAD: &str = "w5@0x44 0x04 0x02 0x90 0xfe 0x33\nw2@0x44 0x0a 0x41\n";

#[test]
fn the_timeline_has_named_fields_signs_registers_and_the_status() {
    let frames = format!("{LOAD}r2@0x44 0x12 0x34\nr2@0x44 0x12 0x34\nw3@0x44 0x06 0x02 0x34\n");
    bench()
        .feed("decode - --chip chip.toml", &frames)
        .shows(
            "frame 1  width = 41
frame 1  height = -2
frame 1  r07 = 0x33
frame 2  rgb_off = 1
frame 2  unassigned.0x0a = 0x40
frame 3  status: 0x12 0x34
frame 5  height -2 → 2
frame 5  r07 0x33 → 0x34
",
        )
        .says("never showed registers 0x00..0x03 0x08..0x09 0x0b..0x12 (sub_contrast)\n");
}

#[test]
fn an_alignment_is_saved_and_compared_without_the_chip_file() {
    let bench = bench();
    bench.feed(&format!("{SAVE} a.toml"), LOAD).succeeds();
    let saved = bench.read("a.toml");
    assert!(
        saved.contains("\nwidth = 41\nheight = -2\nr07 = 0x33\n"),
        "{saved}"
    );
    let later = format!("{LOAD}w2@0x44 0x06 0x05\n");
    bench.feed(&format!("{SAVE} b.toml"), &later).succeeds();
    std::fs::remove_file(bench.path("chip.toml")).unwrap();
    bench.run("diff a.toml b.toml").prints("height -2 → 5\n");
}

#[test]
fn half_of_a_signed_field_is_saved_as_its_bits() {
    let bench = Bench::new();
    let chip =
        "address = 0x44\nregisters = '0..1'\nfields.x = { bits = '0.1-0 1.1-0', signed = true }";
    bench.write("chip.toml", chip);
    let save = format!("{SAVE} a.toml");
    bench.feed(&save, "w2@0x44 0 2\n").shows("x = 0b10??\n");
    bench.feed(&save, "w2@0x44 1 1\n").succeeds();
    assert!(bench.read("a.toml").contains("\nx = -7\n"));
}

#[test]
fn a_saved_alignment_outlives_edits_of_the_chip_file() {
    let bench = bench();
    bench.feed(&format!("{SAVE} a.toml"), LOAD).succeeds();
    bench.write("first.toml", bench.read("a.toml"));
    let edited = VERSION_1.replace("rgb_off = \"0x0a.0", "tint = \"0x07.7-4\"\nmute = \"0x0a.6");
    bench.write("chip.toml", &edited);
    (bench.feed(&format!("{SAVE} a.toml"), "w2@0x44 0x07 0x53\n")).succeeds();
    let saved = bench.read("a.toml");
    assert!(
        saved.contains("\nmute = 1\n") && !saved.contains("rgb_off"),
        "{saved}"
    );
    bench.run("diff first.toml a.toml").prints("tint 3 → 5\n");
    bench.write("old.toml", VERSION_1);
    (bench.run("diff first.toml a.toml --chip old.toml")).prints("r07 0x33 → 0x53\n");

    let diff = "diff first.toml a.toml --chip chip.toml";
    bench.write(
        "chip.toml",
        VERSION_1.replace("0x00..0x12", "0x04..0x07 0x0a 0x12"),
    );
    bench.run(diff).prints("r07 0x33 → 0x53\n");
    bench.write("chip.toml", VERSION_1.replace("= 0x44", "= 0x45"));
    bench.run(diff).fails("at another address");
    bench.write(
        "chip.toml",
        VERSION_1.replace("0x00..0x12", "0x04..0x06 0x0a 0x12"),
    );
    (bench.feed(&format!("{SAVE} a.toml"), LOAD)).fails("it holds register 0x07");
    assert_eq!(bench.read("a.toml"), saved);
}

#[test]
fn a_whole_register_in_a_settings_file_wins_over_its_fields() {
    let bench = bench();
    bench.feed(&format!("{SAVE} a.toml"), LOAD).succeeds();
    bench.write("b.toml", bench.read("a.toml") + "r05 = 0xa1\n");
    (bench.run("diff a.toml b.toml"))
        .says("r05 = 0xa1 overrides width")
        .prints("width 41 → 42\nunassigned.0x05 0x00 → 0x01\n");
}

const BY_SUB_ADDRESS: &str = "w1@0x44 0x30\nr3@0x44 1 2 3\n";

#[test]
fn a_first_file_holds_what_was_written_and_read() {
    let bench = Bench::new();
    let frames = format!("{LOAD}{BY_SUB_ADDRESS}r1@0x44 9\n");
    let first = "decode - --address 0x44 --save-chip chip.toml";
    bench.feed(first, &frames).succeeds();
    let file = bench.read("chip.toml");
    for entry in [
        "\"0x04..0x07 0x0a\"",
        "auto_increment = true",
        "status_bytes = 1",
    ] {
        assert!(file.contains(entry), "{file}");
    }
    bench.feed(first, LOAD).fails("refusing to overwrite");
    bench.write("chip.toml", file + "tint = \"0x07.5-0\"\n");
    (bench.feed("decode - --chip chip.toml", &frames)).shows("  tint = 51\n");
}

#[test]
fn no_first_file_is_written_for_a_device_that_it_cannot_describe() {
    let long = format!("w66@0x44{}\n", " 0".repeat(66));
    for (frames, cause) in [
        (BY_SUB_ADDRESS, "no register was written"),
        (&long, "64 registers at most"),
    ] {
        let bench = Bench::new();
        let run = bench.feed("decode - --address 0x44 --save-chip chip.toml", frames);
        assert_eq!((run.says(cause).code, bench.file_count()), (Some(1), 0));
    }
}

#[test]
fn a_read_by_sub_address_is_one_read() {
    let frames = format!("{BY_SUB_ADDRESS}w1@0x44 0x31\nw1@0x50 0\nw1@0x44 0x32\n");
    for chip in ["--address 0x44", "--chip chip.toml"] {
        (bench().feed(&format!("decode - {chip}"), &frames))
            .shows(
                "frame 2  read from 0x30: r3@0x44 0x01 0x02 0x03
frame 3  sub-address without data: w1@0x44 0x31
frame 5  sub-address without data: w1@0x44 0x32
",
            )
            .shows("reads by sub-address, which the bridge cannot answer: 1\n");
    }
}

#[test]
fn the_preview_warns_of_reads_that_the_bridge_could_not_answer() {
    (bench().feed(
        "bridge chip.toml -",
        &format!("{BY_SUB_ADDRESS}r3@0x44 1 2 3\n"),
    ))
    .says("reads by sub-address: 1;")
    .says("more bytes than `status_bytes`: 1;");
}

#[test]
fn an_offset_on_a_signed_field_stops_at_the_end_of_its_range() {
    let bench = bench();
    bench.write("rules", "offset height +4");
    (bench.feed(
        "bridge chip.toml - --rules rules",
        "w2@0x44 6 0x7e\nw2@0x44 6 0xfe\n",
    ))
    .prints("w2@0x44 0x06 0x7f\nw2@0x44 0x06 0x02\n");
}
