//! Offering refactorings, previewing one, and applying it to the editor's texts.

use std::sync::Arc;
use std::time::Duration;

use super::{importing, navigating};
use crate::formats::LoadedGrammar;
use crate::refactor::{Refactoring, Refusal};
use crate::source::{self, Basis, FileId, Role};
use crate::text::Span;
use crate::tui::app::{App, Applied};
use crate::tui::dialog::{Dialog, Picker, PickerItem, Prompt, Question, callback, nothing};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::grammar::TextId;
use crate::tui::panes::preview::{Preview, PreviewPane};
use crate::workbench::report::Subject;
use crate::workbench::usage::{Caret, Site, SymbolRole, Usage};

/// How long a proof may take.
const PROOF_TIME: Duration = Duration::from_secs(20);
const LARGE_FILE_BYTES: usize = 32 << 10;
const CHANGED: &str = "The text changed meanwhile, so the refactoring is dropped.";

/// A refactoring, with the text that its names and spans are of.
#[derive(Clone)]
pub(super) struct Proposal {
    pub refactoring: Refactoring,
    pub loaded: LoadedGrammar,
    pub subject: Subject,
}

/// Hands `then` those worth trying at the cursor or the selection. In a large file that takes longer
/// than a frame, and is an errand.
fn at_cursor(
    app: &mut App,
    loaded: LoadedGrammar,
    then: impl FnOnce(&mut App, Vec<Proposal>) -> Done + Send + 'static,
) -> Done {
    let (editor, subject) = (&app.panes.grammar, app.subject.clone());
    let (buffer, caret) = (editor.shown(), editor.shown_import().map(|_| editor.caret()));
    let (from, to) = buffer.selection().unwrap_or((buffer.cursor(), buffer.cursor()));
    let selection = Span::new(buffer.offset_of(from), buffer.offset_of(to));
    let is_large = loaded.reading.file().text.len() > LARGE_FILE_BYTES;
    let find = move || {
        let found = match caret {
            Some(caret) => Vec::from_iter(renaming_in_import(&loaded, &caret)),
            None => Refactoring::at(&loaded, selection),
        };
        let proposal = |refactoring| Proposal {
            refactoring,
            loaded: loaded.clone(),
            subject: subject.clone(),
        };
        found.into_iter().map(proposal).collect()
    };
    if !is_large {
        return then(app, find());
    }
    app.errands.start(move |_| {
        let found = find();
        Box::new(move |app| then(app, found))
    })
}

fn renaming_in_import(loaded: &LoadedGrammar, caret: &Caret) -> Option<Refactoring> {
    let Usage { name, kind, .. } = Usage::at(loaded.source(), caret)?;
    let is_name = ![SymbolRole::Terminal, SymbolRole::Defined(Role::Supplied)].contains(&kind);
    is_name.then(|| Refactoring::Rename { old: name.clone(), new: name })
}

/// Completes the picker that waits for them, unless it has been closed. Returns whether it has not.
fn offer(app: &mut App, proposals: Vec<Proposal>, prefix: &str) -> bool {
    let item = |proposal: Proposal| {
        let ending = if proposal.refactoring.name_to_ask().is_some() { "…" } else { "" };
        let label = format!("{prefix}{}{ending}", proposal.refactoring.title());
        PickerItem::new(&label, "", move |app: &mut App| match proposal.name_prompt() {
            Some(prompt) => app.show(prompt),
            None => proposal.clone().preview(app),
        })
    };
    match &mut app.dialog {
        Some(Dialog::Picker(picker)) if picker.is_waiting => {
            picker.complete(proposals.into_iter().map(item).collect());
            true
        }
        _ => false,
    }
}

pub fn pick(app: &mut App) -> Done {
    app.with_pass_work(|app, pass_work| {
        Refactoring::check_format(&pass_work.loaded)
            .map_err(|it| format!("No refactoring: {it}."))?;
        let mut picker = Picker::of("Refactor", []);
        picker.is_waiting = true;
        app.show(picker)?;
        at_cursor(app, pass_work.loaded, |app, proposals| {
            let is_empty = proposals.is_empty();
            if !offer(app, proposals, "") || !is_empty {
                return Ok(());
            }
            app.dialog = None;
            Err("No refactoring applies here. Put the cursor on a name or in a rule, \
                 or select part of one."
                .into())
        })
    })
}

pub fn propose(app: &mut App, refactoring: Refactoring) -> Done {
    app.sync();
    let loaded = app.current_grammar().cloned().ok_or(CHANGED)?;
    Proposal { refactoring, loaded, subject: app.subject.clone() }.preview(app)
}

/// Shows `palette` with the refactorings too. It does not wait for a text that is still being read.
pub fn show_in_palette(app: &mut App, mut palette: Picker<App>) -> Done {
    app.sync();
    let Some(loaded) = app.current_grammar().cloned() else { return app.show(palette) };
    palette.is_waiting = true;
    app.show(palette)?;
    at_cursor(app, loaded, |app, proposals| {
        offer(app, proposals, "Refactor: ");
        Ok(())
    })
}

