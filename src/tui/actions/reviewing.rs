//! Opening another tool's file on its review, and keeping that up with the last commit.

use std::path::Path;

use super::baseline;
use crate::formats::{self, LoadedGrammar};
use crate::source::Source;
use crate::tui::app::App;
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::passes::PassRow;

/// For a file that has just been opened. It is judged by its looks, as a reading would come too late
/// for the first frame.
pub(super) fn open_if_of_a_tool(app: &mut App) -> Done {
    let past = app.subject.past.as_ref().map(|(path, _)| path);
    let path = app.subject.path.as_ref().or(past).cloned();
    let reader = formats::likeliest(path, app.panes.grammar.buffer.text(), &app.subject.choices);
    let is_asked_otherwise = app.memory.were_passes_named || app.panes.task.lesson.is_some();
    if is_asked_otherwise || formats::is_of_courses(reader) {
        return Ok(());
    }
    open(app)?;
    app.focus_on(PaneId::Grammar);
    Ok(())
}

pub fn open(app: &mut App) -> Done {
    if app.panes.task.lesson.is_some() {
        return Err("A task has no review. Alt+Q leaves it.".into());
    }
    app.panes.review.open();
    let has_baseline = app.baseline.is_some();
    app.panes.passes.list.selected = if has_baseline { PassRow::Edits } else { PassRow::AllPasses };
    app.focus_on(PaneId::Review);
    ask_git(app)
}

pub fn toggle(app: &mut App) -> Done {
    if !app.panes.review.is_open {
        return open(app);
    }
    app.focus_on(PaneId::Passes);
    Ok(())
}

/// The user has been in another window, and may have committed there.
pub fn follow_git(app: &mut App) -> Done {
    if app.panes.review.is_open && app.panes.review.committed.is_some() {
        ask_git(app)
    } else {
        Ok(())
    }
}

/// Git is not run without cause: where it is not installed, macOS asks the user to get it.
fn is_in_repository(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| path.ancestors().any(|it| it.join(".git").exists()))
}

/// A file that git does not have, or has with errors, simply has no changes to review.
fn ask_git(app: &mut App) -> Done {
    let Some(path) = app.subject.path.clone().filter(|it| is_in_repository(it)) else {
        return Ok(());
    };
    let subject = app.subject.clone();
    app.errands.start(move |_| {
        let committed = baseline::at_head(&path, &subject.name, subject.choices).ok();
        Box::new(move |app| {
            let known = app.panes.review.committed.as_ref().zip(committed.as_ref());
            let is_known = known.is_some_and(|(old, new)| are_alike(old.source(), new.source()));
            if app.subject.opening == subject.opening && !is_known {
                app.drop_committed_baseline();
                app.panes.review.committed = committed;
                follow_text(app);
            }
            Ok(())
        })
    })
}

fn are_alike(old: &Source, new: &Source) -> bool {
    let (old, new) = (old.files.values(), new.files.values());
    old.iter().map(|file| &file.text).eq(new.iter().map(|file| &file.text))
}

/// Makes the last commit the baseline once the text differs from it, unless there is another.
pub fn follow_text(app: &mut App) {
    if !app.panes.review.is_open || app.baseline.is_some() {
        return;
    }
    let differs = |committed: &&LoadedGrammar| {
        let work = app.report().pass_work.as_ref();
        work.is_some_and(|work| !are_alike(committed.source(), work.loaded.source()))
    };
    if let Some(committed) = app.panes.review.committed.as_ref().filter(differs).cloned() {
        baseline::set(app, Some(committed), None);
    }
}
