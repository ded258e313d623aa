//! All that the screen knows, and how it keeps the worker and the recovery copy up to date.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use anyhow::Result;
use crossterm::event::Event as TerminalEvent;
use ratatui::layout::Rect;

use super::dialog::Dialog;
use super::editing::{TextPlace, Version};
use super::errands::{Errands, Then};
use super::files::{Files, OpenFiles, Recovery};
use super::layout::{Areas, Slot};
use super::message::{Done, Message};
use super::pane::{Context, Pane, WhyText};
use super::panes::grammar::{GrammarPane, TextId};
use super::panes::passes::PassRow;
use super::panes::review::ReviewPane;
use super::panes::sentences::SentencesPane;
use super::panes::task::TaskPane;
use super::panes::{PaneId, Panes};
use super::problems;
use super::reporter::Reporter;
use super::tiling::Tiling;
use crate::course::exercise::Exercise;
use crate::course::requirement::Requirement;
use crate::formats::{LoadedGrammar, ReadRequest, Reading};
use crate::passes::Pass;
use crate::source::Choices;
use crate::workbench::describer::{Described, Describer};
use crate::workbench::recovery::{KnownFile, Unsaved, UnsavedImport};
use crate::workbench::remembered::Remembered;
use crate::workbench::report::{PassWork, Report, Request, Subject};
use crate::workbench::worker::Worker;
use crate::workbench::{Document, Edit, Watchers};

/// What the command line asked for.
#[derive(Debug, Default)]
pub struct Launch {
    pub file: Option<PathBuf>,
    /// A grammar that came on standard input, or out of git.
    pub unfiled: Option<ReadRequest>,
    pub sentences: Option<PathBuf>,
    /// With its file, unless it came on standard input.
    pub baseline: Option<(LoadedGrammar, Option<Document>)>,
    pub exercise: Option<Exercise>,
    pub choices: Choices,
    pub passes: Vec<&'static Pass>,
    /// If not, another tool's file opens on its review.
    pub are_passes_named: bool,
    pub max_rules: usize,
}

pub enum Event {
    Terminal(TerminalEvent),
    Report(Box<Report>),
    Described(Described),
    ErrandDone(Then<App>),
    Warning(String),
    FileTouched,
    LightBackground,
    Signal(i32),
    /// The time that [`Reporter::wake_at`] gave has come.
    Wake,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quitting {
    ByChoice,
    BySignal(i32),
}

/// A version of the text that came with other choices, which undoing and redoing it bring along.
#[derive(Debug)]
pub struct Applied {
    pub version: Version,
    /// Those that were on before, if it switched them off.
    pub passes: Option<Vec<&'static Pass>>,
    /// The chosen start symbol, before and after.
    pub starts: [Option<String>; 2],
}

/// What one command leaves for a later one.
#[derive(Debug, Default)]
pub struct Memory {
    pub search: String,
    pub clipboard: String,
    /// Whether the system's clipboard has yet to be offered it.
    pub is_clipboard_new: bool,
    pub applied: Vec<Applied>,
    pub passes_before_lesson: Vec<&'static Pass>,
    /// The text of the last frame, for the keys that it names.
    pub screen: String,
    pub has_told_of_option: bool,
    /// On the command line.
    pub were_passes_named: bool,
}

/// The user's own work, while practice has the editor.
pub struct SetAside {
    pub grammar: GrammarPane,
    pub sentences: SentencesPane,
    pub task: TaskPane,
    pub review: ReviewPane,
    pub passes: Vec<&'static Pass>,
    pub subject: Subject,
    pub baseline: Option<LoadedGrammar>,
    pub pinned_forms: Option<Vec<Requirement>>,
    pub open: OpenFiles,
    pub applied: Vec<Applied>,
}

pub struct App {
    pub panes: Panes,
    pub tiling: Tiling,
    pub dialog: Option<Dialog<App>>,
    pub message: Option<Message>,
    pub subject: Subject,
    pub baseline: Option<LoadedGrammar>,
    /// What the passes brought about, if the baseline is their result.
    pub pinned_forms: Option<Vec<Requirement>>,
    pub aside: Option<Box<SetAside>>,
    pub files: Files,
    pub recovery: Recovery,
    /// Absent if the user has no state folder.
    pub remembered: Option<Remembered>,
    pub reporter: Reporter,
    pub describer: Describer,
    pub errands: Errands<App>,
    pub memory: Memory,
    pub quitting: Option<Quitting>,
}

impl App {
    /// With no grammar open yet.
    pub fn new(
        max_rules: usize,
        events: Sender<Event>,
        state_folder: Option<PathBuf>,
    ) -> Result<Self> {
        let poster = || {
            let events = events.clone();
            move |event| _ = events.send(event)
        };
        let post = poster();
        let worker = Worker::start(move |report| post(Event::Report(Box::new(report))))?;
        let post = poster();
        let describer = Describer::start(move |described| post(Event::Described(described)))?;
        let post = poster();
        let errands = Errands::new(move |then| post(Event::ErrandDone(then)));
        let post = poster();
        let watchers = Watchers::new(move || post(Event::FileTouched));
        let post = poster();
        let copies = state_folder.as_ref().map(|folder| folder.join("recovery"));
        let recovery = Recovery::start(copies, move |error| {
            post(Event::Warning(format!("No recovery copy can be kept ({error}), so save often.")));
        })?;
        Ok(Self {
            panes: Panes::default(),
            tiling: Tiling::default(),
            dialog: None,
            message: None,
            subject: Subject::default(),
            baseline: None,
            pinned_forms: None,
            aside: None,
            files: Files::new(watchers),
            recovery,
            remembered: state_folder.as_deref().map(Remembered::under),
            reporter: Reporter::new(worker, max_rules),
            describer,
            errands,
            memory: Memory::default(),
            quitting: None,
        })
    }

