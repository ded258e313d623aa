//! What each row of the sidebar says, there and in the Why pane.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::list::{PassList, PassRow};
use crate::formats::is_of_courses;
use crate::passes::{CheckLine, PRESETS, Pass};
use crate::tui::paint::{counts, spread, width_of};
use crate::tui::pane::{Context, WhyText};
use crate::tui::{theme, verdicts};
use crate::workbench::report::View;

/// The checklist line of `row`, if it has been established for the text as it is.
fn check_line(row: PassRow, context: Context<'_>) -> Option<CheckLine> {
    let report = context.verdicts()?;
    match row {
        PassRow::SameLanguage => {
            let mut line = report.same_language.clone()?;
            if context.request.baseline.is_some() {
                line.label = format!("passes: {}", line.label.trim_start_matches("same, but "));
            }
            Some(line)
        }
        PassRow::Check(at) => report.checklist.as_ref()?.get(at).cloned(),
        PassRow::Comparison => verdicts::comparison(context),
        _ => None,
    }
}

/// A label with counts, which are shortened, or else given their own line, where they do not fit.
fn counted_row(label: &str, numbers: Option<(usize, usize)>, width: u16) -> Vec<Line<'static>> {
    let alone = || spread(label, Vec::new(), width);
    let Some((removed, added)) = numbers else { return vec![alone()] };
    for is_tight in [false, true] {
        let spans = counts(removed, added, is_tight);
        if label.width() + width_of(&spans) < usize::from(width) {
            return vec![spread(label, spans, width)];
        }
    }
    vec![alone(), spread("", counts(removed, added, false), width)]
}

fn totals(view: View, context: Context<'_>) -> Option<(usize, usize)> {
    context.report.totals.get(&view).copied()
}

fn step_counts(step: usize, context: Context<'_>) -> Option<(usize, usize)> {
    context.report.pass_work.as_ref()?.counts.get(step).copied()
}

fn entry_lines(list: &PassList, at: usize, context: Context<'_>, width: u16) -> Vec<Line<'static>> {
    let entry = list.entries[at];
    let tick = if entry.is_on { 'x' } else { ' ' };
    let label = format!("[{tick}] {}", entry.pass.name);
    if list.is_refused(at, context) {
        return vec![spread(&label, vec![Span::styled("refused", theme::ALARM)], width)];
    }
    let numbers = match list.steps_of(at, context)[..] {
        [only] => step_counts(only, context),
        _ => list.place_of(at).and_then(|place| totals(View::Pass(place), context)),
    };
    counted_row(&label, numbers, width)
}

fn verdict_line(row: PassRow, context: Context<'_>) -> Line<'static> {
    let Some(line) = check_line(row, context) else {
        return match row {
            _ if context.run().is_none() => Line::default(),
            PassRow::Comparison => Line::styled("… comparing", theme::FAINT),
            PassRow::SameLanguage => Line::styled("… checking", theme::FAINT),
            _ => Line::styled("…", theme::FAINT),
        };
    };
    let (mark, style) = theme::status(line.status);
    Line::from(vec![Span::styled(mark, style), Span::raw(format!(" {}", line.label))])
}

pub fn lines(
    list: &PassList,
    row: PassRow,
    context: Context<'_>,
    width: u16,
) -> Vec<Line<'static>> {
    match row {
        PassRow::Edits => counted_row("your edits", totals(View::Edits, context), width),
        PassRow::AllPasses => counted_row("all passes", totals(View::AllPasses, context), width),
        PassRow::Entry(at) => entry_lines(list, at, context, width),
        PassRow::Step(at) => {
            let Some(step) = context.run().and_then(|run| run.steps.get(at)) else {
                return Vec::new();
            };
            counted_row(&format!("  └ {}", step.pass.name), step_counts(at, context), width)
        }
        PassRow::More if list.is_expanded => vec![Line::styled("▾ fewer passes", theme::FAINT)],
        PassRow::More => vec![Line::styled("▸ more passes, presets", theme::FAINT)],
        PassRow::Preset(at) => {
            let label = format!("  {}", PRESETS[at].name);
            vec![spread(&label, vec![Span::styled("preset", theme::FAINT)], width)]
        }
        PassRow::Comparison | PassRow::SameLanguage | PassRow::Check(_) => {
            vec![verdict_line(row, context)]
        }
    }
}

pub fn explain(list: &PassList, context: Context<'_>) -> Option<WhyText> {
    let summary = |pass: &Pass| WhyText::plain(pass.name, format!("{}.", pass.summary));
    Some(match list.selected {
        PassRow::Entry(at) if list.is_refused(at, context) => verdicts::explain_refusal(context)?,
        PassRow::Entry(at) => summary(list.entries[at].pass),
        PassRow::Step(at) => summary(context.run()?.steps.get(at)?.pass),
        PassRow::AllPasses => verdicts::explain_refusal(context).unwrap_or_else(|| {
            let text = "The diff shows what the ticked passes do together. \
                        Select one to see its step alone.";
            let reading = context.report.reading.as_ref();
            let has_review = reading.is_some_and(|it| !is_of_courses(it.reader));
            let way_back = if has_review { " Press r for the review." } else { "" };
            WhyText::plain("All passes", format!("{text}{way_back}"))
        }),
        PassRow::Edits => {
            let name = &context.baseline?.reading.name;
            let text = format!(
                "The diff and the tester compare the baseline ({name}) with your text. \
                 Alt+U unpins it."
            );
            WhyText::plain("Your edits", text)
        }
        PassRow::More => {
            let text = "Space lists the other passes, and presets for the normal forms.";
            WhyText::plain("More passes", text)
        }
        PassRow::Preset(at) => {
            let names: Vec<_> = PRESETS[at].passes.iter().map(|pass| pass.name).collect();
            let text = format!("Space switches on these alone: {}.", names.join(", "));
            WhyText::plain(PRESETS[at].name, text)
        }
        row @ (PassRow::Comparison | PassRow::SameLanguage | PassRow::Check(_)) => {
            let line = check_line(row, context)?;
            WhyText::plain(&line.label, line.detail)
        }
    })
}
