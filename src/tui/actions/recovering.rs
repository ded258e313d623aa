//! Offering the work that an earlier workbench left unsaved.

use super::{importing, opening, paths, saving};
use crate::text::counted;
use crate::tui::app::App;
use crate::tui::dialog::{Picker, PickerItem, Question, callback, nothing};
use crate::tui::message::Done;
use crate::tui::panes::sentences::SentencesPane;
use crate::workbench::Document;
use crate::workbench::recovery::{KnownFile, Orphan, Unsaved};

/// Whether `orphan` is work on the file that is open.
fn is_open(app: &App, orphan: &Orphan) -> bool {
    let canonical =
        |file: &KnownFile| file.path.canonicalize().unwrap_or_else(|_| file.path.clone());
    match (app.files.open.grammar.as_ref().and_then(KnownFile::of), &orphan.unsaved.file) {
        (Some(open), Some(left)) => canonical(&open) == canonical(left),
        // The answer to an exercise is known by its name, until it has a file.
        (None, None) => app.panes.task.lesson.is_some() && orphan.unsaved.name == app.subject.name,
        _ => false,
    }
}

/// Asks about work on the open file or, if none is open, about the latest work.
pub fn offer_orphan(app: &mut App) -> Done {
    let orphans = app.recovery.orphans();
    let is_unnamed = app.files.open.grammar.is_none() && app.panes.task.lesson.is_none();
    let is_wanted = |orphan: &&Orphan| is_unnamed || is_open(app, orphan);
    if let Some(orphan) = orphans.iter().find(is_wanted) {
        return ask_about(app, orphan);
    }
    let Some(other) = orphans.first() else { return Ok(()) };
    let name = &other.unsaved.name;
    app.tell(format!("Unsaved work on {name} was kept. Ctrl+L, then \"recover\", opens it."))
}

fn ask_about(app: &mut App, orphan: &Orphan) -> Done {
    let (wanted, unwanted) = (orphan.clone(), orphan.clone());
    let recover = callback(move |app| recover(app, &wanted));
    let discard = callback(move |app: &mut App| {
        app.recovery.unwanted.push(unwanted.clone());
        app.tell(
            "It will be deleted when you quit. Until then Ctrl+L, \"recover\", brings it back.",
        )
    });
    let answers = vec![
        ("Recover it", callback(move |app| saving::after_saving(app, recover.clone()))),
        ("Discard it", discard),
        ("Keep it for later", nothing()),
    ];
    let size = counted(orphan.text.lines().count(), "line");
    let text = format!("gramlab ended with unsaved work on {} ({size}).", orphan.unsaved.name);
    app.show(Question::of("Unsaved work was kept", text, answers))
}

pub fn pick_orphan(app: &mut App) -> Done {
    let orphans = app.recovery.orphans();
    if orphans.is_empty() {
        return Err("There is no unsaved work to recover.".into());
    }
    let item = |orphan: Orphan| {
        let name = orphan.unsaved.name.clone();
        let first_line = orphan.text.lines().next().unwrap_or_default();
        let note: String = first_line.chars().take(40).collect();
        PickerItem::new(&name, &note, move |app| ask_about(app, &orphan))
    };
    app.show(Picker::of("Recover", orphans.into_iter().map(item)))
}

fn recover(app: &mut App, orphan: &Orphan) -> Done {
    let Unsaved { name, file, sentences, sentence_file, imports } = &orphan.unsaved;
    if !is_open(app, orphan) || app.has_unsaved_work() {
        reopen(app, name, file.as_ref())?;
    }
    // If a file has changed since, saving must still ask before overwriting it.
    let is_different = app.panes.grammar.buffer.text() != orphan.text;
    if let (Some(document), Some(file), true) = (&mut app.files.open.grammar, file, is_different) {
        document.seen = file.seen;
    }
    app.panes.grammar.buffer.replace_all(&orphan.text);
    imports.iter().for_each(|import| importing::recover(app, import));
    if let Some(sentences) = sentences {
        reopen_sentences(app, sentence_file.as_ref());
        app.panes.sentences.list.change(|list| list.clone_from(sentences));
    }
    if app.has_unsaved_work() {
        app.recovery.adopted = Some(orphan.clone());
    } else {
        orphan.discard();
    }
    app.tell(format!("Recovered {name}. Ctrl+S saves it."))
}

/// Opens `file`, or an empty text in its name if it cannot be read.
fn reopen(app: &mut App, name: &str, file: Option<&KnownFile>) -> Done {
    if let Some(Ok(opened)) = file.map(|file| paths::open_or_new(&file.path)) {
        opening::open_document(app, opened)?;
        return super::reviewing::open_if_of_a_tool(app);
    }
    let document = file.map(|file| Document::new(file.path.clone(), Default::default()));
    opening::open_text(app, name.to_owned(), document, "");
    app.panes.sentences = SentencesPane::default();
    Ok(())
}

fn reopen_sentences(app: &mut App, file: Option<&KnownFile>) {
    let opened = file.filter(|file| opening::open_sentences(app, &file.path).is_ok());
    match (&mut app.files.open.sentences, opened) {
        (Some(document), Some(file)) => document.seen = file.seen,
        _ => app.files.open.sentences = None,
    }
}
