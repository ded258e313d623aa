//! The sidebar: the passes with their counts, and under them the checklist of the result, or
//! beside a baseline of the text.

mod list;
mod wording;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::symbols::border;
use ratatui::text::Line;
use ratatui::widgets::Borders;

use self::list::PassList;
pub use self::list::PassRow;
use crate::passes::PRESETS;
use crate::tui::key::Key;
use crate::tui::list::ListCursor;
use crate::tui::paint::{draw_lines, footnote, frame_of, open, selected, split_top};
use crate::tui::pane::{Click, Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::workbench::report::Report;

/// The columns of `│[x]`, in which a click toggles.
const CHECKBOX_END: u16 = 4;
/// Above, between and below the two boxes.
const BORDER_ROWS: u16 = 3;

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<PassesPane>] = &[
    command(&["Space", "Enter"], "toggle", "Switch the selected pass on or off", |pane, _| pane.enter()),
    command(&["g"], "grammar", "Show the grammar after the selected step, or the diff", |_, _| Ok(Effect::ShowResult)),
    command(&["Shift+Up", "Alt+Up", "Ctrl+Up", "K"], "move", "Run the selected pass earlier", |pane, _| pane.reorder(false)),
    command(&["Shift+Down", "Alt+Down", "Ctrl+Down", "J"], "", "Run the selected pass later", |pane, _| pane.reorder(true)),
    command(&["r"], "", "Set the passes aside, and review the file", |_, _| Ok(Effect::ShowReview)),
];

/// The lines of one box, each with the row that it belongs to.
type BoxLines = Vec<(PassRow, Line<'static>)>;

#[derive(Debug, Default)]
pub struct PassesPane {
    pub list: PassList,
    /// Of the upper box, and of the lower.
    scrolls: [ListCursor; 2],
    /// The row on each line inside the border, as last drawn.
    drawn: Vec<Option<PassRow>>,
}

impl PassesPane {
    fn enter(&mut self) -> Reply {
        match self.list.selected {
            PassRow::Entry(at) => self.list.toggle(at),
            PassRow::More => self.list.is_expanded = !self.list.is_expanded,
            PassRow::Preset(at) => self.list.choose(PRESETS[at].passes),
            PassRow::Comparison => return Ok(Effect::TestCounterexample),
            PassRow::SameLanguage | PassRow::Check(_) => return Ok(Effect::ReadWhy),
            PassRow::Edits | PassRow::AllPasses | PassRow::Step(_) => {
                let trouble =
                    "This row only chooses the diff. Up and Down select a pass to switch.";
                return Err(trouble.into());
            }
        }
        Ok(Effect::Nothing)
    }

    fn reorder(&mut self, later: bool) -> Reply {
        self.list.reorder(later)?;
        Ok(Effect::Nothing)
    }

    fn box_lines(&self, rows: Vec<PassRow>, context: Context<'_>, width: u16) -> BoxLines {
        let mut lines = Vec::new();
        for row in rows {
            for line in wording::lines(&self.list, row, context, width) {
                lines.push((row, line));
            }
        }
        lines
    }

    fn draw_box(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        which: usize,
        mut lines: BoxLines,
        has_focus: bool,
    ) {
        let (scroll, chosen) = (&mut self.scrolls[which], self.list.selected);
        scroll.selected = lines.iter().position(|&(row, _)| row == chosen).unwrap_or(0);
        let mut shown = Vec::new();
        for (row, line) in lines.drain(scroll.visible(lines.len(), area.height)) {
            self.drawn.push(Some(row));
            shown.push(if row == chosen { selected(line, has_focus) } else { line });
        }
        // The border under the box.
        self.drawn.push(None);
        draw_lines(frame, area, shown);
    }
}

/// A border whose top joins the box above.
fn joined_border(has_focus: bool) -> border::Set {
    if has_focus {
        border::Set { top_left: "┣", top_right: "┫", ..border::THICK }
    } else {
        border::Set { top_left: "├", top_right: "┤", ..border::PLAIN }
    }
}

impl Pane for PassesPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let (has_focus, width) = (context.has_focus, area.width.saturating_sub(2));
        let [upper, lower] =
            self.list.rows(context).map(|rows| self.box_lines(rows, context, width));
        let (upper_wants, lower_wants) = (upper.len() as u16, lower.len() as u16);

        // Where both boxes do not fit, the one with the selection gets the room.
        let room = area.height.saturating_sub(BORDER_ROWS);
        let favours_upper = has_focus && upper.iter().any(|&(row, _)| row == self.list.selected);
        let lower_keeps = if favours_upper { 2 } else { lower_wants };
        let upper_height = upper_wants.min(room.saturating_sub(lower_keeps).max(room / 2));
        let (upper_area, lower_area) = split_top(area, upper_height + 1);

        let mut passes = frame_of("Passes", has_focus).borders(Borders::ALL - Borders::BOTTOM);
        if upper_height < upper_wants {
            passes = passes.title(footnote("↕ more"));
        }
        let is_of_text = context.request.baseline.is_some() || context.request.passes.is_empty();
        let judged = if is_of_text { "Your text" } else { "After the passes" };
        let mut result = context.result_frame(judged).border_set(joined_border(has_focus));
        if lower_area.height.saturating_sub(2) < lower_wants {
            result = result.title_bottom(footnote("↕ more"));
        }
        self.drawn.clear();
        let inner = open(frame, passes, upper_area);
        self.draw_box(frame, inner, 0, upper, has_focus);
        let inner = open(frame, result, lower_area);
        self.draw_box(frame, inner, 1, lower, has_focus);
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, context: Context<'_>) {
        if let Some(distance) = self.scrolls[0].distance(&key.name) {
            self.list.move_selection(distance, context);
        }
    }

    fn scroll(&mut self, rows: isize, context: Context<'_>) {
        self.list.move_selection(rows.signum(), context);
    }

    fn click(&mut self, click: Click) -> Reply {
        let Some(&Some(row)) = self.drawn.get(click.row) else { return Ok(Effect::Nothing) };
        let is_button = match row {
            // The list has shrunk since it was drawn.
            PassRow::Entry(at) if at >= self.list.entries.len() => return Ok(Effect::Nothing),
            PassRow::Entry(_) => click.column < CHECKBOX_END,
            PassRow::More | PassRow::Preset(_) => true,
            _ => false,
        };
        self.list.selected = row;
        if is_button || click.is_double { self.enter() } else { Ok(Effect::Nothing) }
    }

    fn take_report(&mut self, report: &Report) {
        if let Some(checklist) = &report.checklist {
            self.list.check_count = checklist.len();
        }
    }

    fn room(&mut self, context: Context<'_>, _: u16) -> Room {
        let [upper, lower] = self.list.rows(context);
        Room { height: (upper.len() + lower.len()) as u16 + BORDER_ROWS, ..Room::default() }
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        wording::explain(&self.list, context)
    }
}
