//! What is asked, how the text stands against it, and the hints so far. Without a lesson, what is
//! asked is the baseline's language.

mod wording;

use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::course::assignment::Assignment;
use crate::course::exercise::Exercise;
use crate::course::practice::{Practice, SetQuestion};
use crate::tui::editing::{TextBuffer, TextPlace, line};
use crate::tui::key::Key;
use crate::tui::list::PageScroll;
use crate::tui::paint::{draw_lines, footnote, frame_of, open, split_top, wrapped};
use crate::tui::pane::{Context, Effect, Pane, PaneCommand, Reply, Room, WhyText, command};
use crate::tui::theme;

/// Enough for a task, a verdict in both directions and three hints.
const WANTED_HEIGHT: u16 = 28;
const WANTED_WIDTH: u16 = 43;

const COMMANDS: &[PaneCommand<TaskPane>] =
    &[command(&["Enter"], "", "Check the set, or go back to the editor", |pane, _| pane.enter())];

#[derive(Clone, Debug)]
pub enum Lesson {
    Exercise(Exercise),
    Practice(Practice),
    /// The last step of a practice, once it is known to be the last.
    Finished(Practice),
}

/// Hints that grow, of which the first few are shown.
#[derive(Debug, Default)]
struct Hints {
    all: Vec<String>,
    shown: usize,
    /// The edit count of the text that they were made for.
    edit_count: u64,
}

#[derive(Debug, Default)]
pub struct TaskPane {
    pub lesson: Option<Lesson>,
    /// The set, as it is being typed.
    field: TextBuffer,
    /// What is wrong with the set as it was last checked.
    fault: Option<String>,
    /// The set, once it is settled.
    named: Option<String>,
    hints: Hints,
    scroll: PageScroll,
    /// Whether the next frame should bring the newest hint into view.
    follows_hint: bool,
}

impl TaskPane {
    pub fn of(lesson: Lesson) -> Self {
        Self { lesson: Some(lesson), ..Self::default() }
    }

    pub fn assignment(&self) -> Option<&Arc<Assignment>> {
        Some(match self.lesson.as_ref()? {
            Lesson::Exercise(exercise) => &exercise.assignment,
            Lesson::Practice(practice) | Lesson::Finished(practice) => &practice.assignment,
        })
    }

    pub fn practice(&self) -> Option<&Practice> {
        match &self.lesson {
            Some(Lesson::Practice(practice)) => Some(practice),
            _ => None,
        }
    }

    pub fn question(&self) -> Option<&SetQuestion> {
        self.practice()?.question.as_ref()
    }

    /// Shows the set, and goes on to the rules.
    pub fn settle_question(&mut self) {
        if let Some(Lesson::Practice(practice)) = &mut self.lesson {
            self.named = practice.question.take().map(|question| question.solution());
            (self.fault, self.hints) = (None, Hints::default());
        }
    }

    fn enter(&mut self) -> Reply {
        let Some(question) = self.question() else { return Ok(Effect::FocusEditor) };
        self.fault = question.check(&self.field.text()).err();
        if self.fault.is_some() {
            return Ok(Effect::Nothing);
        }
        self.settle_question();
        Ok(Effect::GoTo(TextPlace::default()))
    }

    /// The hints, if they need no search: for the set as typed, or those made at this `edit_count`.
    pub fn hints_at_hand(&self, edit_count: u64) -> Option<Vec<String>> {
        match self.question() {
            Some(question) => Some(question.hints(&self.field.text())),
            None => (self.hints.shown > 0 && self.hints.edit_count == edit_count)
                .then(|| self.hints.all.clone()),
        }
    }

    /// Shows one more of `all`. What has been shown already stays, as far as it still holds.
    pub fn give_hint(&mut self, all: Vec<String>, edit_count: u64) -> Result<(), String> {
        let shown = &self.hints.all[..self.hints.shown];
        let kept = shown.iter().zip(&all).take_while(|(old, new)| old == new).count();
        let is_spent = kept == all.len();
        self.hints = Hints { shown: all.len().min(kept + 1), all, edit_count };
        self.follows_hint = true;
        match self.practice() {
            _ if !is_spent => Ok(()),
            Some(_) => Err("There is no further hint. Alt+D does it for you.".into()),
            None if self.hints.all.is_empty() => Err("There is no hint for this text.".into()),
            None => Err("There is no further hint. Edit the text, and ask again.".into()),
        }
    }

