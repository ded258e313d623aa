//! A terminal's pattern as an automaton that ends its match where Python's `re.match` does.

use fancy_regex::Expr;

use super::matcher::Matcher;
use super::shape::Shape;
use crate::grammar::{CharSet, class_members};
use crate::sentence::token_nfa::{Effect, Guard, State, StateId, TokenNfa};

/// The first state of `matcher`.
pub fn add(matcher: &Matcher, nfa: &mut TokenNfa) -> StateId {
    let end = nfa.end(Effect::token(""));
    let first = match matcher {
        Matcher::Text(text) => Some(nfa.text(text, end)),
        Matcher::Regex { source, .. } => {
            Expr::parse_tree(source).ok().and_then(|tree| state(&tree.expr, end, nfa))
        }
    };
    match (first, matcher) {
        (Some(first), _) => nfa.fork(vec![first], false),
        // It may match anything, and is equal only to itself.
        (None, Matcher::Regex { source, .. } | Matcher::Text(source)) => {
            let again = nfa.fork(Vec::new(), true);
            let any = nfa.states.push(State::Set { set: CharSet::any(), next: again });
            nfa.states[again] = State::Fork { branches: vec![any, end], is_greedy: true };
            nfa.guarded(Guard::Opaque(source.clone()), any)
        }
    }
}

/// Builds backwards. Fails for what no automaton does, such as referring back.
fn state(expr: &Expr, next: StateId, nfa: &mut TokenNfa) -> Option<StateId> {
    let one_of = |class: &str, ignores_case: bool, next, nfa: &mut TokenNfa| {
        let flags = if ignores_case { "(?i)" } else { "" };
        let set = class_members(&format!("{flags}{class}"))?;
        Some(nfa.states.push(State::Set { set, next }))
    };
    match expr {
        Expr::Empty => Some(next),
        Expr::Any { newline, .. } => one_of(if *newline { "(?s)." } else { "." }, false, next, nfa),
        Expr::Literal { val, casei: false } => Some(nfa.text(val, next)),
        Expr::Literal { val, casei: true } => val.chars().try_rfold(next, |next, c| {
            one_of(&format!("\\x{{{:x}}}", u32::from(c)), true, next, nfa)
        }),
        Expr::Delegate { inner, casei } => one_of(inner, *casei, next, nfa),
        Expr::Group(inner) => state(inner, next, nfa),
        Expr::Concat(items) => items.iter().try_rfold(next, |next, item| state(item, next, nfa)),
        Expr::Alt(ways) => {
            let branches = ways.iter().map(|way| state(way, next, nfa)).collect::<Option<_>>()?;
            Some(nfa.fork(branches, true))
        }
        // Python has a rule of its own for a turn of a loop that matches nothing.
        Expr::Repeat { child, hi: 2.., .. } if Shape::of_expr(child).ok()?.shortest == 0 => None,
        &Expr::Repeat { ref child, lo, hi, greedy } => {
            let mut first = next;
            for _ in 0..if hi == usize::MAX { 1 } else { hi - lo } {
                let decision = nfa.fork(Vec::new(), true);
                let once = state(child, if hi == usize::MAX { decision } else { first }, nfa)?;
                let branches = if greedy { vec![once, next] } else { vec![next, once] };
                nfa.states[decision] = State::Fork { branches, is_greedy: true };
                first = decision;
            }
            (0..lo).try_fold(first, |next, _| state(child, next, nfa))
        }
        Expr::Assertion(_) | Expr::LookAround(..) if !expr.has_descendant(refers_back) => {
            Some(nfa.guarded(Guard::Opaque(format!("{expr:?}")), next))
        }
        _ => None,
    }
}

fn refers_back(expr: &Expr) -> bool {
    matches!(expr, Expr::Backref { .. } | Expr::Conditional { .. })
}
