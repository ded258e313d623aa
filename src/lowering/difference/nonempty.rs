//! What an expression matches, less the empty string.

use rustc_hash::FxHashSet;

use super::{MAX_DEPTH, MAX_MEMBERS};
use crate::source::{Definition, Expr, ExprKind, Index};
use crate::text::Span;

pub struct Nonempty<'a> {
    index: &'a Index<'a>,
    /// The rules that match the empty string, if nothing is taken away from them.
    nullable: FxHashSet<&'a str>,
}

impl<'a> Nonempty<'a> {
    /// Absent where the rules that match the empty string form too long a chain.
    pub fn among(definitions: &'a [Definition], index: &'a Index<'a>) -> Option<Self> {
        let mut known = Self { index, nullable: FxHashSet::default() };
        for _ in 0..MAX_DEPTH {
            let count = known.nullable.len();
            for definition in definitions.iter().rev() {
                if known.is_nullable(&definition.body) {
                    known.nullable.insert(&definition.name);
                }
            }
            if known.nullable.len() == count {
                return Some(known);
            }
        }
        None
    }

    /// The rest of `expr`, placed at `span`. Absent where it would be endless or very large.
    pub fn part_of(&self, expr: &Expr, span: Span) -> Option<Expr> {
        let mut room = MAX_MEMBERS;
        let mut part = self.part(expr, 0, &mut room)?;
        if self.is_nullable(expr) {
            part.edit(&mut |expr| expr.span = span);
        }
        Some(part).filter(|part| !part.any(|it| matches!(it.kind, ExprKind::Except(_))))
    }

    pub fn is_nullable(&self, expr: &Expr) -> bool {
        expr.is_nullable(&|name| self.nullable.contains(name))
    }

    /// `room` is how many more expressions may be made.
    fn part(&self, expr: &Expr, depth: usize, room: &mut usize) -> Option<Expr> {
        let (span, depth) = (expr.span, Some(depth + 1).filter(|&it| it <= MAX_DEPTH)?);
        *room = room.checked_sub(1)?;
        if !self.is_nullable(expr) {
            return copy(expr, room);
        }
        let mut ways = Vec::new();
        match &expr.kind {
            ExprKind::Name(name) => {
                for body in self.index.bodies(name)? {
                    ways.push(self.part(body, depth, room)?);
                }
            }
            ExprKind::Choice(items) => {
                for item in items {
                    ways.push(self.part(item, depth, room)?);
                }
            }
            // Some item is the first that matches anything.
            ExprKind::Sequence(items) => {
                for (at, first) in items.iter().enumerate() {
                    let mut way = vec![self.part(first, depth, room)?];
                    for later in &items[at + 1..] {
                        way.push(copy(later, room)?);
                    }
                    ways.push(Expr::sequence(way, span));
                }
            }
            ExprKind::Repeat { item, max, .. } if *max != Some(0) => {
                let once = self.part(item, depth, room)?;
                ways.push(if *max == Some(1) { once } else { Expr::repeat(once, 1, *max, span) });
            }
            ExprKind::Except(_) => return None,
            _ => {}
        }
        ways.retain(|way| !matches!(&way.kind, ExprKind::Choice(items) if items.is_empty()));
        Some(Expr::choice(ways, span))
    }
}

fn copy(expr: &Expr, room: &mut usize) -> Option<Expr> {
    let mut size = 0;
    expr.visit(&mut |_| size += 1);
    *room = room.checked_sub(size)?;
    Some(expr.clone())
}