    fn lines(&self, context: Context<'_>, width: u16) -> Vec<Line<'static>> {
        let paragraphs = wording::paragraphs(self, context);
        let lines = paragraphs.into_iter().flat_map(|(indent, text, style)| {
            let mut lines = wrapped(&text, width.saturating_sub(indent), style);
            lines.resize(lines.len().max(1), Line::default());
            for line in &mut lines {
                line.spans.insert(0, " ".repeat(indent.into()).into());
            }
            lines
        });
        lines.collect()
    }
}

impl Pane for TaskPane {
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>) {
        let mut block = frame_of(&wording::title(self), context.has_focus);
        let inner = block.inner(area).intersection(area);
        let field_height = if self.question().is_some() { 2 } else { 0 };
        let lines = self.lines(context, inner.width);
        let height = inner.height.saturating_sub(field_height).min(lines.len() as u16);
        if std::mem::take(&mut self.follows_hint) {
            self.scroll.rows.top = lines.len();
        }
        let rows = self.scroll.visible(lines.len(), height);
        if rows.len() < lines.len() {
            let arrow = if rows.end < lines.len() { "↓ more" } else { "↑ more" };
            block = block.title_bottom(footnote(arrow));
        }
        open(frame, block, area);
        let (body, below) = split_top(inner, height);
        draw_lines(frame, body, lines[rows].iter().cloned());
        if let Some(question) = self.question() {
            let (label, below) = split_top(below, 1);
            frame.render_widget(Line::styled(format!("{}:", question.title()), theme::KEY), label);
            let has_cursor = context.has_focus && !context.is_under_dialog;
            line::draw_field(&self.field, frame, split_top(below, 1).0, has_cursor);
        }
    }

    fn commands() -> &'static [PaneCommand<Self>] {
        COMMANDS
    }

    fn press(&mut self, key: &Key, _: Context<'_>) {
        if self.question().is_none() || !self.field.press(key) {
            self.scroll.press(&key.name);
        }
    }

    fn paste(&mut self, text: &str) -> Reply {
        self.question().ok_or("Rules go into the grammar. Esc moves there.")?;
        self.field.insert(&text.replace('\n', " "));
        Ok(Effect::Nothing)
    }

    fn scroll(&mut self, rows: isize, _: Context<'_>) {
        self.scroll.by(rows);
    }

    fn room(&mut self, _: Context<'_>, _: u16) -> Room {
        Room { width: WANTED_WIDTH, height: WANTED_HEIGHT, hides_sidebar: true, ..Room::default() }
    }

    fn offered_keys(&self, context: Context<'_>) -> &'static [&'static str] {
        let is_solved = self.question().is_none() && context.is_solved();
        match &self.lesson {
            None => &["Alt+H"],
            Some(Lesson::Finished(_)) => &["Alt+Q"],
            Some(Lesson::Practice(_)) if is_solved => &["Alt+N", "Alt+Q"],
            Some(Lesson::Practice(_)) => &["Alt+H", "Alt+D", "Alt+Q"],
            Some(Lesson::Exercise(it)) if is_solved && it.is_drill() => &["Alt+M", "Alt+N"],
            Some(Lesson::Exercise(_)) if is_solved => &["Alt+N", "Alt+Q"],
            Some(Lesson::Exercise(_)) => &["Alt+H", "Alt+Q"],
        }
    }

    fn explain(&mut self, _: Context<'_>, _: bool) -> Option<WhyText> {
        Some(match self.question() {
            Some(question) => WhyText::plain("How to answer", question.how_to_answer()),
            None => WhyText::plain(
                "How to write rules",
                "As in  X -> c X | ε  with the start symbol's rules first. For ε, type eps or press Alt+E.",
            ),
        })
    }
}
