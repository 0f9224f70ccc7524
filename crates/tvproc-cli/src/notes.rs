//! What the user should be told beside a command's result.
//!
//! Only the commands and the panel print. The code below them is handed [`Notes`], and does not
//! know whether they go to stderr or onto a full screen.

use std::fmt::Display;
use std::rc::Rc;

use crate::wording::printable;

/// A place for messages. Each becomes one printable line, such as `warning: the settings lack tint`.
#[derive(Clone)]
pub(crate) struct Notes(Rc<dyn Fn(String)>);

impl Notes {
    /// Hands each line to `take` as it comes.
    pub(crate) fn new(take: impl Fn(String) + 'static) -> Self {
        Self(Rc::new(take))
    }

    pub(crate) fn note(&self, text: impl Display) {
        self.add("note", text);
    }

    pub(crate) fn warn(&self, text: impl Display) {
        self.add("warning", text);
    }

    pub(crate) fn error(&self, text: impl Display) {
        self.add("error", text);
    }

    fn add(&self, label: &str, text: impl Display) {
        self.pass_on(format!("{label}: {}", printable(&text.to_string())));
    }

    /// Takes a line that other notes have made.
    pub(crate) fn pass_on(&self, line: String) {
        (self.0)(line);
    }
}
