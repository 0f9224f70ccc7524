//! Reaching the set that `console` and `panel` work on.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use tvproc_service::Mode;

use super::setup::Setup;
use crate::chips::{ChipName, Choice, Job, Map, Supported};
use crate::client::{Client, Device, Local, RejectedRequest};
use crate::notes::Notes;
use crate::settings::{SessionFile, SettingsFile, Target};

/// The model, the chip on `--bus` or the firmware on `--port`, ready to be adjusted.
pub(super) fn open(
    chip: Option<&Choice>,
    setup: &Setup,
    save: Option<&Path>,
    notes: &Notes,
) -> Result<Client> {
    let chip = named_chip(chip, setup, notes)?;
    if let Some(device) = setup.device() {
        let client = connect(&device, chip, setup, save, notes)?;
        if !client.is_bridge() {
            ensure_drives(&client)?;
        }
        return Ok(client);
    }
    ensure!(
        chip.is_some() || setup.bus.is_none(),
        "name the chip, or give its settings file with --settings"
    );
    let mut client = None;
    let job = Open {
        setup,
        save,
        notes,
        client: &mut client,
    };
    chip.map_or(Ok(ChipName::An5693k), ChipName::of)?.run(job)?;
    client.context("the chip was not opened")
}

/// The chip that the command line names, itself or through a settings file.
pub(super) fn named_chip(
    chip: Option<&Choice>,
    setup: &Setup,
    notes: &Notes,
) -> Result<Option<&'static Map>> {
    Ok(match (chip, &setup.settings) {
        (Some(chip), _) => Some(chip.open(notes)?),
        (None, Some(path)) => Some(SettingsFile::open(path)?.map),
        (None, None) => None,
    })
}

/// The model or the chip on `--bus`, loaded.
pub(super) fn local<C: Supported>(
    setup: &Setup,
    save: Option<&Path>,
    notes: &Notes,
) -> Result<Local<C>> {
    let settings = setup.read::<C>(notes)?;
    let values: C = setup.check(&settings, settings.or_defaults(), notes)?;
    save.map(|path| Target::open(path, C::map(), notes))
        .transpose()?;
    let mut driver = (C::control().connect)(setup.bus.as_deref(), values)?;
    driver.load(values)?;
    let file = SessionFile {
        path: save.or(setup.settings.as_deref()).map(Into::into).into(),
        from_defaults: setup.settings.is_none(),
        notes: notes.clone(),
    };
    Ok(Local::new(driver, settings, Rc::new(file)))
}

/// The firmware on a port. Only `--settings` changes anything there.
pub(super) fn connect(
    device: &Device,
    chip: Option<&'static Map>,
    setup: &Setup,
    save: Option<&Path>,
    notes: &Notes,
) -> Result<Client> {
    let to_load = chip.filter(|_| setup.settings.is_some());
    let to_load = to_load.map(ChipName::of).transpose()?;
    let mut client = Client::connect(device, notes)?;
    if setup.settings.is_some() {
        ensure_drives(&client)?;
    }
    // While it listens, the adapter serves no chip, and its console is where one is chosen.
    if let Some(chip) = chip.filter(|_| !client.identity().is_in(Mode::Listen)) {
        client.ensure_map(chip)?;
    }
    if let Some(path) = save.or(setup.settings.as_deref()) {
        client.save_into(path)?;
    }
    if let Some(chip) = to_load {
        chip.run(Load(&mut client, setup, notes))?;
    }
    Ok(client)
}

/// Refuses an adapter in `listen` or `bridge` mode, where its own settings never reach the chip.
pub(super) fn ensure_drives(client: &Client) -> Result<()> {
    let place = &client.identity().place;
    if client.identity().is_in(Mode::Listen) {
        bail!(
            "{place} is in listen mode, and changes nothing; choose with `chip` and `mode` in `tvproc console --port`"
        );
    }
    ensure!(
        !client.is_bridge(),
        "{place} is in bridge mode, where the set's MCU gives the settings; change them with rules, as `tvproc panel` does"
    );
    Ok(())
}

/// Gives a device whole settings, and after an error says what the device now holds.
pub(super) fn load<C: Supported>(client: &mut Client, values: &C, force: bool) -> Result<()> {
    client.load(values.bytes(), force).map_err(|error| {
        let state = if client.kept_despite(&error, values.bytes()) {
            "the device holds the new settings, but the chip may have only some of them"
        } else if error.is::<RejectedRequest>() {
            "the device refused the settings"
        } else {
            "the device has either all of the new settings or none"
        };
        error.context(state)
    })
}

struct Open<'a> {
    setup: &'a Setup,
    save: Option<&'a Path>,
    notes: &'a Notes,
    client: &'a mut Option<Client>,
}

impl Job for Open<'_> {
    fn run<C: Supported>(self) -> Result<()> {
        let bus = self.setup.bus.as_ref();
        let place = bus.map_or("model".into(), |bus| bus.display().to_string());
        *self.client = Some(Client::local(
            local::<C>(self.setup, self.save, self.notes)?,
            place,
        ));
        Ok(())
    }
}

struct Load<'a>(&'a mut Client, &'a Setup, &'a Notes);

impl Job for Load<'_> {
    fn run<C: Supported>(self) -> Result<()> {
        let Self(client, setup, notes) = self;
        let settings = setup.read::<C>(notes)?;
        let values: C = setup.check(&settings, settings.or_defaults(), notes)?;
        load(client, &values, setup.force)
    }
}
