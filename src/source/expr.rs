//! The right side of a definition.

use crate::grammar::CharSet;
use crate::limits::MAX_NESTING;
use crate::text::Span;

/// An expression no deeper than `MAX_NESTING`, so walking or dropping it may recurse.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    depth: u32,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A use of a definition, or of a token that goes by a name.
    Name(String),
    /// One terminal, or in a grammar of characters one for each character. `""` is ε.
    Word(String),
    Chars(CharSet),
    /// A regular expression as Python writes them. Only a token's definition has one.
    Pattern(String),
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
    /// What the first matches and the second does not.
    Except(Box<[Expr; 2]>),
    /// Stands in for an expression past the nesting limit. Lowering reports it.
    TooDeep,
}

impl ExprKind {
    /// The expressions directly inside this one.
    fn parts(&self) -> &[Expr] {
        match self {
            Self::Sequence(items) | Self::Choice(items) => items,
            Self::Repeat { item, .. } => std::slice::from_ref(item),
            Self::Except(sides) => &sides[..],
            _ => &[],
        }
    }
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        let below = kind.parts().iter().map(|part| part.depth).max();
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

    pub fn is_leaf(&self) -> bool {
        self.kind.parts().is_empty()
    }

    /// Whether it is ε itself.
    pub fn is_empty(&self) -> bool {
        match &self.kind {
            ExprKind::Word(word) => word.is_empty(),
            ExprKind::Sequence(items) => items.is_empty(),
            _ => false,
        }
    }

    /// Whether it matches the empty string, if nothing is taken away from it.
    pub fn is_nullable(&self, is_name_nullable: &dyn Fn(&str) -> bool) -> bool {
        let is_nullable = |part: &Expr| part.is_nullable(is_name_nullable);
        match &self.kind {
            ExprKind::Name(name) => is_name_nullable(name),
            ExprKind::Sequence(items) => items.iter().all(is_nullable),
            ExprKind::Choice(items) => items.iter().any(is_nullable),
            ExprKind::Repeat { item, min, .. } => *min == 0 || is_nullable(item),
            ExprKind::Except(sides) => is_nullable(&sides[0]),
            _ => self.is_empty(),
        }
    }

    /// The character that this is, if it is a terminal of just one.
    pub fn only_char(&self) -> Option<char> {
        match &self.kind {
            ExprKind::Word(word) => word.parse().ok(),
            _ => None,
        }
    }

    /// Calls `visitor` on this expression and on each one inside it, outermost first.
    pub fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        self.kind.parts().iter().for_each(|part| part.visit(visitor));
    }

    /// Calls `editor` on this expression and on each one inside it, innermost first.
    pub fn edit(&mut self, editor: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Sequence(items) | ExprKind::Choice(items) => {
                items.iter_mut().for_each(|item| item.edit(editor));
            }
            ExprKind::Repeat { item, .. } => item.edit(editor),
            ExprKind::Except(sides) => sides.iter_mut().for_each(|side| side.edit(editor)),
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
