//! The railroad diagram of the rule under the editor's cursor, before and after.

use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::diagram::{Manner, StopKind, Stretch};
use crate::formats::LoadedGrammar;
use crate::source::Role;
use crate::text::{grouped, printable};
use crate::tui::editing::TextPlace;
use crate::tui::key::Key;
use crate::tui::list::PageScroll;
use crate::tui::paint::{draw_notice, draw_shifted, footnote, open};
use crate::tui::pane::{Click, Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::theme;
use crate::workbench::portrait::{Portrait, PortraitRow, Sitting};
use crate::workbench::report::{PassWork, View};

/// In one track. It is laid out between two keys, and nobody scrolls through more.
const MAX_STOPS: usize = 1_000;

const LEGEND: [&str; 3] = [
    "Go from ● to ●, and back along ◄.",
    "( a ) is a terminal, ┤ A ├ a rule.",
    "A click draws it. Ctrl+D closes.",
];

#[rustfmt::skip]
const COMMANDS: &[PaneCommand<DiagramPane>] = &[
    command(&["b"], "before/after", "Scroll to the diagram after, or before", |pane, _| pane.switch_side()),
    command(&["Enter"], "follow", "Draw a rule that this one uses…", |pane, _| pane.offer_links()),
    command(&["Backspace"], "back", "Draw the rule that led here", |pane, _| pane.go_back()),
    command(&["l"], "loops", "Draw lists as they are written, or as loops", |pane, _| pane.toggle_loops()),
];

#[derive(Debug, Default)]
pub struct DiagramPane {
    /// The rule under the cursor, and then those that were followed from it.
    trail: Vec<String>,
    /// Where the cursor was when the trail began.
    cursor: TextPlace,
    keeps_recursion: bool,
    portrait: Portrait,
    drawn_for: Option<Occasion>,
    scroll: PageScroll,
}

/// All that a portrait depends on.
#[derive(Debug)]
struct Occasion {
    sitting: Sitting,
    work: PassWork,
    view: View,
    baseline: Option<LoadedGrammar>,
}

impl PartialEq for Occasion {
    fn eq(&self, other: &Self) -> bool {
        (&self.sitting, self.view, &self.baseline) == (&other.sitting, other.view, &other.baseline)
            && self.work.loaded == other.work.loaded
            && Arc::ptr_eq(&self.work.run, &other.work.run)
    }
}

impl DiagramPane {
    fn offer_links(&mut self) -> Reply {
        let item = |name: &str| (name.to_owned(), String::new());
        let items: Vec<_> = self.portrait.links().into_iter().map(item).collect();
        if items.is_empty() {
            return Err("This diagram leads to no other rule.".into());
        }
        Ok(Effect::Pick { title: "Draw", items })
    }

    fn follow(&mut self, name: Option<String>) {
        let is_new = name.as_ref() != self.trail.last();
        self.trail.extend(name.filter(|_| is_new));
    }

    fn go_back(&mut self) -> Reply {
        if self.trail.len() < 2 {
            return Err(
                "This is the rule under the cursor. Move the cursor to draw another.".into()
            );
        }
        self.trail.pop();
        Ok(Effect::Nothing)
    }

    fn switch_side(&mut self) -> Reply {
        let second = self.portrait.second_side.ok_or("There is only one diagram of this rule.")?;
        let from = self.scroll.rows.top;
        self.scroll.by(second.saturating_sub(from) as isize);
        if self.scroll.rows.top == from {
            self.scroll.by(isize::MIN);
        }
        Ok(Effect::Nothing)
    }

    fn toggle_loops(&mut self) -> Reply {
        self.keeps_recursion = !self.keeps_recursion;
        let how = if self.keeps_recursion { "they are written" } else { "loops" };
        Ok(Effect::Tell(format!("Lists are drawn as {how}.")))
    }

    /// The cursor means nothing in an earlier text, so the trail stays until the text is read.
    fn keep_to_cursor(&mut self, loaded: &LoadedGrammar, context: Context<'_>) {
        let is_read = context.is_current && context.report.has_diff && !context.report.is_stale();
        if !is_read && !self.trail.is_empty() {
            return;
        }
        let name = rule_at(loaded, context);
        if context.cursor != self.cursor || self.trail.first().is_none_or(|first| first != name) {
            (self.trail, self.cursor) = (vec![name.to_owned()], context.cursor);
        }
    }

    fn redraw(&mut self, work: &PassWork, width: u16, context: Context<'_>) {
        let sitting = Sitting {
            name: self.trail.last().cloned().unwrap_or_default(),
            manner: Manner { finds_loops: !self.keeps_recursion, max_stops: MAX_STOPS },
            width: usize::from(width),
        };
        let view = context.request.view;
        let now =
            Occasion { sitting, work: work.clone(), view, baseline: context.baseline.cloned() };
        if self.drawn_for.as_ref() == Some(&now) {
            return;
        }
        if self.drawn_for.as_ref().is_none_or(|last| last.sitting.name != now.sitting.name) {
            self.scroll = PageScroll::default();
        }
        self.portrait = match (view, context.baseline) {
            (View::Edits, Some(baseline)) => {
                Portrait::of_edits(&now.sitting, baseline, &work.loaded)
            }
            _ => {
                let (steps, title) = (view.steps(&work.run), context.name_of(view));
                Portrait::of_passes(&now.sitting, &work.loaded, &work.run, steps, title)
            }
        };
        self.drawn_for = Some(now);
    }
}

/// The name that is defined around `cursor`, or else on its line, or else last before it.
fn rule_at<'l>(loaded: &'l LoadedGrammar, context: Context<'_>) -> &'l str {
    let (source, cursor) = (loaded.source(), context.cursor);
    let import = context.request.import.as_ref().map(|(path, _)| path);
    let mut imports = source.files.values().iter().skip(1);
    let file = imports.find(|it| it.path.as_ref() == import).map_or(source.opened(), |it| it);
    let line = file.lines.span_of(cursor.row.min(file.lines.count() - 1));
    let text = &file.text[line.range()];
    let column = text.char_indices().nth(cursor.column).map_or(text.len(), |(at, _)| at);
    let indent = text.len() - text.trim_start().len();
    let offset = line.start + column.max(indent) as u32;
    let written = source
        .definitions
        .iter()
        .filter(|it| it.file == file.id && !matches!(it.role, Role::Supplied | Role::Inactive));
    let begun = written.clone().filter(|it| it.span.start <= offset);
    let nearest = begun.max_by_key(|it| it.span.start).or(written.min_by_key(|it| it.span.start));
    nearest.map_or(loaded.grammar.name(loaded.grammar.start()), |it| &it.name)
}

fn line(row: &PortraitRow) -> Line<'_> {
    match row {
        PortraitRow::Heading(text) => Line::styled(text.as_str(), theme::BOLD),
        PortraitRow::Name(name) => Line::styled(format!("{}:", printable(name)), theme::ACCENT),
        PortraitRow::Note(text) => Line::styled(printable(text), theme::FAINT),
        PortraitRow::Track(stretches) => stretches.iter().map(span).collect(),
    }
}

