//! The full-screen panel, from its start to the state in which it leaves the set.
//!
//! `keys` changes the `model`, which `view` draws. Edits go through the `session`, which keeps the
//! `history`, to the `set`, the one place that talks to a [`Client`].

mod field;
mod held_notes;
mod history;
mod keyboard;
mod keys;
mod model;
mod rules;
mod screen;
mod session;
mod set;
#[cfg(test)]
mod tests;
mod view;

use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};
use std::{mem, thread};

use anyhow::{Result, bail};
use crossterm::event::Event;
use ratatui::Frame;
use ratatui::widgets::ListState;

use self::held_notes::HeldNotes;
use self::model::{Focus, Notice, Panel};
use self::screen::{Screen, Signals};
use self::session::Session;
use crate::client::Client;
use crate::notes::Notes;

/// The pause between two readings of the set.
const POLL: Duration = Duration::from_millis(200);

type View = fn(&mut Frame<'_>, &Panel, &mut ListState);

/// Runs the panel on the set that `open` gives.
pub(crate) fn run(open: impl FnOnce(&Notes) -> Result<Client>, stderr: &Notes) -> Result<()> {
    run_with(open, view::draw, stderr)
}

fn run_with(open: impl FnOnce(&Notes) -> Result<Client>, view: View, stderr: &Notes) -> Result<()> {
    // Signals are held from before the first write, since a settings file may turn a hazard on.
    let signals = Signals::defer()?;
    let held = HeldNotes::new(stderr);
    let mut panel = Panel::new(Session::new(open(&held.notes())?)?);
    let outcome = catch(|| interact(&mut panel, view, &signals, &held));
    drop(held);
    if let Some(Notice::Done(last)) = &panel.notice {
        stderr.note(last);
    }

    let mut troubles = catch(|| panel.session.leave(stderr)).unwrap_or_else(|_| {
        let hazards = panel.session.hazards().into_iter();
        let hazards = hazards.map(|hazard| format!("THE SET MAY STILL HAVE {hazard}"));
        hazards
            .chain(["the set was not put in order".into()])
            .collect()
    });
    // The last problem becomes our error, which `main` prints. After a signal or another error
    // it would be lost, so then all are printed here.
    let ends_well = matches!(outcome, Ok(Ok(()))) && signals.pending().is_none();
    let last = troubles.pop_if(|_| ends_well);
    for trouble in troubles {
        stderr.error(trouble);
    }
    signals.obey()?;
    outcome.unwrap_or_else(|panic| panic::resume_unwind(panic))?;
    last.map_or(Ok(()), |trouble| bail!(trouble))
}

fn catch<T>(work: impl FnOnce() -> T) -> thread::Result<T> {
    panic::catch_unwind(AssertUnwindSafe(work))
}

fn interact(panel: &mut Panel, view: View, signals: &Signals, held: &HeldNotes) -> Result<()> {
    let mut screen = Screen::take()?;
    let mut scroll = ListState::default();
    let mut next_poll = Instant::now() + POLL;
    while panel.focus != Focus::Done && signals.pending().is_none() {
        panel.add_notes(&held.fresh());
        let bell = mem::take(&mut panel.bell);
        screen.draw(|frame| view(frame, panel, &mut scroll), bell)?;

        let patience = next_poll.saturating_duration_since(Instant::now());
        hand_over(screen.events(patience)?, panel);
        if Instant::now() >= next_poll {
            panel.poll();
            next_poll = Instant::now() + POLL;
        }
        if panel.unseen {
            hand_over(screen.events(Duration::ZERO)?, panel);
            panel.unseen = false;
        }
    }
    Ok(())
}

fn hand_over(events: Vec<Event>, panel: &mut Panel) {
    let mut keys = Vec::new();
    for event in events {
        match event {
            Event::Key(key) if !key.is_release() => keys.push(key),
            Event::Paste(text) => {
                panel.press(&mem::take(&mut keys));
                panel.paste(&text);
            }
            _ => {}
        }
    }
    panel.press(&keys);
}
