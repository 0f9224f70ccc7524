//! Reading settings files.

use crate::support::*;

/// Version 1 of the format, with every kind of entry. Every later release must read it like this.
const GOLDEN: &str = include_str!("../fixtures/version-1.toml");
const GOLDEN_CAPTURE: &str = include_str!("../fixtures/version-1.txt");

fn apply(chip: &str, body: &str) -> Run {
    let line = format!("apply {chip} --settings set.toml");
    Bench::new().settings("set.toml", chip, body).run(&line)
}

#[test]
fn version_1_is_read_and_written_for_good() {
    let bench = Bench::new();
    let run = bench
        .write("golden.toml", GOLDEN)
        .run("apply mc44002 --settings golden.toml");
    let mut expected = registers(GOLDEN_CAPTURE);
    expected.extend([(0x7d, 0xe0), (0x86, 0xd9)]);
    assert_eq!(registers(&run.says("lack register 0x7d").stdout), expected);
    bench
        .feed("decode - --save new.toml", GOLDEN_CAPTURE)
        .succeeds();
    assert_eq!(bench.read("new.toml"), GOLDEN.replace('\r', ""));
}

#[test]
fn the_header_is_checked() {
    let apply = |text| {
        Bench::new()
            .write("set.toml", text)
            .run("apply an5693k --settings set.toml")
    };
    apply("version = 2\n[other]\nkeys = 1")
        .fails("version 2")
        .says("newer tvproc");
    apply("version = 0\nchip = 'an5693k'").fails("line 1: the version must be");
    apply("chip = 'an5693k'").fails("not a settings file");
    apply("version = 1\nchip = 'an5963k'")
        .fails("line 2")
        .says("nearest is `an5693k`");
    apply("version = 1\nchip = 'AN5607NK'").fails("for the an5607nk, not the an5693k");
    Bench::new().run("export absent.toml").fails("absent.toml");
    Bench::new()
        .write("big.toml", "#".repeat(2 << 20))
        .run("export big.toml")
        .fails("1 MiB");
}

#[test]
fn mistakes_are_named_with_their_line() {
    for (line, message) in [
        ("contrats = 1", "the nearest is `contrast`"),
        ("contrast = 128", "0..=127"),
        ("contrast = -1", "0..=127"),
        ("contrast = 1.0", "whole number"),
        ("contrast = [1]", "whole number"),
        ("cutoff_red = 480", "0..=479"),
        ("system = 'secam'", "pal, ntsc"),
        ("system = 2", "0..=1"),
        ("system = pal", "not valid TOML"),
        ("tint = 2", "duplicate"),
        ("Tint = 2", "twice"),
        ("colour = '0b1?'", "7 bits"),
        ("[picture]", "top level"),
        ("unasigned.0x04 = 0x40", "nearest is `unassigned`"),
        ("unassigned.0x04 = 0x41", "outside 0x40"),
        ("unassigned.0x0f = 0", "no register 0x0f"),
        ("missing = [0x20]", "no register 0x20"),
    ] {
        apply("an5693k", &format!("tint = 1\n\n{line}\n"))
            .fails("set.toml: line 5: ")
            .says(message);
    }
    apply("upc1830", "mode = 3").fails("line 3: mode takes pal");
    apply("upc1830", "tint = 201").fails("0..=200");
}

#[test]
fn values_may_be_spelt_as_people_do() {
    let body =
        "CONTRAST = '0x46'\nforce-secam = true\nsystem = 'NTSC'\n[unassigned]\n4 = 0b0100_0000";
    apply("an5693k", body).shows("0x00 0xc0 0xc0 0x80 0x46 0xe0 ");
}

#[test]
fn a_derived_control_wins_wherever_it_stands() {
    for body in [
        "cutoff_red = 300\ncutoff_red_code = 1",
        "cutoff_red_code = 1\ncutoff_red = 300",
    ] {
        let run = apply("an5693k", body);
        let loaded = registers(
            &run.says("cutoff_red = 300 overrides cutoff_red_code")
                .stdout,
        );
        assert_eq!((loaded[&0x05], loaded[&0x0e]), (76, 0x11));
    }
}

#[test]
fn missing_registers_are_never_filled_in_silently() {
    let bench = Bench::new();
    let frames = without(&bench.run("apply m52775fp").stdout, &["@0x5d 0x0d "]);
    bench
        .feed("decode - --save set.toml", &frames)
        .says("never showed register 0x0d (cutoff_red)");
    let saved = bench.read("set.toml");
    assert!(saved.contains("missing = [0x0d]") && !saved.contains("cutoff_red"));

    bench
        .run("apply m52775fp --settings set.toml --save copy.toml")
        .succeeds()
        .says("lack register 0x0d");
    assert_eq!(bench.read("copy.toml"), saved);
    bench.run("export set.toml").fails("lack register 0x0d");
    bench
        .run("export set.toml --force")
        .shows("cutoff_red = 128 (missing")
        .says("0x0d");
    bench
        .run("apply m52775fp --settings set.toml cutoff_red=128 --save set.toml")
        .succeeds();
    assert_eq!(bench.run("export set.toml").succeeds().stderr, "");
}

#[test]
fn a_standard_supplies_only_its_own_fields() {
    let bench = Bench::new();
    bench.settings("set.toml", "an5607nk", "");
    bench
        .run("apply an5607nk --settings set.toml --standard pal --save set.toml")
        .succeeds();
    let fields = "\nsystem = \"pal\"\ncrystal = \"mhz4_43\"\nfield_rate = \"hz50\"\n";
    assert!(bench.read("set.toml").ends_with(&format!("]\n{fields}")));
}

#[test]
fn control_codes_never_reach_the_terminal() {
    for body in [r#""\u001b[2J" = 1"#, r#"system = "\u001b[2J""#, "\x1b[2J"] {
        apply("an5693k", body).fails(r"\u{1b}[2J");
    }
}
