//! Writes out the nonterminals that are used once.
//!
//! One with several rules multiplies the rule that uses it, after which the rest of that rule is
//! used several times. So only the first such in a rule goes, and the rules never grow in number.

use super::pipeline::Schedule;
use super::properties::{Property, offending_symbols};
use super::{Addition, INLINE, Provenance, Refusal, Removal, Rewrite, RuleLimit};
use crate::analysis::Accessible;
use crate::grammar::{Grammar, GrammarBuilder, IdSet, IdVec, NonterminalId, Rule, Symbol};

pub const PROPERTY: Property = Property {
    label: "none used once",
    meaning: "Each nonterminal that the start symbol leads to is used more than once, or has no rules.",
    denial: "Some nonterminals are used only once",
    offenders: |grammar| offending_symbols(used_once(grammar).iter()),
};

/// Further rounds, for when rules come out equal and so leave another nonterminal used once.
const MORE_ROUNDS: usize = 7;

pub fn steps(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    schedule.finish()?;
    for _ in 0..MORE_ROUNDS {
        if used_once(schedule.grammar()).len() == 0 {
            break;
        }
        schedule.as_needed(&[INLINE])?;
    }
    Ok(())
}

/// Being accessible, none of these can be used only by itself or by a circle of the others.
fn used_once(grammar: &Grammar) -> IdSet<NonterminalId> {
    let mut uses = IdVec::filled(0usize, grammar.nonterminal_count());
    grammar.rules().flat_map(Rule::nonterminals).for_each(|id| uses[id] += 1);
    let accessible = Accessible::of(grammar);
    let mut once = IdSet::empty(grammar.nonterminal_count());
    for id in grammar.nonterminals().filter(|&id| uses[id] == 1 && id != grammar.start()) {
        if accessible.contains(id) && grammar.has_rules(id) {
            once.insert(id);
        }
    }
    once
}

pub fn inline(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Rewrite, Refusal> {
    let once = used_once(grammar);
    // A long chain can make rules that are long in turn, so they are measured before any is made.
    let mut symbols = 0;
    write_out(grammar, &once, |top, front, back| {
        symbols += front.len() + back.len();
        rule_limit.admit(grammar, top.id, 0, symbols)
    })?;
    let (mut builder, mut rhs) = (GrammarBuilder::extending(grammar), Vec::new());
    let gone = write_out(grammar, &once, |top, front, back| {
        rhs.clear();
        rhs.extend(front.iter().chain(back.iter().rev()));
        builder.add(top.lhs, &rhs, Provenance::Added(Addition::Inlined { from: top.id }));
        rule_limit.admit(grammar, top.id, builder.added(), 0)
    })?;
    Rewrite::building(grammar, &rule_limit.budget, builder, grammar.start(), |rule| {
        if gone.contains(rule.lhs) { Removal::UsedOnce } else { Removal::Inlined }
    })
}

/// Visits each rule of the result as the input rule that it is made from, the front of its right
/// side, and the rest backwards. Returns the nonterminals that were written out.
fn write_out(
    grammar: &Grammar,
    once: &IdSet<NonterminalId>,
    mut visit: impl FnMut(Rule<'_>, &[Symbol], &[Symbol]) -> Result<(), Refusal>,
) -> Result<IdSet<NonterminalId>, Refusal> {
    let mut gone = IdSet::empty(grammar.nonterminal_count());
    let mut staying: Vec<_> = grammar.nonterminals().filter(|&id| !once.contains(id)).collect();
    let (mut front, mut back): (Vec<Symbol>, Vec<Symbol>) = Default::default();
    let (mut pending, mut unread) = (Vec::new(), Vec::new());
    while let Some(lhs) = staying.pop() {
        for top in grammar.rules_of(lhs) {
            pending.push((top, 0, 0));
            while let Some((rule, front_length, back_length)) = pending.pop() {
                front.truncate(front_length);
                back.truncate(back_length);
                let mut fork = None;
                unread.extend(rule.rhs.iter().rev());
                while let Some(symbol) = unread.pop() {
                    match Symbol::nonterminal(symbol).filter(|&id| once.contains(id)) {
                        Some(id) if grammar.rules_of(id).len() == 1 => {
                            gone.insert(id);
                            unread.extend(
                                grammar.rules_of(id).flat_map(|only| only.rhs.iter().rev()),
                            );
                        }
                        Some(id) if fork.is_none() => fork = Some((id, front.len())),
                        passed_over => {
                            staying.extend(passed_over);
                            front.push(symbol);
                        }
                    }
                }
                if let Some((id, place)) = fork {
                    gone.insert(id);
                    back.extend(front.drain(place..).rev());
                    pending
                        .extend(grammar.rules_of(id).rev().map(|rule| (rule, place, back.len())));
                } else {
                    visit(top, &front, &back)?;
                }
            }
        }
    }
    Ok(gone)
}
