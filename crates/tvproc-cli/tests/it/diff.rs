//! `tvproc diff`.

use crate::support::*;

#[test]
fn differences_are_listed_by_name() {
    let bench = Bench::new();
    bench.run("apply an5693k --save a.toml").succeeds();
    bench
        .run("apply an5693k contrast=70 system=ntsc --save b.toml")
        .succeeds();
    bench.write("b.toml", bench.read("b.toml") + "unassigned.0x04 = 0x40\n");
    (bench.run("diff a.toml b.toml"))
        .prints("contrast 64 → 70\nsystem pal → ntsc\nunassigned.0x04 0x00 → 0x40\n");
    bench
        .run("diff a.toml a.toml")
        .prints("")
        .says("no differences");
}

#[test]
fn a_missing_value_is_not_its_default() {
    let bench = Bench::new();
    bench.run("apply an5693k --save a.toml").succeeds();
    bench.write("b.toml", without(&bench.read("a.toml"), &["dac3"]));
    bench
        .run("diff a.toml b.toml")
        .prints("dac3 64 → missing\n")
        .says("b.toml lacks register 0x0d");
}

#[test]
fn two_chips_cannot_be_compared() {
    let bench = Bench::new();
    bench
        .settings("a.toml", "an5693k", "")
        .settings("b.toml", "an5607nk", "");
    bench
        .run("diff a.toml b.toml")
        .fails("for the an5607nk, not the an5693k");
}
