//! The text of a file of settings or rules, however an editor saved it.

use std::fs;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use encoding_rs::mem::{decode_latin1, encode_latin1_lossy};
use encoding_rs::{UTF_16BE, UTF_16LE};

const MAX_BYTES: u64 = 1 << 20;
const BOM: char = '\u{feff}';

/// A file's encoding and line ends, so that it can be written back the same way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Form {
    encoding: Encoding,
    bom: bool,
    crlf: bool,
}

#[derive(Clone, Copy, Default)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Le,
    Utf16Be,
    /// Any code page. Only comments use its upper half, and they go back byte for byte.
    Bytes,
}

/// The file's text, with `\n` for line ends.
pub(crate) fn read(path: &Path) -> Result<(String, Form)> {
    let mut bytes = Vec::new();
    (fs::File::open(path)?.take(MAX_BYTES + 1)).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= MAX_BYTES,
        "the file is over the limit of 1 MiB"
    );
    let wide = |encoding: &'static encoding_rs::Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        text.context("this is not a text file, or its UTF-16 is damaged")
    };
    let (text, encoding) = match (bytes.as_slice(), str::from_utf8(&bytes)) {
        ([0xff, 0xfe, ..] | [1..=0xff, 0, ..], _) => (wide(UTF_16LE)?, Encoding::Utf16Le),
        ([0xfe, 0xff, ..] | [0, 1..=0xff, ..], _) => (wide(UTF_16BE)?, Encoding::Utf16Be),
        (_, Ok(text)) => (text.into(), Encoding::Utf8),
        (_, Err(_)) => (decode_latin1(&bytes), Encoding::Bytes),
    };
    let form = Form {
        encoding,
        bom: text.starts_with(BOM),
        crlf: text.contains("\r\n"),
    };
    let text = text.trim_start_matches(BOM).replace("\r\n", "\n");
    Ok((text.replace('\r', "\n"), form))
}

impl Form {
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let mut text = text.replace('\n', if self.crlf { "\r\n" } else { "\n" });
        if self.bom {
            text.insert(0, BOM);
        }
        match self.encoding {
            Encoding::Utf8 => text.into_bytes(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Bytes => encode_latin1_lossy(&text).into_owned(),
        }
    }
}
