//! Edits, undo, the flip and saving.

mod leaving;

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::history::{Cause, Fields, History, Memory, State};
use super::set::ConnectedSet;
use crate::client::Client;
use crate::wording::list;

pub(super) struct Session {
    pub(super) set: ConnectedSet,
    history: History,
    /// Counts the runs of keys. A *run* is a series of keys that adjust one field, and undo takes
    /// it back as one change.
    run: usize,
    /// The fields that the user has edited.
    chosen: Fields,
    /// The edited fields, and those that moved with them.
    touched: Fields,
    /// The set at the start, or at the last save.
    saved: State,
    /// The edits, while the set shows the original picture.
    flipped: Option<Memory>,
    /// The edits that undo has taken back since the last one was made.
    undone: Option<Memory>,
    /// The momentary hazards that may be on: they were seen or sent, and not seen to go off again.
    suspects: Fields,
    /// What the set did by itself, and the user has not been told.
    pub(super) news: Option<String>,
}

impl Session {
    pub(super) fn new(client: Client) -> Result<Self> {
        let set = ConnectedSet::new(client)?;
        let mut session = Self {
            history: History::default(),
            run: 0,
            chosen: Fields::new(),
            touched: Fields::new(),
            saved: set.now.clone(),
            flipped: None,
            undone: None,
            suspects: Fields::new(),
            news: None,
            set,
        };
        session.suspects = session.momentary_hazards();
        Ok(session)
    }

    pub(super) fn is_flipped(&self) -> bool {
        self.flipped.is_some()
    }

    pub(super) fn original(&self) -> State {
        self.history.original(&self.set.now, &self.set.fields)
    }

    /// The set with the user's edits, whichever picture it shows.
    pub(super) fn edited(&self) -> State {
        match &self.flipped {
            Some(edits) => self.set.now.with(edits, &self.set.fields),
            None => self.set.now.clone(),
        }
    }

    /// Such as `contrast 64 → 70`, for each edit that a save would keep.
    pub(super) fn unsaved(&self) -> Vec<String> {
        self.describe(&self.saved, &self.edited(), &self.savable_edits())
    }

    fn savable_edits(&self) -> Fields {
        let touched = self.touched.iter().copied();
        (touched.filter(|&index| !self.set.fields[index].is_momentary())).collect()
    }

    /// The differences among `fields`. It lists a derived control or its parts, never both.
    fn describe(&self, from: &State, to: &State, fields: &Fields) -> Vec<String> {
        let table = &self.set.fields;
        let changed = &from.differences(to, table) & fields;
        let chosen = &changed & &self.chosen;
        let implied = |index| chosen.iter().any(|&it| table[it].overlaps(&table[index]));
        let told = (changed.into_iter()).filter(|&it| chosen.contains(&it) || !implied(it));
        let line = |index| {
            let [from, to] = [from, to].map(|state| state.setting(index, table));
            format!("{} {from} → {to}", table[index].name)
        };
        told.map(line).collect()
    }

    fn momentary_hazards(&self) -> Fields {
        let fields = self.set.fields.iter().enumerate();
        let on = fields.filter(|(index, field)| {
            field.is_momentary() && field.is_hazardous(self.set.now.code(*index))
        });
        on.map(|it| it.0).collect()
    }

    /// Each hazardous value that the set has, or may have since a write failed.
    pub(super) fn hazards(&self) -> Vec<String> {
        let set = &self.set;
        let is_unsure = set.lost().is_some() || set.status.fault.is_some();
        let hazards = set.fields.iter().enumerate().filter_map(|(index, field)| {
            if field.is_hazardous(set.now.code(index)) {
                return Some(format!("{} = {}", field.name, field.hazardous_value()));
            }
            let is_suspect = is_unsure && self.suspects.contains(&index);
            is_suspect.then(|| format!("{} may be {}", field.name, field.hazardous_value()))
        });
        hazards.collect()
    }

    /// Reads all that the set reports, or looks for it if it was lost.
    pub(super) fn poll(&mut self) -> Result<()> {
        let last_seen = self.set.lost().map(|_| self.set.now.clone());
        self.set.seek();
        self.catch_up()?;
        if let Some(last_seen) = last_seen.filter(|_| self.news.is_none()) {
            let all = (0..self.set.fields.len()).collect();
            let changes = list(self.describe(&last_seen, &self.set.now, &all));
            self.news = (!changes.is_empty()).then(|| format!("the set came back with {changes}"));
        }
        self.set.read_status()?;
        if self.set.status.fault.is_none() {
            self.suspects = self.momentary_hazards();
        }
        Ok(())
    }

    /// Reads the set. If something else has overwritten an edit, undo can bring that back.
    pub(super) fn catch_up(&mut self) -> Result<()> {
        let before = self.edited();
        let shown = self.set.now.clone();
        self.set.read()?;
        self.suspects.extend(self.momentary_hazards());
        let table = &self.set.fields;
        let moved = &shown.differences(&self.set.now, table) & &self.savable_edits();
        let is_chosen = |&it: &usize| self.chosen.iter().any(|&by| table[by].overlaps(&table[it]));
        if !moved.iter().any(is_chosen) {
            self.history.forget(&moved);
            self.touched = &self.touched - &moved;
            return Ok(());
        }
        let fields = &before.differences(&self.set.now, table) & &self.savable_edits();
        let changes = list(self.describe(&before, &self.set.now, &fields));
        self.news = (!fields.is_empty())
            .then(|| format!("the set lost edits (u restores them): {changes}"));
        self.flipped = None;
        let before = Memory {
            state: before,
            fields,
        };
        self.history.record(Cause::Elsewhere, before, table);
        Ok(())
    }

