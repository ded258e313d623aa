//! Builds the expression of one alternative from its symbols and EBNF's operators.

use crate::source::{Expr, ExprKind};
use crate::text::Span;

/// The operators that it is given must pair up.
pub struct ExprBuilder {
    /// Since the last bar or opening bracket.
    pub symbols: Vec<Expr>,
    open: Vec<Group>,
    /// With its brackets.
    last_closed: Span,
}

struct Group {
    bracket: Span,
    before: Vec<Expr>,
    choices: Vec<Expr>,
}

impl ExprBuilder {
    pub fn with_capacity(count: usize) -> Self {
        Self { symbols: Vec::with_capacity(count), open: Vec::new(), last_closed: Span::default() }
    }

    /// `next` is the operator that comes straight after, if one does.
    pub fn apply(&mut self, operator: char, span: Span, next: Option<char>) {
        match operator {
            '(' | '[' | '{' => {
                let before = std::mem::take(&mut self.symbols);
                self.open.push(Group { bracket: span, before, choices: Vec::new() });
            }
            '*' => self.repeat(0, None, span),
            '+' => self.repeat(1, None, span),
            '?' => self.repeat(0, Some(1), span),
            ')' | ']' | '}' => {
                self.close(span);
                match operator {
                    ']' => self.repeat(0, Some(1), span),
                    // In `{ x }+` the braces only group.
                    '}' if !matches!(next, Some('*' | '+' | '?')) => self.repeat(0, None, span),
                    _ => {}
                }
            }
            _ => self.end_choice(span),
        }
    }

    fn end_choice(&mut self, end: Span) {
        let Some(group) = self.open.last_mut() else { return };
        let symbols = std::mem::take(&mut self.symbols);
        let ends = symbols.first().zip(symbols.last());
        let span =
            ends.map_or(Span { end: end.start, ..end }, |(first, last)| first.span.to(last.span));
        group.choices.push(Expr::sequence(symbols, span));
    }

    fn close(&mut self, bracket: Span) {
        self.end_choice(bracket);
        let Some(group) = self.open.pop() else { return };
        self.last_closed = group.bracket.to(bracket);
        let mut inside = Expr::choice(group.choices, self.last_closed);
        if matches!(&inside.kind, ExprKind::Sequence(items) if !items.is_empty()) {
            inside.span = self.last_closed;
        }
        self.symbols = group.before;
        self.symbols.push(inside);
    }

    fn repeat(&mut self, min: u64, max: Option<u64>, end: Span) {
        let Some(item) = self.symbols.pop() else { return };
        let start = if self.last_closed.contains(item.span) { self.last_closed } else { item.span };
        self.symbols.push(Expr::repeat(item, min, max, start.to(end)));
    }
}