    pub fn report(&self) -> &Report {
        &self.reporter.report
    }

    pub fn context(&self) -> Context<'_> {
        Context {
            cursor: self.panes.grammar.shown().cursor(),
            ..self.reporter.context(self.baseline.as_ref())
        }
    }

    /// The panes, and what the pane `id` may see.
    pub fn panes_for(&mut self, id: PaneId) -> (&mut Panes, Context<'_>) {
        let mut context = self.reporter.context(self.baseline.as_ref());
        context.has_focus = self.tiling.focused() == id;
        context.cursor = self.panes.grammar.shown().cursor();
        context.is_under_dialog = self.dialog.is_some();
        context.is_reviewing = self.panes.review.is_open;
        let is_shown = |slot| !self.tiling.areas.area(slot).is_empty();
        context.is_sidebar_hidden = is_shown(Slot::Output) && !is_shown(Slot::Sidebar);
        (&mut self.panes, context)
    }

    pub fn pane(&mut self, id: PaneId) -> (&mut dyn Pane, Context<'_>) {
        let (panes, context) = self.panes_for(id);
        (panes.get_mut(id), context)
    }

    /// The pane that `slot` goes back to.
    pub fn usual_in(&self, slot: Slot) -> PaneId {
        match slot {
            Slot::Output if self.panes.task.lesson.is_some() => PaneId::Task,
            Slot::Output if self.panes.review.is_open => PaneId::Review,
            _ => PaneId::usual_in(slot),
        }
    }

    /// Shares out the screen, less the rows of the message.
    pub fn lay_out(&mut self, screen: Rect) {
        let message_height = self.message.as_ref().map_or(0, |it| it.lines(screen.width).len());
        let is_typing = self.panes.sentences.list.is_editing();
        let editor_width = self.tiling.areas.area(Slot::Editor).width;
        if self.tiling.focus == Slot::Editor && self.panes.grammar.is_cursor_past(editor_width) {
            self.tiling.widen_editor();
        }
        let (shown, panes) = (self.tiling.shown(), &mut self.panes);
        let context = self.reporter.context(self.baseline.as_ref());
        let mut rooms_in = |areas: &Areas| {
            let mut rooms =
                shown.map(|id| panes.get_mut(id).room(context, areas.area(id.slot()).width));
            rooms[Slot::Output as usize].hides_sidebar |= panes.review.is_open;
            rooms
        };
        self.tiling.lay_out(screen, message_height as u16, is_typing, &mut rooms_in);
    }

    /// Lets the passes run. Returns whether the review was open.
    pub fn close_review(&mut self) -> bool {
        if !std::mem::take(&mut self.panes.review.is_open) {
            return false;
        }
        self.drop_committed_baseline();
        self.panes.passes.list.selected = PassRow::AllPasses;
        if self.tiling.pane_in(Slot::Output) == PaneId::Review {
            self.show_pane(PaneId::Diff);
        }
        true
    }

