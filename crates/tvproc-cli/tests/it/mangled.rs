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

#[test]
fn mangled_captures() {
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
    let mut rng = Rng::with_seed(2);
    for text in LAYOUTS.repeat(100) {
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
        survives(&bytes);
    }
}
