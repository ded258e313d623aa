//! The drawing helpers that panes, bars and dialogs share.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme;
use crate::text::{grouped, printable};
use crate::wrap;

/// More of a paragraph than any screen shows.
const MAX_PARAGRAPH_BYTES: usize = 4000;

/// A pane's border, which is heavy where the focus is.
pub fn frame_of(title: &str, has_focus: bool) -> Block<'static> {
    let (border, border_style, title_style) = if has_focus {
        (BorderType::Thick, theme::ACCENT, theme::KEY)
    } else {
        (BorderType::Plain, theme::FAINT, theme::BOLD.fg(Color::Reset))
    };
    let title = Span::styled(format!(" {} ", printable(title)), title_style);
    Block::bordered().border_type(border).border_style(border_style).title(title)
}

/// Draws `block`, and returns the area inside it.
pub fn open(frame: &mut Frame<'_>, block: Block<'_>, area: Rect) -> Rect {
    let inner = block.inner(area).intersection(area);
    frame.render_widget(block, area);
    inner
}

/// A note at the right of the lower border.
pub fn footnote(text: &str) -> Line<'static> {
    Line::styled(format!(" {text} "), theme::FAINT).right_aligned()
}

pub fn rows<const N: usize>(area: Rect, heights: [Constraint; N]) -> [Rect; N] {
    Layout::vertical(heights).areas(area)
}

pub fn columns<const N: usize>(area: Rect, widths: [Constraint; N]) -> [Rect; N] {
    Layout::horizontal(widths).areas(area)
}

pub fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    let height = height.min(area.height);
    let below = Rect { y: area.y + height, height: area.height - height, ..area };
    (Rect { height, ..area }, below)
}

pub fn draw_lines<'a>(
    frame: &mut Frame<'_>,
    area: Rect,
    lines: impl IntoIterator<Item = Line<'a>>,
) {
    for (row, line) in area.rows().zip(lines) {
        frame.render_widget(line, row);
    }
}

/// Faint prose, in a pane that has nothing else to show.
pub fn draw_notice(frame: &mut Frame<'_>, area: Rect, text: &str) {
    draw_lines(frame, area, wrapped(text, area.width, theme::FAINT));
}

/// As [`draw_lines`], leaving out the first `left` columns.
pub fn draw_shifted(frame: &mut Frame<'_>, area: Rect, lines: Vec<Line<'_>>, left: usize) {
    let edge = left + usize::from(area.width);
    let overflows: Vec<_> = lines.iter().map(|line| line.width() > edge).collect();
    frame.render_widget(Paragraph::new(lines).scroll((0, left as u16)), area);
    mark_overflow(frame, area, overflows);
}

/// Puts `›` just past the end of each row that goes on, so that a cut line is not read as whole.
pub fn mark_overflow(frame: &mut Frame<'_>, area: Rect, overflows: impl IntoIterator<Item = bool>) {
    for (row, _) in area.rows().zip(overflows).filter(|&(_, overflows)| overflows) {
        if let Some(cell) = frame.buffer_mut().cell_mut((row.right(), row.y)) {
            cell.set_symbol("›").set_style(theme::KEY);
        }
    }
}

/// The offset of the first character of `text` that passes `width` columns.
fn first_beyond(text: &str, width: usize) -> Option<usize> {
    let mut used = 0;
    for (at, c) in text.char_indices() {
        used += c.width().unwrap_or(0);
        if used > width {
            return Some(at);
        }
    }
    None
}

/// `text`, cut to `width` columns with `…` if it is wider.
pub fn fitted(text: &str, width: usize) -> String {
    if first_beyond(text, width).is_none() {
        return text.to_owned();
    }
    match width.checked_sub(1).and_then(|room| first_beyond(text, room)) {
        Some(end) => format!("{}…", &text[..end]),
        None => String::new(),
    }
}

pub fn width_of(spans: &[Span<'_>]) -> usize {
    spans.iter().map(Span::width).sum()
}

/// `left`, then `right` against the far edge. It is `left` that gives way.
pub fn spread(left: &str, right: Vec<Span<'static>>, width: u16) -> Line<'static> {
    let room = usize::from(width).saturating_sub(width_of(&right));
    let gap = usize::from(room < usize::from(width));
    let left = fitted(left, room.saturating_sub(gap));
    let padding = " ".repeat(room.saturating_sub(left.width()));
    Line::from_iter([Span::raw(left + &padding)].into_iter().chain(right))
}

/// `text` made safe and broken at spaces.
pub fn wrapped(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    let text = printable(&text[..text.floor_char_boundary(MAX_PARAGRAPH_BYTES)]);
    let lines = wrap::within(text.split(' '), usize::from(width));
    lines.into_iter().map(|line| Line::styled(line, style)).collect()
}

/// "−4 +12", with large counts in thousands if `is_tight`.
pub fn counts(removed: usize, added: usize, is_tight: bool) -> Vec<Span<'static>> {
    let mut spans = Vec::new();
    for (count, sign, style) in [(removed, '−', theme::BAD), (added, '+', theme::GOOD)] {
        let number = match count {
            0 => continue,
            1000.. if is_tight => format!("{}k", (count + 500) / 1000),
            _ => grouped(count),
        };
        let gap = if spans.is_empty() { "" } else { " " };
        spans.push(Span::styled(format!("{gap}{sign}{number}"), style));
    }
    if spans.is_empty() {
        spans.push(Span::styled("·", theme::FAINT));
    }
    spans
}

/// Gives a row of `area`, which has been drawn, the look of a list's selected row.
pub fn select_row(frame: &mut Frame<'_>, area: Rect, row: usize, has_focus: bool) {
    if let Some(row) = area.rows().nth(row) {
        let style = if has_focus { theme::SELECTED.fg(Color::Reset) } else { theme::BOLD };
        frame.buffer_mut().set_style(row, style);
    }
}

/// `line` as the selected row of a list.
pub fn selected(mut line: Line<'static>, has_focus: bool) -> Line<'static> {
    if has_focus {
        line.spans.iter_mut().for_each(|span| span.style.fg = None);
        line.style.fg = None;
    }
    line.patch_style(theme::selection(has_focus))
}
