//! A reading's errors, warnings and notes, as the screen finds and words them.

use super::editing::TextPlace;
use super::pane::WhyText;
use super::theme;
use crate::formats::Reading;
use crate::source::{Basis, Diagnostic, Fix, Question, Severity};
use crate::text::Span;

pub const HAS_ERRORS: &str = "The grammar has errors. F8 goes to the next one.";

pub const IS_BLANK: &str = "There are no rules yet. Type some, or find an example under Ctrl+L.";

/// More than one line of the screen can mark.
const MAX_ON_LINE: usize = 64;

pub fn place_of(reading: &Reading, span: Span) -> TextPlace {
    let (row, column) = reading.place_of(span);
    TextPlace::new(row, column)
}

pub fn is_about_whole_file(problem: &Diagnostic) -> bool {
    problem.span == Span::default()
}

/// Whether `cursor` is where F8 puts it for `problem`.
pub fn is_at(reading: &Reading, problem: &Diagnostic, cursor: TextPlace) -> bool {
    place_of(reading, problem.span) == cursor
}

fn first_error(reading: &Reading) -> Option<&Diagnostic> {
    reading.diagnostics.iter().find(|found| found.is_error())
}

/// Those that begin within `line`.
pub fn on_line(reading: &Reading, line: Span) -> impl Iterator<Item = &Diagnostic> {
    let first = reading.diagnostics.partition_point(|found| found.span.start < line.start);
    reading.diagnostics[first..]
        .iter()
        .take_while(move |found| found.span.start <= line.end)
        .filter(|found| !is_about_whole_file(found))
        .take(MAX_ON_LINE)
}

/// The first after `cursor`, going round the end. Only those of the worst severity count.
pub fn next_after(reading: &Reading, cursor: TextPlace) -> Option<&Diagnostic> {
    let (worst, _) = worst(reading)?;
    let mut problems = reading.diagnostics.iter().filter(|found| found.severity == worst);
    let first = problems.clone().next();
    problems.find(|found| place_of(reading, found.span) > cursor).or(first)
}

/// The worst severity, and how many have it.
pub fn worst(reading: &Reading) -> Option<(Severity, usize)> {
    let severities = reading.diagnostics.iter().map(|found| found.severity);
    let worst = severities.clone().min()?;
    Some((worst, severities.filter(|&severity| severity == worst).count()))
}

pub fn is_start_guessed(reading: &Reading) -> bool {
    reading.source.guess(Question::Start).is_some_and(|guess| guess.basis == Basis::Guessed)
}

/// What is wrong on the cursor's line, or else the first error.
pub fn nearest(reading: &Reading, cursor: TextPlace) -> Option<&Diagnostic> {
    let line = reading.file().lines.span_of(cursor.row.min(reading.file().lines.count() - 1));
    let distance =
        |found: &Diagnostic| place_of(reading, found.span).column.abs_diff(cursor.column);
    let nearest = on_line(reading, line).min_by_key(|found| (!found.is_error(), distance(found)));
    // F8 leads to the top for a problem of the whole file.
    let mut at_top = reading.diagnostics.iter().take_while(|found| found.span.start == 0);
    let of_file = at_top.find(|found| is_about_whole_file(found) && found.fix.is_some());
    match nearest {
        Some(error) if error.is_error() => nearest,
        _ => {
            first_error(reading).or(nearest).or(of_file.filter(|_| cursor == TextPlace::default()))
        }
    }
}

fn fix_title(fix: &Fix) -> &str {
    match fix {
        Fix::Edits { title, .. } => title,
        Fix::RemoveLeftRecursion(_) => "remove the left recursion",
        Fix::Overrule(Question::Format) => "choose the format",
        Fix::Overrule(Question::Gluing) => "choose how text is cut into symbols",
        Fix::Overrule(Question::Start) => "choose the start symbol",
        Fix::Overrule(Question::Alphabet) => "choose words or characters",
    }
}

/// Its fix comes first in the title, where nothing can push it out of view.
pub fn explain(reading: &Reading, problem: &Diagnostic) -> WhyText {
    let mut text = explain_unfixed(reading, problem);
    if let Some(fix) = &problem.fix {
        text.title = format!("Alt+X: {} · {}", fix_title(fix), text.title);
    }
    text
}

/// For where the cursor is not on it, so that no key would fix it.
pub fn explain_unfixed(reading: &Reading, problem: &Diagnostic) -> WhyText {
    let severity = problem.severity.name();
    let mut title = severity[..1].to_uppercase() + &severity[1..];
    if !is_about_whole_file(problem) {
        let TextPlace { row, column } = place_of(reading, problem.span);
        title += &format!(" at {}:{}", row + 1, column + 1);
    }
    let (mark, style) = theme::severity(problem.severity);
    let mut paragraphs = vec![(format!("{mark} {}", problem.message), style)];
    if let Some(mend) = &problem.mend {
        paragraphs.push((format!("→ {mend}"), theme::PLAIN));
    }
    let format = reading.source.guess(Question::Format).filter(|it| it.basis == Basis::Chosen);
    if let Some(format) = format.filter(|_| problem.is_error()) {
        let told = format!("It is read as {}, by your choice. Alt+G changes that.", format.answer);
        paragraphs.push((told, theme::FAINT));
    }
    WhyText { title, paragraphs }
}

/// What the reader had to choose or leave out, in one line.
pub fn notes(reading: &Reading) -> Option<String> {
    let notes = reading.of_severity(Severity::Note);
    let shown: Vec<_> = notes.take(2).map(|note| note.message.as_str()).collect();
    (!shown.is_empty()).then(|| format!("Note: {}.", shown.join("; ")))
}

/// Why a text that is not in the editor gave no grammar.
pub fn why_unreadable(reading: &Reading) -> String {
    let (row, message) = match first_error(reading) {
        Some(error) => (place_of(reading, error.span).row, error.message.as_str()),
        None => (0, ""),
    };
    format!("{} has an error on line {}: {message}", reading.name, row + 1)
}
