//! A pane that shows a page of the worker's, scrolled and searched. `Pages` says which page.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::key::Key;
use super::list::{PageScroll, round_from};
use super::paint::{draw_notice, draw_shifted, footnote, open};
use super::pane::{Context, Pane, PaneCommand, Room, WhyText};
use super::query::Query;
use super::{theme, verdicts};
use crate::text::grouped;
use crate::workbench::report::{PageTopic, Request, View};

pub trait Pages: Default + 'static {
    const COMMANDS: &[PaneCommand<PagePane<Self>>];
    /// A title and a text for the Why pane, which would otherwise speak of a diff that is hidden.
    const GUIDE: [&str; 2];

    /// `view` is what the sidebar has selected.
    fn topic(&self, view: View) -> PageTopic;

    fn title(&self, context: Context<'_>) -> String;

    /// As [`Pane::picked`].
    fn picked(&mut self, _item: usize) {}
}

#[derive(Debug, Default)]
pub struct PagePane<P> {
    pub pages: P,
    view: PageView,
}

#[derive(Debug, Default)]
struct PageView {
    /// What it was last drawn for.
    topic: Option<PageTopic>,
    scroll: PageScroll,
    /// The line that the last search found.
    found: Option<usize>,
}

impl PageView {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, title: &str, context: Context<'_>) {
        let block = context.result_frame(title);
        let Some(page) = context.verdicts().and_then(|report| report.page.as_ref()) else {
            let inner = open(frame, block, area);
            return draw_notice(frame, inner, &context.awaited("The page"));
        };
        let rows = self.scroll.visible(page.len(), area.height.saturating_sub(2));
        let progress = format!("{}/{}", grouped(rows.end), grouped(page.len()));
        let inner = open(frame, block.title_bottom(footnote(&progress)), area);
        let lines = rows.map(|row| {
            let is_found = self.found == Some(row);
            let style = if is_found { theme::SELECTED } else { theme::tone(page[row].tone) };
            Line::styled(page[row].text.as_str(), style)
        });
        draw_shifted(frame, inner, lines.collect(), self.scroll.left);
    }

    fn find(&mut self, query: Query<'_>, context: Context<'_>) -> bool {
        let Some(page) = &context.report.page else { return false };
        let here = self.found.unwrap_or(self.scroll.rows.top);
        let mut rows = round_from(here, page.len(), query.forwards);
        self.found = rows.find(|&row| query.matches(&page[row].text));
        self.found.inspect(|&row| self.scroll.rows.jump_to(row)).is_some()
    }
}

impl<P: Pages> Pane for PagePane<P> {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let topic = Some(self.pages.topic(context.request.view));
        if topic != self.view.topic {
            self.view = PageView { topic, ..PageView::default() };
        }
        self.view.draw(frame, area, &self.pages.title(context), context);
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        P::COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.view.scroll.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.view.scroll.by(rows);
    }

    fn picked(&mut self, item: usize) {
        self.pages.picked(item);
    }

    fn ask(&self, request: &mut Request, screen_width: u16) {
        request.ask_for_page(self.pages.topic(request.view), screen_width);
    }

    fn hide(&mut self) {
        *self = Self::default();
    }

    fn room(&mut self, context: Context<'_>, _: u16) -> Room {
        let lines = context.report.page.as_ref().map_or(0, |page| page.len());
        Room { is_wide: true, ..Room::around(110, lines) }
    }

    fn explain(&mut self, context: Context<'_>, _: bool) -> Option<WhyText> {
        let [title, text] = P::GUIDE;
        verdicts::explain_refusal(context).or_else(|| Some(WhyText::plain(title, text)))
    }

    fn is_searchable(&self) -> bool {
        true
    }

    fn find(&mut self, query: Query<'_>, context: Context<'_>) -> bool {
        self.view.find(query, context)
    }
}
