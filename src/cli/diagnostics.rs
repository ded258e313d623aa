//! Diagnostics on standard error, as `file:line:column`, with the line.

use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::say;
use crate::formats::{LoadedGrammar, Reading};
use crate::source::{Diagnostic, Fix, Question, Severity};
use crate::text::{Span, counted, printable};

/// Characters of a long line to show on each side of the place.
const CONTEXT: usize = 60;

/// Prints up to `limit` of each severity, and how many more there are.
pub fn print_all<'a>(
    reading: &Reading,
    diagnostics: impl Iterator<Item = &'a Diagnostic>,
    limit: usize,
) {
    let mut counts = [0; 3];
    for diagnostic in diagnostics {
        counts[diagnostic.severity as usize] += 1;
        if counts[diagnostic.severity as usize] <= limit {
            print(reading, diagnostic);
        }
    }
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        if let Some(more @ 1..) = counts[severity as usize].checked_sub(limit) {
            let more = counted(more, &format!("more {}", severity.name()));
            say(&format!("{}: {more}; `gramlab check` lists them all", reading.name));
        }
    }
}

pub fn print(reading: &Reading, diagnostic: &Diagnostic) {
    say(&render(reading, diagnostic));
}

fn render(reading: &Reading, diagnostic: &Diagnostic) -> String {
    let (row, column) = reading.place_of(diagnostic.span);
    let (name, severity, message) =
        (&reading.name, diagnostic.severity.name(), printable(&diagnostic.message));
    let mut out = format!("{name}:{}:{}: {severity}: {message}", row + 1, column + 1);
    let margin = " ".repeat((row + 1).to_string().len());
    if diagnostic.span != Span::default() {
        let (line, carets) = excerpt(reading, diagnostic.span);
        out += &format!("\n {} | {line}\n {margin} | {carets}", row + 1);
    }
    let option = match diagnostic.fix.as_deref() {
        Some(Fix::Overrule(Question::Start)) => Some("choose another with --start NAME"),
        Some(Fix::Overrule(Question::Format)) => Some("choose another with --from FORMAT"),
        Some(Fix::RemoveLeftRecursion(_)) => Some("run gramlab refactor FILE left-recursion"),
        _ => None,
    };
    let mends: Vec<_> = option.into_iter().chain(diagnostic.mend.as_deref()).collect();
    if !mends.is_empty() {
        out += &format!("\n {margin} = {}", printable(&mends.join("; ")));
    }
    out
}

/// The part of its line that is around `span`, and the carets to go under that.
fn excerpt(reading: &Reading, span: Span) -> (String, String) {
    let (row, column) = reading.place_of(span);
    let piece = |skip: usize, take: usize| {
        let text: String = reading.line(row).chars().skip(skip).take(take).collect();
        printable(&text.replace('\t', "    ")).into_owned()
    };
    let before = match column > CONTEXT {
        true => format!("…{}", piece(column - CONTEXT, CONTEXT)),
        false => piece(0, column),
    };
    let marked = reading.file().text.get(span.range());
    let length = marked.map_or(1, |marked| marked.chars().take(CONTEXT).count());
    let carets = " ".repeat(before.width()) + &"^".repeat(piece(column, length).width().max(1));
    (before + &piece(column, 2 * CONTEXT), carets)
}

/// The `warnings` of a JSON answer about `grammars`.
pub fn as_json<'a>(grammars: impl IntoIterator<Item = &'a LoadedGrammar>) -> Vec<Value> {
    let mut warnings = Vec::new();
    for reading in grammars.into_iter().map(|loaded| &loaded.reading) {
        for Diagnostic { span, message, mend, .. } in reading.of_severity(Severity::Warning) {
            let (row, column) = reading.place_of(*span);
            warnings.push(json!({
                "file": reading.name, "line": row + 1, "column": column + 1,
                "message": message, "mend": mend,
            }));
        }
    }
    warnings
}
