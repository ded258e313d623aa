//! GBNF, the notation of llama.cpp. A rule ends with its line, and `root` is the start symbol.

mod literals;

use rustc_hash::FxHashMap;

use super::ebnf_family::literals::{Spellings, braced_count, starts_with_code};
use super::ebnf_family::rules::Gatherer;
use super::ebnf_family::tokens::Token;
use super::ebnf_family::{Survey, sample};
use super::lexing::closing_quotes;
use super::{Highlight, Likeness, Parsed, Reader, ReaderInput};
use crate::grammar::CharSet;
use crate::lowering::StartRule;
use crate::source::{Diagnostic, Role, TextEdit};
use crate::text::{Span, is_space};

pub const READER: Reader =
    Reader { name: "gbnf", extensions: &["gbnf"], likeness: |text| survey(text).likeness, parse };

pub const ROOT: &str = "root";

pub fn survey(text: &str) -> Survey {
    let Gathered { mut rules, codes } = lex(sample(text));
    let doubts = 2 * codes;
    rules.oddities += doubts;
    let has_root = rules.names.contains(ROOT);
    let has_terminals =
        rules.cursor.highlights.iter().any(|(_, kind)| *kind == Highlight::Terminal);
    let is_marked = has_root && (has_terminals || rules.marked() == Likeness::Certain);
    let likeness = if is_marked { rules.marked() } else { Likeness::Possible };
    Survey { has_root, doubts, ..Survey::of(&rules, likeness) }
}

fn parse(input: &ReaderInput<'_>) -> Parsed {
    let mut rules = lex(input.text).rules;
    keep_last_definitions(&mut rules);
    let has_root = rules.names.contains(ROOT);
    let mut parsed = rules.into_characters("GBNF", "::=");
    if has_root {
        parsed.conventions.start = StartRule::Named(ROOT.to_owned(), Span::default());
    }
    parsed
}

/// In llama.cpp a later definition replaces an earlier one.
fn keep_last_definitions(rules: &mut Gatherer<'_>) {
    let places = rules.definitions.iter().map(|rule| (rule.name.clone(), rule.name_span));
    let last: FxHashMap<_, _> = places.collect();
    for rule in rules.definitions.iter_mut().filter(|rule| last[&rule.name] != rule.name_span) {
        rule.role = Role::Inactive;
        let message = format!("{} is defined again later, which replaces this", rule.name);
        let warning = Diagnostic::warning(rule.name_span, message).mend("join the two with |");
        rules.cursor.report(warning.fix("take it out", [TextEdit::replace(rule.span, "")]));
    }
}

fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// A string may run over lines. It is taken to only where that leaves no error, so that a missing
/// quote is reported at its own line.
fn lex(text: &str) -> Gathered<'_> {
    let spellings = Spellings { backslashes: true, ..Spellings::default() };
    let by_lines = lex_with(text, spellings);
    let is_sound = |lexed: &Gathered<'_>| lexed.rules.cursor.error_count() == 0;
    let may_help = !is_sound(&by_lines) && !by_lines.rules.has_preamble;
    let across = may_help.then(|| lex_with(text, Spellings { line_ends: true, ..spellings }));
    across.filter(is_sound).unwrap_or(by_lines)
}

struct Gathered<'t> {
    rules: Gatherer<'t>,
    /// Comments and classes with what looks like the W3C's `#x20`.
    codes: usize,
}

fn lex_with(text: &str, spellings: Spellings) -> Gathered<'_> {
    let mut rules = Gatherer::new(text, "name ::= \"x\"");
    let (mut on_new_line, mut codes) = (false, 0);
    loop {
        on_new_line |= rules.cursor.skip_space().contains('\n');
        let Some(c) = rules.cursor.peek() else { break };
        let start = rules.cursor.at;
        if starts_with_code(rules.cursor.rest()) {
            codes += 1;
            rules.cursor.bump();
            let warning =
                ("in GBNF, #x begins a comment, and no code", r#"write a code as "\x20""#);
            rules.warn_with_fix(start, warning, "put a space after #", "# ");
            rules.cursor.at = start;
        }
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
        token(&mut rules, c, spellings);
        codes += usize::from(c == '[' && rules.cursor.since(start).contains("#x"));
    }
    rules.end();
    Gathered { rules, codes }
}

fn token(rules: &mut Gatherer<'_>, c: char, spellings: Spellings) {
    let cursor = &mut rules.cursor;
    let start = cursor.at;
    let token = match c {
        _ if is_name_char(c) => {
            let name = cursor.eat_while(is_name_char);
            let Some(body) = cursor.rest().trim_start_matches(is_space).strip_prefix("::=") else {
                return rules.push(start, Token::name(name));
            };
            let span = cursor.span_from(start);
            cursor.skip_to(body);
            return rules.begin(name.to_owned(), span, rules.cursor.at - "::=".len());
        }
        _ if let Some(closers) = closing_quotes(c).filter(|closers| closers.contains(&'"')) => {
            literals::string(rules, closers, spellings)
        }
        '[' => literals::class(rules, spellings),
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
fn model_token(rules: &mut Gatherer<'_>) {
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
