//! Opens the capture that the arguments name, with a progress bar.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use tvproc_capture::{AddressBits, Capture, Options};

use super::stderr;

/// A file shorter than this is read before a bar would be of any use.
const LONG_FILE: u64 = 8 << 20;

/// A capture, and the options for reading it.
#[derive(Debug, clap::Args)]
pub(crate) struct Source {
    /// A logic analyser's session, waveform or export, a list of frames, or - for stdin
    // Absent only where a command has another source, which then conflicts with it.
    #[arg(required = true)]
    file: Option<PathBuf>,
    /// Whether the file's addresses have 7 or 8 bits, if that cannot be detected
    #[arg(long, value_name = "BITS")]
    address_bits: Option<Width>,
    /// The waveform's channel for SCL, if that cannot be detected
    #[arg(long, value_name = "CHANNEL")]
    scl: Option<String>,
    /// The waveform's channel for SDA, if that cannot be detected
    #[arg(long, value_name = "CHANNEL")]
    sda: Option<String>,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Width {
    /// The address alone: 0x45
    #[value(name = "7")]
    Seven,
    /// With the R/W bit: 0x8A to write, 0x8B to read
    #[value(name = "8")]
    Eight,
}

impl Source {
    /// Reads and checks the capture. `expected` lists the 7-bit addresses likely to be in it.
    pub(crate) fn open(&self, expected: &[u8]) -> Result<Capture> {
        let path = self.file.as_deref().context("no capture is named")?;
        self.read(path, expected)
            .with_context(|| match path.to_str() {
                Some("-") => "stdin".to_owned(),
                _ => path.display().to_string(),
            })
    }

    fn read(&self, path: &Path, expected: &[u8]) -> Result<Capture> {
        let mut options = Options::default();
        options.address_bits = self.address_bits.map(|width| match width {
            Width::Seven => AddressBits::Seven,
            Width::Eight => AddressBits::Eight,
        });
        options.expected = expected.to_vec();
        options.scl = self.scl.clone();
        options.sda = self.sda.clone();

        let progress = ProgressBar::hidden().with_finish(ProgressFinish::AndClear);
        if path == "-" {
            let stdin = progress.wrap_read(Stdin(progress.clone()));
            return Ok(Capture::read(stdin, &options)?);
        }
        let file = File::open(path)?;
        let extension = path.extension().unwrap_or_default();
        match extension.to_ascii_lowercase().to_str() {
            Some("sal" | "logicdata") => bail!(
                "only Saleae's software reads its sessions; export the I2C analyzer's table as CSV"
            ),
            Some("xlsx" | "xls" | "ods") => bail!("this is a workbook; save its sheet as CSV"),
            _ => {}
        }
        let length = file.metadata()?.len();
        if length >= LONG_FILE {
            progress.set_length(length);
            show(
                &progress,
                "reading {wide_bar} {bytes}/{total_bytes}, {eta} left",
            )?;
        }
        Ok(Capture::read(progress.wrap_read(file), &options)?)
    }
}

/// Tells the user how a capture was read, once its last entry is taken.
pub(crate) fn print_notes(capture: &Capture) {
    for note in capture.notes() {
        if note.is_warning() {
            stderr().warn(note);
        } else {
            stderr().note(note);
        }
    }
}

/// Draws the bar on stderr, if that is a terminal.
fn show(progress: &ProgressBar, template: &str) -> Result<()> {
    progress.set_style(ProgressStyle::with_template(template)?);
    progress.set_draw_target(ProgressDrawTarget::stderr());
    Ok(())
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
