//! The `decode` command.

mod guess;
mod stdout;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tvproc_capture::{Capture, Entry, Frame};

use self::guess::addresses;
use self::stdout::Stdout;
use super::capture::{Source, print_notes};
use super::stderr;
use crate::chips::{ChipName, Choice, Map};
use crate::client;
use crate::files::PendingFile;
use crate::settings::Target;
use crate::timeline::{Chip, Device, Registers, Timeline};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip's name or the path of a chip file; if left out, the chip is guessed from its address
    #[arg(long, ignore_case = true)]
    chip: Option<Choice>,
    /// Follow any chip at this 7-bit address, by register number
    #[arg(long, value_parser = address, conflicts_with_all = ["chip", "save"])]
    address: Option<u8>,
    /// Print only the frames, of all devices, one a line
    #[arg(long)]
    frames: bool,
    /// Save the final settings in this file
    #[arg(long, value_name = "SETTINGS")]
    save: Option<PathBuf>,
    /// With --address, write a first chip file from what the capture shows
    #[arg(long, value_name = "FILE", requires = "address", conflicts_with_all = ["chip", "save"])]
    save_chip: Option<PathBuf>,
    /// Follow the bus live until Ctrl-C, through the adapter on this serial port; `auto` finds it
    #[arg(long, value_name = "DEVICE", conflicts_with_all = ["file", "address_bits", "scl", "sda"])]
    port: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
}

impl Args {
    fn saves(&self) -> bool {
        self.save.is_some() || self.save_chip.is_some()
    }
}

fn address(text: &str) -> Result<u8> {
    let number = match text.to_ascii_lowercase().strip_prefix("0x") {
        Some(digits) => u8::from_str_radix(digits, 16),
        None => text.parse(),
    };
    let address = number.ok().context("expected an address such as 0x5d")?;
    ensure!(
        address <= 0x7f,
        "that includes the R/W bit; the 7-bit address is {:#04x}",
        address >> 1
    );
    Ok(address)
}

pub(crate) fn run(args: Args) -> Result<()> {
    if let Some(chip) = &args.chip {
        return follow_chip(&args, chip.open(&stderr())?, None);
    }
    let known = ChipName::ALL.iter().filter_map(|it| it.map().address());
    let known: Vec<_> = known.collect();
    if args.frames && !args.saves() {
        let expected = args.address.map_or(known, |address| vec![address]);
        return Input::open(&args, &expected)?.print(&args);
    }
    if let Some(address) = args.address {
        return follow_address(&args, address);
    }
    ensure!(
        args.port.is_none(),
        "the chip on a live bus cannot be guessed; say which with --chip, or use --address or --frames"
    );
    let mut capture = args.source.open(&known)?;
    let chip = guess::identify(&mut capture, &known)?;
    follow_chip(&args, chip.map(), Some(capture))
}

/// Follows a chip by its fields. `guessed_from` is the capture, if the chip was guessed from that.
fn follow_chip(args: &Args, map: &'static Map, guessed_from: Option<Capture>) -> Result<()> {
    let protocol = &map.bus("decode")?.layout().protocol;
    // This refuses the wrong file early. It is read again to save, as the user may edit it meanwhile.
    if let Some(path) = &args.save {
        Target::open(path, map, &stderr())?;
    }
    let (name, at) = (map.name, protocol.address);
    let mut input = match guessed_from {
        Some(mut capture) => {
            if let Some(doubt) = guess::doubt(&mut capture, protocol)? {
                let doubt = format!(
                    "the {name} is only a guess from the address {at:#04x}, which other chips \
                     share; {doubt}. If it is that chip, say so with --chip {name}; --address \
                     {at:#04x} shows the registers of any chip"
                );
                ensure!(args.save.is_none(), "nothing was saved: {doubt}");
                stderr().warn(doubt);
            }
            Input::File(Box::new(capture))
        }
        None => Input::open(args, &[at])?,
    };
    if args.frames && !args.saves() {
        return input.print(args);
    }

    let mut chip = Chip::new(map, protocol);
    let broke_off = input.follow(args, Some(&mut chip))?;
    chip.warn(&stderr());
    let saved = args.save.as_ref().map_or(Ok(()), |path| {
        let settings = chip.settings();
        ensure!(
            !settings.is_empty(),
            "no register is known to have been written, so there is nothing to save"
        );
        Target::open(path, map, &stderr())?
            .stage(settings)?
            .commit()
    });
    outcome(broke_off, saved)
}

