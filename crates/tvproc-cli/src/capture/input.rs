//! Opens a file or stdin, and tells text from waveforms by the first bytes.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use super::sigrok_cli::Format;

/// A file shorter than this is read before a bar would be of any use.
const LONG_FILE: u64 = 8 << 20;

pub(super) enum Input {
    /// ASCII with UTF-8 or a code page above it. No layout gives those bytes a meaning.
    Text(Box<dyn Read>),
    Waveform(Format, Box<dyn Read>),
}

/// A bar that is hidden until [`show`] is called, and leaves no trace.
pub(super) fn progress_bar() -> ProgressBar {
    ProgressBar::hidden().with_finish(ProgressFinish::AndClear)
}

/// Draws the bar on stderr, if that is a terminal.
pub(super) fn show(progress: &ProgressBar, template: &str) -> Result<()> {
    progress.set_style(ProgressStyle::with_template(template)?);
    progress.set_draw_target(ProgressDrawTarget::stderr());
    Ok(())
}

pub(super) fn open(path: &Path, progress: &ProgressBar) -> Result<Input> {
    let raw: Box<dyn Read> = if path == "-" {
        Box::new(Stdin(progress.clone()))
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        if length >= LONG_FILE {
            progress.set_length(length);
            show(
                progress,
                "reading {wide_bar} {bytes}/{total_bytes}, {eta} left",
            )?;
        }
        Box::new(file)
    };
    let (head, raw) = peek(progress.wrap_read(raw))?;
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("sal" | "logicdata") => {
            bail!(
                "only Saleae's software reads its sessions; export the I2C analyzer's table as CSV"
            )
        }
        Some("xlsx" | "xls" | "ods") => bail!("this is a workbook; save its sheet as CSV"),
        _ => {}
    }
    if head.starts_with(b"PK\x03\x04") {
        return Ok(Input::Waveform(Format::Session, raw));
    }
    let (head, text) = match wide_encoding(&head) {
        Some(encoding) => {
            let mut decoder = DecodeReaderBytesBuilder::new();
            peek(decoder.encoding(Some(encoding)).strip_bom(true).build(raw))?
        }
        None => (head, raw),
    };
    if head.iter().filter(|&&byte| byte == 0).count() > head.len() / 8 {
        bail!("this is not a sigrok session, nor text in UTF-8, UTF-16 or Latin-1");
    }
    Ok(if is_vcd(&head) {
        Input::Waveform(Format::Vcd, text)
    } else {
        Input::Text(text)
    })
}

/// Stdin has no length, so its bar appears once it has proved long.
struct Stdin(ProgressBar);

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = io::stdin().read(buffer)?;
        let before = self.0.position();
        if before < LONG_FILE && before + count as u64 >= LONG_FILE {
            show(&self.0, "reading {spinner} {bytes}").map_err(io::Error::other)?;
        }
        Ok(count)
    }
}

/// The first bytes, and a reader that still begins with them.
fn peek(mut reader: impl Read + 'static) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    reader.by_ref().take(1024).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(reader))))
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

fn is_vcd(head: &[u8]) -> bool {
    let has = |word: &str| memchr::memmem::find(head, word.as_bytes()).is_some();
    has("$end")
        && ["$date", "$version", "$timescale", "$scope", "$var"]
            .into_iter()
            .any(has)
}
