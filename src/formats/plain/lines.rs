//! The plain notation as written: tokens, and the lines that the parser makes of them.

use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Item(Item),
    Arrow,
    Bar,
    Directive,
    /// Ends each line that has any other token.
    Newline,
    /// Something that the lexer has reported.
    Bad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// One symbol, or several glued together.
    Bare,
    Quoted,
    /// `<name>` or `<"any name">`.
    Bracketed,
    /// `%[a-z]`, or among operators `[a-z]`.
    Class,
    /// One of EBNF's brackets or suffixes, or a bar between brackets. The lexer makes none.
    Operator,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    /// The arrow or bar before it.
    pub opener: Span,
    pub items: Vec<Item>,
}

impl Alternative {
    pub fn span(&self) -> Span {
        match (self.items.first(), self.items.last()) {
            (Some(first), Some(last)) => first.span.to(last.span),
            _ => self.opener,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Line {
    Rule {
        head: Item,
        /// Further items before the arrow parse, so that the error can say why they are wrong.
        extra: Vec<Item>,
        alternatives: Vec<Alternative>,
    },
    Continuation(Vec<Alternative>),
    Directive {
        name: Span,
        arguments: Vec<Item>,
    },
}

/// A rule with its continuation lines.
#[derive(Clone, Debug)]
pub struct WrittenRule {
    pub head: Item,
    pub alternatives: Vec<Alternative>,
}
