//! Chomsky normal form, by three orders of much the same steps.

use super::pipeline::Schedule;
use super::properties::{Property, is_lone_empty_start, offending_rules, start_is_used};
use super::{
    BINARIZE, EMPTY, EMPTY_TEXTBOOK, INACCESSIBLE, Pass, Refusal, UNIT, USELESS, terminals,
};

pub const PROPERTY: Property = Property {
    label: "Chomsky form",
    meaning: "In Chomsky normal form, as here, each right side is two nonterminals or one terminal, but for ε from a start symbol that is on no right side.",
    denial: "It is not in Chomsky normal form",
    offenders: |grammar| {
        offending_rules(grammar, |rule| match rule.rhs {
            [only] => !only.is_terminal(),
            [left, right] => left.is_terminal() || right.is_terminal(),
            _ => !is_lone_empty_start(grammar, rule),
        })
    },
};

/// Splitting comes first, which leaves `empty` at most three variants of each rule. The start
/// symbol ends on no right side, as the strictest textbooks ask. Terminals get their helpers last.
pub fn steps(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    schedule.as_needed(&[BINARIZE])?;
    let grammar = schedule.grammar();
    let has_empty = grammar.rules().any(|rule| rule.rhs.is_empty() && rule.lhs != grammar.start());
    if has_empty || start_is_used(grammar) {
        schedule.as_needed(&[EMPTY])?;
    }
    schedule.as_needed(&[UNIT, USELESS, INACCESSIBLE])?;
    schedule.finish()
}

/// Sipser's order, which ends with helpers for the terminals. Useless symbols stay.
pub fn steps_of_sipser(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    schedule.always(&[EMPTY, UNIT, BINARIZE])?;
    schedule.finish()
}

/// The order of Hopcroft, Motwani and Ullman, which ends with splitting the long rules.
pub fn steps_of_hopcroft(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    schedule.always(&[EMPTY_TEXTBOOK, UNIT, USELESS, INACCESSIBLE, ALL_TERMINALS])?;
    schedule.finish()
}

const ALL_TERMINALS: &Pass = &Pass::new(
    "all-terminals",
    terminals::TITLE,
    "Put a helper in place of each terminal that is not a whole right side",
    terminals::wrap_all,
    terminals::CRITERION,
);