    /// The last commit is the baseline unasked only in the review.
    pub fn drop_committed_baseline(&mut self) {
        self.baseline.take_if(|baseline| Some(&*baseline) == self.panes.review.committed.as_ref());
    }

    /// Puts a pane in its slot. One that is about the passes has them run.
    pub fn show_pane(&mut self, id: PaneId) {
        let is_of_passes = matches!(id, PaneId::Passes | PaneId::Working | PaneId::Result);
        if is_of_passes || (id == PaneId::Diff && self.baseline.is_none()) {
            self.close_review();
        }
        if let Some(hidden) = self.tiling.put(id) {
            self.panes.get_mut(hidden).hide();
        }
    }

    pub fn focus_on(&mut self, id: PaneId) {
        self.blur();
        self.show_pane(id);
        self.tiling.focus = id.slot();
    }

    pub fn blur(&mut self) {
        self.panes.get_mut(self.tiling.focused()).blur();
    }

    /// In the grammar's own text.
    pub fn go_to(&mut self, place: TextPlace) {
        self.focus_on(PaneId::Grammar);
        self.panes.grammar.jump(TextId::Own, place);
    }

    /// Returns whether one was shown.
    pub fn drop_preview(&mut self) -> bool {
        let slot = PaneId::Preview.slot();
        let is_shown = self.tiling.pane_in(slot) == PaneId::Preview;
        if is_shown {
            self.show_pane(self.usual_in(slot));
            if self.tiling.focus == slot {
                self.focus_on(PaneId::Grammar);
            }
        }
        is_shown
    }

    /// For the Why pane. The pane with the focus speaks first, then the output, and then the diff.
    pub fn why_text(&mut self, is_roomy: bool) -> Option<WhyText> {
        let output = self.tiling.pane_in(Slot::Output);
        [self.tiling.focused(), output, PaneId::Diff].into_iter().find_map(|id| {
            let (pane, context) = self.pane(id);
            pane.explain(context, is_roomy)
        })
    }

    pub fn show(&mut self, dialog: impl Into<Dialog<Self>>) -> Done {
        self.blur();
        self.dialog = Some(dialog.into());
        Ok(())
    }

    pub fn tell(&mut self, news: impl Into<String>) -> Done {
        self.message = Some(Message::News(news.into()));
        Ok(())
    }

    /// For when another text is in the editor.
    pub fn forget_report(&mut self) {
        self.reporter.report = Report::default();
        self.hand_report_to_panes();
    }

    pub fn hand_report_to_panes(&mut self) {
        for &id in PaneId::ALL {
            self.panes.get_mut(id).take_report(&self.reporter.report);
        }
    }

    /// Tells the worker and the recovery copy of whatever has changed.
    pub fn sync(&mut self) {
        let edits = self.panes.grammar.buffer.take_edits();
        if !edits.is_empty() {
            self.subject.edit_count += 1;
            match edits.iter().all(Edit::is_within_two_lines) {
                true => self.tiling.is_held = true,
                false => self.tiling.unsettle(),
            }
        }
        if let Some(drafts) = self.panes.grammar.take_drafts() {
            self.tiling.is_held = true;
            (self.subject.drafts, self.subject.edit_count) = (drafts, self.subject.edit_count + 1);
        }
        if self.panes.preview.preview.as_ref().is_some_and(|it| it.subject != self.subject) {
            self.drop_preview();
        }
        if self.aside.is_none() {
            let unsaved = self.unsaved();
            self.recovery.keep(&edits, unsaved);
        }
        let request = self.request();
        self.reporter.ask(edits, request);
        self.ask_for_facts();
    }

    /// Not in a lesson, whose answers they would give away.
    fn ask_for_facts(&mut self) {
        if self.panes.task.lesson.is_some() || self.tiling.focused() != PaneId::Grammar {
            return;
        }
        if let Some(loaded) = self.current_grammar().cloned() {
            self.describer.ask(&loaded, self.panes.grammar.caret());
        }
    }

    /// That of the text as it was last sent to the worker, if it is ready and has no errors.
    pub fn current_grammar(&self) -> Option<&LoadedGrammar> {
        let report = self.report();
        let is_ready = self.reporter.is_current() && report.has_diff && !report.is_stale();
        report.pass_work.as_ref().filter(|_| is_ready).map(|it| &it.loaded)
    }

