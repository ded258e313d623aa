//! The tokens of a Bison file.

use std::borrow::Cow;

use super::tree::{Directive, Spelling};
use crate::byte_set::ByteSet;
use crate::formats::Highlight;
use crate::formats::code::{Host, skip_code, skip_trivia};
use crate::formats::lexing::{Cursor, Spanned, closing_quotes};
use crate::source::{Associativity, Diagnostic, TextEdit};
use crate::text::{Span, is_space, shortened};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'t> {
    /// A name that a colon follows.
    Head(&'t str),
    Symbol(Spelling<'t>),
    Number(&'t str),
    Directive(Directive),
    /// The first `%%`.
    Section,
    /// A prologue or the epilogue.
    CodeSection,
    Tag,
    Code,
    Predicate,
    /// `[name]`.
    Reference,
    Colon,
    Bar,
    Semicolon,
    Equals,
    Empty,
    Prec,
    Merge,
    /// `%dprec`, or `%expect` in a rule.
    Numbered,
}

/// Directives that say nothing about the language. Any other draws a warning.
const HARMLESS: &str = "code debug default-prec define defines destructor error-verbose expect \
    expect-rr file-prefix fixed-output-files glr-parser header ident initial-action language \
    lex-param locations name-prefix no-default-prec no-lines nondeterministic-parser output param \
    parse-param printer pure-parser require skeleton token-table type union verbose yacc";

const ASCII_NAME: ByteSet = ByteSet::alphanumeric_and("_.-");

pub fn tokens<'t>(cursor: &mut Cursor<'t>) -> Vec<Spanned<Token<'t>>> {
    let mut lexer = Lexer { cursor, has_section: false, in_rule: false, unmarked_rule: None };
    let mut tokens = Vec::new();
    loop {
        skip_trivia(lexer.cursor);
        let start = lexer.cursor.at;
        let Some(c) = lexer.cursor.peek() else { break };
        tokens.extend(lexer.token(c).map(|token| (start, token, lexer.cursor.at)));
    }
    if let Some(warning) = lexer.unmarked_rule {
        cursor.report(warning);
    }
    tokens
}

pub fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | '.')
}

pub fn is_name_part(c: char) -> bool {
    is_name_start(c) || c.is_ascii_digit() || c == '-'
}

/// Whether `[name]`, perhaps, and a colon begin `text`.
pub fn begins_with_colon(text: &str) -> bool {
    if !text.trim_ascii_start().starts_with(|c| matches!(c, ':' | '[' | '/') || is_space(c)) {
        return false;
    }
    let mut ahead = Cursor::new(text);
    skip_trivia(&mut ahead);
    if eat_reference(&mut ahead) {
        skip_trivia(&mut ahead);
    }
    ahead.eat(":") && !matches!(ahead.peek(), Some(':' | '='))
}

fn eat_reference(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = Cursor::new(cursor.rest());
    if !ahead.eat("[") {
        return false;
    }
    skip_trivia(&mut ahead);
    ahead.eat_while(is_name_part);
    skip_trivia(&mut ahead);
    let is_closed = ahead.eat("]");
    cursor.at += if is_closed { ahead.at } else { 0 };
    is_closed
}

struct Lexer<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    has_section: bool,
    in_rule: bool,
    /// The message for a rule that came before any `%%`.
    unmarked_rule: Option<Diagnostic>,
}