impl Proposal {
    fn name_prompt(&self) -> Option<Prompt<App>> {
        let (initial, proposal) = (self.refactoring.name_to_ask()?, self.clone());
        let optional = if initial.is_empty() { " (or none, to have one made up)" } else { "" };
        let title = format!("New name{optional}");
        Some(Prompt::text(&title, initial, move |app, typed| {
            let refactoring = proposal.refactoring.named(typed.trim());
            Self { refactoring, ..proposal.clone() }.preview(app)
        }))
    }

    /// Makes and proves it in the background, and goes on with `then` if the text is still the same.
    pub fn make(
        self,
        app: &mut App,
        then: impl FnOnce(&mut App, Self, Result<Preview, Refusal>) -> Done + Send + 'static,
    ) -> Done {
        app.errands.cancel();
        app.tell(format!("Trying to {}, with a proof. Esc stops.", self.refactoring.title()))?;
        app.errands.start(move |budget| {
            let Self { refactoring, loaded, subject } = &self;
            let offer = refactoring.make(loaded, &subject.choices, &budget.at_most(PROOF_TIME));
            let made = offer.map(|offer| {
                Preview::of(
                    refactoring.title(),
                    offer,
                    subject.clone(),
                    Arc::clone(&loaded.reading),
                )
            });
            Box::new(move |app| {
                app.sync();
                app.message = None;
                if app.subject != self.subject {
                    return Err(CHANGED.into());
                }
                then(app, self, made)
            })
        })
    }

    fn preview(self, app: &mut App) -> Done {
        self.make(app, |app, proposal, made| match made {
            Ok(preview) if preview.offer.files.is_empty() => {
                app.tell("There is nothing to change.")
            }
            Ok(preview) => show(app, preview),
            Err(refusal) => proposal.refuse(app, &refusal),
        })
    }

    /// Offers the line at fault, or if there is none, to try another name.
    fn refuse(&self, app: &mut App, refusal: &Refusal) -> Done {
        let told = format!("Cannot {}: {refusal}.", self.refactoring.title());
        match (refusal.place, self.name_prompt()) {
            _ if app.dialog.is_some() => Err(told),
            (Some(place), _) => {
                let site = Site::of(self.loaded.source(), place);
                let visit = callback(move |app| navigating::visit(app, &site));
                let answers = vec![("Go to that line", visit), ("Stay here", nothing())];
                app.show(Question::of("Refused", told, answers))
            }
            (None, Some(prompt)) => {
                let mut dialog = Dialog::from(prompt);
                dialog.take_trouble(told)?;
                app.show(dialog)
            }
            (None, None) => Err(told),
        }
    }
}

pub(super) fn show(app: &mut App, preview: Preview) -> Done {
    app.panes.preview = PreviewPane::of(preview);
    // The user may have gone on to type a sentence meanwhile, whose Enter must not apply this.
    match app.tiling.focus.is_tester() && app.panes.sentences.list.is_editing() {
        true => app.show_pane(PaneId::Preview),
        false => app.focus_on(PaneId::Preview),
    }
    Ok(())
}

pub fn apply_preview(app: &mut App) -> Done {
    app.sync();
    let preview = app.panes.preview.preview.take().ok_or(CHANGED)?;
    app.drop_preview();
    let news = apply(app, &preview)?;
    app.tell(news)
}

/// Changes the editor's texts alone, and all of them or none. Returns what to tell the user.
pub(super) fn apply(app: &mut App, preview: &Preview) -> Result<String, String> {
    let mut texts = Vec::new();
    for edits in &preview.offer.files {
        let is_own = edits.file.id == FileId::OPENED;
        let id = if is_own { TextId::Own } else { importing::open(app, &edits.file)? };
        let (buffer, name) = (app.panes.grammar.text(id), importing::name_of(app, id));
        if buffer.is_read_only {
            return Err(format!("Nothing is changed, as {name} is not a file on the disk."));
        }
        if buffer.text() != edits.file.text {
            return Err(format!(
                "Nothing is changed, as {name} is no longer as it was. Try again."
            ));
        }
        if texts.iter().any(|&(earlier, _)| earlier == id) {
            return Err(format!("Nothing is changed, as {name} is imported twice."));
        }
        texts.push((id, edits.new_text()));
    }
    app.panes.grammar.rewrite(&texts);
    follow_start(app, &preview.offer.after);
    let title = &preview.title;
    Ok(match preview.other_files() {
        Some(others) => format!(
            "Done: {title}, also in {others}. Ctrl+S saves every file, and Ctrl+Z takes it all back."
        ),
        None => format!("Done: {title}. Ctrl+Z takes it back."),
    })
}

/// A chosen start symbol may have been renamed, and a guessed one may now need choosing.
fn follow_start(app: &mut App, after: &LoadedGrammar) {
    let start = after.grammar.name(after.grammar.start());
    let guess = after.source().guess(source::Question::Start);
    let is_chosen = guess.is_some_and(|it| it.basis == Basis::Chosen);
    if app.subject.choices.start.as_ref().map_or(is_chosen, |chosen| chosen != start) {
        let starts = [app.subject.choices.start.replace(start.to_owned()), Some(start.to_owned())];
        let version = app.panes.grammar.buffer.version();
        app.memory.applied.push(Applied { version, passes: None, starts });
    }
}
