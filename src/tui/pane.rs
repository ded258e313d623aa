//! What a pane is. It owns its state, reads a [`Context`], and asks for all else by an [`Effect`].

use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Block;

use super::editing::TextPlace;
use super::key::Key;
use super::paint::{frame_of, wrapped};
use super::query::Query;
use super::theme;
use crate::formats::LoadedGrammar;
use crate::passes::Run;
use crate::refactor::Refactoring;
use crate::source::Question;
use crate::workbench::report::{Report, Request, View};
use crate::workbench::usage::Site;

pub const NOTHING_TO_COPY: &str = "Nothing is selected to copy. To quit, press Ctrl+Q.";

/// Only drawing is required.
pub trait Pane {
    /// Builds the rows in view, and no others.
    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, context: Context<'_>);

    /// They join the keys, the key bar, the help and the palette.
    fn commands() -> &'static [PaneCommand<Self>]
    where
        Self: Sized,
    {
        &[]
    }

    /// A key that no command took.
    fn press(&mut self, _key: &Key, _context: Context<'_>) {}

    /// Takes a key ahead of the commands, as while a field is open. Returns whether it did.
    fn intercept(&mut self, _key: &Key) -> bool {
        false
    }

    /// The keys and their hints for the key bar, while it intercepts them.
    fn intercepted_keys(&self) -> &'static [(&'static str, &'static str)] {
        &[]
    }

    /// The keys of general commands that lead the key bar while this pane is shown.
    fn offered_keys(&self, _context: Context<'_>) -> &'static [&'static str] {
        &[]
    }

    fn paste(&mut self, _text: &str) -> Reply {
        Err("Text can be pasted into the grammar or the sentences. Tab moves there.".into())
    }

    fn scroll(&mut self, _rows: isize, _context: Context<'_>) {}

    fn click(&mut self, _click: Click) -> Reply {
        Ok(Effect::Nothing)
    }

    /// The button went down in this pane, and the mouse is now at `position`.
    fn drag(&mut self, _position: Position) {}

    /// The answer to its [`Effect::Pick`].
    fn picked(&mut self, _item: usize) {}

    /// A new report has come. A hidden pane is told too.
    fn take_report(&mut self, _report: &Report) {}

    /// Adds what it needs from the worker while it is shown.
    fn ask(&self, _request: &mut Request, _screen_width: u16) {}

    /// The focus is about to move, or a dialog to open.
    fn blur(&mut self) {}

    /// Another pane has taken its slot.
    fn hide(&mut self) {}

    /// What it would like of the layout, which now gives it `width`.
    fn room(&mut self, _context: Context<'_>, _width: u16) -> Room {
        Room::default()
    }

    /// Whether it has nothing to show until some other command fills it.
    fn is_empty(&self) -> bool {
        false
    }

    /// What the Why pane says while this one has the focus. Without it, the output speaks.
    fn explain(&mut self, _context: Context<'_>, _is_roomy: bool) -> Option<WhyText> {
        None
    }

    /// What Ctrl+C copies.
    fn selection(&mut self, _context: Context<'_>) -> Option<String> {
        None
    }

    /// Whether it has a [`find`](Self::find). If not, the grammar is searched.
    fn is_searchable(&self) -> bool {
        false
    }

    /// Goes to the nearest match, and returns whether there is one.
    fn find(&mut self, _query: Query<'_>, _context: Context<'_>) -> bool {
        false
    }
}

/// All that a pane can see beyond itself.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub report: &'a Report,
    /// What the worker was last asked.
    pub request: &'a Request,
    /// Never the key of an exercise.
    pub baseline: Option<&'a LoadedGrammar>,
    /// Whether the report answers the request.
    pub is_current: bool,
    /// Whether it has failed to for long enough to be noticed, so that its verdicts must go.
    pub is_behind: bool,
    pub has_focus: bool,
    pub is_under_dialog: bool,
    /// Whether the passes are out of sight, among other panes that are not.
    pub is_sidebar_hidden: bool,
    /// Whether the review has the passes' place, and tells the verdict on the baseline.
    pub is_reviewing: bool,
    /// The editor's: in the request's import, if it has one.
    pub cursor: TextPlace,
}

impl<'a> Context<'a> {
    /// The report, unless its verdicts may no longer hold.
    pub fn verdicts(self) -> Option<&'a Report> {
        (!self.is_behind).then_some(self.report)
    }

