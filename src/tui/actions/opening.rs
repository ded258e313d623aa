//! Opening grammars and sentences, and following their files on disk.

use std::path::Path;

use super::{baseline, guessing, importing, learning, paths, reviewing, saving};
use crate::formats::ReadRequest;
use crate::source::Choices;
use crate::text::counted;
use crate::tui::app::{App, Launch};
use crate::tui::dialog::{Picker, PickerItem, Prompt, callback};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::grammar::{GrammarPane, TextId};
use crate::tui::panes::review::ReviewPane;
use crate::tui::panes::sentences::SentencesPane;
use crate::tui::problems;
use crate::workbench::examples::{EXAMPLES, Example};
use crate::workbench::report::Subject;
use crate::workbench::{Document, sentence_file};

pub fn open_at_launch(app: &mut App, launch: Launch) -> Done {
    app.panes.passes.list.choose(&launch.passes);
    app.memory.were_passes_named = launch.are_passes_named;
    match (&launch.file, launch.unfiled) {
        (_, Some(ReadRequest { name, path, revision, text, .. })) => {
            open_text(app, name, None, &text);
            app.subject.past = path.zip(revision);
        }
        (Some(path), _) => open_document(app, paths::open_or_new(path)?)?,
        (None, None) => match &launch.exercise {
            Some(exercise) => learning::open_unnamed(app, exercise.clone()),
            None => open_example(app, &EXAMPLES[0]),
        },
    }
    if let Some(exercise) = launch.exercise.filter(|_| app.panes.task.lesson.is_none()) {
        learning::begin(app, exercise);
    }
    guessing::recall(app, launch.choices);
    if let Some(path) = &launch.sentences {
        open_sentences(app, path)?;
        app.files.open.sentences_are_named = true;
    }
    if let Some((loaded, file)) = launch.baseline {
        baseline::set(app, Some(loaded), file);
    }
    reviewing::open_if_of_a_tool(app)
}

/// Puts another grammar in the editor. The sentences and the baseline stay.
pub(super) fn open_text(app: &mut App, name: String, document: Option<Document>, text: &str) {
    app.errands.cancel();
    app.close_review();
    app.panes.review = ReviewPane::default();
    app.tiling.unsettle();
    let path = document.as_ref().map(|document| document.path.clone());
    app.subject = Subject { opening: app.subject.opening + 1, name, path, ..Subject::default() };
    app.panes.grammar = GrammarPane::of(text);
    app.memory.applied.clear();
    app.forget_report();
    learning::end_exercise(app);
    app.focus_on(PaneId::Grammar);

    let files = &mut app.files;
    files.open.grammar = document;
    files.open.sentences = None;
    files.open.imports.clear();
    files.open.sentences_are_named = false;
    files.open.is_unannounced = true;
    files.open.is_missing = false;
    files.watch();
    guessing::recall(app, Choices::default());
}

/// As [`open_text`], with no sentences and no baseline.
pub(super) fn open_afresh(app: &mut App, name: String, document: Option<Document>, text: &str) {
    open_text(app, name, document, text);
    app.panes.sentences = SentencesPane::default();
    baseline::set(app, None, None);
}

/// Opens a grammar's file, and the sentences beside it.
pub(super) fn open_document(app: &mut App, (document, text): (Document, String)) -> Done {
    if document.is_new() {
        app.tell(format!("{} does not exist yet. Ctrl+S creates it.", document.path.display()))?;
    }
    let sentences = sentence_file::beside(&document.path);
    open_afresh(app, document.name(), Some(document), &text);
    // Sentences that cannot be read are no reason to refuse the grammar.
    open_sentences(app, &sentences).or_else(|trouble| app.tell(trouble))
}

fn open_example(app: &mut App, example: &Example) {
    open_afresh(app, format!("{} (example)", example.name), None, example.grammar);
    app.panes.sentences = SentencesPane::of(sentence_file::parse(example.sentences));
}

pub(super) fn open_sentences(app: &mut App, path: &Path) -> Done {
    let (document, text) = paths::open_or_new(path)?;
    if let Some(doubt) = document.encoding.doubt() {
        app.tell(format!("{}: {doubt}.", document.name()))?;
    }
    let (sentences, file) = match sentence_file::parse_nltk(&text) {
        // Saving to an NLTK test file would lose its counts.
        Some(sentences) => (sentences, None),
        None => (sentence_file::parse(&text), Some(document)),
    };
    app.panes.sentences = SentencesPane::of(sentences);
    app.files.open.sentences = file;
    app.files.watch();
    Ok(())
}

