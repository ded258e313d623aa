//! The rules that came and went, unified or side by side.

mod list;
mod rows;
mod why;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use self::list::DiffList;
use self::rows::DiffRow;
use crate::text::{counted, grouped};
use crate::tui::key::Key;
use crate::tui::paint::{
    columns, counts, draw_lines, draw_notice, draw_shifted, footnote, open, select_row,
};
use crate::tui::pane::{Click, Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::query::Query;
use crate::tui::{diff_line, theme};
use crate::workbench::Side;
use crate::workbench::report::{Report, View};
use crate::workbench::shown_diff::ShownDiff;

/// The pane asks for the width of its first rows, within these bounds, and for more if rows follow.
const ROWS_MEASURED: usize = 30;
const LEAST_WIDTH: usize = 20;
const MOST_WIDTH: usize = 70;

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<DiffPane>] = &[
    command(&["Enter"], "source", "Go to the rule's source line, or open a fold", |pane, _| pane.enter()),
    command(&["g"], "grammar", "Show the result as a grammar", |_, _| Ok(Effect::ShowResult)),
    command(&["n"], "next", "Go to the next change", |pane, _| pane.go_to_change(true)),
    command(&["p"], "previous", "Go to the previous change", |pane, _| pane.go_to_change(false)),
    command(&["f"], "fold", "Fold or unfold the unchanged rules", |pane, _| pane.toggle_folding()),
    command(&["s"], "split", "Show the diff side by side, or unified", |pane, _| pane.toggle_sides()),
    command(&["/"], "find", "Find a rule…", |_, _| Ok(Effect::AskToFind)),
    command(&["b"], "borders", "Move the borders with the arrow keys", |_, _| Ok(Effect::MoveBorders)),
];

#[derive(Debug, Default)]
pub struct DiffPane {
    list: DiffList,
}

impl DiffPane {
    fn enter(&mut self) -> Reply {
        if self.list.open_fold() {
            return Ok(Effect::Nothing);
        }
        let diff = self.list.diff.clone();
        let last = self.list.stories().and_then(<[_]>::last);
        let ((_, diff), (side, story)) = diff.zip(last).ok_or("No rule is selected.")?;
        diff_line::visit(&diff, story, *side)
    }

    fn go_to_change(&mut self, forwards: bool) -> Reply {
        if self.list.go_to_change(forwards) {
            return Ok(Effect::Nothing);
        }
        let direction = if forwards { "later" } else { "earlier" };
        Err(format!("No {direction} nonterminal has changes."))
    }

    fn toggle_folding(&mut self) -> Reply {
        self.list.toggle_folding();
        Ok(Effect::Nothing)
    }

    fn toggle_sides(&mut self) -> Reply {
        self.list.toggle_sides();
        Ok(Effect::Nothing)
    }

    fn title(&self, context: Context<'_>) -> String {
        let view = self.list.diff.as_ref().map_or(View::AllPasses, |(view, _)| *view);
        format!("Diff: {}", context.name_of(view))
    }

    fn draw_rows(&mut self, frame: &mut Frame<'_>, area: Rect, diff: &ShownDiff, has_focus: bool) {
        let list = &mut self.list;
        let [left_area, divider, right_area] = columns(area, [Fill(1), Length(1), Fill(1)]);
        let width = if list.is_side_by_side { left_area.width } else { area.width };
        let name_width = if list.left > 0 { usize::MAX } else { usize::from(width / 3).max(6) };
        let visible = list.cursor.visible(list.rows.count, area.height);
        let rows = visible.clone().filter_map(|row| list.rows.get(row));
        let pairs = rows.map(|row| sides(diff, &row, name_width));
        if list.is_side_by_side {
            let (left, right) =
                pairs.map(|[old, new]| (old.unwrap_or_default(), new.unwrap_or_default())).unzip();
            draw_lines(frame, divider, std::iter::repeat(Line::styled("│", theme::FAINT)));
            draw_shifted(frame, left_area, left, list.left);
            draw_shifted(frame, right_area, right, list.left);
        } else {
            let lines = pairs.map(|[old, new]| new.or(old).unwrap_or_default());
            draw_shifted(frame, area, lines.collect(), list.left);
        }
        select_row(frame, area, list.cursor.selected - visible.start, has_focus);
    }
}

