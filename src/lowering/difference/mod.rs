//! `A - B`, which is exact where both sides are sets of characters or lists of words, and where
//! `B` is the empty string.

mod nonempty;

use std::cell::OnceCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::nonempty::Nonempty;
use crate::grammar::CharSet;
use crate::source::{Definition, Diagnostic, Expr, ExprKind, Gap, Index, TextEdit};
use crate::text::Span;

/// A side is followed through this many rules and brackets, and may hold this many words or
/// ranges. Past that, it is treated like any other that is not a set.
const MAX_DEPTH: usize = 200;
const MAX_MEMBERS: usize = 2000;

/// Works out each difference that can be, and leaves the left side of the rest, with a warning.
/// Returns the names whose rules have one of those.
pub fn work_out(definitions: &mut [Definition], diagnostics: &mut Vec<Diagnostic>) -> Vec<String> {
    let index = Index::of(&*definitions);
    let mut sets = Sets { index: &index, named: FxHashMap::default() };
    let (mut results, mut inexact) = (FxHashMap::default(), Vec::new());
    let nonempty = OnceCell::new();
    for definition in &*definitions {
        visit_differences(&definition.body, &mut |expr, [item, without]| {
            if item.only_char().zip(without.only_char()).is_some_and(|(low, high)| low < high) {
                let warning = Diagnostic::warning(expr.span, "this is a difference, not a range");
                let minus = Span { start: item.span.end, end: without.span.start };
                let warning = warning.mend("write a range as \"a\" … \"z\" or as [a-z]");
                diagnostics.push(warning.fix("make it a range", [TextEdit::replace(minus, " … ")]));
            }
            let nonempty = without
                .is_empty()
                .then(|| nonempty.get_or_init(|| Nonempty::among(definitions, &index)).as_ref())
                .flatten();
            let exact = sets.members(expr, 0).map(|members| members.to_expr(expr.span));
            match exact.or_else(|| nonempty?.part_of(item, expr.span)) {
                Some(result) => _ = results.insert(expr.span, result),
                // There is nothing to take away.
                None if nonempty.is_some_and(|known| !known.is_nullable(item)) => {}
                None => {
                    inexact.push(definition.name.clone());
                    diagnostics.push(inexact_warning(expr.span));
                }
            }
        });
    }
    for definition in definitions {
        definition.body.edit(&mut |expr| {
            let ExprKind::Except(sides) = &expr.kind else { return };
            *expr = match results.get(&expr.span) {
                Some(result) => result.clone(),
                None => Expr::new(ExprKind::Sequence(vec![sides[0].clone()]), expr.span),
            };
        });
    }
    inexact
}

/// Passes over those in what another takes away, which are never lowered.
fn visit_differences<'e>(expr: &'e Expr, visit: &mut impl FnMut(&'e Expr, &'e [Expr; 2])) {
    let mut taken_away = Span::default();
    expr.visit(&mut |expr| match &expr.kind {
        ExprKind::Except(sides) if !taken_away.contains(expr.span) => {
            visit(expr, sides);
            taken_away = sides[1].span;
        }
        _ => {}
    });
}

fn inexact_warning(span: Span) -> Diagnostic {
    let message = "what follows this `-` is not taken away, so the tester may accept more";
    Diagnostic::warning(span, message)
        .mend("a difference is exact only between sets of characters or lists of words")
        .gap(Gap::InRule)
}

#[derive(Clone, Debug, Default)]
struct Members {
    chars: CharSet,
    /// Those that are not one character long.
    words: BTreeSet<String>,
}

impl Members {
    fn to_expr(&self, span: Span) -> Expr {
        let chars = (!self.chars.is_empty()).then(|| ExprKind::Chars(self.chars.clone()));
        let kinds = chars.into_iter().chain(self.words.iter().cloned().map(ExprKind::Word));
        Expr::choice(kinds.map(|kind| Expr::new(kind, span)).collect(), span)
    }
}

struct Sets<'a> {
    index: &'a Index<'a>,
    named: FxHashMap<&'a str, Option<Members>>,
}

impl<'a> Sets<'a> {
    fn members(&mut self, expr: &'a Expr, depth: usize) -> Option<Members> {
        let depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        match &expr.kind {
            ExprKind::Except(sides) => {
                let item = self.members(&sides[0], depth)?;
                let without = self.members(&sides[1], depth)?;
                let words = &item.words - &without.words;
                Some(Members { chars: item.chars.minus(&without.chars), words })
            }
            ExprKind::Chars(set) => Some(Members { chars: set.clone(), ..Members::default() }),
            ExprKind::Word(word) => Some(match word.parse() {
                Ok(c) => Members { chars: CharSet::single(c), ..Members::default() },
                Err(_) => Members { words: [word.clone()].into(), ..Members::default() },
            }),
            ExprKind::Choice(items) => self.union(items, depth),
            ExprKind::Name(name) => {
                if !self.named.contains_key(name.as_str()) {
                    // A rule that comes back to itself finds this, and is no set.
                    self.named.insert(name, None);
                    let members = self.union(self.index.bodies(name)?.iter().copied(), depth);
                    self.named.insert(name, members);
                }
                self.named[name.as_str()].clone()
            }
            _ => None,
        }
    }

    fn union(
        &mut self,
        items: impl IntoIterator<Item = &'a Expr>,
        depth: usize,
    ) -> Option<Members> {
        let mut all = Members::default();
        for item in items {
            let members = self.members(item, depth)?;
            all.chars = all.chars.union(&members.chars);
            all.words.extend(members.words);
            if all.words.len() + all.chars.ranges().len() > MAX_MEMBERS {
                return None;
            }
        }
        Some(all)
    }
}