impl<'t> Lexer<'_, 't> {
    fn token(&mut self, c: char) -> Option<Token<'t>> {
        let start = self.cursor.at;
        let punctuation = match c {
            '%' => return self.percent(),
            '{' => {
                skip_code(self.cursor, Host::Bison, "{", "}");
                return Some(Token::Code);
            }
            '<' => return self.tag(),
            '[' if eat_reference(self.cursor) => {
                self.cursor.mark(start, Highlight::Comment);
                return Some(Token::Reference);
            }
            '#' if self.cursor.line_comment("#line") => return None,
            '_' if self.cursor.eat("_(") => return self.translatable(),
            '0'..='9' => {
                return Some(Token::Number(self.cursor.eat_while(|c| c.is_ascii_alphanumeric())));
            }
            _ if is_name_start(c) => return Some(self.name()),
            _ if closing_quotes(c).is_some() => return Some(Token::Symbol(self.literal(c))),
            ':' => Some(Token::Colon),
            '|' => Some(Token::Bar),
            ';' => Some(Token::Semicolon),
            '=' => Some(Token::Equals),
            ',' => None,
            '(' | ')' | '*' | '+' | '?' => {
                self.cursor.bump();
                let message =
                    format!("`{c}` is no operator in Bison, which has no groups or repeats");
                self.cursor.error(
                    start,
                    message,
                    "quote it if it is a token, or else write the part as a rule",
                );
                return None;
            }
            _ => {
                self.cursor.stray("a Bison grammar");
                return None;
            }
        };
        self.cursor.bump();
        self.cursor.mark(start, Highlight::Operator);
        punctuation
    }

    /// Other names are coloured once it is known which are tokens.
    fn name(&mut self) -> Token<'t> {
        let start = self.cursor.at;
        self.cursor.at += ASCII_NAME.run_length(self.cursor.rest());
        self.cursor.eat_while(is_name_part);
        let name = self.cursor.since(start);
        if !begins_with_colon(self.cursor.rest()) {
            return Token::Symbol(Spelling::Name(if name == "YYerror" { "error" } else { name }));
        }
        if !self.has_section && self.unmarked_rule.is_none() {
            let warning = Diagnostic::warning(
                self.cursor.span_from(start),
                "there is no %% before this rule, so Bison would refuse the file",
            );
            let warning = warning.mend("put %% on a line before the first rule");
            self.unmarked_rule =
                Some(warning.fix("add %%", [TextEdit::insert(start as u32, "%%\n")]));
        }
        self.in_rule = true;
        self.cursor.mark(start, Highlight::Definition);
        Token::Head(name)
    }

    fn percent(&mut self) -> Option<Token<'t>> {
        let start = self.cursor.at;
        if self.cursor.rest().starts_with("%{") {
            skip_code(self.cursor, Host::Bison, "%{", "%}");
            return Some(Token::CodeSection);
        }
        if self.cursor.eat("%%") {
            return self.section(start);
        }
        if self.cursor.eat("%?") {
            self.cursor.mark(start, Highlight::Directive);
            self.cursor.skip_space();
            if self.cursor.peek() == Some('{') {
                skip_code(self.cursor, Host::Bison, "{", "}");
            }
            return Some(Token::Predicate);
        }
        self.cursor.bump();
        let word = self.cursor.eat_while(is_name_part).replace('_', "-");
        if word.is_empty() {
            self.cursor.at = start;
            self.cursor.stray("a Bison grammar");
            return None;
        }
        self.cursor.mark(start, Highlight::Directive);
        let directive = match &*word {
            "empty" => return Some(Token::Empty),
            "prec" => return Some(Token::Prec),
            "merge" => return Some(Token::Merge),
            "dprec" => return Some(Token::Numbered),
            "expect" | "expect-rr" if self.in_rule => return Some(Token::Numbered),
            "token" | "term" => Directive::Token,
            "left" => Directive::Precedence(Associativity::Left),
            "right" => Directive::Precedence(Associativity::Right),
            "nonassoc" | "binary" => Directive::Precedence(Associativity::Forbidden),
            "precedence" => Directive::Precedence(Associativity::Unspecified),
            "define" | "glr-parser" | "default-prec" | "no-default-prec" => Directive::Setting,
            "code" | "union" | "initial-action" | "destructor" | "printer" => Directive::Code,
            "nterm" => Directive::Nonterminal,
            "start" => Directive::Start,
            _ => {
                self.check_harmless(&word, start);
                Directive::Other
            }
        };
        self.in_rule = false;
        Some(Token::Directive(directive))
    }

    fn check_harmless(&mut self, word: &str, start: usize) {
        if HARMLESS.split(' ').any(|known| known == word) {
            return;
        }
        let (span, word) = (self.cursor.span_from(start), shortened(word, 40));
        let message = format!("Bison has no directive %{word}");
        // Among the rules, it would take the symbols after it along.
        let diagnostic = match self.in_rule {
            true => Diagnostic::error(span, message),
            false => Diagnostic::warning(span, format!("{message}, so it is skipped")),
        };
        let known = HARMLESS.split(' ').chain(["token", "left", "right", "nonassoc", "start"]);
        let nearest = known
            .chain(["empty", "prec"])
            .find(|known| strsim::damerau_levenshtein(known, &word.to_lowercase()) <= 1);
        self.cursor.report(match nearest {
            Some(nearest) => {
                diagnostic.mend(format!("write %{nearest}")).fix_as(&format!("%{nearest}"))
            }
            None => {
                let line = self.cursor.rest().lines().next().unwrap_or_default();
                let whole = Span::new(start, self.cursor.at + line.len());
                // Its arguments go with it, which is safe only where they surely end with the line.
                match self.in_rule || line.contains(['{', '%', '/']) {
                    true => diagnostic.mend("remove it"),
                    false => diagnostic
                        .mend("remove it")
                        .fix("take it out", [TextEdit::replace(whole, "")]),
                }
            }
        });
    }

    fn section(&mut self, start: usize) -> Option<Token<'t>> {
        self.cursor.mark(start, Highlight::Directive);
        if !std::mem::replace(&mut self.has_section, true) {
            self.in_rule = false;
            // What follows may be the rules or the epilogue, and a wrong guess would lose one.
            if let Some(early) = self.unmarked_rule.take() {
                let error = Diagnostic::error(early.span, "this rule comes before the first %%");
                self.cursor.report(Diagnostic { mend: early.mend, ..error });
            }
            return Some(Token::Section);
        }
        let epilogue = std::mem::replace(&mut self.cursor.at, self.cursor.text.len());
        self.cursor.mark(epilogue, Highlight::Comment);
        (!self.cursor.since(epilogue).trim().is_empty()).then_some(Token::CodeSection)
    }

    /// A type such as `<std::pair<int, int>>`, in which `->` closes nothing.
    fn tag(&mut self) -> Option<Token<'t>> {
        let start = self.cursor.at;
        let (mut depth, mut has_semicolon) = (0usize, false);
        loop {
            while self.cursor.eat("->") {}
            match self.cursor.bump() {
                Some('<') => depth += 1,
                Some('>') if depth == 1 => break,
                Some('>') => depth -= 1,
                Some(';') => has_semicolon = true,
                // A type may hold a `;`, but after an open `<` it more likely ends a rule.
                end @ (Some('\n') | None) if has_semicolon || end.is_none() => {
                    self.cursor.error(start, "this < is never closed", "end the type with >");
                    return None;
                }
                _ => {}
            }
        }
        self.cursor.mark(start, Highlight::Comment);
        Some(Token::Tag)
    }

    /// The rest of `_("text")`.
    fn translatable(&mut self) -> Option<Token<'t>> {
        let start = self.cursor.at - 2;
        let quote = self.cursor.peek().filter(|&c| closing_quotes(c).is_some());
        let alias = quote.map(|quote| self.literal(quote));
        if alias.is_none() || !self.cursor.eat(")") {
            self.cursor.error(start, "this is not a translated alias", "write _(\"text\")");
        }
        alias.map(Token::Symbol)
    }

    fn literal(&mut self, quote: char) -> Spelling<'t> {
        let start = self.cursor.at;
        let written = self.cursor.quoted(true);
        let text = unescaped(written).unwrap_or_else(|| {
            let mend = "write \\\\ for a backslash";
            self.cursor.error(start, "this has an escape that C does not have", mend);
            written.into()
        });
        if closing_quotes(quote).is_some_and(|closers| closers.contains(&'"')) {
            return Spelling::String { text, written };
        }
        if text.is_empty() {
            self.cursor.error(start, "there is no character here", "write %empty for nothing");
        }
        Spelling::Char(text)
    }
}

/// The text that a C literal stands for.
fn unescaped(written: &str) -> Option<Cow<'_, str>> {
    if !written.contains('\\') {
        return Some(written.into());
    }
    let mut text = String::new();
    let mut cursor = Cursor::new(written);
    while let Some(c) = cursor.bump() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        let (radix, mut most) = match cursor.peek()? {
            '0'..='7' => (8, 3),
            'x' => (16, i32::MAX),
            'U' => (16, 8),
            'u' => (16, 4),
            c => {
                let named = "abfnrtv".find(c).map(|at| b"\x07\x08\x0c\n\r\t\x0b"[at] as char);
                text.push(named.or(Some(c).filter(|c| !c.is_alphanumeric()))?);
                cursor.bump();
                continue;
            }
        };
        cursor.at += usize::from(radix == 16);
        let digits = cursor.eat_while(|c| {
            most -= 1;
            most >= 0 && c.is_digit(radix)
        });
        text.push(char::from_u32(u32::from_str_radix(digits, radix).ok()?)?);
    }
    Some(text.into())
}
