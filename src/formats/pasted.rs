//! Between tokens, pasted no-break spaces and curly quotes do no harm. Inside one they count.

use crate::formats::Highlight;
use crate::formats::lexing::{Cursor, closing_quotes};
use crate::source::{Diagnostic, TextEdit};
use crate::text::{Span, inside};

/// Warns of the first terminal with a no-break space in it, and, where curly quotes stand for
/// straight ones, of the first that holds one. Each fix mends all of its kind.
pub fn warn_of_pasted_characters(cursor: &mut Cursor<'_>) {
    let text = cursor.text;
    if text.is_ascii() {
        return;
    }
    let terminals = cursor.highlights.iter().filter(|(_, colour)| *colour == Highlight::Terminal);
    let terminals = terminals.map(|&(span, _)| (span, &text[span.range()]));
    let is_curled = terminals.clone().any(|(_, written)| written.starts_with(is_curly));
    let spaced = terminals.clone().filter(|(_, written)| written.contains('\u{a0}'));
    let spaced = spaced.map(|(span, written)| (span, Some(written.replace('\u{a0}', " "))));
    let quoted = terminals.filter(|(_, written)| is_curled && inside(written).contains(is_curly));
    let quoted = quoted.map(|(span, written)| (span, straightened(written)));
    let warnings = [
        warning(spaced.collect(), "a no-break space", "write plain spaces"),
        warning(quoted.collect(), "a curly quote", "write straight quotes"),
    ];
    warnings.into_iter().flatten().for_each(|warning| cursor.report(warning));
}

/// `found` has each terminal with what to write in its place, if that is known.
fn warning(found: Vec<(Span, Option<String>)>, what: &str, title: &str) -> Option<Diagnostic> {
    let message = format!("this holds {what}, and matches only that");
    let warning = Diagnostic::warning(found.first()?.0, message)
        .mend("type it again if it was pasted, or else write it as \\uXXXX");
    let edits = found.into_iter().map(|(span, text)| Some(TextEdit::replace(span, text?)));
    Some(match edits.collect::<Option<Vec<_>>>() {
        Some(edits) => warning.fix(title, edits),
        None => warning,
    })
}

fn is_curly(c: char) -> bool {
    !c.is_ascii() && closing_quotes(c).is_some()
}

/// `written` with straight quotes inside, unless one of them would end it.
fn straightened(written: &str) -> Option<String> {
    let (open, close) = (written.chars().next()?, written.chars().next_back()?);
    let mut text = String::from(open);
    for c in inside(written).chars() {
        let straight = *closing_quotes(c).and_then(<[char]>::last).unwrap_or(&c);
        let is_closer = closing_quotes(open).is_some_and(|closers| closers.contains(&straight));
        if is_closer && !text.ends_with('\\') {
            return None;
        }
        text.push(straight);
    }
    text.push(close);
    Some(text)
}
