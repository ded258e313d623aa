//! Proves that one language lies within another by weighing terminals, as for "twice as many `a` as
//! `b`", "more `a` than `b`", brackets, or the complement of `a^n b^n`.
//!
//! A [`Scale`] gives each letter a weight. A word is then a path: its *level* at each place is the
//! weight of what has been read. A [`Description`] is a set of non-empty words, given by their
//! weights for each pattern of letters, and by bounds on their inner levels.
//!
//! # Why it is sound
//!
//! Both grammars are simplified, which keeps all their sentences but ε, and that is checked apart.
//! Each right side is then one terminal, or several symbols none of which derives ε.
//!
//! 1. The *inner* grammar, which is to lie within the *outer*, gets a description for each
//!    nonterminal that is closed under its rules. By induction on trees, it holds every sentence.
//! 2. The outer grammar gets descriptions too, and some of its nonterminals are *trusted* to derive
//!    every word of theirs. For each of those, [`cover`] shows that every word of its description
//!    can be cut to fit one of its right sides, perhaps after unfolding other nonterminals, with
//!    each trusted nonterminal over a part that its description holds. Those parts are shorter
//!    than the word, so by induction on length all the trust is justified. A nonterminal that fails
//!    is trusted no more, and all the others are checked again.
//! 3. In the same way, every word in the description of the inner start symbol is shown to fit the
//!    outer start symbol.
//!
//! The scale is a guess, and a wrong one can only lose the proof.

mod cover;
mod description;
mod scale;

use std::collections::VecDeque;

use cover::Cover;
use description::Description;
use scale::Scale;

use super::recursion;
use crate::analysis::Nullable;
use crate::compare::Operand;
use crate::compare::letters::after_passes;
use crate::compare::probes::accepts;
use crate::grammar::{Grammar, TerminalId, ids};
use crate::limits::{Halt, Meter};
use crate::passes::{EMPTY_STRICT, INACCESSIBLE, UNIT, USELESS};
use crate::sentence::Tester;

/// Rules in a grammar, before and after simplifying.
const MAX_RULES: usize = 300;
const MAX_LETTERS: usize = 4;
/// Short words that are tested, to rule out most scales at a glance.
const SHORT_WORDS: usize = 130;
/// Steps that a scale first has before the next has its turn.
const TURN_STEPS: u64 = 1_000_000;

#[derive(Debug)]
pub struct Balance {
    inner: Grammar,
    outer: Grammar,
    /// Short words that the outer grammar lacks.
    outsiders: Vec<Vec<TerminalId>>,
    /// Scales still to try, with the steps of their turns. `None` until the grammars are simplified.
    scales: Option<VecDeque<(Scale, u64)>>,
}

impl Balance {
    /// A search for a proof that the sentences of `operand` are sentences of the other.
    pub fn new(grammars: &[Grammar; 2], operand: Operand) -> Self {
        let (inner, outer) = (grammars[operand].clone(), grammars[operand.other()].clone());
        Self { inner, outer, outsiders: Vec::new(), scales: None }
    }

    /// Without the outsiders, which would hide a fault in the proof from a test.
    #[cfg(test)]
    pub fn unguided(grammars: &[Grammar; 2], operand: Operand, meter: &mut Meter) -> Self {
        let mut balance = Self::new(grammars, operand);
        balance.scales = Some(balance.prepare(meter).unwrap());
        Self { outsiders: Vec::new(), ..balance }
    }

    /// True when proved, and false when nothing is left to try. When stopped, it carries on at the
    /// next call.
    pub fn run(&mut self, meter: &mut Meter) -> Result<bool, Halt> {
        if self.scales.is_none() {
            self.scales = Some(meter.in_one_go(|meter| self.prepare(meter))?);
        }
        let Self { inner, outer, outsiders, scales: Some(scales) } = self else { return Ok(false) };
        while let Some((scale, steps)) = scales.front_mut() {
            match meter.turn(*steps, |meter| prove(inner, outer, outsiders, scale, meter))? {
                Some(true) => return Ok(true),
                Some(false) => _ = scales.pop_front(),
                None => {
                    *steps = steps.saturating_mul(4);
                    scales.rotate_left(1);
                }
            }
        }
        Ok(false)
    }

    /// Simplifies the grammars and drops ε from them. Gives no scales if the method does not apply.
    fn prepare(&mut self, meter: &mut Meter) -> Result<VecDeque<(Scale, u64)>, Halt> {
        let letters = self.outer.terminal_count();
        let has_empty = |grammar: &Grammar| Nullable::of(grammar).contains(grammar.start());
        if !(2..=MAX_LETTERS).contains(&letters)
            || self.inner.rule_count().max(self.outer.rule_count()) > MAX_RULES
            || has_empty(&self.inner) && !has_empty(&self.outer)
        {
            return Ok(VecDeque::new());
        }
        let passes = [EMPTY_STRICT, UNIT, USELESS, INACCESSIBLE];
        for grammar in [&mut self.inner, &mut self.outer] {
            match after_passes(grammar, &passes, MAX_RULES, meter)? {
                Some(after) => *grammar = after,
                None => return Ok(VecDeque::new()),
            }
        }
        let tester = Tester::new(&self.outer);
        let mut words = VecDeque::from([Vec::new()]);
        for _ in 0..SHORT_WORDS {
            let Some(word) = words.pop_front() else { break };
            words.extend(ids(letters).map(|letter| [&word[..], &[letter]].concat()));
            if !word.is_empty() && accepts(&tester, &word, meter)? == Some(false) {
                self.outsiders.push(word);
            }
        }
        Ok(Scale::guesses(letters).into_iter().map(|scale| (scale, TURN_STEPS)).collect())
    }
}

fn prove(
    inner: &Grammar,
    outer: &Grammar,
    outsiders: &[Vec<TerminalId>],
    scale: &Scale,
    meter: &mut Meter,
) -> Result<bool, Halt> {
    let goal = &Description::of_each(inner, scale, meter)?[inner.start()];
    for word in outsiders {
        meter.spend(3 * word.len())?;
        if goal.holds(word, scale) {
            return Ok(false);
        }
    }
    let descriptions = Description::of_each(outer, scale, meter)?;
    // Only the recursive are worth trusting. Unfolding the others loses nothing.
    let cycles = recursion(outer, |_, _| true, meter)?;
    let mut trusted: Vec<_> = outer.nonterminals().filter(|&id| cycles.is_cyclic(id)).collect();
    'check: loop {
        let mut cover = Cover::new(outer, scale, &descriptions, &trusted, meter)?;
        for &id in &trusted {
            let bodies: Vec<_> = outer.rules_of(id).map(|rule| rule.rhs).collect();
            if !cover.covers(&descriptions[id], &bodies, meter)? {
                trusted = trusted.iter().copied().filter(|&other| other != id).collect();
                continue 'check;
            }
        }
        return cover.covers(goal, &[&[outer.start().into()]], meter);
    }
}