fn span(stretch: &Stretch) -> Span<'_> {
    let style = match stretch.kind {
        None => theme::FAINT,
        Some(StopKind::Nonterminal) => theme::ACCENT,
        Some(StopKind::Terminal) => theme::PLAIN,
        Some(StopKind::Remark | StopKind::Cut) => theme::CAUTION,
    };
    Span::styled(stretch.text.as_str(), style)
}

impl Pane for DiagramPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let Some(work) = &context.report.pass_work else {
            *self = Self { keeps_recursion: self.keeps_recursion, ..Self::default() };
            let inner = open(frame, context.result_frame("Diagram"), area);
            return draw_notice(frame, inner, &context.awaited("The diagram"));
        };
        self.keep_to_cursor(&work.loaded, context);
        self.redraw(work, area.width.saturating_sub(2), context);
        let count = self.portrait.rows.len();
        let rows = self.scroll.visible(count, area.height.saturating_sub(2));
        let name = self.trail.last().map_or("", String::as_str);
        let mut block = context.result_frame(&format!("Diagram: {name}"));
        if rows.len() < count {
            let is_below = self.portrait.second_side.is_some_and(|row| row >= rows.end);
            let below =
                if is_below { format!("{} ↓  ", context.side_names()[1]) } else { String::new() };
            block = block.title_bottom(footnote(&format!(
                "{below}{}/{}",
                grouped(rows.end),
                grouped(count)
            )));
        }
        let inner = open(frame, block, area);
        draw_shifted(
            frame,
            inner,
            self.portrait.rows[rows].iter().map(line).collect(),
            self.scroll.left,
        );
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        self.scroll.press(&key.name);
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.scroll.by(rows);
    }

    fn click(&mut self, click: Click) -> Reply {
        let row = self.portrait.rows.get(self.scroll.rows.top + click.row);
        if let (Some(PortraitRow::Track(stretches)), false) = (row, click.is_double) {
            let column = self.scroll.left + usize::from(click.column);
            // The border is the first column.
            let mut end = 1;
            let hit = stretches.iter().find(|stretch| {
                end += span(stretch).width();
                column < end
            });
            self.follow(hit.and_then(|stretch| stretch.link.clone()));
        }
        Ok(Effect::Nothing)
    }

    fn picked(&mut self, item: usize) {
        self.follow(self.portrait.links().get_index(item).map(|&name| name.to_owned()));
    }

    fn hide(&mut self) {
        *self = Self { keeps_recursion: self.keeps_recursion, ..Self::default() };
    }

    /// The height is all that it can get, so that the panes stay still as the cursor moves.
    fn room(&mut self, _: Context<'_>, _: u16) -> Room {
        Room { is_wide: true, hides_sidebar: true, ..Room::around(100, usize::MAX) }
    }

    fn explain(&mut self, _: Context<'_>, _: bool) -> Option<WhyText> {
        let paragraphs = LEGEND.map(|line| (line.to_owned(), theme::PLAIN)).into();
        Some(WhyText { title: "Reading a diagram".into(), paragraphs })
    }
}
