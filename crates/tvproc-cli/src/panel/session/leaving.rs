//! The state in which the set is left, however the panel ends.

use anyhow::{Result, bail, ensure};

use super::Session;
use crate::notes::Notes;
use crate::panel::rules::Slot;
use crate::wording::list;

impl Session {
    /// Turns momentary hazards off, brings back the edited picture, and says so.
    ///
    /// It returns each problem that it could not put right.
    pub(in crate::panel) fn leave(&mut self, notes: &Notes) -> Vec<String> {
        let mut troubles = Vec::new();
        // Reaching a lost set takes two calls. If they fail, the code below reports it.
        self.set.seek();
        let _ = self.poll();

        for index in self.suspects.clone() {
            let field = self.set.fields[index].clone();
            let hazard = format!("{} = {}", field.name, field.hazardous_value());
            match self.end_hazard(index) {
                Ok(()) => notes.note(format!("{hazard} was undone")),
                Err(error) => troubles.push(format!(
                    "THE SET MAY STILL HAVE {hazard} ({error:#}); check the picture, and switch the set off if it has"
                )),
            }
        }
        if self.is_flipped() {
            match self.unflip() {
                Ok(()) => notes.note("the edited picture is back"),
                Err(_) => troubles.push("the set may show the original picture".into()),
            }
        }
        if let Some(news) = self.news.take() {
            notes.note(news);
        }
        let unsaved = self.unsaved();
        if !unsaved.is_empty() {
            notes.note(format!("not saved: {}", list(unsaved)));
        }
        match (self.set.lost(), &self.set.status.fault) {
            (Some(cause), _) => troubles.push(format!("no contact with the set: {cause}")),
            (None, Some(fault)) => troubles.push(format!("the set reports: {fault}")),
            (None, None) => {}
        }
        troubles
    }

    fn end_hazard(&mut self, index: usize) -> Result<()> {
        let field = self.set.fields[index].clone();
        if self.set.now.is_bridge() {
            let rules = Slot::find(&self.set.now.rules, &field).emptied();
            self.set.put_rules(&rules)?;
        } else {
            self.set.put(index, field.safe_code(), false)?;
        }
        let stays = field.is_hazardous(self.set.now.code(index));
        ensure!(!stays, "its MCU or a conditional rule wants it so");
        self.set.read_status()?;
        match &self.set.status.fault {
            Some(fault) => bail!("{fault}"),
            None => Ok(()),
        }
    }
}
