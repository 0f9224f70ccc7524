//! What each key does.

use std::mem;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tvproc_service::ErrorCode;

use super::keyboard::{is_interrupt, is_shortcut};
use super::model::{Action, Consent, Focus, Notice, Panel, WORD};
use crate::client::{FieldInfo, RejectedRequest};
use crate::wording::list;

/// The rows that Page Up and Page Down move by.
const PAGE: isize = 10;
const HELP: &str = "\
↑ ↓  PgUp PgDn  Home End    choose a field
← →  or  - +                step by one
Shift ← →  or  < >          step by a sixteenth of the range
0-9  or  Enter              type a value: 70, 0x46, 55% or a name
/                           find a field by its name or meaning
u                           undo; a run of steps counts as one change
U                           bring back all that was undone since the last edit
Space                       flip between the original and the edited picture
:                           give the set's console a line: standard pal, help
s                           save
q                           quit; Ctrl-C does not ask first";

impl Panel {
    /// Takes the keys that have come since the screen was drawn.
    ///
    /// Repeats of a key become one request, so a slow set is never behind a held key.
    pub(super) fn press(&mut self, keys: &[KeyEvent]) {
        let mut waiting = keys;
        while let [key, ..] = waiting {
            let repeats = waiting.iter().take_while(|&next| next == key).count();
            let count = if self.focus == Focus::Adjust && is_repeatable(key) {
                repeats
            } else {
                1
            };
            waiting = &waiting[count..];

            if self.unseen && !is_interrupt(key) {
                continue;
            }
            match self.press_one(*key, count) {
                Ok(None) => self.notice = None,
                Ok(Some(done)) => self.tell(Notice::Done(done)),
                Err(error) => self.tell(Notice::Trouble(format!("{error:#}"))),
            }
            self.tell_news();
        }
    }

    /// Pasted text goes only where text is typed, and is never taken as keys.
    pub(super) fn paste(&mut self, text: &str) {
        if matches!(
            self.focus,
            Focus::Value | Focus::Command | Focus::FileName { .. }
        ) {
            self.text.extend(text.chars().filter(|c| !c.is_control()));
        }
    }

    fn press_one(&mut self, key: KeyEvent, count: usize) -> Result<Option<String>> {
        if is_interrupt(&key) {
            self.focus = Focus::Done;
        }
        if is_shortcut(&key) {
            return Ok(None);
        }
        match (self.focus.clone(), key.code) {
            (Focus::Done, _) => {}
            (Focus::Adjust, _) => return self.adjust(key, count),
            (Focus::Search(from), KeyCode::Esc) => {
                self.selected = from;
                self.enter(Focus::Adjust);
            }
            (Focus::Search(from), KeyCode::Enter) if self.rows().is_empty() => {
                self.selected = from;
                self.enter(Focus::Adjust);
                bail!("there is no such field");
            }
            (_, KeyCode::Esc) => self.enter(Focus::Adjust),
            (Focus::Page { lines, top }, code) => match rows_of(code) {
                Some(by) => {
                    let top = top.saturating_add_signed(by).min(lines.len() - 1);
                    self.enter(Focus::Page { lines, top });
                }
                None => self.enter(Focus::Adjust),
            },
            (Focus::Quit, code) => return self.answer_quit(code),
            (Focus::Consent(consent), code) => return self.answer_consent(&consent, code),
            (Focus::Search(_), code) => self.search(code),
            (focus, KeyCode::Enter) => return self.submit(&focus),
            (_, code) => self.type_in(code),
        }
        Ok(None)
    }

    fn enter(&mut self, focus: Focus) {
        self.focus = focus;
        self.text.clear();
    }

    fn show(&mut self, lines: Vec<String>) {
        self.enter(Focus::Page { lines, top: 0 });
    }

