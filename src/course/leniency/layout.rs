//! Applies those of the plain reader's own fixes that leave the student's symbols alone: headings
//! and remarks become comments, odd arrows become `->`, and signs for the empty string become ε.

use super::known::KnownSymbols;
use super::manuscript::{MAX_HEEDED, Manuscript};
use super::remarks::{ARROWS, is_remark, may_be_rule};
use super::{Interpretation, Notice, cutting, excerpt};
use crate::formats::LoadedGrammar;
use crate::source::{Diagnostic, Fix, Severity, TextEdit};
use crate::text::{Span, is_word_char};

/// Mending some errors can bring others to light, but not for long.
const MAX_ROUNDS: usize = 4;
/// Each fix of a warning costs a reading of the whole text.
const MAX_FIXES_TRIED: usize = 60;
/// A rule with the empty set derives nothing, so that is no way to write ε.
const EMPTY_SETS: [&str; 6] = ["∅", "ø", "Ø", "ϕ", "φ", "Φ"];
/// What people write between alternatives in place of a bar.
const SEPARATORS: [&str; 2] = [", ", " or "];

/// The reading of a plain `manuscript` that fits the key best, or the first error that is past mending.
pub fn fitted(key: &LoadedGrammar, mut manuscript: Manuscript) -> Result<Interpretation, Notice> {
    for _ in 0..MAX_ROUNDS {
        if manuscript.loaded.is_none() {
            manuscript = without_errors(key, &manuscript)?;
        }
    }
    let mut best = cutting::recut(key, &manuscript).ok_or_else(|| manuscript.first_error())?;
    let mut tries = 0..MAX_FIXES_TRIED;
    while let misfits @ 1.. = best.misfits(key) {
        let warnings = best.manuscript.reading.of_severity(Severity::Warning).take(MAX_HEEDED);
        let fixed = warnings.filter_map(|warning| without_doubt(&best.manuscript, warning));
        let fixed =
            fixed.chain(SEPARATORS.iter().filter_map(|it| with_bars(key, &best.manuscript, it)));
        let fixed = fixed.zip(tries.by_ref()).filter_map(|(it, _)| cutting::recut(key, &it));
        let better = fixed.min_by_key(|it| it.misfits(key));
        let Some(better) = better.filter(|it| it.misfits(key) < misfits) else { break };
        best = better;
    }
    Ok(best)
}

fn edits_of(diagnostic: &Diagnostic) -> &[TextEdit] {
    match diagnostic.fix.as_deref() {
        Some(Fix::Edits { edits, .. }) => edits,
        _ => &[],
    }
}

fn begins_comment(edit: &TextEdit) -> bool {
    edit.text.trim_start().starts_with("# ")
}

fn without_errors(key: &LoadedGrammar, manuscript: &Manuscript) -> Result<Manuscript, Notice> {
    let known = KnownSymbols::of(key, &manuscript.reading);
    let (mut edits, mut leniencies) = (Vec::new(), Vec::new());
    let mut errors = manuscript.reading.of_severity(Severity::Error).take(MAX_HEEDED).peekable();
    // That there are no rules may be only because of the other errors.
    let is_about_file = |error: &&Diagnostic| error.span == Span::default();
    errors.next_if(is_about_file);
    for error in errors {
        let (own, message) =
            mended(manuscript, error, &known).ok_or_else(|| manuscript.told(error))?;
        if !edits.contains(&own[0]) {
            leniencies.push(manuscript.leniency(own[0].span, message));
            edits.extend(own);
        }
    }
    if edits.is_empty() {
        Err(manuscript.first_error())
    } else {
        Ok(manuscript.edited(edits, leniencies))
    }
}

