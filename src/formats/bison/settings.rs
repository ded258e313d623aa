//! What a file's declarations say about the parser that Bison is to build.

use super::lexer::{self, Token};
use super::tree::{Directive, Spelling};
use crate::formats::lexing::Cursor;
use crate::source::{DeclarationKind, Place, Source};

/// `%define lr.type`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LrType {
    #[default]
    Lalr,
    Ielr,
    Canonical,
}

impl LrType {
    pub fn title(self) -> &'static str {
        ["LALR(1)", "IELR(1)", "LR(1)"][self as usize]
    }

    /// As the file spells it.
    pub fn name(self) -> &'static str {
        ["lalr", "ielr", "canonical-lr"][self as usize]
    }
}

/// `%define lr.default-reduction`: the states that reduce on a token that they do not expect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultReductions {
    Most,
    Consistent,
    Accepting,
}

/// `%expect` and `%expect-rr`, each with its count.
pub type Expected = [Option<(usize, Place)>; 2];

#[derive(Debug, Default)]
pub struct Settings {
    pub lr_type: LrType,
    default_reductions: Option<DefaultReductions>,
    pub keeps_unreachable_states: bool,
    pub is_glr: bool,
    /// `%no-default-prec`.
    pub needs_prec: bool,
    pub expected: Expected,
    /// The terminal of token 0, and its declaration.
    pub end: Option<(String, Place)>,
    /// The declared terminals, in the order in which Bison numbers them.
    pub terminals: Vec<String>,
}

impl Settings {
    pub fn of(source: &Source) -> Self {
        let mut settings = Self::default();
        for declaration in source.declarations.iter().filter(|it| it.kind != DeclarationKind::Code)
        {
            settings.heed(source, declaration.place);
        }
        let built_in = source.tokens.get("YYEOF").map(|end| (end.clone(), Place::default()));
        settings.end = settings.end.or(built_in);
        settings
    }

    pub fn default_reductions(&self) -> DefaultReductions {
        self.default_reductions.unwrap_or(match self.lr_type {
            LrType::Canonical => DefaultReductions::Accepting,
            LrType::Lalr | LrType::Ielr => DefaultReductions::Most,
        })
    }

    fn heed(&mut self, source: &Source, place: Place) {
        let text = source.text_at(place);
        // A large file has hundreds of these, which set nothing.
        if text.starts_with("%type") {
            return;
        }
        let tokens = lexer::tokens(&mut Cursor::new(text));
        if let [(.., Token::Directive(Directive::Token | Directive::Precedence(_)), _), ..] =
            tokens[..]
        {
            return self.declare_tokens(tokens.iter().map(|it| &it.1), source, place);
        }
        let words = words(text);
        match Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["%glr-parser" | "%nondeterministic-parser", ..] => self.is_glr = true,
            ["%skeleton", name] => self.is_glr |= name.starts_with("glr"),
            ["%default-prec"] => self.needs_prec = false,
            ["%no-default-prec"] => self.needs_prec = true,
            ["%define", "lr.type", "ielr"] => self.lr_type = LrType::Ielr,
            ["%define", "lr.type", "canonical-lr"] => self.lr_type = LrType::Canonical,
            ["%define", "lr.default-reduction" | "lr.default-reductions", states] => {
                self.default_reductions = Some(match states {
                    "accepting" => DefaultReductions::Accepting,
                    "consistent" => DefaultReductions::Consistent,
                    _ => DefaultReductions::Most,
                });
            }
            ["%define", name, ref value @ ..] if name.starts_with("lr.keep-unreachable-state") => {
                self.keeps_unreachable_states = value != ["false"];
            }
            _ => expect(&mut self.expected, source, place),
        }
    }

    fn declare_tokens<'a>(
        &mut self,
        tokens: impl Iterator<Item = &'a Token<'a>>,
        source: &Source,
        place: Place,
    ) {
        for token in tokens {
            match token {
                Token::Symbol(Spelling::Name(name)) => {
                    self.terminals.extend(source.tokens.get(*name).cloned());
                }
                Token::Symbol(Spelling::Char(text) | Spelling::String { text, .. }) => {
                    self.terminals.push(text.to_string());
                }
                Token::Number(digits) if number(digits) == Some(0) => {
                    self.end = self.terminals.last().map(|end| (end.clone(), place));
                }
                _ => {}
            }
        }
    }
}

/// Takes in the text at `place`, if it is `%expect` or `%expect-rr`.
pub fn expect(expected: &mut Expected, source: &Source, place: Place) {
    if let [directive, digits] = &words(source.text_at(place))[..]
        && let Some(kind) = ["%expect", "%expect-rr"].iter().position(|it| it == directive)
    {
        expected[kind] = number(digits).map(|count| (count, place));
    }
}

/// A directive and its arguments, without the quotes, braces and `_` of older spellings.
fn words(text: &str) -> Vec<String> {
    let tokens = lexer::tokens(&mut Cursor::new(text));
    let word = |&(start, _, end): &(usize, Token<'_>, usize)| {
        text[start..end].trim_matches(['"', '{', '}']).trim().replace('_', "-")
    };
    tokens.iter().filter(|it| it.1 != Token::Equals).map(word).collect()
}

fn number(digits: &str) -> Option<usize> {
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(digits) => usize::from_str_radix(digits, 16).ok(),
        None => digits.parse().ok(),
    }
}
