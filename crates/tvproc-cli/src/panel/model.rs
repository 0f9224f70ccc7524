//! The state of the panel apart from that of the set: the choice, the prompt and the notice.

use super::session::Session;
use crate::client::FieldInfo;

/// What must be typed to change a lasting hazard.
pub(super) const WORD: &str = "confirm";

/// What the next key is for.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Focus {
    Adjust,
    Value,
    /// With the field to return to.
    Search(usize),
    Command,
    FileName {
        then_quit: bool,
    },
    Consent(Consent),
    Quit,
    /// Lines that cover the rows, from the one at `top` on.
    Page {
        lines: Vec<String>,
        top: usize,
    },
    Done,
}

/// A hazardous change that waits for the user to confirm it.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Consent {
    pub(super) risks: Vec<(usize, Option<u16>)>,
    pub(super) action: Action,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Put(u16),
    Undo(usize),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Notice {
    Done(String),
    Trouble(String),
}

pub(super) struct Panel {
    pub(super) session: Session,
    pub(super) focus: Focus,
    /// All fields, with each derived control ahead of its parts.
    order: Vec<usize>,
    /// The index of the field that the keys act on.
    pub(super) selected: usize,
    /// What has been typed at a prompt.
    pub(super) text: String,
    pub(super) notice: Option<Notice>,
    /// Whether there is something to look at, for a user who is watching the television.
    pub(super) bell: bool,
    /// Whether a hazard's question has yet to be drawn. No key can answer it until then.
    pub(super) unseen: bool,
}

impl Panel {
    pub(super) fn new(session: Session) -> Self {
        let fields = &session.set.fields;
        let contrast = fields.iter().position(|field| field.name == "contrast");
        let mut order = Vec::from_iter(0..fields.len());
        order.sort_by_cached_key(|&index| {
            let part = (0..index).find(|&it| fields[it].overlaps(&fields[index]));
            (part.unwrap_or(index), part.is_none())
        });
        Self {
            order,
            selected: contrast.unwrap_or(0),
            session,
            focus: Focus::Adjust,
            text: String::new(),
            notice: None,
            bell: false,
            unseen: false,
        }
    }

    pub(super) fn field(&self) -> &FieldInfo {
        &self.session.set.fields[self.selected]
    }

    /// The fields on show, which a search narrows.
    pub(super) fn rows(&self) -> Vec<usize> {
        let fields = &self.session.set.fields;
        let mut rows = self.order.clone();
        if matches!(self.focus, Focus::Search(_)) {
            let rank = |&index: &usize| rank(&fields[index], &self.text);
            rows.retain(|index| rank(index).is_some());
            rows.sort_by_key(rank);
        }
        rows
    }

    /// Whether the user must type `confirm`. One key is too easy where the change can destroy the set.
    pub(super) fn needs_word(&self, consent: &Consent) -> bool {
        let fields = &self.session.set.fields;
        consent.risks.iter().any(|it| !fields[it.0].is_momentary())
    }

    /// Reads the set again.
    pub(super) fn poll(&mut self) {
        let was_lost = self.session.set.lost().is_some();
        let had_fault = self.session.set.status.fault.is_some();
        match (self.session.poll(), self.session.set.lost()) {
            (Err(error), None) => self.tell(Notice::Trouble(format!("{error:#}"))),
            (Ok(()), _) if was_lost => self.tell(Notice::Done("in contact again".into())),
            _ => {}
        }
        self.bell |= self.session.set.lost().is_some() && !was_lost;
        self.bell |= self.session.set.status.fault.is_some() && !had_fault;
        self.tell_news();
    }

    pub(super) fn tell_news(&mut self) {
        if let Some(news) = self.session.news.take() {
            self.tell(Notice::Trouble(news));
        }
    }

    /// Shows what would have gone to stderr.
    pub(super) fn add_notes(&mut self, notes: &[String]) {
        for note in notes {
            match &mut self.notice {
                Some(Notice::Done(text) | Notice::Trouble(text)) => *text += &format!("; {note}"),
                None => self.notice = Some(Notice::Trouble(note.clone())),
            }
        }
    }

    pub(super) fn tell(&mut self, notice: Notice) {
        self.bell |= matches!(notice, Notice::Trouble(_)) && self.notice.as_ref() != Some(&notice);
        self.notice = Some(notice);
    }
}

/// How well `field` matches what was typed, the best being 0.
fn rank(field: &FieldInfo, typed: &str) -> Option<usize> {
    let typed = typed.to_lowercase().replace("color", "colour");
    let name = field.name.to_lowercase();
    let spelt = typed.replace([' ', '-'], "_");
    let matches = [
        name == spelt,
        name.starts_with(&spelt),
        spelt.split('_').all(|word| name.contains(word)),
        field.summary.to_lowercase().contains(&typed),
    ];
    matches.iter().position(|&it| it)
}
