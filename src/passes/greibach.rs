//! Greibach normal form, in polynomial size.
//!
//! Writing out first symbols gives the result that textbooks show, but can double the rules at
//! each level. Where it would be large, the left-corner transform of the whole grammar comes
//! first (Rosenkrantz's construction), which leaves one level to write out.

use super::checker::Criterion;
use super::draft::{Draft, goals};
use super::left_recursion::turn_groups;
use super::pipeline::Schedule;
use super::properties::{Property, is_lone_empty_start, offending_rules};
use super::{
    INACCESSIBLE, Pass, Refusal, Rewrite, RuleLimit, TailEnding, UNIT, USELESS, empty, terminals,
};
use crate::analysis::Components;
use crate::grammar::{Grammar, IdVec, NonterminalId, Rule};
use crate::text::grouped;

pub const PROPERTY: Property = Property {
    label: "Greibach form",
    meaning: "In Greibach normal form, as here, each right side is a terminal and then nonterminals, but for ε from a start symbol that is on no right side.",
    denial: "It is not in Greibach normal form",
    offenders: |grammar| {
        offending_rules(grammar, |rule| match rule.rhs {
            [first, rest @ ..] => !first.is_terminal() || rest.iter().any(|it| it.is_terminal()),
            [] => !is_lone_empty_start(grammar, rule),
        })
    },
};

const LEFT_CORNER: &Pass = &Pass::new(
    "left-corner",
    "Remove left recursion, without empty rules",
    "Remove left recursion and long chains of first symbols, without empty rules",
    turn_corners,
    Criterion::Moves,
);
const TERMINALS: &Pass = &Pass::new(
    "terminals",
    terminals::TITLE,
    "Put a helper in place of each terminal that is not first in its rule",
    terminals::wrap_later,
    terminals::CRITERION,
);

/// Symbols in a result that is small enough to keep the textbook's shape.
const SMALL: u64 = 5_000;

pub fn steps(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    let grammar = schedule.grammar();
    if grammar.rules().any(|rule| rule.rhs.is_empty() && !is_lone_empty_start(grammar, rule)) {
        empty::safely(schedule)?;
    }
    schedule.as_needed(&[UNIT, USELESS, INACCESSIBLE, LEFT_CORNER, INACCESSIBLE, TERMINALS])?;
    schedule.finish()
}

/// Turns only the left-recursive groups or else the whole grammar, whichever ends smaller.
fn turn_corners(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Rewrite, Refusal> {
    let size = |turned: &Result<Rewrite, _>| {
        turned.as_ref().map_or(u64::MAX, |rewrite| substituted_size(&rewrite.grammar).1)
    };
    let partly = turn_groups(grammar, rule_limit, TailEnding::ShorterCopy);
    let partly_size = size(&partly);
    if partly_size <= SMALL {
        return partly;
    }
    rule_limit.budget.check()?;
    let wholly = Draft::of(grammar, rule_limit).and_then(|mut draft| {
        let all: Vec<_> = grammar.nonterminals().collect();
        draft.turn(&all, &goals(grammar, |_, _| true), TailEnding::ShorterCopy)?;
        draft.finish()
    });
    rule_limit.budget.check()?;
    if size(&wholly) < partly_size { wholly } else { partly }
}

fn first(rule: Rule<'_>) -> Option<NonterminalId> {
    rule.rhs.first()?.nonterminal()
}

/// The nonterminals of a grammar without left recursion, each after those that it can begin with.
pub fn firsts_first(grammar: &Grammar) -> Vec<NonterminalId> {
    let edges = grammar.rules().filter_map(|rule| Some((rule.lhs, first(rule)?)));
    let components = Components::unmetered(grammar.nonterminal_count(), &Vec::from_iter(edges));
    components.members().flatten().copied().collect()
}

/// The rules and the symbols that [`substitute_firsts`] would write, if no two rules came out equal.
fn substituted_size(grammar: &Grammar) -> (u64, u64) {
    let mut sizes = IdVec::filled((0f64, 0f64), grammar.nonterminal_count());
    let (mut all_rules, mut all_symbols) = (0f64, 0f64);
    for lhs in firsts_first(grammar) {
        for rule in grammar.rules_of(lhs) {
            let (rules, symbols) = first(rule).map_or((1.0, 1.0), |id| sizes[id]);
            let rest = rule.rhs.len().saturating_sub(1) as f64;
            sizes[lhs].0 += rules;
            sizes[lhs].1 += symbols + rules * rest;
        }
        all_rules += sizes[lhs].0;
        all_symbols += sizes[lhs].1;
    }
    (all_rules.min(1e18) as u64, all_symbols.min(1e18) as u64)
}

/// Writes out first symbols until each rule begins with a terminal, and drops the nonterminals
/// that only ever came first.
pub fn substitute_firsts(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Rewrite, Refusal> {
    let mut draft = Draft::of(grammar, rule_limit)?;
    for lhs in firsts_first(grammar) {
        let mut firsts: Vec<_> = draft.firsts(lhs).collect();
        firsts.sort_unstable();
        firsts.dedup();
        if !firsts.is_empty() {
            draft.substitute(lhs, firsts).map_err(|refusal| with_forecast(refusal, grammar))?;
        }
    }
    let needed = goals(grammar, |_, _| true);
    for id in grammar.nonterminals().filter(|&id| !needed.contains(id)) {
        draft.forget(id);
    }
    draft.finish()
}

/// Adds to a refusal how high the limit would have to be.
fn with_forecast(mut refusal: Refusal, grammar: &Grammar) -> Refusal {
    if let Refusal::TooLarge(cause) = &mut refusal {
        cause.message +=
            &format!(", on the way to at most {} rules", grouped(substituted_size(grammar).0));
    }
    refusal
}
