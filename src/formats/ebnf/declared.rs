//! The comment that settles how sentences are read, which the writers also leave:
//! `sentences: characters`, `sentences: words` or `sentences: words, spaced by NAME`.

use super::rules::Rules;
use crate::formats::syntax::{Expr, ExprKind, Syntax};
use crate::formats::{Diagnostic, Highlight, Likeness};
use crate::grammar::Alphabet;
use crate::text::Span;

const WORDS: &str = "sentences: words";
const CHARACTERS: &str = "sentences: characters";
const SPACED_BY: &str = ", spaced by ";

#[derive(Clone, Copy, Debug)]
pub struct Declared<'t> {
    pub alphabet: Alphabet,
    /// In a notation of characters, the rule that follows each word.
    spacer: Option<&'t str>,
    span: Span,
}

/// The text of the comment.
pub fn declaration(alphabet: Alphabet, spacer: Option<&str>) -> String {
    match (alphabet, spacer) {
        (Alphabet::Characters, _) => CHARACTERS.to_owned(),
        (Alphabet::Words, None) => WORDS.to_owned(),
        (Alphabet::Words, Some(spacer)) => format!("{WORDS}{SPACED_BY}{spacer}"),
    }
}

pub fn declared<'t>(rules: &Rules<'t>) -> Option<Declared<'t>> {
    let comments = rules.cursor.highlights.iter().filter(|(_, kind)| *kind == Highlight::Comment);
    comments.into_iter().find_map(|&(span, _)| {
        let comment = rules.cursor.text[span.range()].trim_matches(|c: char| !c.is_alphanumeric());
        let spacer = comment.strip_prefix(WORDS).and_then(|rest| rest.strip_prefix(SPACED_BY));
        let alphabet = match comment {
            CHARACTERS => Alphabet::Characters,
            _ if comment == WORDS || spacer.is_some() => Alphabet::Words,
            _ => return None,
        };
        Some(Declared { alphabet, spacer, span })
    })
}

/// The likeness of a text that has its notation's marks.
pub fn marked(rules: &Rules<'_>) -> Likeness {
    if rules.faults() == 0 && declared(rules).is_some() {
        Likeness::Certain
    } else {
        Likeness::Likely
    }
}

/// The syntax of a notation of characters. It is one of words again if a comment names the rule
/// that spaces them, and that rule does follow every terminal.
pub fn characters_or_spaced_words(rules: &mut Rules<'_>) -> Syntax {
    let definitions = std::mem::take(&mut rules.definitions);
    let mut syntax = Syntax { definitions, start: None, alphabet: Alphabet::Characters };
    let Some(Declared { spacer: Some(spacer), span, .. }) = declared(rules) else { return syntax };
    let is_spacer = |expr: &Expr| matches!(&expr.kind, ExprKind::Name(name) if name == spacer);
    let mut others = syntax.definitions.iter().filter(|definition| definition.name != spacer);
    let is_spaced = others.all(|definition| is_spaced(&definition.body, &is_spacer));
    if !is_spaced || syntax.definitions.iter().all(|definition| definition.name == spacer) {
        let message = format!(
            "not every terminal is followed by {spacer}, so sentences are read as characters"
        );
        let mend = format!("put {spacer} after each terminal, or remove this comment");
        rules.cursor.report(Diagnostic::warning(span, message).mend(mend));
        return syntax;
    }
    syntax.alphabet = Alphabet::Words;
    syntax.definitions.retain(|definition| definition.name != spacer);
    for definition in &mut syntax.definitions {
        definition.body.edit(&mut |expr| {
            if is_spacer(expr) {
                *expr = Expr::empty(expr.span);
            }
        });
    }
    syntax
}

fn is_spaced(expr: &Expr, is_spacer: &impl Fn(&Expr) -> bool) -> bool {
    match &expr.kind {
        ExprKind::Sequence(items) => items.iter().enumerate().all(|(at, item)| {
            (is_one_terminal(item) && items.get(at + 1).is_some_and(is_spacer))
                || is_spaced(item, is_spacer)
        }),
        ExprKind::Choice(items) => items.iter().all(|item| is_spaced(item, is_spacer)),
        ExprKind::Repeat { item, .. } => is_spaced(item, is_spacer),
        ExprKind::Word(word) => word.is_empty(),
        ExprKind::Chars(set) => set.is_empty(),
        ExprKind::Name(_) | ExprKind::TooDeep => true,
    }
}

fn is_one_terminal(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Choice(items) => items.iter().all(is_one_terminal),
        kind => matches!(kind, ExprKind::Word(_) | ExprKind::Chars(_)),
    }
}

/// For the title bar.
pub fn dialect(notation: &str, alphabet: Alphabet) -> String {
    format!("{notation}, {}", if alphabet == Alphabet::Words { "words" } else { "characters" })
}
