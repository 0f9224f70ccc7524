//! All that a device stores, and the file that holds it. `docs/reference/bench-tool.md` describes the format.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use toml_edit::{DocumentMut, Item, Table, value};
use tvproc_core::Hazard;
use tvproc_service::Mode;

use super::answers::{from_hex, to_hex};
use super::requests::Client;
use super::wire::RejectedRequest;
use crate::chips::description;
use crate::files::PendingFile;
use crate::files::toml::{File, one_a_line};
use crate::wording::{list, nearest, quoted};

const VERSION: i64 = 1;
const KEYS: [&str; 7] = [
    "backup",
    "chip",
    description::KEY,
    "mode",
    "settings",
    "rules",
    "keep",
];

#[derive(Default)]
pub(crate) struct Backup {
    pub(super) chip: String,
    /// The text of a described chip. A built-in chip has none.
    pub(super) description: Option<String>,
    /// The adapter's mode. Other firmware has none.
    pub(super) mode: Option<Mode>,
    /// The settings' bytes. `None` for a bridge, which has no settings of its own.
    pub(super) settings: Option<Vec<u8>>,
    pub(super) rules: Option<Vec<String>>,
    pub(super) kept: Vec<(String, String)>,
}

impl Backup {
    pub(crate) fn take(client: &mut Client) -> Result<Self> {
        let identity = client.identity().clone();
        let cause = "the adapter has no chip yet, so there is nothing to keep";
        ensure!(identity.chip != "none", RejectedRequest::new(cause));
        let cause = "the device is in a mode that this tvproc does not know; use a newer tvproc";
        ensure!(
            identity.mode.is_some() == identity.known_mode().is_some(),
            RejectedRequest::new(cause)
        );
        let has_settings = !client.is_bridge() && !identity.is_described;
        let settings = has_settings.then(|| storable_settings(client));
        let settings = settings.transpose()?;
        let rules = identity.mode.is_some().then(|| client.rules());
        Ok(Self {
            mode: identity.known_mode(),
            chip: identity.chip,
            description: client.description()?,
            settings,
            rules: rules.transpose()?,
            kept: identity.kept,
        })
    }

    /// Refuses a path that cannot be written, or that holds anything but a backup that we can read.
    pub(crate) fn check_place(path: &Path) -> Result<()> {
        PendingFile::check(path)?;
        if path.metadata().is_ok_and(|file| file.len() > 0) {
            Self::read(path).context("refusing to overwrite")?;
        }
        Ok(())
    }

    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        Self::check_place(path)?;
        let mut document = DocumentMut::new();
        document["backup"] = value(VERSION);
        document["chip"] = value(&self.chip);
        if let Some(text) = &self.description {
            document[description::KEY] = description::to_item(text);
        }
        if let Some(mode) = &self.mode {
            document["mode"] = value(mode.name());
        }
        if let Some(bytes) = &self.settings {
            document["settings"] = value(to_hex(bytes));
        }
        if let Some(rules) = &self.rules {
            document["rules"] = value(one_a_line(rules.iter().map(String::as_str)));
        }
        if !self.kept.is_empty() {
            document["keep"] = Item::Table(Table::from_iter(self.kept.clone()));
        }
        let text = format!("# `tvproc restore` puts this back into a device.\n{document}");
        PendingFile::new(path, text.as_bytes())?.commit()
    }

    pub(crate) fn read(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        Self::parse(&file).with_context(|| file.name())
    }

    fn parse(file: &File) -> Result<Self> {
        let table = file.document.as_table();
        match table.get("backup").map(Item::as_integer) {
            Some(Some(VERSION)) => {}
            Some(Some(newer)) if newer > VERSION => bail!(
                "the backup has version {newer}, and this tvproc reads version {VERSION}; use a newer tvproc"
            ),
            _ => bail!("this is not a backup: it must begin with `backup = {VERSION}`"),
        }
        let mut backup = Self::default();
        for (key, item) in table {
            let taken = backup.put(key, item);
            taken.map_err(|cause| file.at(item.span(), cause))?;
        }
        ensure!(!backup.chip.is_empty(), "the backup names no chip");
        if let Some(map) = description::embedded(file, &backup.chip)? {
            ensure!(
                matches!(backup.mode, Some(Mode::Listen | Mode::Bridge))
                    && backup.settings.is_none(),
                "a described chip has no `settings`, and its `mode` is listen or bridge"
            );
            backup.description = map.description.map(Into::into);
        }
        // Without that key, the chip would get whatever the device happens to hold.
        let needed = match backup.mode {
            Some(Mode::Bridge) => backup.rules.is_none().then_some("rules"),
            Some(Mode::Listen) => None,
            _ => backup.settings.is_none().then_some("settings"),
        };
        match needed {
            Some(key) => bail!("the backup lacks `{key}`"),
            None => Ok(backup),
        }
    }

    fn put(&mut self, key: &str, item: &Item) -> Result<()> {
        let text = |item: Option<&str>| {
            let text = item.with_context(|| format!("`{key}` takes text in quotes"))?;
            let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
            ensure!(!text.is_empty(), "`{key}` has an empty value");
            let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
            ensure!(
                is_plain,
                "{} is not printable ASCII",
                quoted(text.as_bytes())
            );
            Ok(text)
        };
        match key {
            "backup" | description::KEY => {}
            "chip" => self.chip = text(item.as_str())?.to_lowercase(),
            "mode" => {
                let mode = Mode::from_name(&text(item.as_str())?);
                ensure!(mode.is_some(), "`mode` takes {}", list(Mode::ALL));
                self.mode = mode;
            }
            "settings" => {
                let bytes = from_hex(&text(item.as_str())?.replace(' ', ""));
                self.settings = Some(bytes.context("`settings` takes bytes in hexadecimal")?);
            }
            "rules" => {
                let rules = item
                    .as_array()
                    .context("`rules` takes a list in brackets")?;
                let rules = rules.iter().map(|rule| text(rule.as_str()));
                self.rules = Some(rules.collect::<Result<_>>()?);
            }
            "keep" => {
                let table = item.as_table_like().context("`keep` must be a table")?;
                for (name, item) in table.iter() {
                    self.kept.push((name.into(), text(item.as_str())?));
                }
            }
            _ => {
                let (shown, nearest) = (quoted(key.as_bytes()), nearest(key, KEYS));
                return Err(anyhow!(
                    "there is no key {shown}; the nearest is `{nearest}`"
                ));
            }
        }
        Ok(())
    }
}

/// The settings' bytes. It refuses a momentary hazard such as service mode, which a restore would
/// bring back.
fn storable_settings(client: &mut Client) -> Result<Vec<u8>> {
    let fields = client.fields()?;
    let values = client.values()?;
    for (field, code) in fields.iter().zip(values.codes) {
        let is_active = code.is_some_and(|code| field.hazard == Some((Hazard::Momentary, code)));
        if is_active && !field.reserved {
            let name = &field.name;
            let cause =
                format!("{name} has its hazardous value, which is never stored; turn it off first");
            bail!(RejectedRequest::new(cause));
        }
    }
    Ok(values.bytes)
}
