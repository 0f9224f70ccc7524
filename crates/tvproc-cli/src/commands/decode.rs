//! The `decode` command.

mod guess;
mod stdout;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use tvproc_capture::{Capture, Entry, Frame};

use self::guess::addresses;
use self::stdout::Stdout;
use super::capture::{Source, print_notes};
use super::stderr;
use crate::chips::{ChipName, Job, Supported};
use crate::client;
use crate::drivers::no_bus;
use crate::settings::{Settings, Target};
use crate::timeline::{Chip, Device, Registers, Timeline};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip on the bus, where its address does not tell
    #[arg(long, ignore_case = true)]
    chip: Option<ChipName>,
    /// Follow any chip at this 7-bit address, by register number
    #[arg(long, value_parser = address, conflicts_with_all = ["chip", "save"])]
    address: Option<u8>,
    /// Print only the frames, of all devices, one a line
    #[arg(long)]
    frames: bool,
    /// Save the final settings in this file
    #[arg(long, value_name = "SETTINGS")]
    save: Option<PathBuf>,
    /// Follow the bus live until Ctrl-C, through the adapter on this serial port, or `auto`
    #[arg(long, value_name = "DEVICE", conflicts_with_all = ["file", "address_bits", "scl", "sda"])]
    port: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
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
    if let Some(chip) = args.chip {
        return chip.run(Decode(args, None));
    }
    let known: Vec<_> = ChipName::ALL.iter().filter_map(|it| it.address()).collect();
    if args.frames && args.save.is_none() {
        let expected = args.address.map_or(known, |address| vec![address]);
        return Input::open(&args, &expected)?.print(&args, None);
    }
    if let Some(address) = args.address {
        return Input::open(&args, &[address])?.print(&args, Some(&mut Registers::new(address)));
    }
    ensure!(
        args.port.is_none(),
        "the chip on a live bus cannot be guessed; say which with --chip, or use --address or --frames"
    );
    let mut capture = args.source.open(&known)?;
    guess::identify(&mut capture, &known)?.run(Decode(args, Some(capture)))
}

/// The command once its chip is known, with the capture if the chip was guessed from that.
struct Decode(Args, Option<Capture>);

impl Job for Decode {
    fn run<C: Supported>(self) -> Result<()> {
        let Self(args, guessed_from) = self;
        let protocol = (C::control().protocol.as_ref()).ok_or_else(|| no_bus::<C>("decode"))?;
        // Refuses a foreign file early. It is read again to save, as a long decode leaves time for edits.
        args.save
            .as_deref()
            .map(|path| Target::<C>::open(path, &stderr()))
            .transpose()?;
        let (name, at) = (C::NAME, protocol.address);
        let mut input = match guessed_from {
            Some(mut capture) => {
                if let Some(doubt) = guess::doubt(&mut capture, protocol)? {
                    let doubt = format!(
                        "the {name} is only a guess from the address {at:#04x}, which other chips \
                         share; {doubt}. If it is that chip, say so with --chip {name}; --address \
                         {at:#04x} shows the registers of any"
                    );
                    ensure!(args.save.is_none(), "nothing was saved: {doubt}");
                    stderr().warn(doubt);
                }
                Input::File(Box::new(capture))
            }
            None => Input::open(&args, &[at])?,
        };
        if args.frames && args.save.is_none() {
            return input.print(&args, None);
        }

        let mut chip = Chip::<C>::new(protocol);
        let broke_off = input.follow(&args, Some(&mut chip))?;
        chip.warn(&stderr());
        let saved = args.save.map_or(Ok(()), |path| {
            let settings = chip.settings();
            ensure!(
                *settings != Settings::empty(),
                "no register is known to have been written, so there is nothing to save"
            );
            Target::open(&path, &stderr())?.stage(settings)?.commit()
        });
        match (broke_off, saved) {
            (Some(error), Err(unsaved)) => bail!("{error:#}; {unsaved:#}"),
            (Some(error), Ok(())) => Err(error),
            (None, saved) => saved,
        }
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

    /// [`follow`](Self::follow), where there is nothing to save.
    fn print(&mut self, args: &Args, device: Option<&mut dyn Device>) -> Result<()> {
        self.follow(args, device)?.map_or(Ok(()), Err)
    }

    /// Prints the frames or the timeline, while `device` follows them.
    ///
    /// If a live source breaks off, what came before still holds, so its error is returned as a value.
    fn follow(
        &mut self,
        args: &Args,
        device: Option<&mut dyn Device>,
    ) -> Result<Option<anyhow::Error>> {
        let stdout = Stdout {
            outlast_reader: args.save.is_some(),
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
            // A live stream is the only record of its times.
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
