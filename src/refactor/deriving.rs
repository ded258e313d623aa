//! What the definitions derive, as they are written. The lowered grammar will not do, as it has
//! helpers that nobody wrote and lacks the rules that spell tokens.

use rustc_hash::FxHashMap;

use super::patch::Patch;
use crate::source::{Expr, ExprKind, Names};

/// Whether `expr` derives something made only of names and terminals that the two accept.
pub fn holds(
    expr: &Expr,
    name_holds: &dyn Fn(&str) -> bool,
    leaf_holds: &dyn Fn(&Expr) -> bool,
) -> bool {
    let part_holds = |part| holds(part, name_holds, leaf_holds);
    match &expr.kind {
        ExprKind::Name(name) => name_holds(name),
        ExprKind::Sequence(items) => items.iter().all(part_holds),
        ExprKind::Choice(items) => items.iter().any(part_holds),
        ExprKind::Repeat { item, min, .. } => *min == 0 || part_holds(item),
        ExprKind::Except(sides) => part_holds(&sides[0]),
        _ => leaf_holds(expr),
    }
}

impl<'s> Patch<'s> {
    /// The `given` names, and those whose rules [hold](holds) by them.
    pub fn names_that(
        &self,
        given: impl Fn(&str) -> bool,
        leaf_holds: impl Fn(&Expr) -> bool,
    ) -> Names<'s> {
        let mut users = FxHashMap::<&str, Vec<(&str, &Expr)>>::default();
        let mut pending = Vec::new();
        for definition in &self.source.definitions {
            for (_, body) in definition.alternatives() {
                pending.push((&*definition.name, body));
                body.visit_names(&mut |used, _| {
                    let users = users.entry(used).or_default();
                    if users.last().is_none_or(|&(_, last)| !std::ptr::eq(last, body)) {
                        users.push((&*definition.name, body));
                    }
                });
            }
        }
        let mut found: Names<'s> = self.names().into_iter().filter(|it| given(it)).collect();
        while let Some((name, body)) = pending.pop() {
            if !found.contains(name) && holds(body, &|it| found.contains(it), &leaf_holds) {
                found.insert(name);
                pending.extend(users.remove(name).into_iter().flatten());
            }
        }
        found
    }

    pub fn nullable(&self) -> &Names<'s> {
        self.cached.nullable.get_or_init(|| self.names_that(|_| false, Expr::is_empty))
    }
}
