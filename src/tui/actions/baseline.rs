//! Comparing the user's own edits with a pinned text or a second file.

use std::path::Path;

use super::paths;
use crate::compare::Verdict;
use crate::course::requirement::Requirement;
use crate::encoding::{self, LoadError};
use crate::formats::{LoadedGrammar, ReadRequest};
use crate::revision::PastFile;
use crate::source::Choices;
use crate::tui::app::App;
use crate::tui::dialog::{Callback, Prompt, Question, callback, nothing};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::passes::PassRow;
use crate::tui::problems;
use crate::workbench::{Document, sentence_file};

/// `file` is followed on disk. A pinned text has none.
pub(super) fn set(app: &mut App, baseline: Option<LoadedGrammar>, file: Option<Document>) {
    let is_same_view = file.is_some() && baseline.is_some() == app.baseline.is_some();
    if !is_same_view {
        let row = if baseline.is_some() { PassRow::Edits } else { PassRow::AllPasses };
        app.panes.passes.list.selected = row;
    }
    (app.baseline, app.pinned_forms) = (baseline, None);
    app.files.open.baseline = file;
    app.files.watch();
}

/// The key of a lesson is the baseline, and stays out of sight.
fn refuse_in_lesson(app: &App) -> Done {
    match app.panes.task.lesson {
        Some(_) => Err("The task is the baseline now. Alt+Q leaves it.".into()),
        None => Ok(()),
    }
}

/// A pinned text may be the only copy of an earlier version.
fn replacing_pin(app: &mut App, replace: Callback<App>) -> Done {
    refuse_in_lesson(app)?;
    let is_pinned = |baseline: &LoadedGrammar| baseline.reading.file().revision.is_none();
    if !app.baseline.as_ref().is_some_and(is_pinned) || app.files.open.baseline.is_some() {
        return replace(app);
    }
    let text = "A text is pinned as the baseline already.".to_owned();
    let answers = vec![("Keep it", nothing()), ("Replace it", replace)];
    app.show(Question::of("Pin again?", text, answers))
}

pub fn pin(app: &mut App) -> Done {
    let pin = |app: &mut App| {
        app.with_pass_work(|app, pass_work| {
            set(app, Some(pass_work.loaded), None);
            app.tell(
                "Pinned. Edit away: the diff, the tester and the verdict now compare your text \
                 with this one.",
            )
        })
    };
    replacing_pin(app, callback(pin))
}

/// The passes are switched off, and what they brought about is asked of the text.
pub fn pin_result(app: &mut App) -> Done {
    app.close_review();
    let pin = |app: &mut App| {
        app.with_result(|app, pass_work| {
            set(app, Some(pass_work.loaded.rewritten(&pass_work.run)), None);
            let (passes, result) = (app.panes.passes.list.chosen(), pass_work.run.output());
            app.pinned_forms = Some(Requirement::of_passes(&passes, Some(result)));
            app.panes.passes.list.switch_all_off();
            app.tell(
                "The result is pinned and the passes are off. Edit the text into your own \
                 answer: the checklist judges it, and Alt+H gives hints.",
            )
        })
    };
    replacing_pin(app, callback(pin))
}

pub fn unpin(app: &mut App) -> Done {
    if app.baseline.is_none() {
        return Err("There is no baseline. F4 pins the text as one.".into());
    }
    // Or the review would take it up again.
    app.panes.review.committed.take_if(|it| Some(&*it) == app.baseline.as_ref());
    set(app, None, None);
    if app.tiling.shown().contains(&PaneId::Diff) {
        app.show_pane(app.usual_in(PaneId::Diff.slot()));
    }
    Ok(())
}

pub fn ask_for_file(app: &mut App) -> Done {
    refuse_in_lesson(app)?;
    let folder = paths::folder(&app.subject);
    app.show(Prompt::path("Compare with", &folder, |app, path| open(app, &path, false)))
}

pub(super) fn open(app: &mut App, path: &Path, is_reload: bool) -> Done {
    let (document, text) = paths::open(path)?;
    let start = app.subject.choices.start.clone();
    let lately = app.baseline.as_ref().filter(|_| is_reload).map(|it| it.reading.reader);
    app.errands.start(move |_| {
        let loaded = read(ReadRequest {
            name: document.name(),
            path: Some(document.path.clone()),
            revision: None,
            text,
            encoding: document.encoding,
            choices: Choices { start, ..Choices::default() },
            lately,
        });
        Box::new(move |app| match loaded {
            Ok(loaded) => {
                refuse_in_lesson(app)?;
                let news = format!("Read {} as the baseline.", document.name());
                set(app, Some(loaded), Some(document));
                app.tell(news)
            }
            Err(trouble) => {
                // A baseline that broke on disk must not keep its old verdict.
                if is_reload {
                    set(app, None, Some(document));
                }
                Err(trouble)
            }
        })
    })
}

/// The last commit's copy of the open file becomes the baseline.
pub fn compare_with_head(app: &mut App) -> Done {
    let open = |app: &mut App| {
        let path = app.subject.path.clone().ok_or("This grammar has no file yet.")?;
        let (name, choices) = (app.subject.name.clone(), app.subject.choices.clone());
        app.errands.start(move |_| {
            let loaded = at_head(&path, &name, choices);
            Box::new(move |app| {
                refuse_in_lesson(app)?;
                set(app, Some(loaded?), None);
                app.tell("The last commit is the baseline. The diff shows what changed since.")
            })
        })
    };
    replacing_pin(app, callback(open))
}

pub(super) fn at_head(path: &Path, name: &str, choices: Choices) -> Result<LoadedGrammar, String> {
    let name = format!("HEAD:{name}");
    let trouble = |cause: LoadError| format!("{name} cannot be read: {cause}.");
    let PastFile { revision, path, bytes } = PastFile::at_head(path).map_err(trouble)?;
    let (text, encoding) = encoding::decode(&bytes).map_err(trouble)?;
    let (path, revision) = (Some(path), Some(revision));
    read(ReadRequest { name, path, revision, text, encoding, choices, lately: None })
}

fn read(request: ReadRequest) -> Result<LoadedGrammar, String> {
    let (reading, loaded) = request.read_as_second();
    loaded.ok_or_else(|| problems::why_unreadable(&reading))
}

pub fn test_counterexample(app: &mut App) -> Done {
    if app.baseline.is_none() && app.panes.task.lesson.is_none() {
        let trouble = "There is nothing to compare with. F4 pins a baseline, and Alt+O opens one.";
        return Err(trouble.into());
    }
    app.with_pass_work(|app, _| {
        let finding = app.report().comparison.clone().ok_or("The comparison is still running.")?;
        let finding = finding.map_err(|cause| format!("gramlab {cause}."))?;
        let text = finding.text.as_ref().ok_or(match finding.comparison.verdict {
            Verdict::Equal(_) => "There is no counterexample: the two languages are equal.",
            _ => "No counterexample was found, nor a proof that there is none.",
        })?;
        let witnesses = app.report().mismatch.iter().flat_map(|mismatch| mismatch.witnesses());
        let mut texts: Vec<_> = witnesses.map(|it| sentence_file::shown(&it.text)).collect();
        texts.extend(texts.is_empty().then(|| sentence_file::shown(text)));
        app.panes.sentences.list.add(texts);
        if app.baseline.is_some() {
            app.panes.passes.list.selected = PassRow::Edits;
        }
        app.focus_on(PaneId::Sentences);
        Ok(())
    })
}
