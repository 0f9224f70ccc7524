//! Keeps notes off stderr while the panel has the screen.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::notes::Notes;

/// Collects notes for the panel to show, and passes them on to stderr when it is dropped.
pub(super) struct HeldNotes {
    lines: Rc<RefCell<Vec<String>>>,
    shown: Cell<usize>,
    stderr: Notes,
}

impl HeldNotes {
    pub(super) fn new(stderr: &Notes) -> Self {
        Self {
            lines: Rc::default(),
            shown: Cell::new(0),
            stderr: stderr.clone(),
        }
    }

    /// Notes that are held while `self` lives, and go straight to stderr afterwards.
    pub(super) fn notes(&self) -> Notes {
        let (lines, stderr) = (Rc::downgrade(&self.lines), self.stderr.clone());
        Notes::new(move |line| match lines.upgrade() {
            Some(lines) => lines.borrow_mut().push(line),
            None => stderr.pass_on(line),
        })
    }

    /// The lines since the last call.
    pub(super) fn fresh(&self) -> Vec<String> {
        let lines = self.lines.borrow();
        lines[self.shown.replace(lines.len())..].to_vec()
    }
}

impl Drop for HeldNotes {
    fn drop(&mut self) {
        for line in self.lines.take() {
            self.stderr.pass_on(line);
        }
    }
}
