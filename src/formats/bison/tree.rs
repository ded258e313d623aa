//! A Bison file as written, without its code.

use std::borrow::Cow;

use crate::text::Span;

/// Bison tells `a`, `'a'` and `"a"` apart, unless a declaration makes the string an alias.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Spelling<'t> {
    Name(&'t str),
    Char(Cow<'t, str>),
    String(Cow<'t, str>),
}

#[derive(Clone, Debug)]
pub struct Mention<'t> {
    pub spelling: Spelling<'t>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    Token,
    /// `%left`, `%right`, `%nonassoc` and `%precedence`.
    Precedence,
    Nonterminal,
    Start,
    /// One that has no bearing on the language.
    Other,
}

#[derive(Debug)]
pub enum Argument<'t> {
    Symbol(Mention<'t>),
    Number(&'t str),
}

#[derive(Debug)]
pub enum Part<'t> {
    Symbol(Mention<'t>),
    /// `%empty`.
    Empty(Span),
    /// `%prec` and its token.
    Precedence(Mention<'t>),
    /// `%?{ … }`.
    Predicate(Span),
}

#[derive(Debug)]
pub struct Alternative<'t> {
    pub parts: Vec<Part<'t>>,
    /// The `:` or `|` before it.
    pub opener: Span,
}

#[derive(Debug)]
pub enum Item<'t> {
    Declaration { directive: Directive, span: Span, arguments: Vec<Argument<'t>> },
    Rule { name: &'t str, span: Span, alternatives: Vec<Alternative<'t>> },
}
