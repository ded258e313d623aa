//! One page of the analysis, shown in place of the diff.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{draw_lines, draw_shifted, footnote, frame_of, marked_if_stale, open};
use crate::text::grouped;
use crate::tui::app::App;
use crate::tui::keyboard::Key;
use crate::tui::layout::Pane;
use crate::tui::list::{ListCursor, scroll_sideways};
use crate::tui::theme;
use crate::workbench::Side;
use crate::workbench::analysis::{PageLine, Tone, Topic};

#[derive(Debug)]
pub struct AnalysisPane {
    pub topic: Topic,
    pub side: Side,
    cursor: ListCursor,
    left: usize,
    line_count: usize,
    /// The line that the last search found.
    found: Option<usize>,
}

impl Default for AnalysisPane {
    fn default() -> Self {
        Self::of(Topic::ALL[0], Side::Before)
    }
}

impl AnalysisPane {
    pub fn of(topic: Topic, side: Side) -> Self {
        Self { topic, side, cursor: ListCursor::default(), left: 0, line_count: 0, found: None }
    }

    pub fn place(&self) -> usize {
        Topic::ALL.iter().position(|&topic| topic == self.topic).unwrap_or(0)
    }

    pub fn scroll(&mut self, rows: isize) {
        self.cursor.scroll_by(rows, self.line_count);
    }

    pub fn press(&mut self, key: &Key) {
        scroll_sideways(&mut self.left, &key.name);
        self.scroll(self.cursor.distance(&key.name).unwrap_or(0));
    }

    pub fn find(
        &mut self,
        page: &[PageLine],
        forwards: bool,
        matches: impl Fn(&str) -> bool,
    ) -> bool {
        let here = self.found.unwrap_or(self.cursor.top);
        self.found = crate::tui::list::round_from(here, page.len(), forwards)
            .find(|&row| matches(&page[row].text));
        self.found.inspect(|&row| self.cursor.jump_to(row)).is_some()
    }
}

pub fn draw(app: &mut App, frame: &mut Frame<'_>, area: Rect) {
    let Some(pane) = &app.analysis else { return };
    let side = if pane.side == Side::Before { "before" } else { "after" };
    let title = format!(
        "{}, {side} the passes ({}/{})",
        pane.topic.title(),
        pane.place() + 1,
        Topic::ALL.len()
    );
    let block = marked_if_stale(frame_of(&title, app.focus == Pane::Diff), app);
    let (Some(page), Some(pane)) =
        (app.report.page.clone().filter(|_| !app.is_behind()), &mut app.analysis)
    else {
        let inner = open(frame, block, area);
        return draw_lines(frame, inner, [Line::styled("…", theme::FAINT)]);
    };
    pane.line_count = page.len();
    let rows = pane.cursor.visible_page(page.len(), area.height.saturating_sub(2));
    let inner = open(
        frame,
        block.title_bottom(footnote(format!("{}/{}", grouped(rows.end), grouped(page.len())))),
        area,
    );
    let lines = rows.map(|row| {
        let style = match page[row].tone {
            _ if pane.found == Some(row) => theme::SELECTED,
            Tone::Plain => theme::PLAIN,
            Tone::Heading => theme::KEY,
            Tone::Good => theme::GOOD,
            Tone::Bad => theme::BAD,
            Tone::Faint => theme::FAINT,
        };
        Line::styled(page[row].text.as_str(), style)
    });
    draw_shifted(frame, inner, lines.collect(), pane.left);
}
