//! The syntax tree that every notation with operators is parsed into.

use crate::grammar::{Alphabet, CharSet};
use crate::limits::MAX_NESTING;
use crate::text::Span;

/// A whole grammar, as written.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    /// A name may be defined more than once: its alternatives add up.
    pub definitions: Vec<Definition>,
    /// The start symbol, where the file or its format names one.
    pub start: Option<(String, Span)>,
    pub alphabet: Alphabet,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub name_span: Span,
    pub body: Expr,
}

impl Definition {
    /// A definition that the reader supplies, for a use of `name` at `span`.
    pub fn supplied(name: &str, body: ExprKind, span: Span) -> Self {
        Self { name: name.to_owned(), name_span: span, body: Expr::new(body, span) }
    }
}

/// An expression no deeper than `MAX_NESTING`, so walking or dropping it may recurse.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    depth: u32,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A nonterminal.
    Name(String),
    /// One terminal, or in a grammar of characters one for each character. `""` is ε.
    Word(String),
    Chars(CharSet),
    /// With no items, ε.
    Sequence(Vec<Expr>),
    /// With no items, nothing matches.
    Choice(Vec<Expr>),
    /// `max` is absent where there is no upper bound.
    Repeat {
        item: Box<Expr>,
        min: u64,
        max: Option<u64>,
    },
    /// Stands in for an expression past the nesting limit. Lowering reports it.
    TooDeep,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let below = match &kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => {
                items.iter().map(|item| item.depth).max()
            }
            ExprKind::Repeat { item, .. } => Some(item.depth),
            _ => None,
        };
        // One pair of brackets can make three levels: a repeat of a choice of sequences.
        match below.map_or(0, |depth| depth + 1) {
            depth if depth > 3 * MAX_NESTING => Self { kind: ExprKind::TooDeep, span, depth },
            depth => Self { kind, span, depth },
        }
    }

    pub fn empty(span: Span) -> Self {
        Self::new(ExprKind::Sequence(Vec::new()), span)
    }

    /// The sequence of `items`, or the item itself when there is just one.
    pub fn sequence(items: Vec<Expr>, span: Span) -> Self {
        <[Expr; 1]>::try_from(items)
            .map_or_else(|items| Self::new(ExprKind::Sequence(items), span), |[only]| only)
    }

    /// The choice between `items`, or the item itself when there is just one.
    pub fn choice(items: Vec<Expr>, span: Span) -> Self {
        <[Expr; 1]>::try_from(items)
            .map_or_else(|items| Self::new(ExprKind::Choice(items), span), |[only]| only)
    }

    pub fn repeat(item: Expr, min: u64, max: Option<u64>, span: Span) -> Self {
        Self::new(ExprKind::Repeat { item: Box::new(item), min, max }, span)
    }

    /// Calls `visitor` on this expression and on each one inside it, outermost first.
    pub fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        match &self.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => {
                items.iter().for_each(|item| item.visit(visitor));
            }
            ExprKind::Repeat { item, .. } => item.visit(visitor),
            _ => {}
        }
    }

    /// Calls `editor` on this expression and on each one inside it, innermost first.
    pub fn edit(&mut self, editor: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => {
                items.iter_mut().for_each(|item| item.edit(editor));
            }
            ExprKind::Repeat { item, .. } => item.edit(editor),
            _ => {}
        }
        editor(self);
    }

    /// Whether `wanted` accepts this expression, or one inside it.
    pub fn any(&self, wanted: impl Fn(&Expr) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |expr| found = found || wanted(expr));
        found
    }

    /// Calls `visitor` on each use of a name.
    pub fn visit_names<'e>(&'e self, visitor: &mut impl FnMut(&'e str, Span)) {
        self.visit(&mut |expr| {
            if let ExprKind::Name(name) = &expr.kind {
                visitor(name, expr.span);
            }
        });
    }
}