    /// Brings back the edited picture, if the set shows the original.
    pub(super) fn unflip(&mut self) -> Result<()> {
        self.catch_up()?;
        if !self.is_flipped() {
            return Ok(());
        }
        let edited = self.edited();
        let outcome = self.set.restore(&edited, false);
        // After a failed write, a driver has the new settings, and goes on trying to send them.
        if outcome.is_ok() || self.set.has(&edited) {
            self.flipped = None;
        }
        outcome
    }

    pub(super) fn flip(&mut self) -> Result<()> {
        if self.is_flipped() {
            return self.unflip();
        }
        self.catch_up()?;
        let original = self.original();
        let state = self.set.now.clone();
        let fields = original.differences(&state, &self.set.fields);
        ensure!(!fields.is_empty(), "this is the original picture");
        let outcome = self.set.restore(&original, false);
        if !self.set.has(&state) {
            self.flipped = Some(Memory { state, fields });
        }
        outcome
    }

    /// Makes the next edit one that is undone apart from those before it.
    pub(super) fn end_run(&mut self) {
        self.run += 1;
    }

    /// Gives a field `code`, and says what that changed. The caller has done `unflip`.
    pub(super) fn put(&mut self, index: usize, code: u16, confirmed: bool) -> Result<Vec<String>> {
        let field = &self.set.fields[index];
        if field.is_momentary() && confirmed {
            self.suspects.insert(index);
        }
        if !field.reserved {
            self.chosen.insert(index);
            self.touched.insert(index);
        }
        let before = self.set.now.clone();
        let outcome = self.set.put(index, code, confirmed);
        let changed = self.record(&before);
        outcome.map(|()| self.describe(&before, &self.set.now, &changed))
    }

    /// Runs a line on the set's console, and gives its answer.
    pub(super) fn command(&mut self, line: &str) -> Result<Vec<String>> {
        let name = line.split_whitespace().next().unwrap_or_default();
        ensure!(
            !["chip", "mode"].contains(&name.to_lowercase().as_str()),
            "quit first, and give `{name}` to `tvproc console`"
        );
        if name.eq_ignore_ascii_case("save") && name == line {
            return self.save(None).map(|told| vec![told]);
        }
        self.unflip()?;
        let before = self.set.now.clone();
        let outcome = self.set.write(|client| client.ask(line));
        if self.set.lost().is_some() && line.to_lowercase().ends_with("confirm") {
            let table = &self.set.fields;
            self.suspects
                .extend((0..table.len()).filter(|&it| table[it].is_momentary()));
        }
        let changed = self.record(&before);
        self.chosen.extend(changed);
        outcome
    }

    /// Records for undo what has changed since `before`, except fields that only the firmware may set.
    fn record(&mut self, before: &State) -> Fields {
        let table = &self.set.fields;
        let mut fields = before.differences(&self.set.now, table);
        fields.retain(|&index| !table[index].reserved);
        self.undone.take_if(|_| !fields.is_empty());
        self.touched.extend(&fields);
        self.suspects.extend(self.momentary_hazards());
        let memory = Memory {
            state: before.clone(),
            fields: fields.clone(),
        };
        self.history.record(Cause::Run(self.run), memory, table);
        fields
    }

    /// What `undo` would need the user to confirm. The caller has done `unflip`.
    pub(super) fn undo_risks(&self, count: usize) -> Vec<(usize, Option<u16>)> {
        let (target, _) = self.history.undone(&self.set.now, count, &self.set.fields);
        self.set.risks(&target)
    }

    /// Takes back `count` changes, and says what that changed.
    pub(super) fn undo(&mut self, count: usize, confirmed: bool) -> Result<Vec<String>> {
        let before = self.set.now.clone();
        let table = &self.set.fields;
        let (target, left) = self.history.undone(&before, count, table);
        let fields = target.differences(&before, table);
        ensure!(!fields.is_empty(), "there is nothing to undo");
        let momentary = fields.iter().filter(|&&index| table[index].is_momentary());
        self.suspects.extend(momentary);
        self.set.restore(&target, confirmed)?;
        self.history.truncate(left);
        let changes = self.describe(&before, &self.set.now, &fields);
        let memory = Memory {
            state: before,
            fields: &fields & &self.savable_edits(),
        };
        self.undone = Some(memory.after(self.undone.take(), &self.set.fields));
        Ok(changes)
    }

    /// Redoes all that was undone, except momentary hazards. Returns a summary of the changes.
    pub(super) fn redo(&mut self) -> Result<Vec<String>> {
        self.unflip()?;
        let before = self.set.now.clone();
        let undone = self.undone.as_ref().filter(|it| !it.fields.is_empty());
        let target = before.with(
            undone.context("there is nothing to redo")?,
            &self.set.fields,
        );
        let outcome = self.set.restore(&target, false);
        let changed = self.record(&before);
        self.end_run();
        outcome.map(|()| self.describe(&before, &self.set.now, &changed))
    }

    /// Saves the edited picture, to `path` if there is no other place, and says where.
    pub(super) fn save(&mut self, path: Option<&Path>) -> Result<String> {
        self.unflip()?;
        let told = self.set.ask(|client| match path {
            Some(path) => client.save_as(path),
            None => client.save(),
        })?;
        self.saved = self.set.now.clone();
        Ok(told)
    }

    /// Takes back all that is not saved.
    pub(super) fn revert(&mut self) -> Result<()> {
        self.unflip()?;
        let saved = Memory {
            state: self.saved.clone(),
            fields: self.savable_edits(),
        };
        let target = self.set.now.with(&saved, &self.set.fields);
        self.set.restore(&target, false)
    }
}
