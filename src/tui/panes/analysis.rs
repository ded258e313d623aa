//! One page of the analysis.

use ratatui::Frame;
use ratatui::layout::Rect;

use crate::tui::key::Key;
use crate::tui::page_view::PageView;
use crate::tui::pane::{Context, Effect, Pane, PaneCommand, Reply, Room, command};
use crate::tui::query::Query;
use crate::workbench::Side;
use crate::workbench::analysis::Topic;
use crate::workbench::report::{PageTopic, Request};

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<AnalysisPane>] = &[
    command(&["n", "Space"], "next page", "Show the next page of the analysis", |pane, _| pane.turn(1)),
    command(&["p"], "previous", "Show the previous page of the analysis", |pane, _| pane.turn(Topic::ALL.len() - 1)),
    command(&["Enter"], "pages", "Choose a page of the analysis…", |_, _| Ok(pick_page())),
    command(&["b"], "before/after", "Analyse the grammar before the passes, or after", |pane, _| pane.switch_side()),
];

#[derive(Debug, Default)]
pub struct AnalysisPane {
    /// A place in `Topic::ALL`.
    page: usize,
    is_after_passes: bool,
    view: PageView,
}

impl AnalysisPane {
    fn turn_to(&mut self, page: usize) {
        *self = Self { page, is_after_passes: self.is_after_passes, ..Self::default() };
    }

    fn turn(&mut self, pages: usize) -> Reply {
        self.turn_to((self.page + pages) % Topic::ALL.len());
        Ok(Effect::Nothing)
    }

    fn switch_side(&mut self) -> Reply {
        self.is_after_passes = !self.is_after_passes;
        Ok(Effect::Nothing)
    }

    fn title(&self) -> String {
        let topic = Topic::ALL[self.page].title();
        let side = if self.is_after_passes { "after" } else { "before" };
        format!("{topic}, {side} the passes ({}/{})", self.page + 1, Topic::ALL.len())
    }
}

fn pick_page() -> Effect {
    let item = |topic: Topic| {
        let note = if topic.needs_sentence() { "of the selected sentence" } else { "" };
        (topic.title(), note.to_owned())
    };
    Effect::Pick { title: "Analysis", items: Topic::ALL.map(item).into() }
}

impl Pane for AnalysisPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        self.view.draw(frame, area, &self.title(), context);
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.view.scroll.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.view.scroll.by(rows);
    }

    fn picked(&mut self, item: usize) {
        self.turn_to(item);
    }

    fn ask(&self, request: &mut Request, screen_width: u16) {
        let side = if self.is_after_passes { Side::After } else { Side::Before };
        request.ask_for_page(PageTopic::Analysis(Topic::ALL[self.page], side), screen_width);
    }

    fn hide(&mut self) {
        *self = Self::default();
    }

    fn room(&self, _: Context<'_>) -> Room {
        Room { is_wide: true, ..Room::default() }
    }

    fn is_searchable(&self) -> bool {
        true
    }

    fn find(&mut self, query: Query<'_>, context: Context<'_>) -> bool {
        self.view.find(query, context)
    }
}
