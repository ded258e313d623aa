//! GBNF, the notation of llama.cpp. A rule ends with its line, and `root` is the start symbol.

use rustc_hash::FxHashMap;

use super::ebnf::declared::{characters_or_spaced_words, dialect, marked};
use super::ebnf::literals::{
    Spellings, braced_count, class, starts_with_code, unescaped, unknown_escape,
};
use super::ebnf::rules::{Rules, sample};
use super::ebnf::tokens::Token;
use super::ebnf::{self, lower_from_first};
use super::lexing::{closing_quotes, is_space};
use super::lowering::lower;
use super::{Diagnostic, Highlight, Likeness, Reader, Reading, Source};
use crate::grammar::{Alphabet, CharSet};
use crate::text::Span;

pub const READER: Reader = Reader { name: "gbnf", extensions: &["gbnf"], likeness, read };

pub const ROOT: &str = "root";

/// Whether `sample` has a `root`, and fits GBNF no worse than it fits EBNF, with `ebnf_faults`.
pub fn claims(sample: &str, ebnf_faults: usize) -> bool {
    let rules = lex(sample);
    rules.names.contains(ROOT) && fits(&rules, ebnf_faults)
}

/// A `root` makes up for one slip, such as a string that ends in a backslash, which EBNF allows.
fn fits(rules: &Rules<'_>, ebnf_faults: usize) -> bool {
    rules.faults() <= ebnf_faults + usize::from(rules.names.contains(ROOT))
}

fn likeness(text: &str) -> Likeness {
    let rules = lex(sample(text));
    if !rules.is_plausible() {
        return Likeness::No;
    }
    let has_terminals =
        rules.cursor.highlights.iter().any(|(_, kind)| *kind == Highlight::Terminal);
    let is_fit = ebnf::faults(sample(text)).is_none_or(|faults| fits(&rules, faults));
    match marked(&rules) {
        _ if !is_fit => Likeness::Possible,
        Likeness::Certain if rules.names.contains(ROOT) => Likeness::Certain,
        _ if has_terminals && rules.names.contains(ROOT) => Likeness::Likely,
        // Without a root it is as much like EBNF, and the extension decides.
        _ => (ebnf::READER.likeness)(text).clamp(Likeness::Possible, Likeness::Likely),
    }
}

fn read(source: &Source<'_>) -> Reading {
    let mut rules = lex(source.text);
    if rules.cursor.error_count() > 0 {
        return rules.into_reading(dialect("GBNF", Alphabet::Characters), None);
    }
    keep_last_definitions(&mut rules);
    let mut syntax = characters_or_spaced_words(&mut rules);
    let dialect = dialect("GBNF", syntax.alphabet);
    let loaded = if rules.names.contains(ROOT) {
        syntax.start = Some((ROOT.to_owned(), Span::default()));
        lower(&syntax, source, &mut rules.cursor.diagnostics)
    } else {
        lower_from_first(syntax, source, &mut rules.cursor.diagnostics)
    };
    rules.into_reading(dialect, loaded)
}

/// In llama.cpp a later definition replaces an earlier one.
fn keep_last_definitions(rules: &mut Rules<'_>) {
    let places = rules.definitions.iter().map(|rule| (rule.name.clone(), rule.name_span));
    let last: FxHashMap<_, _> = places.collect();
    rules.definitions.retain(|rule| {
        let is_last = last[&rule.name] == rule.name_span;
        if !is_last {
            let message = format!("{} is defined again later, which replaces this", rule.name);
            rules
                .cursor
                .report(Diagnostic::warning(rule.name_span, message).mend("join the two with |"));
        }
        is_last
    });
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

fn lex(text: &str) -> Rules<'_> {
    let mut rules = Rules::new(text, "name ::= \"x\"");
    let mut on_new_line = false;
    loop {
        on_new_line |= rules.cursor.skip_space().contains('\n');
        let Some(c) = rules.cursor.peek() else { break };
        // The W3C's `#x20` must not pass for a comment.
        rules.oddities += 2 * usize::from(starts_with_code(rules.cursor.rest()));
        if rules.cursor.line_comment("#") {
            continue;
        }
        if std::mem::take(&mut on_new_line)
            && c != '|'
            && rules.after_operand()
            && rules.awaited().is_none()
        {
            rules.end();
        }
        token(&mut rules, c);
    }
    rules.end();
    rules
}

fn token(rules: &mut Rules<'_>, c: char) {
    let cursor = &mut rules.cursor;
    let start = cursor.at;
    let token = match c {
        _ if is_name_char(c) => {
            let name = cursor.eat_while(is_name_char);
            let Some(body) = cursor.rest().trim_start_matches(is_space).strip_prefix("::=") else {
                return rules.push(start, Token::name(name));
            };
            let span = cursor.span_from(start);
            cursor.at = cursor.text.len() - body.len();
            return rules.begin(name.to_owned(), span, rules.cursor.at - "::=".len());
        }
        _ if closing_quotes(c).is_some_and(|closers| closers.contains(&'"')) => {
            Token::word(unescaped(cursor.quoted(true)).unwrap_or_else(|offset| {
                let at = start + c.len_utf8() + offset;
                cursor.report(unknown_escape(Span::new(at, at + 1)));
                String::new()
            }))
        }
        '[' => {
            let set = class(cursor, Spellings { codes: false, backslashes: true });
            rules.oddities += 2 * usize::from(cursor.since(start).contains("#x"));
            Token::chars(set)
        }
        '.' => {
            cursor.bump();
            Token::chars(CharSet::any())
        }
        '{' => match braced_count(cursor) {
            Some(count) => Token::After(count),
            None => {
                cursor.bump();
                cursor.error(start, "this is not a count", "write {2}, {2,} or {2,5}");
                return rules.skip();
            }
        },
        '<' | '!' => return model_token(rules),
        _ => match Token::punctuation(c).filter(|_| !matches!(c, ']' | '}')) {
            Some(token) => {
                cursor.bump();
                token
            }
            None => {
                rules.oddities += usize::from(rules.current().is_some() || c == '/');
                return rules.stray("GBNF");
            }
        },
    };
    rules.push(start, token);
}

/// `<think>`, `<[1000]>` and `!<think>` stand for tokens of the model, whose list is not at hand.
fn model_token(rules: &mut Rules<'_>) {
    let cursor = &mut rules.cursor;
    let start = cursor.at;
    let negated = cursor.eat("!");
    let opened = cursor.eat("<");
    cursor.eat_while(|c| c != '>' && c != '<' && !is_space(c));
    if !(opened && cursor.eat(">")) {
        cursor.at = start;
        return rules.stray("GBNF");
    }
    let token =
        if negated { Token::chars(CharSet::any()) } else { Token::word(cursor.since(start)) };
    let message = "a model's token is read as its spelling, and one after `!` as any character";
    rules.warn_of_gap(start, message, "the tester may disagree with llama.cpp here");
    rules.push(start, token);
}

#[cfg(test)]
mod tests;
