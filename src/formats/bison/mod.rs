//! Bison and yacc files. The code is skipped, and a sentence is a list of tokens.

mod lexer;
mod spellings;
mod symbols;
#[cfg(test)]
mod tests;
mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    parser,
    "/formats/bison/parser.rs"
);

use self::lexer::Token;
use self::symbols::{Symbols, mentions, parts};
use self::tree::{Alternative, Directive, Item, Mention, Part, Spelling};
use super::lexing::{Cursor, is_space};
use super::lowering::lower;
use super::syntax::{Definition, Expr, ExprKind, Syntax};
use super::{Diagnostic, Gap, Highlight, Likeness, Loaded, Reader, Reading, Source, code, pasted};
use crate::text::{Span, listed};

pub const READER: Reader =
    Reader { name: "bison", extensions: &["y", "yy", "ypp", "yxx", "yacc"], likeness, read };

fn likeness(text: &str) -> Likeness {
    let mut cursor = Cursor::new(text);
    code::skip_trivia(&mut cursor);
    let begins_with_directive = cursor.peek() == Some('%');
    let is_section = |&at: &usize| {
        let before = text[..at].trim_end_matches(|c| c != '\n' && is_space(c));
        before.is_empty()
            || before.ends_with('\n')
            || (begins_with_directive && before.len() < at && text[at + 2..].starts_with(is_space))
    };
    if let Some(at) = memchr::memmem::find_iter(text.as_bytes(), "%%").find(is_section) {
        return match has_rule(&text[at + 2..]) {
            true => Likeness::Certain,
            false => Likeness::Possible,
        };
    }
    if cursor.rest().starts_with("%{") {
        Likeness::Likely
    } else if begins_with_directive || (text.contains('\'') && has_ended_rule(text)) {
        Likeness::Possible
    } else {
        Likeness::No
    }
}

/// Whether one of the first lines begins with a name and a colon.
fn has_rule(text: &str) -> bool {
    let line_starts = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
    std::iter::once(0).chain(line_starts).take(1_000).any(|at| {
        let line = text[at..].trim_start_matches(|c| c != '\n' && is_space(c));
        line.starts_with(lexer::is_name_start)
            && lexer::begins_with_colon(line.trim_start_matches(lexer::is_name_part))
    })
}

/// Whether the text has rules such as `name : … ;`, which may have been cut out of a file.
pub(super) fn has_ended_rule(text: &str) -> bool {
    has_rule(text) && text.lines().take(1_000).any(|line| line.trim_end().ends_with(';'))
}

fn read(source: &Source<'_>) -> Reading {
    let mut cursor = Cursor::new(source.text);
    let tokens = lexer::tokens(&mut cursor);
    pasted::warn_of_pasted_characters(&mut cursor);
    let names: Vec<_> = tokens
        .iter()
        .filter_map(|(start, token, end)| match token {
            Token::Symbol(name @ Spelling::Name(_)) => {
                Some((name.clone(), Span::new(*start, *end)))
            }
            _ => None,
        })
        .collect();
    let mut recovered = Vec::new();
    let result = parser::FileParser::new().parse(&mut recovered, tokens);
    let items = cursor.parsed(result, recovered).unwrap_or_default();
    let Cursor { mut highlights, mut diagnostics, .. } = cursor;

    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    let mut guesses = Vec::new();
    let symbols = Symbols::of(&items, &mut guesses);
    highlights.extend(names.iter().map(|(name, span)| match symbols.terminal(name) {
        Some(_) => (*span, Highlight::Terminal),
        None => (*span, Highlight::Nonterminal),
    }));
    let mut loaded = None;
    if is_sound {
        diagnostics.append(&mut guesses);
        diagnostics.extend(left_out(&items));
        diagnostics.extend(end_token_note(&items, &symbols, source.text));
        let syntax = syntax(&items, &symbols, source, &mut diagnostics);
        loaded = lower(&syntax, source, &mut diagnostics)
            .map(|loaded| Loaded { lexicon: symbols.lexicon(), ..loaded });
    }
    Reading { loaded, diagnostics, highlights, dialect: "Bison".into() }
}

