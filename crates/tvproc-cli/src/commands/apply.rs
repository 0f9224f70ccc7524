//! The `apply` command.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tvproc_service::Mode;

use super::session;
use super::setup::Setup;
use super::stderr;
use crate::chips::{ChipName, Job, Supported};
use crate::client::Client;
use crate::drivers::Sent;
use crate::files::{PendingFile, ensure_distinct};
use crate::settings::warn_of_defaults;
use crate::settings::{Settings, Target, edit};
use crate::vcd;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The chip to load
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
        if self.vcd.is_some() {
            C::map().bus("--vcd")?;
        }
        let mut settings = self.setup.read::<C>(&stderr())?;
        let mut device = self.connect::<C>()?;
        if let Some((_, present)) = device.as_ref().filter(|_| self.setup.settings.is_none()) {
            settings = *present;
        }
        let standard = self.standard.as_deref().map(edit::parse_standard);
        let wanted: C = edit::edit(
            &mut settings,
            standard.transpose()?,
            &self.assignments,
            &stderr(),
        )?;
        let values = self.setup.check(&settings, wanted, &stderr())?;

        // Load the model first, so that any output files are ready before a real chip is written.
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
        if let Some((client, _)) = &mut device {
            session::load(client, &values, self.setup.force)?;
        }
        saved
            .into_iter()
            .chain(waveform)
            .try_for_each(PendingFile::commit)?;
        let Some((client, before)) = device else {
            return Ok(print(&sent)?);
        };
        if client.identity().is_in(Mode::Listen) {
            let text = "the adapter only listens; the chip gets this after `mode drive`";
            stderr().note(text);
        }
        let text = "this holds until the device restarts; `save` on its console stores it";
        stderr().note(text);
        Ok(print(&before.changes(&Settings::complete(values)))?)
    }
}

impl Args {
    /// The device on `--port`, and its present settings.
    fn connect<C: Supported>(&self) -> Result<Option<(Client, Settings)>> {
        let Some(device) = self.setup.device() else {
            return Ok(None);
        };
        let mut client = Client::connect(&device, &stderr())?;
        // A file may be loaded ahead of `drive` mode, so that the chip never gets the defaults.
        let is_ahead = client.identity().is_in(Mode::Listen) && self.setup.settings.is_some();
        if !is_ahead {
            session::ensure_drives(&client)?;
        }
        let present = Settings::complete(client.settings::<C>()?);
        Ok(Some((client, present)))
    }

    fn waveform(&self, path: &Path, sent: &[Sent]) -> Result<PendingFile> {
        let mut others = self.save.iter().chain(&self.setup.settings);
        others.try_for_each(|other| ensure_distinct(path, other))?;
        let frames = sent.iter().filter_map(|sent| match sent {
            Sent::Frame(frame) => Some(frame.clone()),
            Sent::Level(..) => None,
        });
        let mut text = Vec::new();
        vcd::write(&mut text, &frames.collect::<Vec<_>>())?;
        PendingFile::new(path, &text)
    }

    fn stage(&self, path: &Path, settings: &Settings) -> Result<PendingFile> {
        let target = Target::open(path, settings.map, &stderr())?;
        if self.setup.settings.is_none() && self.setup.port.is_none() {
            warn_of_defaults(path, &target.before, settings, &stderr());
        }
        target.stage(settings)
    }
}

fn print(lines: &[impl Display]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))
}
