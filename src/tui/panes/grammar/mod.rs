//! The editor.

mod row;
mod texts;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

pub use self::texts::{ImportedText, TextId};

use self::row::RowPainter;
use self::texts::{Departure, Share};
use crate::formats::Reading;
use crate::refactor::Refactoring;
use crate::source::{Diagnostic, Fix, Severity, TextEdit};
use crate::text::{Span, grouped};
use crate::tui::editing::{TextBuffer, TextPlace, line};
use crate::tui::key::Key;
use crate::tui::list::{ListCursor, round_from};
use crate::tui::paint::{draw_lines, footnote, frame_of, mark_overflow, open, wrapped};
use crate::tui::pane::{
    Click, Context, Effect, NOTHING_TO_COPY, Pane, PaneCommand, Reply, Room, WhyText, command,
};
use crate::tui::query::Query;
use crate::tui::{problems, theme, verdicts};
use crate::workbench::describer::Description;
use crate::workbench::report::{Report, Request};

const INVITATION: [&str; 2] =
    ["Type rules here, such as  S -> a S b | ε", "Or paste some, or press Ctrl+L for an example."];
const HOW_TO_WRITE: &str = "One nonterminal on each line, with the start symbol first. \
                            Capitals are nonterminals, and aSb works too. For ε, type eps.";
/// What the editor asks for while it invites typing, in columns and rows.
const BLANK_SIZE: (usize, usize) = (46, 5);
/// Of a longer text, only so many lines are measured.
const LINES_MEASURED: usize = 500;
const MAX_WIDTH_ASKED: usize = 100;

const COMMANDS: &[PaneCommand<GrammarPane>] = &[
    command(&["Alt+E"], "", "Type ε", |pane, _| pane.paste("ε")),
    command(&["Alt+X"], "", "Apply the fix that the Why pane offers", GrammarPane::fix),
    command(&["Ctrl+A"], "", "Select all", |pane, _| pane.select_all()),
    command(&["Ctrl+X"], "", "Cut the selection, or the line", |pane, _| pane.cut()),
];

#[derive(Debug, Default)]
pub struct GrammarPane {
    /// The grammar's own text, whichever is shown.
    pub buffer: TextBuffer,
    pub imports: Vec<ImportedText>,
    /// Of the symbol under the cursor.
    pub facts: Option<Description>,
    shown: TextId,
    trail: Vec<Departure>,
    /// The edits that changed several texts at once.
    joint_steps: Vec<Vec<Share>>,
    view: ListCursor,
    left: usize,
    /// Where the text was last drawn.
    text_area: Rect,
}

impl GrammarPane {
    pub fn of(text: &str) -> Self {
        Self { buffer: TextBuffer::of(text), ..Self::default() }
    }

    /// Selects from `from` to `to`, and brings that into view with lines around it.
    pub fn reveal(&mut self, from: TextPlace, to: TextPlace) {
        self.shown_mut().select(from, to);
        self.view.jump_to(self.shown().cursor().row);
    }

    /// As last drawn, if the cursor was in view.
    pub fn cursor_screen_row(&self) -> Option<u16> {
        let row = self.shown().cursor().row.checked_sub(self.view.top)?;
        (row < usize::from(self.text_area.height)).then(|| self.text_area.y + row as u16)
    }

    pub fn drop_selection(&mut self) {
        let cursor = self.shown().cursor();
        self.shown_mut().move_to(cursor, false);
    }

