//! Draws the panel: the set's state above the rows, and the meaning, the prompt and the keys below.

mod rows;
mod text;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{ListState, Paragraph};

use self::text::{DANGER, EDITED, FAINT, PLAIN, STRONG, span, wrap};
use super::model::{Consent, Focus, Notice, Panel, WORD};
use super::rules;
use crate::client::Status;
use crate::wording::{list, printable};

// Each entry is a key and what it does, with two spaces between entries.
const KEYS: &str = "←→ step  <> leap  0-9 type  / find  u undo  Space flip  s save  q quit  ? help";
const PROMPT_KEYS: &str = "Enter done  Esc cancel";
const QUIT_KEYS: &str = "y quit, the set keeps them  r revert and quit  s save and quit  n stay";

/// Draws all of the panel. `scroll` keeps the rows in place from one call to the next.
pub(super) fn draw(frame: &mut Frame<'_>, panel: &Panel, scroll: &mut ListState) {
    let width = usize::from(frame.area().width);
    let top = top(panel, width);
    let bottom = bottom(panel, width);
    let [top_area, middle, bottom_area] = Layout::vertical([
        Constraint::Max(top.len() as u16),
        Constraint::Fill(1),
        Constraint::Length(bottom.len() as u16),
    ])
    .areas(frame.area());
    frame.render_widget(Paragraph::new(top), top_area);
    frame.render_widget(Paragraph::new(bottom), bottom_area);
    match &panel.focus {
        Focus::Page { lines, top } => {
            let lines = lines[*top..]
                .iter()
                .flat_map(|it| wrap(it, PLAIN, width, 4));
            frame.render_widget(Paragraph::new(Vec::from_iter(lines)), middle);
        }
        _ => rows::draw(frame, middle, panel, scroll),
    }
}

/// The title, the set's status, and whatever must not be overlooked.
fn top(panel: &Panel, width: usize) -> Vec<Line<'static>> {
    let (session, set) = (&panel.session, &panel.session.set);
    let identity = set.client().identity();
    let mode = (identity.mode.as_ref()).map_or(String::new(), |mode| format!(", {mode} mode"));
    let title = format!(
        "tvproc panel   {} on {}{mode}",
        identity.chip, identity.place
    );
    let (right, style) = match (session.is_flipped(), session.unsaved().len()) {
        (true, _) => ("ORIGINAL picture".into(), EDITED.bold()),
        (false, 0) => (String::new(), PLAIN),
        (false, count) => (format!("{count} unsaved"), PLAIN),
    };
    let room = width.saturating_sub(right.len() + 3);
    let title = format!(" {:room$.room$} {right} ", printable(&title));
    let mut lines = vec![Line::styled(title, style.reversed())];

    lines.extend(status(&set.status, width));

    let hazards = session.hazards();
    let alarms = [
        set.lost()
            .map(|cause| format!("NO CONTACT, so these values may be wrong: {cause}")),
        set.status
            .fault
            .as_ref()
            .map(|fault| format!("FAULT: {fault}")),
        (!hazards.is_empty()).then(|| format!("HAZARD: {}", list(&hazards))),
    ];
    for alarm in alarms.into_iter().flatten() {
        lines.extend(wrap(&alarm, DANGER.reversed(), width, 2));
    }
    lines
}

/// The status, packed into lines without splitting an entry. It leaves out what the title and the
/// alarms show.
fn status(status: &Status, width: usize) -> Vec<Line<'static>> {
    const ELSEWHERE: [&str; 4] = ["chip", "mode", "fault", "reason"];
    const MOST: usize = 4;
    let mut lines = Vec::<String>::new();
    for (key, value) in (status.lines.iter()).filter(|it| !ELSEWHERE.contains(&&*it.0)) {
        let entry = format!("{key}: {value}");
        match lines.last_mut() {
            Some(line) if line.len() + entry.len() + 5 <= width => *line += &format!("   {entry}"),
            _ => lines.push(entry),
        }
    }
    let lines = lines.iter().flat_map(|line| wrap(line, PLAIN, width, MOST));
    lines.take(MOST).collect()
}

