//! The paper's `g_emp` and `g_emp'`, and the textbooks' way, which differs in the start symbol.

use super::pipeline::Schedule;
use super::properties::start_is_used;
use super::variants::Variants;
use super::{Addition, BINARIZE, EMPTY, Provenance, Refusal, Removal, Rewrite, RuleLimit};
use crate::analysis::Nullable;
use crate::grammar::{Grammar, GrammarBuilder, Rule};

/// `g_emp`: each non-empty variant of each rule, and a new start symbol with `S' -> S`.
pub fn remove_empty_strictly(
    grammar: &Grammar,
    rule_limit: &RuleLimit,
) -> Result<Rewrite, Refusal> {
    let nullable = Nullable::of(grammar);
    rewrite(grammar, &nullable, Start { is_new: true, has_empty_rule: false }, rule_limit)
}

/// `g_emp'`: the same, and `S' -> ε` if the language has ε.
pub fn remove_empty(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Rewrite, Refusal> {
    let nullable = Nullable::of(grammar);
    let has_empty_rule = nullable.contains(grammar.start());
    rewrite(grammar, &nullable, Start { is_new: true, has_empty_rule }, rule_limit)
}

/// As `g_emp'`, but the start symbol stays unless its empty rule would be used on a right side.
pub fn remove_empty_as_in_textbooks(
    grammar: &Grammar,
    rule_limit: &RuleLimit,
) -> Result<Rewrite, Refusal> {
    let nullable = Nullable::of(grammar);
    let has_empty_rule = nullable.contains(grammar.start());
    let is_new = has_empty_rule && start_is_used(grammar);
    rewrite(grammar, &nullable, Start { is_new, has_empty_rule }, rule_limit)
}

/// The start symbol of the result.
struct Start {
    is_new: bool,
    has_empty_rule: bool,
}

fn rewrite(
    grammar: &Grammar,
    nullable: &Nullable,
    wanted: Start,
    rule_limit: &RuleLimit,
) -> Result<Rewrite, Refusal> {
    let start_rules = usize::from(wanted.is_new) + usize::from(wanted.has_empty_rule);
    let mut variants = Variants::within(rule_limit, grammar, nullable, start_rules)?;
    let mut builder = GrammarBuilder::extending(grammar);
    builder.reserve(variants.expected());
    for rule in grammar.rules().filter(|rule| !rule.rhs.is_empty()) {
        variants.add_each(rule, &mut builder)?;
    }
    let mut start = grammar.start();
    if wanted.is_new {
        start = builder.primed(start);
        builder.add(start, &[grammar.start().into()], Provenance::Added(Addition::FreshStart));
    }
    if wanted.has_empty_rule {
        builder.add(start, &[], Provenance::Added(Addition::EmptyStart));
    }
    Rewrite::building(grammar, &rule_limit.budget, builder, start, |_| Removal::Empty)
}

/// Runs `empty` on behalf of another pass, after `binarize` if a rule has very many variants.
pub fn safely(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    /// Nullable symbols in a rule whose variants one could still write out by hand.
    const FEW: usize = 5;
    let nullable = Nullable::of(schedule.grammar());
    let is_risky =
        |rule: Rule<'_>| rule.nonterminals().filter(|&id| nullable.contains(id)).count() > FEW;
    let split_first = schedule.grammar().rules().any(is_risky);
    schedule.as_needed(if split_first { &[BINARIZE, EMPTY] } else { &[EMPTY] })
}