pub fn ask_to_open(app: &mut App) -> Done {
    app.show(Prompt::path("Open a grammar", &paths::folder(&app.subject), |app, path| {
        // Before any question, so that a mistyped name can be corrected in place.
        std::fs::metadata(&path).map_err(|error| paths::cannot_open(&path, error))?;
        let open = callback(move |app| {
            open_document(app, paths::open(&path)?)?;
            reviewing::open_if_of_a_tool(app)
        });
        saving::after_saving(app, open)
    }))
}

pub fn ask_for_sentences(app: &mut App) -> Done {
    let add = |app: &mut App, path: std::path::PathBuf| {
        let (_, text) = paths::open(&path)?;
        let sentences =
            sentence_file::parse_nltk(&text).unwrap_or_else(|| sentence_file::parse(&text));
        let added = app.panes.sentences.list.add(sentences);
        app.focus_on(PaneId::Sentences);
        app.tell(format!("Added {}.", counted(added, "sentence")))
    };
    app.show(Prompt::path("Add the sentences of a file", &paths::folder(&app.subject), add))
}

pub fn start_new(app: &mut App) -> Done {
    let start = callback(|app| {
        open_afresh(app, "untitled".to_owned(), None, "");
        Ok(())
    });
    saving::after_saving(app, start)
}

pub fn example_items(prefix: &str) -> Vec<PickerItem<App>> {
    let item = |example: &'static Example| {
        let open = callback(move |app| {
            open_example(app, example);
            Ok(())
        });
        let ask_first = move |app: &mut App| saving::after_saving(app, open.clone());
        PickerItem::new(&format!("{prefix}{}", example.name), example.about, ask_first)
    };
    EXAMPLES.iter().map(item).collect()
}

pub fn pick_example(app: &mut App) -> Done {
    let exercises = PickerItem::new(
        "exercises…",
        "to solve yourself, with hints (Alt+L)",
        learning::pick_exercise,
    );
    app.show(Picker::of("Examples", example_items("").into_iter().chain([exercises])))
}

/// Once for each grammar opened, says what the reader had to choose or leave out.
pub fn announce_notes(app: &mut App) -> Done {
    let Some(reading) = app.report().reading.clone() else { return Ok(()) };
    if !std::mem::take(&mut app.files.open.is_unannounced) {
        return Ok(());
    }
    // The review lists the notes itself.
    let notes = problems::notes(&reading).filter(|_| !app.panes.review.is_open);
    match guessing::greet(app, &reading).or(notes) {
        Some(news) if app.message.is_none() => app.tell(news),
        _ => Ok(()),
    }
}

fn changed_path(document: &Option<Document>) -> Option<std::path::PathBuf> {
    let document = document.as_ref()?;
    document.has_changed_on_disk().then(|| document.path.clone())
}

/// Takes up changes on disk where that loses nothing.
pub fn follow_disk(app: &mut App) -> Done {
    let sentences = &app.panes.sentences.list;
    let are_untouched = !sentences.is_modified() && !sentences.is_editing();
    if let Some(path) = changed_path(&app.files.open.sentences).filter(|_| are_untouched) {
        open_sentences(app, &path)?;
    }
    if let Some(path) = changed_path(&app.files.open.baseline) {
        baseline::open(app, &path, true)?;
    }
    follow_grammar(app).and(importing::follow_disk(app))
}

fn follow_grammar(app: &mut App) -> Done {
    let is_gone = |document: &Document| !document.is_new() && !document.path.exists();
    let is_missing = app.files.open.grammar.as_ref().is_some_and(is_gone);
    // Some editors save by moving the file away first, so it may be back at once.
    if app.files.open.is_missing && !is_missing {
        app.message = None;
    }
    app.files.open.is_missing = is_missing;
    let name = &app.subject.name;
    match changed_path(&app.files.open.grammar) {
        None if is_missing => Err(format!("{name} is gone from the disk. Ctrl+S writes it again.")),
        None => Ok(()),
        Some(_) if app.panes.grammar.buffer.is_modified() => Err(paths::changed_under_edits(name)),
        Some(_) => reload_grammar(app),
    }
}

/// The file that the editor shows.
pub fn reload(app: &mut App) -> Done {
    match app.panes.grammar.shown_id() {
        TextId::Own => reload_grammar(app),
        TextId::Import(at) => importing::reload(app, at),
    }
}

/// As an edit, so that it can be undone.
fn reload_grammar(app: &mut App) -> Done {
    let path = app.subject.path.as_ref().ok_or("This grammar has no file yet.")?;
    let (document, text) = paths::open(path)?;
    app.files.open.grammar = Some(document);
    app.panes.grammar.buffer.replace_all(&text);
    app.panes.grammar.buffer.set_saved(true);
    let name = &app.subject.name;
    app.tell(format!("Reloaded {name} from disk. Ctrl+Z brings the earlier text back."))
}
