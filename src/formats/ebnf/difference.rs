//! `A - B`, which is exact where both sides are sets of characters or lists of words.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::index::Index;
use super::tokens::only_char;
use crate::formats::Diagnostic;
use crate::formats::Gap;
use crate::formats::syntax::{Definition, Expr, ExprKind};
use crate::grammar::CharSet;
use crate::text::Span;

/// A side is followed through this many rules and brackets, and may hold this many words or
/// ranges. Past that, it is treated like any other that is not a set.
const MAX_DEPTH: usize = 200;
const MAX_MEMBERS: usize = 2000;

/// What is taken away from each left side. The tree holds that side as a sequence of one item.
#[derive(Debug, Default)]
pub struct Exceptions(FxHashMap<Span, Expr>);

impl Exceptions {
    pub fn record(&mut self, item: Expr, without: Expr, span: Span) -> Expr {
        self.0.insert(span, without);
        Expr::new(ExprKind::Sequence(vec![item]), span)
    }

    fn sides<'e>(&'e self, expr: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        match &expr.kind {
            ExprKind::Sequence(items) if items.len() == 1 => {
                Some((&items[0], self.0.get(&expr.span)?))
            }
            _ => None,
        }
    }

    /// Works out each difference that can be, and warns of the rest. Returns whether all could.
    pub fn apply(&self, definitions: &mut [Definition], diagnostics: &mut Vec<Diagnostic>) -> bool {
        if self.0.is_empty() {
            return true;
        }
        let index = Index::of(definitions);
        let mut sets = Sets { exceptions: self, index: &index, named: FxHashMap::default() };
        let mut results = FxHashMap::default();
        let mut inexact = Vec::new();
        for definition in &*definitions {
            definition.body.visit(&mut |expr| {
                let Some((item, without)) = self.sides(expr) else { return };
                if only_char(item).zip(only_char(without)).is_some_and(|(low, high)| low < high) {
                    let warning =
                        Diagnostic::warning(expr.span, "this is a difference, not a range");
                    diagnostics.push(warning.mend("write a range as \"a\" … \"z\" or as [a-z]"));
                }
                match sets.members(expr, 0) {
                    Some(members) => _ = results.insert(expr.span, members),
                    None => inexact.push(expr.span),
                }
            });
        }
        for definition in definitions {
            definition.body.edit(&mut |expr| {
                if let Some(members) =
                    results.get(&expr.span).filter(|_| self.sides(expr).is_some())
                {
                    *expr = members.to_expr(expr.span);
                }
            });
        }
        diagnostics.extend(inexact.iter().map(|&span| {
            let message = "what follows this `-` is not taken away, so the tester may accept more";
            Diagnostic::warning(span, message)
                .mend("a difference is exact only between sets of characters or lists of words")
                .gap(Gap::InRule)
        }));
        inexact.is_empty()
    }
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
    exceptions: &'a Exceptions,
    index: &'a Index<'a>,
    named: FxHashMap<&'a str, Option<Members>>,
}

impl<'a> Sets<'a> {
    fn members(&mut self, expr: &'a Expr, depth: usize) -> Option<Members> {
        let depth = Some(depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        if let Some((item, without)) = self.exceptions.sides(expr) {
            let (item, without) = (self.members(item, depth)?, self.members(without, depth)?);
            let words = &item.words - &without.words;
            return Some(Members { chars: item.chars.minus(&without.chars), words });
        }
        match &expr.kind {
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
