//! The table of fields.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{List, ListState};

use super::text::{DANGER, EDITED, FAINT, PLAIN, STRONG, span};
use crate::client::FieldInfo;
use crate::panel::history::State;
use crate::panel::model::Panel;
use crate::panel::rules;
use crate::wording::list;

/// The widths of a row's parts.
struct Columns {
    name: usize,
    bar: usize,
    value: usize,
}

pub(super) fn draw(frame: &mut Frame<'_>, area: Rect, panel: &Panel, scroll: &mut ListState) {
    let set = &panel.session.set;
    let width = usize::from(area.width);
    let names = set.fields.iter().map(|field| field.name.len());
    let values = set
        .fields
        .iter()
        .flat_map(|it| &it.values)
        .map(|it| it.0.len());
    let name = names.max().unwrap_or(0).min(28);
    let value = values.max().unwrap_or(0).clamp(6, 14);
    let rule = if set.now.is_bridge() { 10 } else { 0 };
    let bar = width
        .saturating_sub(name + 2 * value + rule + 9)
        .clamp(6, 64);
    let columns = Columns { name, bar, value };

    let heads = match (set.now.is_bridge(), panel.session.is_flipped()) {
        (true, _) => ["MCU", "chip", "rule"],
        (false, true) => ["now", "edited", ""],
        (false, false) => ["now", "was", ""],
    };
    let [first, second, third] = heads;
    let indent = name + bar + 7;
    let heads = format!("{:indent$}{first:value$} {second:value$} {third}", "");
    let [head_area, area] = Layout::vertical([Constraint::Max(1), Constraint::Fill(1)]).areas(area);
    frame.render_widget(Line::styled(heads, FAINT), head_area);

    let other = if panel.session.is_flipped() {
        panel.session.edited()
    } else {
        panel.session.original()
    };
    let shown = panel.rows();
    let lines = shown
        .iter()
        .map(|&index| row(panel, index, &other, &columns));
    // If the window has grown past the last row, scroll back to fill it.
    let last_offset = shown.len().saturating_sub(area.height.into());
    *scroll.offset_mut() = scroll.offset().min(last_offset);
    scroll.select(shown.iter().position(|&index| index == panel.selected));
    frame.render_stateful_widget(List::new(lines).scroll_padding(1), area, scroll);
}

/// One field, with its value in the `other` picture if that differs.
fn row(panel: &Panel, index: usize, other: &State, columns: &Columns) -> Line<'static> {
    let set = &panel.session.set;
    let (field, code) = (&set.fields[index], set.now.code(index));
    let &Columns { name, value, .. } = columns;
    let is_selected = index == panel.selected;
    let is_edited = set.now.differs(other, index, &set.fields);
    let style = match (field.is_hazardous(code), is_edited, is_selected) {
        (true, ..) => DANGER,
        (_, true, _) => EDITED,
        (.., true) => Style::new().fg(Color::Cyan),
        _ => PLAIN,
    };
    let cell = |code, style| span(format!("{:value$.value$} ", field.shown(code)), style);
    let pointer = if is_selected { ">" } else { " " };
    let label = format!(" {:name$.name$} ", field.name);
    let mut spans = vec![
        span(format!(" {pointer}"), STRONG),
        span(
            label,
            if is_selected {
                STRONG.reversed()
            } else {
                PLAIN
            },
        ),
        span(field.hazard.map_or("  ", |_| "! "), DANGER),
    ];
    if set.now.is_bridge() {
        let mcu = set.now.mcu_code(index);
        let briefs = rules::briefs(&set.now.rules, field);
        spans.extend(bar(field, code, mcu, columns.bar, style));
        spans.extend([
            cell(mcu, PLAIN),
            cell(code, style.bold()),
            span(list(briefs), style),
        ]);
    } else {
        spans.extend(bar(field, code, other.code(index), columns.bar, style));
        spans.push(cell(code, style.bold()));
        spans.extend(is_edited.then(|| cell(other.code(index), FAINT)));
    }
    Line::from(spans)
}

/// A slider at `code`, with a tick at `mark`. Named values have no size, so their bar is not filled.
fn bar(
    field: &FieldInfo,
    code: Option<u16>,
    mark: Option<u16>,
    width: usize,
    style: Style,
) -> Vec<Span<'static>> {
    let last = field.last_place().max(1);
    let cell_of =
        |code: Option<u16>| Some((field.place(code?)? * width.saturating_sub(1) + last / 2) / last);
    let (knob, tick) = (cell_of(code), cell_of(mark));
    let cells = (0..width).map(|cell| {
        let is_filled = field.values.is_empty() && Some(cell) < knob;
        match (Some(cell) == knob, Some(cell) == tick, is_filled) {
            (true, ..) => Span::styled("●", style),
            (_, true, true) => Span::styled("┿", style),
            (_, true, false) => Span::styled("┼", FAINT),
            (_, false, true) => Span::styled("━", style),
            (_, false, false) => Span::styled("─", FAINT),
        }
    });
    cells.chain([Span::raw(" ")]).collect()
}