    fn adjust(&mut self, key: KeyEvent, count: usize) -> Result<Option<String>> {
        let times = count as isize;
        if let Some(by) = step_of(&key, self.field()) {
            return self.step(by * times);
        }
        self.session.end_run();
        if let Some(by) = rows_of(key.code) {
            self.choose(by.saturating_mul(times));
        }
        match key.code {
            KeyCode::Enter | KeyCode::Char('=') => self.enter(Focus::Value),
            KeyCode::Char(digit @ '0'..='9') => {
                self.enter(Focus::Value);
                self.text.push(digit);
            }
            KeyCode::Char('/') => self.enter(Focus::Search(self.selected)),
            KeyCode::Char(':') => self.enter(Focus::Command),
            KeyCode::Char('?') => self.show(HELP.lines().map(Into::into).collect()),
            KeyCode::Char('u') => return self.attempt(Action::Undo(count)),
            KeyCode::Char('U') => {
                return Ok(Some(format!("redone: {}", list(self.session.redo()?))));
            }
            KeyCode::Char(' ') if count % 2 == 1 => self.session.flip()?,
            KeyCode::Char('s') => return self.save(None, false),
            KeyCode::Char('q') if self.session.unsaved().is_empty() => self.enter(Focus::Done),
            KeyCode::Char('q') => self.enter(Focus::Quit),
            _ => {}
        }
        Ok(None)
    }

    fn choose(&mut self, by: isize) {
        let rows = self.rows();
        let from = rows.iter().position(|&index| index == self.selected);
        let to = from.map_or(0, |from| from.saturating_add_signed(by));
        self.selected = *rows.get(to).or(rows.last()).unwrap_or(&self.selected);
    }

    fn step(&mut self, by: isize) -> Result<Option<String>> {
        self.session.unflip()?;
        let field = self.field();
        // While the bus is down, steps would add up unseen, and reach the tube in one jump later.
        ensure!(
            !self.session.set.is_ahead || field.is_momentary(),
            "the last change did not reach the chip, so this step was not taken"
        );
        let code = self.session.set.code(self.selected)?;
        let next = field.stepped(code, by);
        ensure!(next != code, "{} goes no further", field.name);
        self.ask_or_do(Action::Put(next), None)
    }

    fn attempt(&mut self, action: Action) -> Result<Option<String>> {
        self.session.unflip()?;
        self.ask_or_do(action, None)
    }

    /// Does `action` if it has no risks, or exactly those that the user has `accepted`.
    fn ask_or_do(&mut self, action: Action, accepted: Option<&Consent>) -> Result<Option<String>> {
        let (index, field) = (self.selected, self.field());
        let risks = match action {
            Action::Put(code) if self.session.set.now.code(index) == Some(code) => return Ok(None),
            Action::Put(code) if !field.needs_consent(Some(code)) && accepted.is_none() => vec![],
            Action::Put(code) => vec![(index, Some(code))],
            Action::Undo(count) => self.session.undo_risks(count),
        };
        let confirmed = !risks.is_empty();
        let consent = Consent { risks, action };
        if confirmed && accepted != Some(&consent) {
            self.ask(consent);
            return Ok(None);
        }
        match action {
            Action::Put(code) => match self.session.put(index, code, confirmed) {
                Err(error) if !confirmed && is_unconfirmed(&error) => {
                    let risks = vec![(index, Some(code))];
                    self.ask(Consent { risks, action });
                    Ok(None)
                }
                Err(error) => Err(error),
                // The row shows its own change. Fields that moved with it may be off the screen.
                Ok(changes) => Ok((changes.len() > 1).then(|| list(changes))),
            },
            Action::Undo(count) => {
                let changes = self.session.undo(count, confirmed)?;
                Ok(Some(format!("undone (U redoes it): {}", list(changes))))
            }
        }
    }

    fn ask(&mut self, consent: Consent) {
        self.enter(Focus::Consent(consent));
        self.bell = true;
        self.unseen = true;
    }

    fn answer_consent(&mut self, consent: &Consent, key: KeyCode) -> Result<Option<String>> {
        let agreed = match key {
            KeyCode::Up | KeyCode::Down => false,
            KeyCode::Enter => self.text.trim().eq_ignore_ascii_case(WORD),
            _ if self.needs_word(consent) => {
                // The key that led here may still be held.
                if matches!(key, KeyCode::Char('a'..='z' | 'A'..='Z') | KeyCode::Backspace) {
                    self.type_in(key);
                }
                return Ok(None);
            }
            KeyCode::Char('y' | 'Y') => true,
            KeyCode::Char('n' | 'N' | 'q') => false,
            _ => return Ok(None),
        };
        self.enter(Focus::Adjust);
        if !agreed {
            return Ok(Some("not confirmed, so nothing has changed".into()));
        }
        self.session.unflip()?;
        self.session.end_run();
        let outcome = self.ask_or_do(consent.action, Some(consent));
        self.session.end_run();
        outcome
    }