fn syntax<'t>(
    items: &[Item<'t>],
    symbols: &Symbols<'t>,
    source: &Source<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Syntax {
    let mut syntax = Syntax::default();
    let mut starts = Vec::new();
    for item in items {
        match item {
            Item::Rule { name, span, alternatives } => {
                if symbols.terminal(&Spelling::Name(name)).is_some() {
                    let error =
                        Diagnostic::error(*span, format!("{name} is a token, but has a rule"));
                    diagnostics.push(error.mend("remove its declaration, or rename the rule"));
                }
                let bodies = alternatives.iter().map(|each| body(each, symbols, diagnostics));
                let body = Expr::choice(bodies.collect(), *span);
                syntax.definitions.push(Definition {
                    name: (*name).into(),
                    name_span: *span,
                    body,
                });
            }
            Item::Declaration { directive: Directive::Start, arguments, .. } => {
                starts.extend(mentions(arguments).map(|start| start.span));
            }
            Item::Declaration { .. } => {}
        }
    }
    let name_at = |span: &Span| &source.text[span.range()];
    if let ([first, second, ..], None) = (&starts[..], source.start) {
        let (all, taken) = (listed(starts.iter().map(name_at), 5), name_at(first));
        let note =
            Diagnostic::note(*second, format!("of the start symbols {all}, {taken} is taken"));
        diagnostics.push(note.mend("choose another with --start NAME"));
    }
    syntax.start = starts.first().map(|span| (name_at(span).to_owned(), *span));
    syntax
}

fn body<'t>(
    alternative: &Alternative<'t>,
    symbols: &Symbols<'t>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Expr {
    let mut items = Vec::with_capacity(alternative.parts.len());
    let mut empty = None;
    for part in &alternative.parts {
        match part {
            Part::Symbol(Mention { spelling, span }) => {
                let kind = match (symbols.terminal(spelling), spelling) {
                    (None, Spelling::Name(name)) => ExprKind::Name((*name).into()),
                    (terminal, _) => ExprKind::Word(terminal.unwrap_or_default().into()),
                };
                items.push(Expr::new(kind, *span));
            }
            Part::Empty(span) => empty = Some(*span),
            Part::Precedence(_) | Part::Predicate(_) => {}
        }
    }
    let Some((first, last)) = items.first().zip(items.last()) else {
        return Expr::empty(empty.unwrap_or(alternative.opener));
    };
    if let Some(span) = empty {
        let error = Diagnostic::error(span, "this alternative has symbols, so it is not empty");
        diagnostics.push(error.mend("remove %empty, or put | after it"));
    }
    let span = first.span.to(last.span);
    Expr::sequence(items, span)
}

/// The one note on what a context-free grammar cannot say.
fn left_out(items: &[Item<'_>]) -> Option<Diagnostic> {
    let precedence = items.iter().find_map(|item| match item {
        Item::Declaration { directive: Directive::Precedence, span, .. } => Some(*span),
        _ => None,
    });
    let predicate = parts(items).find_map(|part| match part {
        Part::Predicate(span) => Some(*span),
        _ => None,
    });
    let what = match (precedence, predicate) {
        (Some(_), Some(_)) => "precedence and predicates are",
        (Some(_), None) => "precedence is",
        (None, _) => "predicates are",
    };
    let message = format!("{what} left out, so the tester may accept more than Bison's parser");
    Some(Diagnostic::note(precedence.or(predicate)?, message).gap(Gap::BesideRules))
}

fn end_token_note<'t>(items: &[Item<'t>], symbols: &Symbols<'t>, text: &str) -> Option<Diagnostic> {
    parts(items).find_map(|part| match part {
        Part::Symbol(Mention { spelling, span }) if symbols.is_end(spelling) => {
            let name = &text[span.range()];
            let message = format!("{name} marks the end of the input, but is read as any token");
            Some(Diagnostic::note(*span, message).mend("write it where a sentence needs it"))
        }
        _ => None,
    })
}
