//! Lexer rules as definitions. The lexer itself is built by `automaton`.

use super::tree::{Element, ElementKind};
use crate::formats::nesting::mapped;
use crate::grammar::CharSet;
use crate::source::{Expr, ExprKind};

/// What `element` matches, where case counts.
pub fn expr(element: &Element) -> Expr {
    let all = |items: &[Element]| mapped(items.iter().filter(|it| !it.is_code()), expr);
    let kind = match &element.kind {
        ElementKind::Name(name) => ExprKind::Name(name.clone()),
        ElementKind::Literal(literal) => ExprKind::Word(literal.text()),
        ElementKind::Set(_) => ExprKind::Chars(characters(element)),
        ElementKind::Not(item) => ExprKind::Chars(characters(item).complement()),
        ElementKind::Any => ExprKind::Chars(CharSet::any()),
        ElementKind::Sequence(items) => return Expr::sequence(all(items), element.span),
        ElementKind::Choice(items) => return Expr::choice(all(items), element.span),
        ElementKind::Repeat { item, suffix, .. } => return suffix.of(expr(item), element.span),
        ElementKind::Action | ElementKind::Predicate(_) => return Expr::empty(element.span),
    };
    Expr::new(kind, element.span)
}

/// The automaton reports any member that is no character or set.
fn characters(element: &Element) -> CharSet {
    let mut ranges = Vec::new();
    for member in element.members() {
        match &member.kind {
            ElementKind::Literal(literal) => {
                ranges.extend(literal.codes.iter().map(|&it| (it, it)))
            }
            ElementKind::Set(set) => {
                ranges.extend(set.ranges.iter().chain(set.properties.ranges()))
            }
            _ => {}
        }
    }
    CharSet::of(ranges)
}
