//! EBNF in its many kinds, and the parts that it shares with ABNF, BNF and GBNF.
//!
//! Each of the four has its own lexer, which hands [`tokens`] to [`rules`] and so to one parser.

pub(super) mod declared;
mod difference;
pub(super) mod index;
mod layers;
mod lexer;
pub(super) mod literals;
mod prose;
pub(super) mod rules;
mod scanner;
pub(super) mod sentences;
mod style;
pub(super) mod tokens;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/ebnf/parser.rs"
);

use self::declared::marked;
use self::index::Index;
use self::lexer::Lexer;
use self::rules::sample;
use self::sentences::Conventions;
use super::lowering::lower;
use super::syntax::Syntax;
use super::{Diagnostic, Likeness, Loaded, Reader, Reading, Source, abnf, gbnf};
use crate::text::listed;

pub const READER: Reader =
    Reader { name: "ebnf", extensions: &["ebnf", "iso-ebnf", "isoebnf", "wsn"], likeness, read };

/// How badly `sample` fits EBNF, if it could be EBNF at all.
pub fn faults(sample: &str) -> Option<usize> {
    Some(Lexer::run(sample).rules).filter(|rules| rules.is_plausible()).map(|rules| rules.faults())
}

fn likeness(text: &str) -> Likeness {
    let text = sample(text);
    let lexer = Lexer::run(text);
    let (seen, faults) = (lexer.seen(), lexer.rules.faults());
    if !lexer.rules.is_plausible() || seen.has_angled_names {
        return Likeness::No;
    }
    // With no quotes, signs that make poor operators are a textbook's terminals: `E ::= E + T`.
    if seen.is_w3c() && seen.strings + seen.marks == 0 && faults > 0 {
        return Likeness::No;
    }
    let has_marks = seen.marks > 0
        || seen.repeated_rules > 1
        || match seen.is_w3c() {
            true if seen.wrapped > 0 => true,
            true => seen.strings > 0 && (seen.operators > 0 || seen.is_terminated()),
            false => seen.strings > 0 || seen.is_terminated(),
        };
    let has_rival = || match seen.is_w3c() {
        true => gbnf::claims(text, faults),
        false => abnf::faults(text).is_some_and(|abnf_faults| abnf_faults < faults),
    };
    if has_marks && !seen.begins_with_colon && !has_rival() {
        marked(&lexer.rules)
    } else {
        Likeness::Possible
    }
}

fn read(source: &Source<'_>) -> Reading {
    let Lexer { rules, style, tokens_from, skipped, is_rex, .. } = Lexer::run(source.text);
    let conventions = Conventions {
        tokens_from,
        is_spacing_spelled: is_rex && skipped.is_empty(),
        skipped,
        has_lower_case_tokens: !style.is_w3c() && !style.is_iso(),
        has_undefined_tokens: true,
    };
    sentences::read(rules, style.notation(), &conventions, source)
}

/// Lowers a grammar whose notation cannot name a start symbol. Unless `syntax` has one that the
/// reader chose, it is the first. The note that says so offers the other likely ones.
pub fn lower_from_first(
    mut syntax: Syntax,
    source: &Source<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Loaded> {
    let first = syntax.definitions.first().map(|first| (first.name.clone(), first.name_span));
    syntax.start = syntax.start.or(first);
    if let (Some((name, span)), None) = (&syntax.start, source.start) {
        let mut others = Index::of(&syntax.definitions).roots();
        others.retain(|root| root != name);
        let hint = match others.is_empty() {
            true => String::new(),
            false => format!("; no rule uses {}", listed(others, 5)),
        };
        diagnostics.push(Diagnostic::start_taken(*span, name, &hint));
    }
    lower(&syntax, source, diagnostics)
}

#[cfg(test)]
pub(super) mod tests;