    fn answer_quit(&mut self, key: KeyCode) -> Result<Option<String>> {
        match key {
            KeyCode::Char('y' | 'Y') => self.enter(Focus::Done),
            KeyCode::Char('n' | 'N') => self.enter(Focus::Adjust),
            KeyCode::Char('s') => return self.save(None, true),
            KeyCode::Char('r') => {
                self.enter(Focus::Adjust);
                self.session.revert()?;
                self.enter(Focus::Done);
            }
            _ => {}
        }
        Ok(None)
    }

    fn save(&mut self, path: Option<&Path>, then_quit: bool) -> Result<Option<String>> {
        if path.is_none() && !self.session.set.client().can_save() {
            self.enter(Focus::FileName { then_quit });
            return Ok(None);
        }
        self.enter(Focus::Adjust);
        let told = self.session.save(path)?;
        if then_quit {
            self.enter(Focus::Done);
        }
        Ok(Some(told))
    }

    fn search(&mut self, key: KeyCode) {
        match key {
            KeyCode::Enter => self.enter(Focus::Adjust),
            KeyCode::Up => self.choose(-1),
            KeyCode::Down => self.choose(1),
            _ => {
                self.type_in(key);
                self.choose(isize::MIN);
            }
        }
    }

    fn type_in(&mut self, key: KeyCode) {
        match key {
            KeyCode::Char(c) => self.text.push(c),
            KeyCode::Backspace => drop(self.text.pop()),
            // A user who presses an arrow here has not noticed the prompt.
            _ => self.bell = true,
        }
    }

    fn submit(&mut self, focus: &Focus) -> Result<Option<String>> {
        let typed = mem::take(&mut self.text);
        self.enter(Focus::Adjust);
        let outcome = match (focus, typed.trim()) {
            (_, "") => Ok(None),
            (&Focus::FileName { then_quit }, name) => self.save(Some(Path::new(name)), then_quit),
            (Focus::Command, line) => self.session.command(line).map(|mut lines| {
                if lines.len() <= 1 {
                    return lines.pop();
                }
                self.show(lines);
                None
            }),
            (_, value) => self.attempt(Action::Put(self.field().parse(value)?)),
        };
        self.session.end_run();
        outcome
    }
}

/// Whether the set refused a change for lack of `confirm`.
///
/// A bridge also asks that for some values that suit only certain chassis. The list of fields does
/// not mark those, so the panel learns of them only from the refusal.
fn is_unconfirmed(error: &anyhow::Error) -> bool {
    let rejected = error.downcast_ref::<RejectedRequest>();
    rejected.is_some_and(|it| it.code == ErrorCode::Unconfirmed)
}

/// Whether `key` stays in [`Focus::Adjust`], and so means the same when it comes again.
fn is_repeatable(key: &KeyEvent) -> bool {
    match key.code {
        KeyCode::Char(c) => "-+<>jku s".contains(c),
        code => code != KeyCode::Enter,
    }
}

/// How many rows `key` moves down by.
fn rows_of(key: KeyCode) -> Option<isize> {
    match key {
        KeyCode::Up | KeyCode::Char('k') => Some(-1),
        KeyCode::Down | KeyCode::Char('j') => Some(1),
        KeyCode::PageUp => Some(-PAGE),
        KeyCode::PageDown => Some(PAGE),
        KeyCode::Home => Some(isize::MIN),
        KeyCode::End => Some(isize::MAX),
        _ => None,
    }
}

fn step_of(key: &KeyEvent, field: &FieldInfo) -> Option<isize> {
    let shifted = key.modifiers.contains(KeyModifiers::SHIFT);
    match key.code {
        KeyCode::Left if shifted => Some(-field.leap()),
        KeyCode::Right if shifted => Some(field.leap()),
        KeyCode::Char('<') => Some(-field.leap()),
        KeyCode::Char('>') => Some(field.leap()),
        KeyCode::Left | KeyCode::Char('-') => Some(-1),
        KeyCode::Right | KeyCode::Char('+') => Some(1),
        _ => None,
    }
}
