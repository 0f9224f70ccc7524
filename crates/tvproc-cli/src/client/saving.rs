//! Saving a session: in the device, in a file, or both.

use std::path::Path;

use anyhow::{Error, Result};
use clap::ValueEnum;

use super::backup::Backup;
use super::requests::Client;
use super::wire::RejectedRequest;
use crate::chips::{ChipName, Job, Supported};
use crate::settings::{Settings, Target};

impl Client {
    /// Whether [`save`](Self::save) has anywhere to try.
    pub(crate) fn can_save(&self) -> bool {
        self.device.is_some() || self.file.path.borrow().is_some()
    }

    /// Chooses the file for later saves, if it can take one.
    pub(crate) fn save_into(&mut self, path: &Path) -> Result<()> {
        match self.file_chip() {
            Some(chip) => Target::open(path, chip.map(), &self.file.notes).map(drop),
            None => Backup::check_place(path),
        }
        .map_err(rejected)?;
        self.file.path.replace(Some(path.into()));
        Ok(())
    }

    pub(crate) fn save_as(&mut self, path: &Path) -> Result<String> {
        self.save_into(path)?;
        self.save()
    }

    /// Saves, and says where.
    pub(crate) fn save(&mut self) -> Result<String> {
        let path = self.file.path.borrow().clone();
        let Some(path) = path else {
            self.ask("save")?;
            return Ok("saved in the device".into());
        };
        let to_file = format!("saved to {}", path.display());
        if self.device.is_none() {
            return self.ask("save").map(|_| to_file);
        }
        self.save_file()?;
        match self.ask("save") {
            Ok(_) => Ok(format!("{to_file} and in the device")),
            Err(error) if error.is::<RejectedRequest>() => Err(rejected(
                error.context(format!("{to_file}, but not in the device")),
            )),
            Err(error) => Err(error.context(format!("{to_file}, but maybe not in the device"))),
        }
    }

    /// Writes what a device holds into the session's file, if there is one.
    pub(crate) fn save_file(&mut self) -> Result<()> {
        let Some(path) = self.file.path.borrow().clone() else {
            return Ok(());
        };
        self.hello()?;
        match self.file_chip() {
            Some(chip) => chip.run(Save(self)),
            None => Backup::take(self)?.write(&path).map_err(rejected),
        }
    }

    /// The chip, if a settings file can hold this set. Rules, and a chip that is not built in, need a backup.
    fn file_chip(&self) -> Option<ChipName> {
        let chip = ChipName::from_str(&self.identity().chip, false);
        chip.ok().filter(|_| !self.is_bridge())
    }
}

/// Marks an error with a file as a rejection, so that it is not taken for a lost link.
fn rejected(error: Error) -> Error {
    RejectedRequest::new(format!("{error:#}")).into()
}

struct Save<'a>(&'a mut Client);

impl Job for Save<'_> {
    fn run<C: Supported>(self) -> Result<()> {
        let values = self.0.settings::<C>()?;
        let saved = self.0.file.save(Settings::complete(values), values);
        saved.map(drop).map_err(rejected)
    }
}
