//! The tokens of an ANTLR file.

use super::escapes::{self, Fault};
use super::tree::{Literal, Set, is_token_name};
use crate::formats::Highlight;
use crate::formats::code::{Host, skip_code, skip_trivia};
use crate::formats::lexing::{Cursor, Spanned, closing_quotes};
use crate::limits::MAX_NESTING;
use crate::source::Diagnostic;
use crate::text::Span;

#[derive(Clone, Debug)]
pub enum Token<'t> {
    Name(&'t str),
    Number(&'t str),
    Literal(Literal),
    Set(Set),
    /// Punctuation or a keyword. `options`, `tokens` and `channels` include their brace.
    Mark(&'static str),
    Action,
    Predicate,
    /// `[int n]` in a parser rule.
    Arguments,
    /// `<assoc=right>` at the start of an alternative.
    Options,
}

/// Longer ones first.
const PUNCTUATION: [&str; 19] = [
    "::", "+=", "->", "..", ":", ";", ",", "|", "(", ")", "}", "=", ".", "~", "?", "*", "+", "@",
    "#",
];
const BEFORE_RULES: [&str; 8] =
    ["grammar", "lexer", "parser", "import", "mode", "fragment", "catch", "finally"];
const IN_HEADS: [&str; 3] = ["returns", "locals", "throws"];
const BEFORE_BRACES: [&str; 3] = ["options", "tokens", "channels"];

/// Words and brackets mean different things in each part of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Region {
    BetweenRules,
    /// From `grammar`, `import` or `mode` to its semicolon.
    Statement,
    Head,
    Body,
}

pub fn tokens<'t>(cursor: &mut Cursor<'t>) -> Vec<Spanned<Token<'t>>> {
    let mut lexer = Lexer {
        cursor,
        tokens: Vec::new(),
        region: Region::BetweenRules,
        in_lexer_rule: false,
        in_braces: false,
        depth: 0,
    };
    loop {
        skip_trivia(lexer.cursor);
        let start = lexer.cursor.at;
        let Some(c) = lexer.cursor.peek() else { return lexer.tokens };
        if let Some(token) = lexer.token(c) {
            lexer.tokens.push((start, token, lexer.cursor.at));
        }
        if lexer.depth > MAX_NESTING {
            lexer.cursor.report(Diagnostic::too_deep(lexer.cursor.span_from(start)));
            return Vec::new();
        }
    }
}

pub fn is_name_part(c: char) -> bool {
    // The names of XML, without the invisible characters.
    c.is_alphanumeric()
        || matches!(c, '_' | '·' | 'ø'..='ͽ' | 'Ϳ'..='\u{1fff}' | '‿' | '⁀' | '⁰'..='\u{218f}')
        || matches!(c, 'Ⰰ'..='\u{2fef}' | '、'..='\u{d7ff}')
}

struct Lexer<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    tokens: Vec<Spanned<Token<'t>>>,
    region: Region,
    in_lexer_rule: bool,
    /// Within `options { … }` or its like.
    in_braces: bool,
    depth: u32,
}

