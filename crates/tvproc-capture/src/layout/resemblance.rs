//! Tells a damaged or marked row from a note, so that no data is skipped as one.

use anyhow::{Result, ensure};

use crate::error::quoted;
use crate::text::{is, trim};

/// Refuses text that a layout has not read, if it looks like a row of any layout.
pub(super) fn ensure_no_data(text: &[u8]) -> Result<()> {
    ensure!(
        !looks_like_data(text),
        "{} looks like data, but is not a row of this layout; remove any mark from it, or delete it",
        quoted(trim(text))
    );
    Ok(())
}

fn looks_like_data(text: &[u8]) -> bool {
    let words = text.split(|byte| !byte.is_ascii_alphanumeric() && !b"@+".contains(byte));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    // A `#` may comment out a whole frame, but not one row of a frame.
    let is_comment = trim(text).starts_with(b"#");
    let are_bytes = words.iter().any(|word| is_hex(word))
        && words.iter().all(|word| is_hex(word) || is_length(word));
    // `0x03+0x21+]` and `0x8A-]`
    let is_sniffed = |it: &[u8]| {
        is_hex(it) && matches!(it[4..], [b'+', b'0' | b'[' | b']'] | [b'-', b'[' | b']'])
    };
    text.windows(6).any(is_sniffed)
        || (0..words.len()).any(|at| begins_row(&words[at..]))
        || !is_comment && (are_bytes || words.iter().any(|word| is_frame(word)))
}

fn begins_row(words: &[&[u8]]) -> bool {
    let word = |at: usize| words.get(at).copied().unwrap_or_default();
    let any = |at, names: &[&str]| names.iter().any(|name| is(word(at), name));
    let kind = |at| any(at, &["address", "data"]);
    let direction = |at| any(at, &["write", "read"]);
    let answer = |at| any(at, &["ack", "nak", "nack", "missing"]);
    let number = |at| word(at).first().is_some_and(u8::is_ascii_digit);
    let two_digits =
        |at| matches!(word(at), [a, b] if [a, b].iter().all(|it| it.is_ascii_hexdigit()));
    let patterns = [
        // `Data write: 40`
        kind(0) && direction(1) && (number(2) || two_digits(2)),
        // `i2c-1: Stop` and `Address/data: Stop`
        (any(0, &["i2c"]) && number(1) || kind(0) && kind(1))
            && (answer(2) || any(2, &["start", "stop"])),
        // `0x40,Write,ACK`
        number(0) && direction(1) && answer(2),
        // `0.001,7,0x8A,Write`
        number(0) && number(1) && number(2) && is_hex(word(3)) && direction(4),
        // `"data",0.00012,0.00009,true`
        kind(0) && number(1) && (2..8).any(|at| any(at, &["true", "false"])),
        // `"I2C","stop",0.00031`
        any(0, &["i2c"]) && any(1, &["start", "stop"]) && number(2),
        // `0x40 + ACK`
        any(0, &["+"]) && answer(1),
        // `write to 0x45 ack`
        direction(0) && any(1, &["to"]) && number(2) && answer(3),
    ];
    patterns.contains(&true)
}

fn is_hex(word: &[u8]) -> bool {
    matches!(word, [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit())
}

/// `w2` or `r2`.
fn is_length(word: &[u8]) -> bool {
    matches!(word, [b'w' | b'W' | b'r' | b'R', digit, ..] if digit.is_ascii_digit())
}

/// `w2@0x45`.
fn is_frame(word: &[u8]) -> bool {
    is_length(word) && word.contains(&b'@')
}
