//! Putting a backup into a device.

use std::collections::BTreeMap;

use anyhow::{Context, Error, Result, bail, ensure};
use tvproc_bridge::syntax::RuleText;
use tvproc_service::Mode;

use super::backup::Backup;
use super::requests::Client;
use super::wire::RejectedRequest;
use crate::chips::unknown_hazards;
use crate::wording::{list, quoted};

impl Backup {
    /// Puts everything into effect, and has the device store it. `force` allows hazards, a new
    /// description, and a change of chip outside `listen` mode.
    pub(crate) fn restore(&self, client: &mut Client, force: bool) -> Result<()> {
        let is_new_description =
            self.description.is_some() && self.description != client.description()?;
        self.check(client, force)?;
        ensure!(
            force || !is_new_description,
            "the backup describes its own chip, so it needs --force: {}",
            unknown_hazards(&self.chip)
        );
        let mut done = Vec::new();
        self.steps(client, force, &mut done).map_err(|error| {
            let is_certain = error.is::<RejectedRequest>();
            let state = match (&done[..], is_certain) {
                ([], true) => "nothing was changed".into(),
                ([], false) => "the device may hold a part of the backup".into(),
                (_, true) => format!(
                    "only a part is in effect ({}); the device's next start brings back what it had stored",
                    list(done)
                ),
                (_, false) => format!(
                    "at least a part of the backup is in effect ({}), but the device may not have stored it",
                    list(done)
                ),
            };
            error.context(state)
        })
    }

    /// Makes every check that is possible before anything is sent.
    fn check(&self, client: &Client, force: bool) -> Result<()> {
        let identity = client.identity();
        let place = &identity.place;
        match (&self.mode, &identity.mode) {
            (Some(_), None) => bail!("the backup is the adapter's, and {place} is other firmware"),
            (None, Some(_)) => bail!("{place} is the adapter, and the backup is other firmware's"),
            (None, None) => client.ensure_chip(&self.chip)?,
            _ if force || identity.is_in(Mode::Listen) => {}
            _ => (client.ensure_chip(&self.chip)).context("changing the chip needs --force")?,
        }
        let is_hazardous = |rule: &&String| RuleText::parse(rule).is_ok_and(|it| it.confirmed);
        let hazardous = list(self.rules.iter().flatten().filter(is_hazardous));
        ensure!(
            force || hazardous.is_empty(),
            "hazardous, so it needs --force: {hazardous}"
        );
        Ok(())
    }

    /// Notes in `done` each step that has changed the device.
    fn steps(&self, client: &mut Client, force: bool, done: &mut Vec<String>) -> Result<()> {
        let is_other_chip =
            client.identity().chip != self.chip || client.description()? != self.description;
        // The adapter drives no pin while it listens, so no half-restored state reaches a chip.
        let is_changing = is_other_chip || client.identity().known_mode() != self.mode;
        if is_changing && !client.identity().is_in(Mode::Listen) {
            run(client, format!("mode {}", Mode::Listen), done)?;
        }
        match &self.description {
            _ if !is_other_chip => {}
            None => run(client, format!("chip {}", self.chip), done)?,
            Some(text) => {
                if client.identity().chip == self.chip {
                    forget_fields(client, done)?;
                }
                client.describe(text, force)?;
                done.push(format!("the description of the {}", self.chip));
            }
        }
        // A name that the device does not list as a stored choice could be any command.
        for (name, _) in &self.kept {
            let is_choice = client.identity().kept.iter().any(|it| it.0 == *name);
            let cause = format!("the device keeps no {}", quoted(name.as_bytes()));
            // The device leaves `standard` out of its list while its settings select none.
            ensure!(is_choice || name == "standard", RejectedRequest::new(cause));
        }
        let present = self.rules.is_some().then(|| client.rules()).transpose()?;
        let new_rules = self.rules.as_ref().filter(|_| self.rules != present);
        let remarks = new_rules.map(|rules| draft(client, rules)).transpose()?;
        // These go before the settings, because a choice such as the board may change settings.
        for kept @ (name, choice) in &self.kept {
            if !client.identity().kept.contains(kept) {
                run(client, format!("{name} {choice}"), done)?;
            }
        }
        if let Some(bytes) = &self.settings {
            let loaded = client.load(bytes, force);
            if loaded
                .as_ref()
                .err()
                .is_none_or(|error| client.kept_despite(error, bytes))
            {
                done.push("the settings".into());
            }
            loaded?;
        }
        if let Some(remarks) = remarks {
            client.ask("rules commit")?;
            done.push("the rules".into());
            remarks.iter().for_each(|it| client.file.notes.warn(it));
        }
        if let Some(mode) = self.mode.filter(|&it| !client.identity().is_in(it)) {
            run(client, format!("mode {mode}"), done)?;
        }
        client.ask("save").map(drop).context("saving")
    }
}

/// Clears the rules and the output, which name fields. The adapter keeps them through a new
/// description of the same chip, and would refuse one that lacks those fields.
fn forget_fields(client: &mut Client, done: &mut Vec<String>) -> Result<()> {
    if !client.rules()?.is_empty() {
        client.set_rules(&[])?;
        done.push("no rules".into());
    }
    run(client, "output off".into(), done)
}

/// Has the bridge check `rules` and hold them as a draft for `rules commit`. Returns the warnings.
///
/// An earlier release may have stored a rule that the bridge now refuses. A refusal ends the draft.
/// So we begin the draft again, and send that rule with `rules keep`, which takes it.
fn draft(client: &mut Client, rules: &[String]) -> Result<Vec<String>> {
    let mut refused = BTreeMap::<usize, Error>::new();
    'again: loop {
        client.ask("rules new")?;
        let mut remarks = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            let verb = if refused.contains_key(&index) {
                "keep"
            } else {
                "add"
            };
            match client.ask(&format!("rules {verb} {rule}")) {
                Ok(lines) => {
                    if let Some(error) = refused.get(&index) {
                        remarks.push(format!(
                            "`{rule}` is restored, but as a new rule it would be refused: {error}"
                        ));
                    }
                    remarks.extend(lines.into_iter().filter(|line| line != "ok"));
                }
                Err(error) if error.is::<RejectedRequest>() && !refused.contains_key(&index) => {
                    refused.insert(index, error);
                    continue 'again;
                }
                // Older firmware has no `rules keep`, so only the first refusal names the cause.
                Err(error) => {
                    let first = refused
                        .remove(&index)
                        .filter(|_| error.is::<RejectedRequest>());
                    return Err(first.unwrap_or(error).context(format!("rule `{rule}`")));
                }
            }
        }
        return Ok(remarks);
    }
}

/// Runs a command that may change what the device says of itself.
fn run(client: &mut Client, command: String, done: &mut Vec<String>) -> Result<()> {
    client
        .ask(&command)
        .with_context(|| quoted(command.as_bytes()))?;
    done.push(command);
    client.hello().map(drop)
}
