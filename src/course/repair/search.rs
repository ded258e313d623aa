//! The order in which candidates are tried.

use std::ops::RangeInclusive;

use super::LooseRule;
use super::bank::Faults;
use super::recogniser::Gaps;
use super::referee::Referee;
use super::slips::Inventory;
use crate::grammar::{Grammar, GrammarBuilder};
use crate::limits::{Halt, Meter};

/// Samples by which the first of two edits is judged.
const JUDGING_SAMPLES: usize = 32;
/// Symbols in a missing rule that is the only slip, or the last or the first of two.
const LONGEST_ONLY: usize = 9;
const LONGEST_LAST: usize = 6;
const LONGEST_FIRST: usize = 4;
/// Missing rules that are tried as the first of two edits.
const MAX_FIRST_ADDED: usize = 300;
/// Steps in looking for a missing rule after a first edit.
const SECOND_RULE_STEPS: u64 = 150_000;

pub struct RepairSearch<'a> {
    answer: Vec<LooseRule>,
    inventory: Inventory,
    referee: Referee<'a>,
}

impl<'a> RepairSearch<'a> {
    pub fn new(
        key: &'a Grammar,
        answer: &Grammar,
        is_allowed: &'a dyn Fn(&Grammar) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut builder = GrammarBuilder::<()>::extending(answer);
        let used = key.used_terminals();
        let terminals = used.iter().map(|id| builder.terminal(key.terminal(id)).into()).collect();
        let blank = builder.finish(answer.start()).0;
        Ok(Self {
            answer: answer.rules().map(|rule| (rule.lhs, rule.rhs.to_vec())).collect(),
            inventory: Inventory::new(answer, terminals),
            referee: Referee::new(key, answer, blank, is_allowed, meter)?,
        })
    }

    /// `steps` is what `meter` allows. Most of it is kept for the proofs of likely candidates, so
    /// an answer that has none is given up sooner.
    pub fn run(&mut self, steps: u64, meter: &mut Meter) -> Result<bool, Halt> {
        let answer = &self.answer.clone();
        if self.referee.is_right(answer, meter)? {
            return Ok(true);
        }
        let faults = self.referee.bank.faults(answer, usize::MAX, meter)?;
        if self.add_rule(answer, &faults, 0..=0, meter)?
            || meter.turn(steps / 10, |meter| self.change_rule(answer, &faults, meter))?
                == Some(true)
            || self.referee.look_longer(steps / 30, meter)?
        {
            return Ok(true);
        }
        let faults = self.referee.bank.faults(answer, usize::MAX, meter)?;
        let add = |meter: &mut Meter| self.add_rule(answer, &faults, 1..=LONGEST_ONLY, meter);
        Ok(meter.turn(steps / 20, add)? == Some(true)
            || self.referee.look_longer(steps / 3 * 2, meter)?
            || meter.turn(steps / 4, |meter| self.edit_twice(steps / 4, meter))? == Some(true))
    }

    /// The grammar that [`run`](Self::run) has found.
    pub fn repaired(self) -> Option<Grammar> {
        self.referee.proved
    }

