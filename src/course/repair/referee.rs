//! Finds out whether candidates are right: by the bank, and then by comparing them with the key.

use rustc_hash::FxHashSet;

use super::LooseRule;
use super::bank::Bank;
use crate::compare::{Verdict, compare_within};
use crate::grammar::{Grammar, GrammarBuilder};
use crate::limits::{Halt, Meter};
use crate::sentence::generate::{covering, shortest_first};

/// The shortest sentences of each grammar that the bank starts with, and as many that cover it.
const FIRST_SAMPLES: usize = 40;
/// Steps in a first comparison of a candidate.
const GLANCE_STEPS: u64 = 200_000;

pub struct Referee<'a> {
    key: &'a Grammar,
    /// No rules, but the symbols of the answer and the terminals of the key.
    blank: Grammar,
    is_allowed: &'a dyn Fn(&Grammar) -> bool,
    pub bank: Bank,
    /// Sorted rules that have passed the bank.
    seen: FxHashSet<Vec<LooseRule>>,
    /// Candidates that a glance did not decide, the smallest edit first.
    pub undecided: Vec<Vec<LooseRule>>,
    pub proved: Option<Grammar>,
}

impl<'a> Referee<'a> {
    pub fn new(
        key: &'a Grammar,
        answer: &Grammar,
        blank: Grammar,
        is_allowed: &'a dyn Fn(&Grammar) -> bool,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut sentences = Vec::new();
        for grammar in [key, answer] {
            sentences.extend(shortest_first(grammar, FIRST_SAMPLES, meter.budget()));
            sentences.extend(covering(grammar, meter.budget()).into_iter().take(FIRST_SAMPLES));
        }
        sentences.sort_by_key(Vec::len);
        let mut bank = Bank::new(key, &blank);
        sentences.into_iter().rev().try_for_each(|sentence| bank.add(sentence, meter))?;
        let (seen, undecided, proved) = Default::default();
        Ok(Self { key, blank, is_allowed, bank, seen, undecided, proved })
    }

    /// True only once they are proved so.
    pub fn is_right(&mut self, rules: &[LooseRule], meter: &mut Meter) -> Result<bool, Halt> {
        if !self.bank.passes(rules, meter)? {
            return Ok(false);
        }
        let mut sorted = rules.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        if !self.seen.insert(sorted) {
            return Ok(false);
        }
        // A candidate comes only once, so the end of a turn must not cut its glance short.
        if !meter.in_one_go(|meter| self.decide(rules, GLANCE_STEPS, meter))? {
            self.undecided.push(rules.to_vec());
        }
        Ok(self.proved.is_some())
    }

    /// Shares about `steps` among the undecided candidates: two thirds for the first, and so on.
    pub fn look_longer(&mut self, mut steps: u64, meter: &mut Meter) -> Result<bool, Halt> {
        let candidates = std::mem::take(&mut self.undecided);
        let last = candidates.len().saturating_sub(1);
        for (at, rules) in candidates.into_iter().enumerate() {
            let share = if at == last { steps } else { steps / 3 * 2 };
            if !self.bank.passes(&rules, meter)? {
                continue;
            } else if share > GLANCE_STEPS && self.decide(&rules, share, meter)? {
                if self.proved.is_some() {
                    return Ok(true);
                }
            } else {
                steps -= share;
                self.undecided.push(rules);
            }
        }
        Ok(false)
    }

    /// Returns whether `steps` were enough.
    fn decide(&mut self, rules: &[LooseRule], steps: u64, meter: &mut Meter) -> Result<bool, Halt> {
        meter.spend(2_000 + 50 * rules.len())?;
        let mut builder = GrammarBuilder::extending(&self.blank);
        rules.iter().for_each(|(lhs, rhs)| builder.add(*lhs, rhs, ()));
        let candidate = builder.finish(self.blank.start()).0;
        if !(self.is_allowed)(&candidate) {
            return Ok(true);
        }
        match compare_within([self.key, &candidate], steps, meter, &mut |_| {}).verdict {
            Verdict::Equal(_) => self.proved = Some(candidate),
            Verdict::Different(found) => self.bank.add(found.sentence, meter)?,
            Verdict::Undecided => return Ok(false),
        }
        Ok(true)
    }
}
