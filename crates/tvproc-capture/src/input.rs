//! Looks at the first bytes of a file, and converts UTF-16 to UTF-8.

use std::io::{self, Cursor, Read};

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::WHAT_TO_EXPORT;

/// How many bytes are looked at to tell a file's kind.
const HEAD: u64 = 4096;

pub(crate) struct Input<'a> {
    /// The first bytes of `content`.
    pub(crate) head: Vec<u8>,
    /// An archive, or text. The text may be UTF-8 or a code page, as the layouts need only its ASCII.
    pub(crate) content: Box<dyn Read + 'a>,
}

pub(crate) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04")
}

pub(crate) fn open<'a>(raw: impl Read + 'a) -> Result<Input<'a>> {
    let mut input = peek(raw)?;
    if is_archive(&input.head) {
        return Ok(input);
    }
    if let Some(encoding) = wide_encoding(&input.head) {
        let mut decoder = DecodeReaderBytesBuilder::new();
        input = peek(
            decoder
                .encoding(Some(encoding))
                .strip_bom(true)
                .build(input.content),
        )?;
    }
    ensure!(
        memchr::memchr_iter(0, &input.head).count() <= input.head.len() / 8,
        "this is not a sigrok session, nor text in UTF-8, UTF-16 or Latin-1; {WHAT_TO_EXPORT}"
    );
    Ok(input)
}

fn peek<'a>(mut reader: impl Read + 'a) -> io::Result<Input<'a>> {
    let mut head = Vec::new();
    reader.by_ref().take(HEAD).read_to_end(&mut head)?;
    let content = Box::new(Cursor::new(head.clone()).chain(reader));
    Ok(Input { head, content })
}

/// UTF-16, by its byte-order mark or by the zero beside each ASCII character.
fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let zeros = |first| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(first, encoding)| (zeros(first) > head.len() / 4).then_some(encoding))
}