impl<'t> Lexer<'_, 't> {
    fn token(&mut self, c: char) -> Option<Token<'t>> {
        let start = self.cursor.at;
        match c {
            '{' => {
                skip_code(self.cursor, Host::Antlr, "{", "}");
                Some(if self.cursor.eat("?") { Token::Predicate } else { Token::Action })
            }
            '[' if self.in_lexer_rule && self.region == Region::Body => Some(self.set()),
            '[' => {
                skip_code(self.cursor, Host::Antlr, "[", "]");
                if !self.follows_name() {
                    let mend = "move it to a rule whose name begins with a capital";
                    self.cursor.error(start, "a character set belongs in a lexer rule", mend);
                    return None;
                }
                Some(Token::Arguments)
            }
            // Options such as `<assoc=right>` choose among trees, and leave the language alone.
            '<' => {
                skip_code(self.cursor, Host::Antlr, "<", ">");
                let inside = &self.cursor.since(start)[1..];
                if self.region != Region::Body || !inside.contains(is_name_part) {
                    self.cursor.error(start, "this is no option", "quote it if it is a terminal");
                }
                matches!(self.last_mark(), Some(":" | "|" | "(")).then_some(Token::Options)
            }
            '0'..='9' => Some(Token::Number(self.cursor.eat_digits())),
            _ if is_name_part(c) => self.word(),
            _ if closing_quotes(c).is_some() => Some(self.literal(c)),
            '^' | '!' | '$' => {
                self.cursor.bump();
                let message =
                    format!("`{c}` builds trees in ANTLR 3, and ANTLR 4 does not have it");
                self.cursor.error(start, message, "remove it, or quote it if it is a terminal");
                None
            }
            _ => self.punctuation(),
        }
    }

    fn last_mark(&self) -> Option<&'static str> {
        match self.tokens.last() {
            Some((_, Token::Mark(mark), _)) => Some(mark),
            _ => None,
        }
    }

    fn follows_name(&self) -> bool {
        matches!(self.tokens.last(), Some((_, Token::Name(_), _)))
            || matches!(self.last_mark(), Some("returns" | "locals" | "catch"))
    }

    fn punctuation(&mut self) -> Option<Token<'t>> {
        let start = self.cursor.at;
        let Some(mark) = PUNCTUATION.into_iter().find(|mark| self.cursor.eat(mark)) else {
            self.cursor.stray("an ANTLR grammar");
            return None;
        };
        match mark {
            "}" => self.in_braces = false,
            "(" => self.depth += 1,
            ")" => self.depth = self.depth.saturating_sub(1),
            _ if self.in_braces => {}
            ";" => (self.region, self.depth) = (Region::BetweenRules, 0),
            ":" if self.region == Region::Body && self.depth == 0 => self.end_earlier_rule(),
            ":" => self.region = Region::Body,
            _ => {}
        }
        self.cursor.mark(start, Highlight::Operator);
        Some(Token::Mark(mark))
    }

    /// At the colon of a rule that began before the last one ended.
    fn end_earlier_rule(&mut self) {
        if let [.., (_, _, end), (_, Token::Name(name), _)] = self.tokens[..] {
            let message = format!("the rule before {name} does not end");
            let error = Diagnostic::error(Span::new(end, end), message);
            self.cursor.report(error.mend("put `;` here").fix_as(";"));
            self.tokens.insert(self.tokens.len() - 1, (end, Token::Mark(";"), end));
            self.in_lexer_rule = is_token_name(name);
        }
    }

    fn word(&mut self) -> Option<Token<'t>> {
        let start = self.cursor.at;
        let word = self.cursor.eat_while(is_name_part);
        let among = |keywords: &[&'static str]| keywords.iter().copied().find(|&it| it == word);
        let next = || {
            let mut ahead = Cursor::new(self.cursor.rest());
            skip_trivia(&mut ahead);
            ahead.peek()
        };
        let (token, highlight) = match self.region {
            _ if self.in_braces || matches!(self.last_mark(), Some("@" | "::" | "#" | "->")) => {
                (Token::Name(word), Highlight::Directive)
            }
            _ if among(&BEFORE_BRACES).is_some() && next() == Some('{') => {
                self.cursor.mark(start, Highlight::Directive);
                skip_trivia(self.cursor);
                self.cursor.bump();
                self.in_braces = true;
                return among(&BEFORE_BRACES).map(Token::Mark);
            }
            Region::BetweenRules => match among(&BEFORE_RULES) {
                Some(keyword) if next() != Some(':') => {
                    if matches!(keyword, "grammar" | "import" | "mode") {
                        self.region = Region::Statement;
                    }
                    (Token::Mark(keyword), Highlight::Directive)
                }
                None if matches!(word, "public" | "private" | "protected")
                    && next().is_some_and(is_name_part) =>
                {
                    self.cursor.mark(start, Highlight::Directive);
                    return None;
                }
                _ => {
                    (self.region, self.in_lexer_rule) = (Region::Head, is_token_name(word));
                    (Token::Name(word), Highlight::Definition)
                }
            },
            Region::Statement | Region::Head => {
                (among(&IN_HEADS).map_or(Token::Name(word), Token::Mark), Highlight::Directive)
            }
            Region::Body if is_token_name(word) => (Token::Name(word), Highlight::Terminal),
            Region::Body => (Token::Name(word), Highlight::Nonterminal),
        };
        self.cursor.mark(start, highlight);
        Some(token)
    }

    fn literal(&mut self, quote: char) -> Token<'t> {
        let start = self.cursor.at;
        let mut literal = escapes::literal(self.cursor.quoted(true));
        if closing_quotes(quote).is_some_and(|closers| closers.contains(&'"')) {
            literal = Err(("ANTLR's literals have single quotes".into(), "write it as 'text'"));
        }
        let stand_in = || Literal { codes: vec![0], written: String::new() };
        Token::Literal(self.checked(start, literal).unwrap_or_else(stand_in))
    }

    fn set(&mut self) -> Token<'t> {
        let start = self.cursor.at;
        self.cursor.bump();
        let inside = self.cursor.eat_escaped(|c, is_escaped| c == '\n' || c == ']' && !is_escaped);
        let set = match self.cursor.eat("]") {
            true => escapes::set(inside),
            false => Err(("this set is never closed".into(), "end it with ] on the same line")),
        };
        self.cursor.mark(start, Highlight::Terminal);
        Token::Set(self.checked(start, set).unwrap_or_default())
    }

    fn checked<T>(&mut self, start: usize, result: Result<T, Fault>) -> Option<T> {
        result.map_err(|(message, mend)| self.cursor.error(start, message, mend)).ok()
    }
}