/// Follows any device by register number.
fn follow_address(args: &Args, address: u8) -> Result<()> {
    let path = args.save_chip.as_deref();
    path.map_or(Ok(()), ensure_unused)?;
    let mut registers = Registers::new(address);
    let broke_off = Input::open(args, &[address])?.follow(args, Some(&mut registers))?;
    let saved = path.map_or(Ok(()), |path| {
        let text = (registers.seen.chip_file(address)).context("no chip file was written")?;
        ensure_unused(path)?;
        PendingFile::new(path, text.as_bytes())?.commit()?;
        let path = path.display();
        stderr().note(format_args!(
            "wrote {path}; name its fields there, and decode with --chip {path}"
        ));
        Ok(())
    });
    outcome(broke_off, saved)
}

/// A first chip file must not replace one in which the user has named fields.
fn ensure_unused(path: &Path) -> Result<()> {
    PendingFile::check(path)?;
    let is_used = path.metadata().is_ok_and(|file| file.len() > 0);
    ensure!(!is_used, "refusing to overwrite {}", path.display());
    Ok(())
}

/// The command's result, from the error that ended a live source and from the save after it.
fn outcome(broke_off: Option<anyhow::Error>, saved: Result<()>) -> Result<()> {
    match (broke_off, saved) {
        (Some(error), Err(unsaved)) => bail!("{error:#}; {unsaved:#}"),
        (Some(error), Ok(())) => Err(error),
        (None, saved) => saved,
    }
}

enum Input {
    File(Box<Capture>),
    Live(Box<dyn Iterator<Item = Result<Entry>>>),
}

impl Input {
    /// `expected` lists the 7-bit addresses that are likely to be on the bus.
    fn open(args: &Args, expected: &[u8]) -> Result<Self> {
        Ok(match &args.port {
            Some(port) => Self::Live(Box::new(client::listen(port, &stderr())?)),
            None => Self::File(Box::new(args.source.open(expected)?)),
        })
    }

    /// Prints the frames, and follows no device.
    fn print(&mut self, args: &Args) -> Result<()> {
        self.follow(args, None)?.map_or(Ok(()), Err)
    }

    /// Prints the frames or the timeline, while `device` follows them.
    ///
    /// If a live source breaks off, what it gave until then can still be saved. So that error is
    /// returned inside `Ok`.
    fn follow(
        &mut self,
        args: &Args,
        device: Option<&mut dyn Device>,
    ) -> Result<Option<anyhow::Error>> {
        let stdout = Stdout {
            outlast_reader: args.saves(),
        };
        match self {
            Self::Live(entries) => {
                let mut error = None;
                let entries = entries.map_while(|it| it.map_err(|it| error = Some(it)).ok());
                // With no buffer of ours, each line goes out as it ends.
                show(args, &mut entries.map(Ok), device, stdout)?;
                Ok(error)
            }
            Self::File(capture) => {
                if let Some(device) = &device {
                    ensure!(
                        capture.addresses().contains(&device.address()),
                        "the {} is at {:#04x}, but the capture's addresses are {}",
                        device.name(),
                        device.address(),
                        addresses(capture.addresses())
                    );
                }
                let mut entries = capture.by_ref().map(|entry| Ok(entry?));
                show(args, &mut entries, device, BufWriter::new(stdout))?;
                print_notes(capture);
                Ok(None)
            }
        }
    }
}

fn show(
    args: &Args,
    entries: &mut dyn Iterator<Item = Result<Entry>>,
    device: Option<&mut dyn Device>,
    mut out: impl Write,
) -> Result<()> {
    let mut unwanted = io::sink();
    let (mut frames, lines): (Option<&mut dyn Write>, &mut dyn Write) = if args.frames {
        (Some(&mut out), &mut unwanted)
    } else {
        (None, &mut out)
    };
    let mut timeline = device.map(|device| Timeline::new(device, lines));
    for entry in entries {
        let entry = entry?;
        match (&mut frames, &entry) {
            (None, _) => {}
            // The printed frames keep their times, since a live stream has no capture file to look
            // them up in.
            (
                Some(out),
                Entry::Frame(Frame {
                    time: Some(time), ..
                }),
            ) if args.port.is_some() => {
                writeln!(out, "{entry} # {time}")?;
            }
            (Some(out), _) => writeln!(out, "{entry}")?,
        }
        if let Some(timeline) = &mut timeline {
            timeline.feed(&entry)?;
        }
    }
    timeline.map(Timeline::finish).transpose()?;
    Ok(out.flush()?)
}