    fn request(&self) -> Request {
        let (passes, sentences) = (&self.panes.passes.list, &self.panes.sentences.list);
        let encoding = self.files.open.grammar.as_ref().map(|document| document.encoding);
        let assignment = self.panes.task.assignment().cloned();
        let mut request = Request {
            subject: Subject { encoding: encoding.unwrap_or_default(), ..self.subject.clone() },
            passes: if self.panes.review.is_open { Vec::new() } else { passes.chosen() },
            max_rules: self.reporter.max_rules,
            baseline: assignment
                .as_ref()
                .map(|it| it.key.clone())
                .or_else(|| self.baseline.clone()),
            pinned_forms: self.pinned_forms.clone(),
            assignment,
            view: passes.view(self.baseline.is_some()),
            sentences: sentences.all().clone(),
            selected: sentences.selected().cloned(),
            ..Request::default()
        };
        for id in self.tiling.shown() {
            self.panes.get(id).ask(&mut request, self.tiling.areas.title.width);
        }
        request
    }

    /// Runs `action` on the reading of the text as it is now, errors and all, as soon as there is one.
    pub fn with_reading(
        &mut self,
        action: impl FnOnce(&mut Self, Arc<Reading>) -> Done + 'static,
    ) -> Done {
        self.sync();
        if !self.reporter.is_current() {
            self.errands.waiting = Some(Box::new(|app| app.with_reading(action)));
            return Ok(());
        }
        let reading = self.report().reading.clone().ok_or("The text could not be read.")?;
        action(self, reading)
    }

    /// Runs `action` on the passes' work for the text as it is now, as soon as there is some.
    pub fn with_pass_work(
        &mut self,
        action: impl FnOnce(&mut Self, PassWork) -> Done + 'static,
    ) -> Done {
        self.sync();
        if !self.reporter.is_current() || !self.report().has_diff {
            self.errands.waiting = Some(Box::new(|app| app.with_pass_work(action)));
            return Ok(());
        }
        match self.report().pass_work.clone() {
            Some(pass_work) if !self.report().is_stale() => action(self, pass_work),
            _ if self.report().is_blank() => Err(problems::IS_BLANK.into()),
            _ => Err(problems::HAS_ERRORS.into()),
        }
    }

    /// As [`with_pass_work`](Self::with_pass_work), but fails if a pass was refused.
    pub fn with_result(
        &mut self,
        action: impl FnOnce(&mut Self, PassWork) -> Done + 'static,
    ) -> Done {
        self.with_pass_work(|app, pass_work| {
            let Some(refused) = &pass_work.run.refused else { return action(app, pass_work) };
            let (pass, remedy) = (refused.pass.name, &refused.cause.remedy);
            Err(format!("There is no result, as `{pass}` is refused: {remedy}."))
        })
    }

    pub fn is_grammar_unsaved(&self) -> bool {
        let editor = &self.panes.grammar;
        editor.buffer.is_modified()
            || editor.unsaved_imports().next().is_some()
            || self.files.open.is_missing
    }

    /// What is typed in practice is scratch.
    pub fn has_unsaved_work(&self) -> bool {
        self.aside.is_none()
            && (self.is_grammar_unsaved() || self.panes.sentences.list.is_modified())
    }

    /// What the recovery copy should hold. Nothing once the user has chosen to quit.
    fn unsaved(&self) -> Option<Unsaved> {
        if !self.has_unsaved_work() || self.quitting == Some(Quitting::ByChoice) {
            return None;
        }
        let sentences = &self.panes.sentences.list;
        let are_in_no_file = sentences.is_modified() || self.files.open.sentences.is_none();
        let imports = self.panes.grammar.unsaved_imports().filter_map(|it| {
            let file = KnownFile::of(it.document.as_ref()?)?;
            Some(UnsavedImport { file, text: Arc::clone(&it.sent) })
        });
        Some(Unsaved {
            imports: imports.collect(),
            name: self.subject.name.clone(),
            file: self.files.open.grammar.as_ref().and_then(KnownFile::of),
            sentences: are_in_no_file.then(|| sentences.all().clone()),
            sentence_file: self.files.open.sentences.as_ref().and_then(KnownFile::of),
        })
    }
}
