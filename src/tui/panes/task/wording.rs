//! What the task pane says. Of the key it tells sentences, and never a rule.

use ratatui::style::Style;

use super::{Lesson, TaskPane};
use crate::compare::{Progress, Verdict};
use crate::course::assignment::KeyRole;
use crate::course::working::RuleList;
use crate::passes::Status;
use crate::text::shortened;
use crate::tui::pane::Context;
use crate::tui::theme;
use crate::workbench::comparing::Finding;
use crate::workbench::sentence_file;

/// A given grammar with more rules is left to the editor, where Ctrl+Z leads back to it.
const MAX_GIVEN_RULES: usize = 60;

/// Each with its indent.
type Paragraphs = Vec<(u16, String, Style)>;

pub fn title(pane: &TaskPane) -> String {
    match &pane.lesson {
        Some(Lesson::Exercise(exercise)) => format!("Exercise: {}", exercise.full_name()),
        Some(Lesson::Practice(practice)) => format!("Practice: step {}", practice.number),
        Some(Lesson::Finished(_)) => "Practice".to_owned(),
        None => "Your text against the baseline".to_owned(),
    }
}

pub fn paragraphs(pane: &TaskPane, context: Context<'_>) -> Paragraphs {
    let mut page = Paragraphs::new();
    let mut say = |text: &str, style| page.push((0, text.to_owned(), style));
    match &pane.lesson {
        Some(Lesson::Exercise(it)) => it.task.iter().for_each(|text| say(text, theme::PLAIN)),
        Some(Lesson::Practice(practice)) => say(&format!("{}.", practice.title), theme::BOLD),
        Some(Lesson::Finished(_)) => {
            say("✓ That was the last step.", theme::GOOD.patch(theme::BOLD));
            say("Alt+Q goes back to your own text, as you left it.", theme::PLAIN);
            return page;
        }
        None if context.baseline.is_none() => {
            say("There is no baseline. F4 pins one, and Alt+L opens an exercise.", theme::FAINT);
            return page;
        }
        None => {}
    }
    if let Some(question) = pane.question() {
        say(question.wording(), theme::PLAIN);
        pane.fault.iter().for_each(|fault| say(&format!("✗ {fault}"), theme::BAD));
        hints(pane, false, &mut page);
        gap(&mut page);
        return page;
    }
    if let Some(set) = &pane.named {
        say(set, theme::GOOD);
    }
    let is_solved = context.is_solved();
    if pane.practice().is_some() && !is_solved {
        say("Edit the rules, with any names.", theme::PLAIN);
    }
    gap(&mut page);
    verdict(context, &mut page);
    if is_solved {
        let text = if pane.practice().is_some() { "Right! Alt+N goes on." } else { "Right!" };
        page.push((0, text.to_owned(), theme::GOOD.patch(theme::BOLD)));
    } else if pane.hints.shown > 0 {
        hints(pane, pane.hints.edit_count != context.request.subject.edit_count, &mut page);
    } else {
        given(pane, &mut page);
    }
    page
}

fn gap(page: &mut Paragraphs) {
    if !page.is_empty() {
        page.push((0, String::new(), theme::PLAIN));
    }
}

/// Old hints stay, as they are needed while the text is being edited.
fn hints(pane: &TaskPane, are_old: bool, page: &mut Paragraphs) {
    let (all, shown) = (&pane.hints.all, pane.hints.shown);
    if shown > 0 {
        gap(page);
    }
    page.extend(are_old.then(|| (0, "For your earlier text:".to_owned(), theme::FAINT)));
    for (hint, number) in all[..shown].iter().zip(1..) {
        let style = if number == shown && !are_old { theme::ACCENT } else { theme::FAINT };
        page.push((0, format!("Hint {number}/{}: {hint}", all.len()), style));
    }
}

/// The grammar to transform, which the editor soon no longer has.
fn given(pane: &TaskPane, page: &mut Paragraphs) {
    let assignment = pane.assignment().filter(|it| it.key_role == KeyRole::Given);
    let grammar = assignment.map(|assignment| &assignment.key.grammar);
    let Some(grammar) = grammar.filter(|it| it.rule_count() <= MAX_GIVEN_RULES) else { return };
    gap(page);
    page.push((0, "You were given:".to_owned(), theme::FAINT));
    let groups = RuleList::of(grammar).groups.into_iter();
    page.extend(groups.map(|group| (2, group.formula().text(grammar), theme::FAINT)));
}

fn verdict(context: Context<'_>, page: &mut Paragraphs) {
    let notice = match context.verdicts() {
        Some(report) if report.is_blank() => {
            "Write your rules in the editor. They are checked as you type."
        }
        Some(report) if report.is_stale() => "Your text has an error. F8 goes to it.",
        Some(report) if report.checklist.is_some() => return verdict_on_rules(context, page),
        _ => "… checking",
    };
    page.push((0, notice.to_owned(), theme::FAINT));
}

fn verdict_on_rules(context: Context<'_>, page: &mut Paragraphs) {
    let report = context.report;
    page.push((0, "Your text:".to_owned(), theme::BOLD));
    match &report.comparison {
        Some(Ok(finding)) => language(finding, context, page),
        Some(Err(cause)) => tick(Status::Open, "no verdict", &format!("gramlab {cause}."), page),
        None => page.push((0, "… comparing the language".to_owned(), theme::FAINT)),
    }
    for line in report.checklist.iter().flatten() {
        tick(line.status, &line.label, &line.detail, page);
    }
}

/// What holds needs no `detail`.
fn tick(status: Status, label: &str, detail: &str, page: &mut Paragraphs) {
    let (mark, style) = theme::status(status);
    page.push((0, format!("{mark} {label}"), style));
    if status != Status::Holds && !detail.is_empty() {
        page.push((2, detail.to_owned(), theme::PLAIN));
    }
}

fn language(finding: &Finding, context: Context<'_>, page: &mut Paragraphs) {
    let (comparison, report) = (&finding.comparison, context.report);
    match comparison.verdict {
        Verdict::Equal(_) => tick(Status::Holds, "the right language, proved", "", page),
        Verdict::Different(_) => tick(Status::Fails, "not the right language", "", page),
        // The description may name the baseline's symbols, which a key's must not.
        Verdict::Undecided if context.baseline.is_some() => {
            let detail = format!("Undecided: {}.", finding.description);
            tick(Status::Open, "the right language", &detail, page);
        }
        Verdict::Undecided => {
            let looked = comparison.looked;
            let detail = match looked == Progress::default() {
                true => "It could not be compared.".to_owned(),
                false => format!("No proof was found, and no fault in {looked}. It may be right."),
            };
            tick(Status::Open, "the right language", &detail, page);
        }
    }
    let Some(mismatch) = &report.mismatch else { return };
    let sides = [("It misses", &mismatch.missing), ("It should not have", &mismatch.extra)];
    for (words, witness) in sides.into_iter().filter_map(|(words, it)| Some((words, it.as_ref()?)))
    {
        let sentence = sentence_file::shown(&shortened(&witness.text, 300));
        page.push((2, format!("{words}: {sentence}"), theme::PLAIN));
        page.push((4, witness.course.clone(), theme::FAINT));
    }
    if let Some(strangers) = &mismatch.strangers {
        page.push((2, format!("Read as terminals, but not wanted: {strangers}"), theme::CAUTION));
    }
    page.extend(report.tally.iter().map(|tally| (2, tally.clone(), theme::PLAIN)));
}