/// The lines below the table: the selected field's meaning, then a notice, then the keys. A question
/// takes the place of the meaning, and a prompt that of the notice.
fn bottom(panel: &Panel, width: usize) -> Vec<Line<'static>> {
    /// The lines above the keys, unless they need more.
    const HEIGHT: usize = 5;
    let prompt = |label: &str| wrap(&format!("{label} {}▏", panel.text), STRONG, width, 2);
    let question = |text| wrap(text, STRONG, width, 1);
    let body = match &panel.focus {
        Focus::Consent(consent) => warning(panel, consent, width),
        Focus::Quit => {
            let changes = list(panel.session.unsaved());
            wrap(&format!("Unsaved changes: {changes}"), EDITED, width, 4)
        }
        Focus::Page { .. } => Vec::new(),
        _ => meaning(panel, width),
    };
    let (last, keys) = match &panel.focus {
        Focus::Adjust | Focus::Done => (notice(panel, width), KEYS),
        Focus::Value => (prompt(&format!("{} =", panel.field().name)), PROMPT_KEYS),
        Focus::Search(_) => (prompt("Find:"), "↑↓ choose  Enter go there  Esc cancel"),
        Focus::Command => (prompt("Console:"), PROMPT_KEYS),
        Focus::FileName { .. } => (prompt("Save as:"), PROMPT_KEYS),
        Focus::Consent(consent) if panel.needs_word(consent) => {
            (prompt(&format!("Type `{WORD}` to go ahead:")), PROMPT_KEYS)
        }
        Focus::Consent(_) => (
            question("Go ahead? It ends when you quit."),
            "y confirm  n cancel",
        ),
        Focus::Quit => (question("Quit without saving?"), QUIT_KEYS),
        Focus::Page { .. } => (Vec::new(), "↑↓ scroll  Esc back"),
    };
    let mut lines = vec![divider(panel, width)];
    lines.extend(body);
    let padded = lines.len().max(HEIGHT - last.len());
    lines.resize(padded, Line::default());
    lines.extend(last);
    lines.push(legend(keys, width));
    lines
}

fn divider(panel: &Panel, width: usize) -> Line<'static> {
    let rows = panel.rows();
    let place = match (
        &panel.focus,
        rows.iter().position(|&it| it == panel.selected),
    ) {
        (Focus::Page { lines, top }, _) => format!(" line {} of {} ─", top + 1, lines.len()),
        (_, Some(row)) => format!(" {} of {} ─", row + 1, rows.len()),
        (_, None) => " no such field ─".into(),
    };
    Line::styled(format!("{place:─>width$}"), FAINT)
}

fn meaning(panel: &Panel, width: usize) -> Vec<Line<'static>> {
    let (field, now) = (panel.field(), &panel.session.set.now);
    let mut facts = vec![field.takes()];
    if panel.session.set.client().identity().is_described {
        facts.push("hazards unknown".into());
    } else {
        facts.push(format!("default {}", field.shown(Some(field.default))));
    }
    if field.hazard.is_some() {
        facts.push(format!("{} is hazardous", field.hazardous_value()));
    }
    facts.extend(rules::on(&now.rules, field).into_iter().cloned());
    let title = match field.summary.as_str() {
        "" => field.name.clone(),
        summary => format!("{}: {summary}", field.name),
    };
    let mut lines = wrap(&title, PLAIN, width, 2);
    lines.extend(wrap(&facts.join("; "), FAINT, width, 3 - lines.len()));
    lines
}

fn warning(panel: &Panel, consent: &Consent, width: usize) -> Vec<Line<'static>> {
    let warnings = consent.risks.iter().flat_map(|&(index, code)| {
        let field = &panel.session.set.fields[index];
        let change = match code {
            Some(_) => format!("{} = {}", field.name, field.shown(code)),
            None => format!("A rule on {}", field.name),
        };
        let text = format!("{change} can damage the set. {}", field.summary);
        wrap(&text, DANGER, width, 3)
    });
    warnings.collect()
}

fn notice(panel: &Panel, width: usize) -> Vec<Line<'static>> {
    match &panel.notice {
        Some(Notice::Done(text)) => wrap(text, Style::new().green(), width, 3),
        Some(Notice::Trouble(text)) => wrap(text, DANGER, width, 3),
        None => Vec::new(),
    }
}

/// The line of keys. A narrow window drops the first entries, so that the key to quit stays.
fn legend(mut keys: &str, width: usize) -> Line<'static> {
    while let Some((_, rest)) = keys.split_once("  ")
        && keys.chars().count() >= width
    {
        keys = rest;
    }
    let entries = keys.split("  ").filter_map(|entry| entry.split_once(' '));
    let spans = entries.flat_map(|(key, does)| {
        [
            span(format!(" {key}"), STRONG),
            span(format!(" {does} "), FAINT),
        ]
    });
    spans.collect()
}
