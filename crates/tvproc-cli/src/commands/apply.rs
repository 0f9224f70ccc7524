//! The `apply` command.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::checks::Setup;
use crate::chips::{ChipName, Job, Supported};
use crate::link::{Sent, no_bus};
use crate::settings::{Settings, Target, edit, field};
use crate::staged::{Staged, ensure_distinct};
use crate::{terminal, vcd};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[arg(ignore_case = true)]
    chip: ChipName,
    /// Fields to set, such as contrast=70; `tvproc fields` lists them
    #[arg(value_name = "NAME=VALUE")]
    assignments: Vec<String>,
    /// Select a colour standard: pal, ntsc, ntsc443, pal60, secam, pal-m or pal-n
    #[arg(long, value_name = "NAME")]
    standard: Option<String>,
    /// Save the result as a settings file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Also write the frames as a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    #[command(flatten)]
    setup: Setup,
}

pub(crate) fn run(args: Args) -> Result<()> {
    args.chip.run(args)
}

impl Job for Args {
    fn run<C: Supported>(self) -> Result<()> {
        let control = C::control();
        if self.vcd.is_some() && control.protocol.is_none() {
            return Err(no_bus::<C>("--vcd"));
        }
        let mut settings = self.setup.read::<C>()?;
        let standard = self.standard.as_deref().map(edit::parse_standard);
        settings.edit(standard.transpose()?, &self.assignments)?;
        let values = self.setup.check(&settings)?;

        // The model goes first, so that the files are ready before a real chip hears anything.
        let mut model = (control.connect)(None, values)?;
        model.load(values)?;
        let sent = model.take_sent();
        let waveform = self.vcd.as_ref().map(|path| self.waveform(path, &sent));
        let waveform = waveform.transpose()?;
        let saved = self.save.as_ref().map(|path| self.stage(path, &settings));
        let saved = saved.transpose()?;

        if let Some(device) = &self.setup.bus {
            let mut chip = (control.connect)(Some(device), values)?;
            if let Err(error) = chip.load(values) {
                let delivered = chip.take_sent();
                // The failure matters more than a closed stdout.
                let _ = print(&delivered);
                let (done, all) = (delivered.len(), sent.len());
                return Err(error).context(format!("{done} of {all} frames were delivered"));
            }
        }
        saved
            .into_iter()
            .chain(waveform)
            .try_for_each(Staged::commit)?;
        Ok(print(&sent)?)
    }
}

impl Args {
    fn waveform(&self, path: &Path, sent: &[Sent]) -> Result<Staged> {
        let mut others = self.save.iter().chain(&self.setup.settings);
        others.try_for_each(|other| ensure_distinct(path, other))?;
        let frames = sent.iter().filter_map(|sent| match sent {
            Sent::Frame(frame) => Some(frame.clone()),
            Sent::Level(..) => None,
        });
        let mut text = Vec::new();
        vcd::write(&mut text, &frames.collect::<Vec<_>>())?;
        Staged::new(path, &text)
    }

    fn stage<C: Supported>(&self, path: &Path, settings: &Settings<C>) -> Result<Staged> {
        let target = Target::<C>::open(path)?;
        if self.setup.settings.is_none() {
            warn_of_defaults(path, &target.before, settings);
        }
        target.stage(settings)
    }
}

/// Lists the values of a file that defaults replace, since a forgotten `--settings` looks like this.
pub(super) fn warn_of_defaults<C: Supported>(path: &Path, old: &Settings<C>, new: &Settings<C>) {
    let lost = field::stored::<C>().filter(|field| {
        let (old, new) = (old.get(field), new.get(field));
        old != new && !old.is_absent(field) && new.code == field.default_code()
    });
    let lost = lost.map(|field| format!("{}={}", field.name(), old.get(field).shown(field)));
    let lost = lost.collect::<Vec<_>>().join(" ");
    if !lost.is_empty() {
        let path = path.display();
        let text =
            format_args!("without --settings, defaults replace these values of {path}: {lost}");
        terminal::message("warning", text);
    }
}

fn print(sent: &[Sent]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    sent.iter().try_for_each(|line| writeln!(out, "{line}"))
}
