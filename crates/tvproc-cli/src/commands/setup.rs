//! The checks on settings before they go to a chip or into firmware.

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::chips::Supported;
use crate::client::Device;
use crate::drivers::too_fast;
use crate::notes::Notes;
use crate::settings::{Settings, SettingsFile};
use crate::wording::list;

/// Where settings come from, and where they go.
#[derive(Debug, clap::Args)]
pub(super) struct Setup {
    /// Start from this settings file, not from the defaults
    #[arg(long, value_name = "FILE")]
    pub(super) settings: Option<PathBuf>,
    /// Use the real chip on this Linux I²C adapter, such as /dev/i2c-1, in place of its model
    #[arg(long, value_name = "DEVICE")]
    pub(super) bus: Option<PathBuf>,
    /// Use the adapter or other firmware on this serial port; `auto` finds the adapter
    #[arg(long, value_name = "DEVICE", conflicts_with = "bus")]
    pub(super) port: Option<PathBuf>,
    /// The port's speed, if it is neither 38400 nor 115200
    #[arg(long, value_name = "RATE", requires = "port")]
    baud: Option<NonZeroU32>,
    /// Go ahead despite a hazardous value, missing settings, or a bus that is too fast
    #[arg(long)]
    pub(super) force: bool,
}

impl Setup {
    pub(super) fn device(&self) -> Option<Device> {
        let (name, baud) = (self.port.clone()?, self.baud);
        Some(Device { name, baud })
    }

    pub(super) fn read<C: Supported>(&self, notes: &Notes) -> Result<Settings> {
        if self.bus.is_some() {
            C::map().bus("--bus")?;
        }
        match &self.settings {
            Some(path) => SettingsFile::open(path)?.settings(C::map(), notes),
            None => Ok(Settings::complete(C::DEFAULT)),
        }
    }

    /// What the driver is to load. `wanted` is `settings` as the driver's type.
    pub(super) fn check<C: Supported>(
        &self,
        settings: &Settings,
        wanted: C,
        notes: &Notes,
    ) -> Result<C> {
        ensure!(
            self.bus.is_none() || self.settings.is_some() || self.force,
            "this would overwrite the set's alignment with defaults, and the chip cannot be read \
             back; give a settings file with --settings, or use --force"
        );
        if let Some(cause) = self.bus.as_deref().and_then(too_fast) {
            ensure!(self.force, "{cause}, or use --force");
            notes.warn(cause);
        }
        let is_model = self.bus.is_none() && self.port.is_none();
        loadable(settings, wanted, self.force, is_model || self.force, notes)
    }
}

/// What a driver makes of `wanted`, which is `settings` as the driver's type. Each field that the
/// driver changes, or that `settings` lack, is named in `notes`.
pub(super) fn loadable<C: Supported>(
    settings: &Settings,
    wanted: C,
    allow_hazards: bool,
    allow_defaults: bool,
    notes: &Notes,
) -> Result<C> {
    let adopted = (C::control().adopt)(wanted);
    let hazards = hazards(&adopted);
    ensure!(
        hazards.is_empty() || allow_hazards,
        "hazardous, so it needs --force: {}",
        list(&hazards)
    );
    if let Some(gaps) = settings.gaps() {
        ensure!(
            allow_defaults,
            "the settings lack {gaps}; give those fields, or use --force to take their defaults"
        );
        let text = format_args!("the settings lack {gaps}; defaults stand in for them");
        notes.warn(text);
    }
    for hazard in hazards {
        notes.warn(format_args!("hazardous: {hazard}"));
    }
    for field in C::map()
        .stored()
        .filter(|it| it.get(wanted.bytes()) != it.get(adopted.bytes()))
    {
        let [old, new] = [wanted, adopted].map(|it| field.show(field.get(it.bytes())));
        let (name, summary) = (field.name(), field.summary());
        let text =
            format_args!("{name} is {old} in the settings, and is loaded as {new} ({summary})");
        notes.note(text);
    }
    Ok(adopted)
}

/// Each field that has its hazardous value, with what it does.
pub(super) fn hazards<C: Supported>(settings: &C) -> Vec<String> {
    let active = (C::FIELDS.iter()).filter(|field| field.is_hazardous(field.get(settings)));
    let described = active.map(|field| {
        let value = field.info().show(field.get(settings));
        format!("{} = {value} ({})", field.name(), field.summary())
    });
    described.collect()
}