/// What `row` shows for the grammar before, and for the grammar after.
fn sides(diff: &ShownDiff, row: &DiffRow, name_width: usize) -> [Option<Line<'static>>; 2] {
    match row {
        DiffRow::Remark(remark) => [Some(diff_line::paint_remark(remark)), None],
        DiffRow::Fold(places) => {
            let text = format!("  ⋯ {} unchanged", grouped(places.len()));
            [Some(Line::styled(text, theme::FAINT)), None]
        }
        DiffRow::Change(place, _) => [Side::Before, Side::After].map(|side| {
            let is_shown = row.sides(diff).contains(&side);
            is_shown.then(|| diff_line::paint(diff, *place, side, name_width))
        }),
    }
}

fn totals(diff: &ShownDiff, is_tight: bool) -> Line<'static> {
    let mut spans = vec![Span::raw(" ")];
    if diff.is_empty() {
        spans.push(Span::styled("no change", theme::FAINT));
    } else {
        let (removed, added) = diff.changes.totals();
        spans.extend(counts(removed, added, is_tight));
    }
    spans.push(Span::raw(" "));
    Line::from(spans).right_aligned()
}

impl Pane for DiffPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let mut block = context.result_frame(&self.title(context));
        let Some((_, diff)) = self.list.diff.clone() else {
            let inner = open(frame, block, area);
            return draw_notice(frame, inner, &context.awaited("The diff"));
        };
        let totals = totals(&diff, area.width < 44);
        if usize::from(area.width) > totals.width() + 20 {
            block = block.title(totals);
        }
        let count = self.list.rows.count;
        let selected = (self.list.cursor.selected + 1).min(count);
        let progress = format!("{}/{}", grouped(selected), grouped(count));
        let inner = open(frame, block.title_bottom(footnote(&progress)), area);
        if count == 0 {
            draw_notice(frame, inner, &format!("{} on either side.", counted(0, "rule")));
        } else {
            self.draw_rows(frame, inner, &diff, context.has_focus);
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.list.press(key);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.list.scroll(rows);
    }

    fn click(&mut self, click: Click) -> Reply {
        self.list.click(click.row);
        if click.is_double { self.enter() } else { Ok(Effect::Nothing) }
    }

    fn take_report(&mut self, report: &Report) {
        self.list.show(report.changes.as_ref());
    }

    fn room(&mut self, _: Context<'_>, _: u16) -> Room {
        // Nothing moves during typing, so the diff of a first rule needs its room beforehand.
        let Some((_, diff)) = &self.list.diff else { return Room::around(LEAST_WIDTH, 6) };
        let rows = (0..ROWS_MEASURED).map_while(|row| self.list.rows.get(row));
        let lines = rows.flat_map(|row| sides(diff, &row, usize::MAX)).flatten();
        let least =
            if self.list.rows.count > ROWS_MEASURED { 2 * LEAST_WIDTH } else { LEAST_WIDTH };
        let width = lines.map(|line| line.width()).fold(least, usize::max).min(MOST_WIDTH);
        let columns = if self.list.is_side_by_side { 2 * width + 1 } else { width };
        Room::around(columns, self.list.rows.count)
    }

    fn explain(&mut self, _: Context<'_>, is_roomy: bool) -> Option<WhyText> {
        why::explain(&mut self.list, is_roomy)
    }

    fn selection(&mut self, _: Context<'_>) -> Option<String> {
        let (_, diff) = self.list.diff.as_ref()?;
        let row = self.list.selected_row()?;
        Some(diff.line(row.place()?, *row.sides(diff).last()?).text())
    }

    fn is_searchable(&self) -> bool {
        true
    }

    fn find(&mut self, query: Query<'_>, _: Context<'_>) -> bool {
        self.list.find(query)
    }
}
