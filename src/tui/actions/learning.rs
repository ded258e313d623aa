//! Exercises and hints.

use std::sync::Arc;

use super::{moving, opening, practising, saving};
use crate::course::assignment::{Assignment, KeyRole};
use crate::course::exercise::{BUILT_IN, Exercise};
use crate::formats::LoadedGrammar;
use crate::tui::app::App;
use crate::tui::dialog::{Picker, PickerItem, callback};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::grammar::GrammarPane;
use crate::tui::panes::task::{Lesson, TaskPane};

const NO_LESSON: &str = "No exercise is open. Alt+L opens one, and Alt+T practises the passes.";

pub fn pick_exercise(app: &mut App) -> Done {
    let items = BUILT_IN
        .iter()
        .map(|it| PickerItem::new(it.name, it.about, |app| open_named(app, it.name)));
    app.show(Picker::of("Exercises", items))
}

fn open_named(app: &mut App, name: &str) -> Done {
    open(app, Exercise::built_in(name).ok_or("There is no such exercise.")??)
}

fn open(app: &mut App, exercise: Exercise) -> Done {
    let open = callback(move |app| {
        open_unnamed(app, exercise.clone());
        Ok(())
    });
    saving::after_saving(app, open)
}

/// With no file for the answer yet.
pub(super) fn open_unnamed(app: &mut App, exercise: Exercise) {
    // Not the key's own name, which Save As would then suggest.
    let stem = exercise.full_name().replace('.', "-");
    opening::open_afresh(app, format!("{stem}-answer"), None, "");
    begin(app, exercise);
}

/// Holds the open text to `exercise`. An empty one becomes the text that the exercise starts from.
pub(super) fn begin(app: &mut App, exercise: Exercise) {
    if app.panes.grammar.buffer.lines().iter().all(|line| line.is_empty()) {
        app.panes.grammar = GrammarPane::of(&exercise.starting_text());
        app.panes
            .grammar
            .buffer
            .set_saved(app.files.open.grammar.as_ref().is_none_or(|it| it.is_new()));
    }
    app.memory.passes_before_lesson = app.panes.passes.list.chosen();
    set_lesson(app, Lesson::Exercise(exercise));
}

/// The passes are switched off, or the diff would show them solving the task.
pub(super) fn set_lesson(app: &mut App, lesson: Lesson) {
    app.panes.passes.list.switch_all_off();
    (app.panes.task, app.panes.grammar.facts) = (TaskPane::of(lesson), None);
    app.show_pane(PaneId::Task);
    let is_asking = app.panes.task.question().is_some();
    app.focus_on(if is_asking { PaneId::Task } else { PaneId::Grammar });
}

/// Ends an exercise, if there is one, and keeps the text.
pub(super) fn end_exercise(app: &mut App) {
    if std::mem::take(&mut app.panes.task).lesson.is_some() {
        app.panes.passes.list.choose(&app.memory.passes_before_lesson);
    }
    if app.tiling.shown().contains(&PaneId::Task) {
        app.show_pane(PaneId::Diff);
    }
}

pub fn leave(app: &mut App) -> Done {
    if practising::leave(app) {
        app.tell("This is your own text again, as you left it.")?;
        return opening::follow_disk(app);
    }
    app.panes.task.lesson.as_ref().ok_or(NO_LESSON)?;
    end_exercise(app);
    app.tell("The exercise is closed, and your text stays.")
}

pub fn go_on(app: &mut App) -> Done {
    match app.panes.task.lesson.as_ref().ok_or(NO_LESSON)? {
        Lesson::Practice(_) => practising::next_step(app),
        Lesson::Finished(_) => leave(app),
        Lesson::Exercise(exercise) => match exercise.successor() {
            Some(next) => open_named(app, next.name),
            None => pick_exercise(app),
        },
    }
}

pub fn another_like_this(app: &mut App) -> Done {
    let Some(Lesson::Exercise(exercise)) = &app.panes.task.lesson else {
        return Err("No drill is open. Alt+L lists them.".into());
    };
    let another = exercise.drill(exercise.seed.wrapping_add(1).max(1))?;
    open(app, another)
}

pub fn hint(app: &mut App) -> Done {
    if app.panes.task.lesson.is_none() && app.baseline.is_none() {
        return Err(NO_LESSON.into());
    }
    moving::take_output(app, PaneId::Task)?;
    app.sync();
    let edit_count = app.subject.edit_count;
    if app.panes.task.question().is_none() && app.context().is_solved() {
        return app.tell("Your text is right as it is.");
    }
    if let Some(hints) = app.panes.task.hints_at_hand(edit_count) {
        return app.panes.task.give_hint(hints, edit_count);
    }
    if app.reporter.is_current() && app.report().is_blank() {
        return look_for_hints(app, None);
    }
    app.with_pass_work(|app, pass_work| look_for_hints(app, Some(pass_work.loaded)))
}

fn assignment(app: &App) -> Option<Arc<Assignment>> {
    app.panes.task.assignment().cloned().or_else(|| {
        let (key, requirements) = (app.baseline.clone()?, app.report().requirements.clone());
        Some(Arc::new(Assignment { key, requirements, key_role: KeyRole::Given }))
    })
}

fn look_for_hints(app: &mut App, answer: Option<LoadedGrammar>) -> Done {
    let (asked, edit_count) = (assignment(app).ok_or(NO_LESSON)?, app.subject.edit_count);
    // An impatient second press starts the search again, and so gives one hint and not two.
    app.errands.cancel();
    app.errands.start(move |budget| {
        let hints = asked.hints(answer.as_ref(), budget);
        Box::new(move |app| {
            app.sync();
            if app.subject.edit_count != edit_count
                || assignment(app).is_none_or(|it| it.key != asked.key)
            {
                return Err("The text changed meanwhile. Ask for the hint again.".into());
            }
            app.panes.task.give_hint(hints, edit_count)
        })
    })
}
