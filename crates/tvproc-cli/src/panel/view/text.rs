//! Styles, and text fit for the screen. All of it passes through `printable`, whatever its source.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::wording::printable;

pub(super) const PLAIN: Style = Style::new();
pub(super) const FAINT: Style = Style::new().dim();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const EDITED: Style = Style::new().yellow();
pub(super) const DANGER: Style = Style::new().red().bold();

pub(super) fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(printable(text.as_ref()), style)
}

/// `text` on at most `most` lines that each fill `width`, with a margin at either side.
pub(super) fn wrap(text: &str, style: Style, width: usize, most: usize) -> Vec<Line<'static>> {
    let room = width.saturating_sub(2).max(1);
    let text: Vec<_> = printable(text).chars().collect();
    let mut rest = text.as_slice();
    let mut lines = Vec::new();
    while !rest.is_empty() && lines.len() < most {
        let mut line = String::from_iter(rest.iter().take(room));
        let mut taken = rest.len();
        if rest.len() > room {
            let gap = rest[..=room].iter().rposition(|&c| c == ' ');
            taken = gap.map_or(room, |gap| gap + 1);
            line = String::from_iter(&rest[..gap.unwrap_or(room)]);
            if lines.len() + 1 == most {
                line = String::from_iter(rest[..room - 1].iter().chain(&['…']));
            }
        }
        rest = &rest[taken..];
        lines.push(Line::styled(format!(" {line:room$} "), style));
    }
    lines
}