    /// The report as it bears on the shown text. Of an imported one there is only a reading.
    fn report<'a>(&self, context: Context<'a>) -> Cow<'a, Report> {
        let Some(import) = self.shown_import() else { return Cow::Borrowed(context.report) };
        let reading = context.report.import.clone();
        let reading = reading.filter(|it| it.file().path.as_ref() == Some(&import.path));
        Cow::Owned(Report { reading, ..Report::default() })
    }

    /// A mere note elsewhere on the line gives way to the facts of a symbol.
    fn problem<'r>(&self, reading: &'r Reading) -> Option<&'r Diagnostic> {
        let cursor = self.shown().cursor();
        problems::nearest(reading, cursor).filter(|it| {
            it.severity != Severity::Note
                || self.facts.is_none()
                || problems::is_at(reading, it, cursor)
        })
    }

    /// A task says for itself what to type.
    fn invites(&self, context: Context<'_>) -> bool {
        matches!(self.shown().lines(), [only] if only.is_empty())
            && context.request.assignment.is_none()
    }

    fn title(&self) -> String {
        match self.shown_import() {
            None => "Grammar".to_owned(),
            Some(it) if it.buffer.is_read_only => format!("{} (read-only)", it.name()),
            Some(it) if it.buffer.is_modified() => format!("{} ●", it.name()),
            Some(it) => it.name(),
        }
    }

    fn select_all(&mut self) -> Reply {
        self.shown_mut().select_all();
        Ok(Effect::Nothing)
    }

    fn cut(&mut self) -> Reply {
        self.check_editable()?;
        if self.shown().selection().is_none() {
            let row = self.shown().cursor().row;
            self.shown_mut().select(TextPlace::new(row, 0), TextPlace::new(row + 1, 0));
        }
        let text = self.shown().selected_text().ok_or(NOTHING_TO_COPY)?;
        self.shown_mut().insert("");
        Ok(Effect::Cut(text))
    }

    fn fix(&mut self, context: Context<'_>) -> Reply {
        let text = self.shown().text();
        // Its spans mean nothing in any other text.
        let report = self.report(context);
        let reading = report.reading.as_deref().filter(|it| it.file().text == text);
        let reading = reading.ok_or("The text is still being read. Try again.")?;
        let fix = self.problem(reading).and_then(|it| it.fix.as_deref());
        let (title, edits) = match fix {
            Some(Fix::Edits { title, edits }) => (title, edits),
            Some(&Fix::Overrule(question)) => return Ok(Effect::Overrule(question)),
            Some(Fix::RemoveLeftRecursion(name)) => {
                return Ok(Effect::Refactor(Refactoring::LeftRecursion(Some(name.clone()))));
            }
            None => return Err("There is no fix here. F8 goes to the next problem.".into()),
        };
        let touched = edits.iter().map(|edit| edit.span).reduce(Span::covering).unwrap_or_default();
        let (start, end) = (touched.start as usize, touched.end as usize);
        let fixed = TextEdit::apply(edits, &text);
        let from = TextPlace::default().after(&text[..start]);
        let inserted = &fixed[start..fixed.len() - (text.len() - end)];
        self.shown_mut().replace_between(from, from.after(&text[start..end]), inserted);
        Ok(Effect::Tell(format!("Done: {title}. Ctrl+Z takes it back.")))
    }

    /// Whether a pane of `width` columns would have to scroll to show the cursor.
    pub fn is_cursor_past(&self, width: u16) -> bool {
        let x = gutter_width(self.shown().lines().len()) + self.cursor_x();
        Room::around(x + 1, 1).width > width
    }

    /// A drag past an edge lands one row beyond it, which scrolls.
    fn point_at(&mut self, position: Position, selects: bool) {
        let area = self.text_area;
        let rows = (position.y as isize - area.y as isize).clamp(-1, area.height as isize);
        let row = self.view.top.saturating_add_signed(rows).min(self.shown().lines().len() - 1);
        let x = self.left + usize::from(position.x.saturating_sub(area.x));
        let column = line::column_at(&self.shown().lines()[row], x);
        self.shown_mut().move_to(TextPlace::new(row, column), selects);
    }

    /// The cursor's screen column, from the start of its line.
    fn cursor_x(&self) -> usize {
        let cursor = self.shown().cursor();
        line::x_of(&self.shown().lines()[cursor.row], cursor.column)
    }

    fn visible_rows(&mut self, area: Rect) -> Range<usize> {
        let count = self.shown().lines().len();
        let is_resized = std::mem::replace(&mut self.text_area, area) != area;
        let has_moved = std::mem::take(&mut self.shown_mut().has_moved);
        if !has_moved && !is_resized {
            return self.view.visible_page(count, area.height);
        }
        let (x, width) = (self.cursor_x(), usize::from(area.width));
        if x < width {
            self.left = 0;
        } else if !(self.left..self.left + width).contains(&x) {
            self.left = x - width * 2 / 3;
        }
        self.view.selected = self.shown().cursor().row;
        self.view.visible(count, area.height)
    }

    /// Where the nearest match beyond the selection begins, going round the end.
    fn nearest_match(&self, query: Query<'_>) -> Option<TextPlace> {
        let (lines, cursor) = (self.shown().lines(), self.shown().cursor());
        let (from, to) = self.shown().selection().unwrap_or((cursor, cursor));
        let here = if query.forwards { to } else { from };
        let offset = self.shown().between(TextPlace::new(here.row, 0), here).len();
        let in_row = |row: usize, allowed: Range<usize>| {
            let mut found = query.occurrences(&lines[row]).filter(|at| allowed.contains(at));
            let at = if query.forwards { found.next() } else { found.next_back() }?;
            Some(TextPlace::new(row, 0).after(&lines[row][..at]))
        };
        let rest_of_row = if query.forwards { offset..usize::MAX } else { 0..offset };
        in_row(here.row, rest_of_row).or_else(|| {
            let mut rows = round_from(here.row, lines.len(), query.forwards);
            rows.find_map(|row| in_row(row, 0..usize::MAX))
        })
    }
}