/// The edits for the line of `error`, of which there is at least one, and what they do.
fn mended(
    manuscript: &Manuscript,
    error: &Diagnostic,
    known: &KnownSymbols<'_>,
) -> Option<(Vec<TextEdit>, String)> {
    let line = manuscript.line_at(error.span);
    let is_here = |edit: &&TextEdit| (line.start..=line.end).contains(&edit.span.end);
    let mut edits: Vec<_> = edits_of(error).iter().filter(is_here).cloned().collect();
    if edits.is_empty() && !ARROWS.iter().any(|arrow| manuscript.text_at(line).contains(arrow)) {
        edits.push(TextEdit::insert(line.start, "# "));
    }
    let first = edits.first()?;
    if !begins_comment(first) {
        let message = keeps_symbols(manuscript, first).then(|| described(manuscript, first))?;
        return Some((edits, message));
    }
    // A second edit ends the comment before a rule on the same line.
    let start = first.span.start;
    let is_rule = |edit: &TextEdit| may_be_rule(manuscript, Span { start: edit.span.end, ..line });
    edits.truncate(if edits.get(1).is_some_and(is_rule) { 2 } else { 1 });
    let end = edits.get(1).map_or(line.end, |edit| edit.span.start);
    let skipped = manuscript.text_at(Span { start, end });
    let first_rule = manuscript.reading.source.definitions.first();
    let is_heading = first_rule.is_none_or(|rule| rule.name_span.start >= line.start);
    is_remark(skipped, is_heading, known)
        .then(|| (edits, format!("{} is no rule, and is skipped", excerpt(skipped))))
}

/// `manuscript` after the fix of `warning`, if that is about nothing but the way of writing.
fn without_doubt(manuscript: &Manuscript, warning: &Diagnostic) -> Option<Manuscript> {
    let edits = edits_of(warning);
    let is_harmless = |edit: &TextEdit| match edit.text.as_str() {
        "ε" => !EMPTY_SETS.contains(&manuscript.text_at(edit.span)),
        _ => keeps_symbols(manuscript, edit),
    };
    let first = edits.first().filter(|_| edits.iter().all(is_harmless))?;
    let told = |edit: &TextEdit| manuscript.leniency(edit.span, described(manuscript, edit));
    // Each skipped text is listed, and a sign that is read otherwise only once.
    let leniencies = if begins_comment(first) { edits } else { &edits[..1] };
    Some(manuscript.edited(edits.to_vec(), leniencies.iter().map(told).collect()))
}

/// `manuscript` with bars for `separator`, unless that is a terminal. Where it stands between single
/// symbols, as in `a, S, b`, it may mean something else.
fn with_bars(key: &LoadedGrammar, manuscript: &Manuscript, separator: &str) -> Option<Manuscript> {
    if KnownSymbols::of(key, &manuscript.reading).is_terminal(separator.trim()) {
        return None;
    }
    let definitions = &manuscript.reading.source.definitions;
    let mut edits = Vec::new();
    for (span, _) in definitions.iter().flat_map(|it| it.alternatives()) {
        let text = manuscript.text_at(span);
        if text.split(separator).any(|part| part.trim().chars().nth(1).is_some()) {
            for (at, _) in text.match_indices(separator) {
                let start = span.start as usize + at;
                edits.push(TextEdit::replace(Span::new(start, start + separator.len()), " | "));
            }
        }
    }
    let first = edits.first()?;
    let leniency = manuscript.leniency(first.span, described(manuscript, first));
    Some(manuscript.edited(edits, vec![leniency]))
}

fn keeps_symbols(manuscript: &Manuscript, edit: &TextEdit) -> bool {
    let letters = |text: &str| text.replace(|c| !is_word_char(c) || matches!(c, 'ε' | 'ϵ'), "");
    // The only letter that stands in for an arrow is what a slide's arrow becomes when copied.
    edit.text == "->" || letters(manuscript.text_at(edit.span)) == letters(&edit.text)
}

fn described(manuscript: &Manuscript, edit: &TextEdit) -> String {
    let (old, new) = (manuscript.text_at(edit.span), edit.text.trim());
    if begins_comment(edit) {
        let rest = Span { start: edit.span.start, ..manuscript.line_at(edit.span) };
        format!("{} is no rule, and is skipped", excerpt(manuscript.text_at(rest)))
    } else if old.contains('\n') {
        "the next line is read as part of this rule".to_owned()
    } else if edit.text.contains('\n') {
        "a new rule is taken to begin here".to_owned()
    } else if new.is_empty() {
        format!("{} is skipped", excerpt(old))
    } else {
        format!("{} is read as {new}", excerpt(old))
    }
}
