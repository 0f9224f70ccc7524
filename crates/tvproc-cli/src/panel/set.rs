//! The set at the far end: what it last reported, and the writes that change it.
//!
//! The panel shows only what it has read back, never what it meant to write.

use anyhow::{Context, Result, bail, ensure};
use tvproc_service::Mode;

use super::history::State;
use super::rules::{self, Slot};
use crate::client::{Client, FieldInfo, RejectedRequest, Status};

enum Contact {
    Live,
    /// With the cause.
    Lost(String),
    /// The set answers again. Keys that were pressed meanwhile are refused until it has been read.
    Found,
}

pub(super) struct ConnectedSet {
    client: Client,
    contact: Contact,
    pub(super) fields: Vec<FieldInfo>,
    pub(super) now: State,
    pub(super) status: Status,
    /// Whether the driver has kept a write that failed, and so is ahead of the chip.
    pub(super) is_ahead: bool,
}

impl ConnectedSet {
    pub(super) fn new(mut client: Client) -> Result<Self> {
        let fields = client.fields()?;
        Ok(Self {
            status: client.status()?,
            now: read(&mut client)?,
            contact: Contact::Live,
            is_ahead: false,
            fields,
            client,
        })
    }

    pub(super) fn client(&self) -> &Client {
        &self.client
    }

    /// Why the set cannot be reached, if it cannot.
    pub(super) fn lost(&self) -> Option<&str> {
        match &self.contact {
            Contact::Live => None,
            Contact::Lost(cause) => Some(cause),
            Contact::Found => Some("reconnecting"),
        }
    }

    /// Makes a request, and notes if the set does not answer it.
    pub(super) fn ask<T>(&mut self, request: impl FnOnce(&mut Client) -> Result<T>) -> Result<T> {
        ensure!(self.lost().is_none(), "no contact, so nothing was sent");
        request(&mut self.client).inspect_err(|error| {
            if !error.is::<RejectedRequest>() {
                self.contact = Contact::Lost(format!("{error:#}"));
            }
        })
    }

    pub(super) fn read(&mut self) -> Result<()> {
        self.now = self.ask(read)?;
        Ok(())
    }

    pub(super) fn read_status(&mut self) -> Result<()> {
        self.status = self.ask(Client::status)?;
        self.is_ahead &= self.status.fault.is_some();
        Ok(())
    }

    /// Tries to reach a lost set again. The first call that succeeds finds it, and the next makes it live.
    pub(super) fn seek(&mut self) {
        self.contact = match self.contact {
            Contact::Live | Contact::Found => Contact::Live,
            Contact::Lost(_) => match self.reconnect() {
                Ok(()) => Contact::Found,
                Err(error) => Contact::Lost(format!("{error:#}")),
            },
        };
    }

    fn reconnect(&mut self) -> Result<()> {
        self.client.reconnect()?;
        let same = self.client.fields()? == self.fields
            && self.client.is_bridge() == self.now.is_bridge()
            && !self.client.identity().is_in(Mode::Listen);
        ensure!(
            same,
            "it now has another chip or mode; start the panel again"
        );
        Ok(())
    }

    /// Gives a field `code`. The caller has asked the user, if it is `confirmed`.
    pub(super) fn put(&mut self, index: usize, code: u16, confirmed: bool) -> Result<()> {
        let field = self.fields[index].clone();
        ensure!(
            confirmed || !field.needs_consent(Some(code)),
            "{} is hazardous, and was not confirmed",
            field.name
        );
        if !self.now.is_bridge() {
            return self.write(|client| client.set(&field.name, code, confirmed));
        }
        self.put_rule(index, code, confirmed)
    }

    fn put_rule(&mut self, index: usize, code: u16, confirmed: bool) -> Result<()> {
        let field = self.fields[index].clone();
        let (chip, mcu) = (self.code(index)?, self.now.mcu_code(index));
        let before = self.now.rules.clone();
        let slot = Slot::find(&before, &field);
        let base = if slot.is_plain(&self.fields) {
            mcu.unwrap_or(chip).into()
        } else {
            i32::from(chip) - slot.offset()
        };
        self.put_rules(&slot.giving(code, base, confirmed))?;

        // Another rule may hold the field short of `code`. Our rule must then ask for no more than
        // it got, or the picture would jump when that other rule stops applying.
        let reached = self.code(index)?;
        if reached == code || self.now.mcu_code(index) != mcu {
            return Ok(());
        } else if reached == chip {
            self.put_rules(&before)?;
        } else {
            self.put_rules(&slot.giving(reached, base, confirmed))?;
        }
        bail!(
            "another rule holds {} at {}",
            field.name,
            field.shown(Some(reached))
        )
    }

    pub(super) fn put_rules(&mut self, rules: &[String]) -> Result<()> {
        self.write(|client| client.set_rules(rules))
    }

    /// A field's code, unless a bridge has yet to see it.
    pub(super) fn code(&self, index: usize) -> Result<u16> {
        let name = &self.fields[index].name;
        (self.now.code(index)).with_context(|| format!("the set's MCU has not sent {name} yet"))
    }

    pub(super) fn has(&self, state: &State) -> bool {
        state.differences(&self.now, &self.fields).is_empty()
    }

    /// The fields of `target` that the user must confirm, each with the code that it would get.
    pub(super) fn risks(&self, target: &State) -> Vec<(usize, Option<u16>)> {
        let code = |index: usize| {
            if !target.is_bridge() {
                return target.code(index);
            }
            let ruled = !rules::on(&target.rules, &self.fields[index]).is_empty();
            self.now.mcu_code(index).filter(|_| !ruled)
        };
        let changed = target.differences(&self.now, &self.fields);
        let changes = changed.into_iter().map(|index| (index, code(index)));
        let risks = changes.filter(|&(index, code)| {
            let field = &self.fields[index];
            let mut lists = [&target.rules, &self.now.rules].into_iter();
            let had_consent = lists.any(|rules| rules::had_consent(rules, field));
            field.needs_consent(code) || had_consent && !field.is_momentary()
        });
        risks.collect()
    }

    /// Brings the set to `target`, which was made from its present state, in one step.
    pub(super) fn restore(&mut self, target: &State, confirmed: bool) -> Result<()> {
        let risks = self.risks(target);
        if let Some(&(index, _)) = risks.first().filter(|_| !confirmed) {
            let name = &self.fields[index].name;
            bail!("that would change {name}, which is hazardous");
        }
        if target.is_bridge() {
            return self.put_rules(&target.rules);
        }
        self.write(|client| client.load(&target.values.bytes, !risks.is_empty()))
    }

    /// Reads the set after a failure too, as part of a write may have been done.
    pub(super) fn write<T>(&mut self, request: impl FnOnce(&mut Client) -> Result<T>) -> Result<T> {
        let before = self.now.values.clone();
        let outcome = self.ask(request);
        let read = self.read();
        self.is_ahead |= outcome.is_err() && self.now.values != before;
        outcome.and_then(|value| read.map(|()| value))
    }
}

fn read(client: &mut Client) -> Result<State> {
    let values = client.values()?;
    let rules = match values.mcu {
        Some(_) => client.rules()?,
        None => Vec::new(),
    };
    Ok(State { values, rules })
}