    pub fn run(self) -> Option<&'a Run> {
        Some(&self.report.pass_work.as_ref()?.run)
    }

    /// What a pane says in place of `what`, which it does not have yet.
    pub fn awaited(self, what: &str) -> String {
        if self.report.is_blank() {
            format!("{what} appears as you type.")
        } else if self.report.is_stale() && self.run().is_none() {
            format!("{what} appears once the grammar reads without errors.")
        } else {
            "…".to_owned()
        }
    }

    pub fn is_solved(self) -> bool {
        self.is_current && self.report.is_solved()
    }

    pub fn side_names(self) -> [&'static str; 2] {
        match self.request.assignment {
            Some(_) => ["wanted", "yours"],
            None if self.request.compares_texts() => ["baseline", "yours"],
            None if self.request.has_one_side() => ["rules", "rules"],
            None => ["before", "after"],
        }
    }

    /// What a pane's title calls `view`.
    pub fn name_of(self, view: View) -> &'static str {
        let last_step = |run: &Run| Some(run.steps[view.steps(run).last()?].pass.name);
        match view {
            View::Edits => "your edits",
            View::AllPasses => "all passes",
            View::Pass(_) | View::Step(_) => self.run().and_then(last_step).unwrap_or("not run"),
        }
    }

    /// The border of a pane of results, marked if they are of the last text without errors.
    pub fn result_frame(self, title: &str) -> Block<'static> {
        let block = frame_of(title, self.has_focus);
        if self.report.is_stale() && self.report.pass_work.is_some() {
            block.title_bottom(Span::styled(" stale ", theme::CAUTION.patch(theme::SELECTED)))
        } else {
            block
        }
    }
}

/// What a pane wants done beyond itself. `actions/effects.rs` does it.
#[derive(Debug)]
pub enum Effect {
    Nothing,
    Tell(String),
    /// Puts the editor's cursor here.
    GoTo(TextPlace),
    /// The same, in any file of the grammar.
    Visit(Site),
    ApplyPreview,
    /// Makes it, and shows its preview.
    Refactor(Refactoring),
    /// This text was cut, for the clipboard.
    Cut(String),
    /// Offers labels, each with a note. The answer comes to [`Pane::picked`].
    Pick {
        title: &'static str,
        items: Vec<(String, String)>,
    },
    FocusEditor,
    ShowDiff,
    ShowResult,
    ShowReview,
    ShowPasses,
    MoveBorders,
    /// Runs the pane's own command that has this key.
    Press(&'static str),
    /// Selects the next step in the sidebar, or the previous.
    TurnStep {
        forwards: bool,
    },
    AskToFind,
    /// Offers other answers in place of a guess.
    Overrule(Question),
    ReadWhy,
    TestCounterexample,
}

/// An error is the reason, for the user, why the pane could not do as asked.
pub type Reply = Result<Effect, String>;

/// A press of the mouse's button between a pane's upper and lower borders.
#[derive(Clone, Copy, Debug)]
pub struct Click {
    /// On the screen.
    pub position: Position,
    /// From the first row inside the border.
    pub row: usize,
    /// From the left border.
    pub column: u16,
    pub is_double: bool,
    pub has_shift: bool,
}

/// What a pane would like of the layout.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// The columns and the rows that would show all of it, with its frame.
    pub width: u16,
    pub height: u16,
    /// Whether it needs the width more than the editor does.
    pub is_wide: bool,
    /// Whether it takes the sidebar's room too, unless the focus is there.
    pub hides_sidebar: bool,
    /// Whether it takes the editor's as well on a narrow screen, while it has the focus.
    pub hides_editor: bool,
}

impl Room {
    /// For this many columns and rows inside a frame.
    pub fn around(columns: usize, rows: usize) -> Self {
        let framed = |size: usize| u16::try_from(size.saturating_add(2)).unwrap_or(u16::MAX);
        Self { width: framed(columns), height: framed(rows), ..Self::default() }
    }

    pub fn at_least(self, other: Self) -> Self {
        Self { width: self.width.max(other.width), height: self.height.max(other.height), ..self }
    }
}

/// What the Why pane shows.
#[derive(Clone, Debug, Default)]
pub struct WhyText {
    pub title: String,
    pub paragraphs: Vec<(String, Style)>,
}

impl WhyText {
    pub fn plain(title: &str, text: impl Into<String>) -> Self {
        Self { title: title.to_owned(), paragraphs: vec![(text.into(), theme::PLAIN)] }
    }

    pub fn lines(&self, width: u16) -> Vec<Line<'static>> {
        self.paragraphs.iter().flat_map(|(text, style)| wrapped(text, width, *style)).collect()
    }
}

/// How a command appears to the user.
#[derive(Clone, Copy, Debug)]
pub struct CommandLabel {
    /// The first is the one shown.
    pub keys: &'static [&'static str],
    /// Its word in the key bar. Without one it is not there.
    pub hint: &'static str,
    pub title: &'static str,
}

/// A command whose keys work while a `P` has the focus.
pub struct PaneCommand<P> {
    pub label: CommandLabel,
    pub run: fn(&mut P, Context<'_>) -> Reply,
}

pub const fn command<P>(
    keys: &'static [&'static str],
    hint: &'static str,
    title: &'static str,
    run: fn(&mut P, Context<'_>) -> Reply,
) -> PaneCommand<P> {
    PaneCommand { label: CommandLabel { keys, hint, title }, run }
}
