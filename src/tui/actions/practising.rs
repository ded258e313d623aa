//! Practice of the passes. It borrows the editor, so the user's own work is set aside whole.

use super::{learning, opening};
use crate::course::assignment::read_plain;
use crate::course::practice::Practice;
use crate::formats::plain;
use crate::limits::Budget;
use crate::passes::{PASSES, PRESETS, Pass, RuleLimit};
use crate::tui::app::{App, SetAside};
use crate::tui::dialog::{Picker, PickerItem};
use crate::tui::message::Done;
use crate::tui::panes::PaneId;
use crate::tui::panes::passes::PassRow;
use crate::tui::panes::sentences::SentencesPane;
use crate::tui::panes::task::Lesson;
use crate::workbench::report::Subject;

const NOT_PRACTISING: &str = "That is for practice. Alt+T takes you through the passes by hand.";

pub fn pick_passes(app: &mut App) -> Done {
    let item = |label: &str, note: &str, passes: &[&'static Pass]| {
        let passes = passes.to_vec();
        PickerItem::new(label, note, move |app| begin(app, passes.clone()))
    };
    let names = |passes: &[&Pass]| passes.iter().map(|it| it.name).collect::<Vec<_>>().join(", ");
    let ticked = app.panes.passes.list.chosen();
    let mut items = Vec::new();
    items.extend((!ticked.is_empty()).then(|| item("The ticked passes", &names(&ticked), &ticked)));
    items.extend(PRESETS.iter().map(|it| item(it.name, &names(it.passes), it.passes)));
    items.extend(PASSES.iter().map(|&pass| item(pass.name, "one pass", &[pass])));
    app.show(Picker::of("Practise on this grammar", items))
}

fn rule_limit(max_rules: usize, budget: &Budget) -> RuleLimit {
    RuleLimit { max_rules, budget: budget.clone() }
}

fn begin(app: &mut App, passes: Vec<&'static Pass>) -> Done {
    leave(app);
    app.with_pass_work(move |app, pass_work| {
        let (own, max_rules, opening) =
            (pass_work.loaded, app.reporter.max_rules, app.subject.opening);
        app.errands.start(move |budget| {
            let text = plain::write(&own.grammar, own.lexer_file(None).as_deref());
            let first = read_plain("the grammar", text.clone())
                .and_then(|it| Practice::begin(&it, &passes, &rule_limit(max_rules, budget)));
            Box::new(move |app| {
                let first =
                    first?.ok_or("There is nothing to practise: the grammar has that form.")?;
                if app.subject.opening == opening {
                    set_aside(app, &text);
                    learning::set_lesson(app, Lesson::Practice(first));
                }
                Ok(())
            })
        })
    })
}

/// Puts a scratch `text` in the editor. The recovery copy stays that of the user's own work.
fn set_aside(app: &mut App, text: &str) {
    app.blur();
    app.sync();
    let (panes, files) = (&mut app.panes, &mut app.files);
    let sentences = SentencesPane::of(panes.sentences.list.all().to_vec());
    let passes = panes.passes.list.chosen();
    let aside = SetAside {
        grammar: std::mem::take(&mut panes.grammar),
        sentences: std::mem::replace(&mut panes.sentences, sentences),
        task: std::mem::take(&mut panes.task),
        review: std::mem::take(&mut panes.review),
        passes,
        subject: app.subject.clone(),
        baseline: app.baseline.take(),
        pinned_forms: app.pinned_forms.take(),
        open: std::mem::take(&mut files.open),
        applied: std::mem::take(&mut app.memory.applied),
    };
    opening::open_text(app, "practice".to_owned(), None, text);
    app.aside = Some(Box::new(aside));
}

/// Brings the user's own work back, and returns whether it had been set aside.
pub(super) fn leave(app: &mut App) -> bool {
    let Some(aside) = app.aside.take() else { return false };
    let SetAside {
        grammar,
        sentences,
        task,
        review,
        passes,
        subject,
        baseline,
        pinned_forms,
        open,
        applied,
    } = *aside;
    app.errands.cancel();
    app.subject = Subject { opening: app.subject.opening + 1, ..subject };
    (app.panes.grammar, app.panes.sentences, app.panes.task) = (grammar, sentences, task);
    app.panes.review = review;
    app.panes.grammar.buffer.resend();
    app.panes.passes.list.choose(&passes);
    (app.baseline, app.pinned_forms, app.memory.applied) = (baseline, pinned_forms, applied);
    if app.baseline.is_some() {
        app.panes.passes.list.selected = PassRow::Edits;
    }
    app.files.open = open;
    app.files.watch();
    app.forget_report();
    app.show_pane(app.usual_in(PaneId::Task.slot()));
    app.focus_on(PaneId::Grammar);
    true
}

pub fn do_for_me(app: &mut App) -> Done {
    let practice = app.panes.task.practice().ok_or(NOT_PRACTISING)?;
    let (text, is_asking) = (practice.model_text().to_owned(), practice.question.is_some());
    app.show_pane(PaneId::Task);
    app.focus_on(PaneId::Grammar);
    if is_asking {
        app.panes.task.settle_question();
        return Ok(());
    }
    app.panes.grammar.buffer.replace_all(&text);
    app.tell("This is the usual answer. Ctrl+Z brings yours back.")
}

pub(super) fn next_step(app: &mut App) -> Done {
    let practice = app.panes.task.practice().ok_or(NOT_PRACTISING)?.clone();
    if practice.question.is_some() {
        return Err("Name the set first. Alt+D does that for you.".into());
    }
    app.sync();
    if !app.context().is_solved() {
        return Err(match app.reporter.is_finished() {
            true => "This step is not proved right yet. Alt+H gives a hint, and Alt+D does it.",
            false => "Your text is still being checked.",
        }
        .into());
    }
    app.with_pass_work(move |app, pass_work| {
        let (max_rules, subject) = (app.reporter.max_rules, app.subject.clone());
        app.errands.cancel();
        app.errands.start(move |budget| {
            let next = practice.next(&pass_work.loaded, &rule_limit(max_rules, budget));
            Box::new(move |app| {
                app.sync();
                if app.subject != subject {
                    return Err("The text changed meanwhile. Press Alt+N again.".into());
                }
                learning::set_lesson(
                    app,
                    next?.map_or(Lesson::Finished(practice), Lesson::Practice),
                );
                Ok(())
            })
        })
    })
}
