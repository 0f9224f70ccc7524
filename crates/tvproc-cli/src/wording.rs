//! Pieces of messages, and the guard between a file's text and the terminal.

use std::fmt::Display;

/// Spells out control codes and the invisible characters that reorder text.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        let invisible = matches!(
            c,
            '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
        );
        if c.is_control() || invisible {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// The start of some text from a file, in UTF-8 or Latin-1, quoted for a message.
pub(crate) fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 60;
    let text =
        str::from_utf8(text).map_or_else(|_| encoding_rs::mem::decode_latin1(text), Into::into);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(&text)),
    }
}

/// `items` with commas between them.
pub(crate) fn list(items: impl IntoIterator<Item: Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}

/// Bytes as in `0x12 0x61`.
pub(crate) fn hex_bytes(bytes: &[u8]) -> String {
    let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
    bytes.join(" ")
}

/// Rising sub-addresses, as in `0x00..0x12 0x20`.
pub(crate) fn ranges(sub_addresses: impl IntoIterator<Item = u8>) -> String {
    let all = Vec::from_iter(sub_addresses);
    let runs = all.chunk_by(|a, b| b - a == 1).map(|run| match run {
        [first, .., last] => format!("{first:#04x}..{last:#04x}"),
        _ => format!("{:#04x}", run[0]),
    });
    runs.collect::<Vec<_>>().join(" ")
}

/// The one of `names` that is most like `typed`.
pub(crate) fn nearest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> &'a str {
    let typed: String = typed.to_lowercase().chars().take(64).collect();
    let likeness = |name| {
        strsim::normalized_damerau_levenshtein(&typed, name) + strsim::jaro_winkler(&typed, name)
    };
    let best = (names.into_iter()).min_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    best.unwrap_or_default()
}
