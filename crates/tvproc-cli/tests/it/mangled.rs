//! Seeded random and mangled input.

use fastrand::Rng;

use crate::support::*;

/// The tool either fails with a message or prints frames that it can read back.
fn survives(input: &[u8]) {
    let run = decode(input);
    let context = format!("{run:?} for {}", input.escape_ascii());
    assert!(
        run.stderr.chars().all(|c| c == '\n' || !c.is_control()),
        "{context}"
    );
    if run.code == Some(0) {
        decode(&run.stdout).prints(&run.stdout);
    } else {
        assert!(
            run.code == Some(1) && run.stderr.starts_with("error: "),
            "{context}"
        );
    }
}

#[test]
fn random_bytes() {
    let mut rng = Rng::with_seed(1);
    for length in 0..50 {
        survives(&(0..length * 9).map(|_| rng.u8(..)).collect::<Vec<_>>());
    }
}

fn mangle(text: &str, rng: &mut Rng) -> Vec<u8> {
    const PIECES: [&str; 10] = [
        "\"",
        ",",
        "\n",
        "-",
        "'",
        "\x1b",
        "9223372036854775807",
        "e308",
        "0",
        ":",
    ];
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..40));
        match rng.u8(..5) {
            0 => bytes.truncate(start),
            1 => drop(bytes.drain(start..end)),
            2 => bytes.insert(start, rng.u8(..)),
            3 => bytes.extend_from_within(start..end),
            _ => drop(bytes.splice(start..start, PIECES[rng.usize(..PIECES.len())].bytes())),
        }
    }
    bytes
}

/// The run succeeded or failed with a message, and printed no control code.
#[track_caller]
fn is_orderly(run: &Run, input: &[u8]) {
    let context = format!("{run:?} for {}", input.escape_ascii());
    let mut printed = run.stdout.chars().chain(run.stderr.chars());
    assert!(printed.all(|c| c == '\n' || !c.is_control()), "{context}");
    assert!(
        run.code == Some(0) || run.code == Some(1) && run.stderr.contains("error: "),
        "{context}"
    );
}

#[test]
fn mangled_captures() {
    let mut rng = Rng::with_seed(2);
    for text in LAYOUTS.repeat(100) {
        survives(&mangle(text, &mut rng));
    }
}

#[test]
fn random_frames_make_a_timeline_and_a_readable_file() {
    let mut rng = Rng::with_seed(6);
    for (chip, address, sub_addresses) in i2c_chips() {
        let mut frames = String::new();
        for _ in 0..2000 {
            let start = [
                "w",
                "w",
                "r",
                "# cut off: w",
                "# cut off: r",
                "# address refused: w",
                "# byte 1 refused: w",
            ];
            let start = rng.choice(start).unwrap();
            let first = if rng.bool() {
                rng.u8(..)
            } else {
                *rng.choice(&sub_addresses).unwrap()
            };
            let rest: Vec<_> = (0..rng.usize(..5))
                .map(|_| format!(" {}", rng.u8(..)))
                .collect();
            frames += &format!(
                "{start}{}@{address:#04x} {first}{}\n",
                rest.len() + 1,
                rest.concat()
            );
        }
        let bench = Bench::new();
        bench
            .feed(&format!("decode - --chip {chip} --save set.toml"), &frames)
            .succeeds();
        bench.run("export set.toml --force").succeeds();
    }
}

#[test]
fn mangled_settings_are_saved_over_or_left_alone() {
    let mut rng = Rng::with_seed(7);
    let bench = Bench::new();
    bench.run("apply upc1830 --save set.toml").succeeds();
    let pins = bench.read("set.toml");
    let files = [
        ("mc44002", include_str!("../fixtures/version-1.toml")),
        ("upc1830", &pins),
    ];
    for (chip, text) in files.repeat(75) {
        let bytes = mangle(text, &mut rng);
        let line =
            format!("apply {chip} --settings set.toml --standard pal --force --save set.toml");
        let run = bench.write("set.toml", &bytes).run(&line);
        is_orderly(&run, &bytes);
        if run.code == Some(0) {
            bench.run(&line).prints(&run.stdout);
        } else {
            assert_eq!(std::fs::read(bench.path("set.toml")).unwrap(), bytes);
        }
    }
}

#[test]
fn random_console_input() {
    let mut rng = Rng::with_seed(8);
    let script = "set contrast 10\nstep tint -3\nstandard ntsc\nstatus\nhelp input\n";
    let input: Vec<_> = (0..300).flat_map(|_| mangle(script, &mut rng)).collect();
    is_orderly(
        run(&mut tvproc(&["console", "mc44002"]), &input).succeeds(),
        &input,
    );
}