fn explain_symbol(facts: &Description, is_roomy: bool) -> WhyText {
    let mut paragraphs =
        Vec::from_iter(facts.dead.map(|why| (format!("Dead: {why}."), theme::CAUTION)));
    let lines = [Some(facts.traits.join(", ")), facts.sentence.clone(), facts.first.clone()];
    paragraphs.extend(lines.into_iter().flatten().map(|line| (line, theme::PLAIN)));
    let keys = "F12 definition or uses · Ctrl+B back · F10 refactor";
    paragraphs.extend(is_roomy.then(|| (keys.to_owned(), theme::FAINT)));
    WhyText { title: facts.title.clone(), paragraphs }
}

/// The line numbers, and a column for the marks.
fn gutter_width(line_count: usize) -> usize {
    line_count.ilog10() as usize + 2
}

impl Pane for GrammarPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let cursor = self.shown().cursor();
        let place = footnote(&format!("{}:{}", cursor.row + 1, cursor.column + 1));
        let report = self.report(context);
        let mut block = frame_of(&self.title(), context.has_focus).title_bottom(place);
        if self.shown != TextId::Own {
            block = block.title_bottom(Line::styled(" Ctrl+B back ", theme::FAINT));
        }
        if context.is_sidebar_hidden && context.has_focus && context.request.assignment.is_none() {
            block = block.title(footnote("Shift+Tab passes"));
        }
        if let Some((used, count)) = report.uncovered.as_ref().map(|it| it.counts) {
            let covered = format!(" {}/{} used ", grouped(used), grouped(count));
            block = block.title_bottom(Line::styled(covered, theme::CAUTION));
        }
        let inner = open(frame, block, area);
        let gutter = gutter_width(self.shown().lines().len());
        let margin = (gutter as u16).min(inner.width);
        let text_area = Rect { x: inner.x + margin, width: inner.width - margin, ..inner };
        let rows = self.visible_rows(text_area);

        let (left, width) = (self.left, usize::from(text_area.width));
        let painter = RowPainter { buffer: self.shown(), report: &report, gutter, left, width };
        draw_lines(frame, inner, rows.clone().map(|row| painter.paint(row)));
        let lines = self.shown().lines()[rows.clone()].iter();
        mark_overflow(frame, inner, lines.map(|text| line::overflows(text, left + width)));

        if self.invites(context) {
            let lines = INVITATION.iter().flat_map(|it| wrapped(it, text_area.width, theme::DEAD));
            draw_lines(frame, text_area, lines);
        }

        let x = self.cursor_x();
        let is_in_view = rows.contains(&cursor.row) && (left..left + width).contains(&x);
        if is_in_view && context.has_focus && !context.is_under_dialog {
            let (x, y) = ((x - left) as u16, (cursor.row - rows.start) as u16);
            frame.set_cursor_position((text_area.x + x, text_area.y + y));
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, context: Context<'_>) {
        if self.shown_mut().press(key) {
            return;
        }
        let name = key.name.replace("Shift+", "");
        let selects = name != key.name;
        if let Some(distance) = self.view.distance(&name) {
            if name.starts_with("Page") {
                self.scroll(distance, context);
            }
            self.shown_mut().move_rows(distance, selects);
        } else if name == "Enter" {
            self.shown_mut().break_line();
        }
    }

    fn paste(&mut self, text: &str) -> Reply {
        self.check_editable()?;
        self.shown_mut().insert(text);
        Ok(Effect::Nothing)
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.view.scroll_by(rows, self.shown().lines().len());
    }

    fn click(&mut self, click: Click) -> Reply {
        self.point_at(click.position, click.has_shift);
        if click.is_double {
            self.shown_mut().select_word();
        }
        Ok(Effect::Nothing)
    }

    fn drag(&mut self, position: Position) {
        self.point_at(position, true);
    }

    /// Wide enough for nine lines in ten, so that one long line does not take the screen.
    fn room(&mut self, context: Context<'_>, _: u16) -> Room {
        if self.invites(context) {
            return Room::around(BLANK_SIZE.0, BLANK_SIZE.1);
        }
        let lines = self.shown().lines();
        let measured = lines.iter().step_by(lines.len().div_ceil(LINES_MEASURED));
        let mut widths: Vec<_> = measured.map(|it| line::x_of(it, MAX_WIDTH_ASKED)).collect();
        widths.sort_unstable();
        let usual = widths[widths.len() * 9 / 10].min(MAX_WIDTH_ASKED);
        Room::around(gutter_width(lines.len()) + usual + 2, lines.len())
    }

    fn ask(&self, request: &mut Request, _: u16) {
        request.import = self.shown_import().map(|it| (it.path.clone(), Arc::clone(&it.sent)));
    }

    fn explain(&mut self, context: Context<'_>, is_roomy: bool) -> Option<WhyText> {
        let report = self.report(context);
        let reading = report.reading.as_deref().filter(|_| !context.report.is_blank());
        reading
            .and_then(|it| Some(problems::explain(it, self.problem(it)?)))
            .or_else(|| {
                let is_elsewhere = self.shown != TextId::Own && context.report.is_stale();
                is_elsewhere.then(|| WhyText::plain("Why", problems::HAS_ERRORS))
            })
            .or_else(|| {
                let invites = context.report.is_blank() && context.request.assignment.is_none();
                invites.then(|| WhyText::plain("How to write rules", HOW_TO_WRITE))
            })
            .or_else(|| verdicts::explain_pressing(context).filter(|_| !context.is_reviewing))
            .or_else(|| {
                self.facts
                    .as_ref()
                    .filter(|_| !context.report.is_stale())
                    .map(|it| explain_symbol(it, is_roomy))
            })
    }

    fn selection(&mut self, _: Context<'_>) -> Option<String> {
        self.shown().selected_text()
    }

    fn is_searchable(&self) -> bool {
        true
    }

    fn find(&mut self, query: Query<'_>, _: Context<'_>) -> bool {
        let Some(start) = self.nearest_match(query) else { return false };
        self.reveal(start, start.after(query.wanted));
        true
    }
}
