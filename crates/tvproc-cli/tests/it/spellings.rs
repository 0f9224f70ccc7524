//! Every spelling of a value means the same wherever it is typed.

use crate::support::*;

/// An AN5693K's field, a spelling, and the value as the tool shows it. None is the default.
pub(crate) const SPELLINGS: [(&str, &str, &str); 11] = [
    ("contrast", "70", "70"),
    ("contrast", "0x47", "71"),
    ("contrast", "0X4A", "74"),
    ("contrast", "0b101", "5"),
    ("contrast", "70%", "89"),
    ("system", "NTSC", "ntsc"),
    ("system", "0x1", "ntsc"),
    ("force_secam", "true", "on"),
    ("force_secam", "On", "on"),
    ("force_secam", "0b1", "on"),
    ("force-secam", "1", "on"),
];

#[test]
fn an_argument_a_file_the_console_and_a_rule_agree() {
    let bench = Bench::new();
    let apply = |rest: &str| bench.run(&format!("apply an5693k {rest}"));
    bench.write("bus.txt", apply("--force").stdout);
    let rule = |rule: String| {
        let mut command = bench.command("bridge an5693k bus.txt --rule");
        registers(&run(command.arg(rule), b"").succeeds().stdout)
    };
    for (field, spelling, shown) in SPELLINGS {
        let frames = apply(&format!("{field}={shown}")).stdout;
        assert_ne!(frames, bench.read("bus.txt"));
        apply(&format!("{field}={spelling}")).prints(&frames);
        bench.settings("set.toml", "an5693k", &format!("{field} = '{spelling}'"));
        apply("--settings set.toml").prints(&frames);
        (bench.feed("console an5693k", &format!("set {field} {spelling}")))
            .prints(&format!("{} = {shown}\n", field.replace('-', "_")));
        assert_eq!(
            rule(format!("force {field} {spelling}")),
            registers(&frames)
        );
    }
}

#[test]
fn a_name_may_have_hyphens() {
    let bench = Bench::new();
    (bench.run("apply an5693k vertical_sync=Free-Running --save set.toml")).succeeds();
    assert!(
        bench
            .read("set.toml")
            .contains("vertical_sync = \"free_running\"")
    );
    (bench.feed("console an5693k", "set vertical_sync Free-Running"))
        .prints("vertical_sync = free_running\n");
}

#[test]
fn a_signed_number_is_no_value() {
    let bench = Bench::new();
    for value in ["+1", "-0", "+0x1"] {
        let cause = "a number with a sign is a step, not a value";
        (bench.run(&format!("apply an5693k contrast={value}")))
            .fails(&format!("contrast takes 0..=127, not `{value}`: {cause}"));
        let script = format!("set contrast {value}\nget contrast");
        (bench.feed("console an5693k", &script))
            .shows("error: ")
            .shows("contrast = 64");
    }
}

#[test]
fn a_settings_file_keeps_the_signs_that_version_1_took() {
    let bench = Bench::new();
    for (value, code) in [
        ("+1", 1),
        ("'+1'", 1),
        ("'0x+1f'", 31),
        ("'0b+11'", 3),
        ("'-0'", 0),
    ] {
        bench.settings(
            "set.toml",
            "an5693k",
            &format!("contrast = {value}\nmissing = ['+4']"),
        );
        let run = bench.run("apply an5693k --settings set.toml");
        assert_eq!(registers(&run.succeeds().stdout)[&0x03], code, "{value}");
    }
}
