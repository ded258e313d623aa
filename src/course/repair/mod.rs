//! The smallest edit of an answer's own rules that gives it the language of the key.
//!
//! An edit is measured in [`slips`]: one is tried before two, and among single slips a short one
//! before a long one. Each candidate meets a [`bank`] of sentences first, which rules out nearly all
//! in a microsecond or two. The rest go to `compare`, which either proves one right or adds its
//! counterexample to the bank.

mod bank;
mod hints;
mod recogniser;
mod referee;
mod search;
mod slips;
#[cfg(test)]
mod tests;

use search::RepairSearch;

use crate::grammar::{Grammar, NonterminalId, Rule, Symbol};
use crate::limits::{Budget, Meter};

/// Steps that suit a homework answer. A hard proof may take them all, which is a second or two. A
/// search with no likely candidate ends after about a third.
pub const REPAIR_STEPS: u64 = 120_000_000;
/// Rules in an answer, and symbols in one of its rules, past which no repair is looked for.
const MAX_RULES: usize = 300;
const MAX_SYMBOLS: usize = 40;

/// A rule that need not be in any grammar.
type LooseRule = (NonterminalId, Vec<Symbol>);

/// An answer, and a grammar over its nonterminals that is proved equal to the key.
#[derive(Clone, Debug)]
pub struct Repair {
    pub answer: Grammar,
    /// Its symbols and bodies have the ids that they have in the answer.
    pub repaired: Grammar,
}

/// Looks for a repair that `is_allowed` accepts, for at most about `steps`. The same steps always
/// give the same result, unless `budget` ends first. An answer that is right gets an empty repair.
pub fn repair(
    key: &Grammar,
    answer: &Grammar,
    is_allowed: &dyn Fn(&Grammar) -> bool,
    steps: u64,
    budget: &Budget,
) -> Option<Repair> {
    if answer.rule_count() > MAX_RULES || answer.rules().any(|it| it.rhs.len() > MAX_SYMBOLS) {
        return None;
    }
    let meter = &mut Meter::new(budget, steps, "steps of a repair");
    let mut search = RepairSearch::new(key, answer, is_allowed, meter).ok()?;
    search.run(steps, meter).ok()?;
    Some(Repair { answer: answer.clone(), repaired: search.repaired()? })
}

impl Repair {
    /// Rules of the answer.
    pub fn removed(&self) -> Vec<Rule<'_>> {
        only_in(&self.answer, &self.repaired)
    }

    /// Rules of the repaired grammar.
    pub fn added(&self) -> Vec<Rule<'_>> {
        only_in(&self.repaired, &self.answer)
    }
}

fn only_in<'g>(grammar: &'g Grammar, other: &Grammar) -> Vec<Rule<'g>> {
    let is_own = |rule: &Rule| other.rules_of(rule.lhs).all(|it| it.body != rule.body);
    grammar.rules().filter(is_own).collect()
}
