//! What the author of another tool's file wants first: its problems, what changed since the last
//! commit, and its conflicts. No pass runs while the review is open.

mod rows;

use ratatui::Frame;
use ratatui::layout::Rect;

use self::rows::{ReviewRow, Section};
use crate::formats::LoadedGrammar;
use crate::text::grouped;
use crate::tui::key::Key;
use crate::tui::list::{ListCursor, scroll_sideways};
use crate::tui::paint::{draw_shifted, footnote, open, select_row};
use crate::tui::pane::{Click, Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::workbench::report::Request;

/// What the summary needs, and what the rows under it do.
const WIDTHS: [usize; 2] = [28, 60];

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<ReviewPane>] = &[
    command(&["Enter"], "go there", "Go to the line of the selected problem, change or conflict", ReviewPane::enter),
    command(&["p"], "passes", "Run the passes, and show them in place of the review", |_, _| Ok(Effect::ShowPasses)),
    command(&["d"], "diff", "Show the changes as a whole diff", |_, context| show_diff(context)),
];

#[derive(Debug, Default)]
pub struct ReviewPane {
    /// It stays open while another pane borrows its slot.
    pub is_open: bool,
    /// The last commit's copy of the file, which is the baseline once the text differs from it.
    pub committed: Option<LoadedGrammar>,
    cursor: ListCursor,
    left: usize,
    /// When it was last drawn.
    row_count: usize,
}

fn show_diff(context: Context<'_>) -> Reply {
    context
        .baseline
        .ok_or("There are no changes to show. F4 pins the text, to compare edits with.")?;
    Ok(Effect::ShowDiff)
}

impl ReviewPane {
    /// At its summary.
    pub fn open(&mut self) {
        *self = Self { is_open: true, committed: self.committed.take(), ..Self::default() };
    }

    fn rows(&self, context: Context<'_>) -> Vec<ReviewRow> {
        rows::all(context, self.committed.is_some())
    }

    fn enter(&mut self, context: Context<'_>) -> Reply {
        let rows = self.rows(context);
        match rows.get(self.cursor.selected) {
            Some(ReviewRow::Summary(Section::Passes)) => Ok(Effect::ShowPasses),
            Some(ReviewRow::Verdict) => Ok(Effect::TestCounterexample),
            Some(&ReviewRow::Summary(section)) => {
                let heading = rows.iter().position(|row| *row == ReviewRow::Heading(section));
                let heading = heading.ok_or("There is nothing under this.")?;
                (self.cursor.top, self.cursor.selected) = (heading, heading + 1);
                Ok(Effect::Nothing)
            }
            row => row.ok_or("Nothing is selected.")?.visit(context),
        }
    }
}

impl Pane for ReviewPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let rows = self.rows(context);
        self.row_count = rows.len();
        let visible = self.cursor.visible(rows.len(), area.height.saturating_sub(2));
        let mut block = context.result_frame("Review");
        if visible.len() < rows.len() {
            let progress = format!("{}/{}", grouped(self.cursor.selected + 1), grouped(rows.len()));
            block = block.title_bottom(footnote(&progress));
        }
        let inner = open(frame, block, area);
        let name_width =
            if self.left > 0 { usize::MAX } else { usize::from(inner.width / 3).max(6) };
        let lines = rows[visible.clone()].iter().map(|row| row.line(context, name_width));
        draw_shifted(frame, inner, lines.collect(), self.left);
        if context.has_focus {
            select_row(frame, inner, self.cursor.selected - visible.start, true);
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        scroll_sideways(&mut self.left, &key.name);
        self.cursor.move_by(self.cursor.distance(&key.name).unwrap_or(0), self.row_count);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.cursor.scroll_by(rows, self.row_count);
    }

    fn click(&mut self, click: Click) -> Reply {
        self.cursor.selected = self.cursor.top + click.row;
        self.cursor.move_by(0, self.row_count);
        Ok(if click.is_double { Effect::Press("Enter") } else { Effect::Nothing })
    }

    fn ask(&self, request: &mut Request, _: u16) {
        request.wants_conflicts = true;
    }

    fn room(&mut self, context: Context<'_>, _: u16) -> Room {
        let rows = self.rows(context);
        let has_details = rows.iter().any(|row| matches!(row, ReviewRow::Heading(_)));
        Room::around(WIDTHS[usize::from(has_details)], rows.len())
    }

    fn is_empty(&self) -> bool {
        !self.is_open
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        self.rows(context).get(self.cursor.selected)?.explain(context)
    }

    fn selection(&mut self, context: Context<'_>) -> Option<String> {
        let row = *self.rows(context).get(self.cursor.selected)?;
        Some(row.line(context, usize::MAX).to_string())
    }
}