    /// Tries removing each rule, and then changing each.
    fn change_rule(
        &mut self,
        rules: &[LooseRule],
        faults: &Faults,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let mut suspects = Vec::new();
        'rules: for at in 0..rules.len() {
            meter.spend(3 * rules.len())?;
            let mut others = rules.to_vec();
            others.remove(at);
            // The rule at fault is one that every extra sentence needs.
            for sample in &faults.extra {
                if self.referee.bank.recogniser.accepts(&others, sample, meter)? {
                    continue 'rules;
                }
            }
            if faults.missing.is_empty() && self.referee.is_right(&others, meter)? {
                return Ok(true);
            }
            suspects.push((at, others));
        }
        for variants in [Inventory::with_other_body, Inventory::with_other_lhs] {
            for (at, others) in &mut suspects {
                let gaps =
                    Gaps::of(others, &faults.missing, &mut self.referee.bank.recogniser, meter)?;
                for variant in variants(&self.inventory, &rules[*at]) {
                    meter.spend(6)?;
                    if gaps.admit(&variant.1) {
                        others.insert(*at, variant);
                        if self.referee.is_right(others, meter)? {
                            return Ok(true);
                        }
                        others.remove(*at);
                    }
                }
            }
        }
        Ok(false)
    }

    /// Tries adding a rule with each of `lengths`.
    fn add_rule(
        &mut self,
        rules: &[LooseRule],
        faults: &Faults,
        lengths: RangeInclusive<usize>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        if faults.missing.is_empty() || !faults.extra.is_empty() {
            return Ok(false);
        }
        let Self { inventory, referee, .. } = self;
        let gaps = Gaps::of(rules, &faults.missing, &mut referee.bank.recogniser, meter)?;
        let mut more = rules.to_vec();
        let mut try_body = |body: &[_], meter: &mut Meter| {
            for &lhs in &inventory.nonterminals {
                more.push((lhs, body.to_vec()));
                if referee.is_right(&more, meter)? {
                    return Ok(true);
                }
                more.pop();
            }
            Ok(false)
        };
        for length in lengths {
            if inventory.any_body(length, &gaps, meter, &mut try_body)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn edit_twice(&mut self, steps: u64, meter: &mut Meter) -> Result<bool, Halt> {
        self.referee.undecided.clear();
        let mut ranked = Vec::new();
        meter.turn(steps / 4, |meter| self.rank_first_edits(&mut ranked, meter))?;
        ranked.sort_by_key(|&(faults, _)| faults);
        for (_, rules) in ranked {
            let faults = self.referee.bank.faults(&rules, JUDGING_SAMPLES, meter)?;
            let add = |search: &mut Self, meter: &mut Meter| {
                search.add_rule(&rules, &faults, 0..=LONGEST_LAST, meter)
            };
            if self.change_rule(&rules, &faults, meter)?
                || meter.turn(SECOND_RULE_STEPS, |meter| add(self, meter))? == Some(true)
                || self.referee.look_longer(steps / 3, meter)?
            {
                return Ok(true);
            }
            self.referee.undecided.clear();
        }
        Ok(false)
    }

    /// The answer after each single edit, with its faults. Undoing one of two slips mostly leaves
    /// fewer.
    fn rank_first_edits(
        &mut self,
        ranked: &mut Vec<(usize, Vec<LooseRule>)>,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Self { answer, inventory, referee: Referee { bank, .. } } = self;
        let faults = bank.faults(answer, usize::MAX, meter)?;
        let shortest = &faults.missing[..faults.missing.len().min(1)];
        let gaps = Gaps::of(answer, shortest, &mut bank.recogniser, meter)?;
        let mut rank = |removed: Option<usize>, added: Option<LooseRule>, meter: &mut Meter| {
            meter.spend(3 * answer.len())?;
            let mut rules = answer.clone();
            let replaced = removed.map_or(rules.len()..rules.len(), |at| at..at + 1);
            rules.splice(replaced, added);
            ranked.push((bank.misjudged(&rules, JUDGING_SAMPLES, meter)?.len(), rules));
            Ok::<_, Halt>(())
        };
        (0..answer.len()).try_for_each(|at| rank(Some(at), None, meter))?;
        for (at, rule) in answer.iter().enumerate() {
            for variant in
                [inventory.with_other_body(rule), inventory.with_other_lhs(rule)].concat()
            {
                rank(Some(at), Some(variant), meter)?;
            }
        }
        let mut added = 0;
        let mut rank_body = |body: &[_], meter: &mut Meter| {
            for &lhs in &inventory.nonterminals {
                rank(None, Some((lhs, body.to_vec())), meter)?;
                added += 1;
            }
            Ok(added >= MAX_FIRST_ADDED)
        };
        for length in 0..=LONGEST_FIRST {
            if shortest.is_empty() || inventory.any_body(length, &gaps, meter, &mut rank_body)? {
                break;
            }
        }
        Ok(())
    }
}
