//! Finds counterexamples by length, and confirms and shortens those that other methods find.

use super::exhaustive::{Decision, Exhaustive};
use super::letters::words;
use super::pair::Pair;
use super::probes::{charged, only_producer};
use super::shrink::shrink;
use super::{Counterexample, Operand, Progress};
use crate::grammar::TerminalId;
use crate::limits::{Halt, Meter};
use crate::sentence::{Sentence, Tester};

pub struct Refuter<'a> {
    pub pair: &'a Pair,
    pub exhaustive: Exhaustive,
    pub looked: &'a mut Progress,
}

impl<'a> Refuter<'a> {
    pub fn new(pair: &'a Pair, looked: &'a mut Progress, meter: &mut Meter) -> Result<Self, Halt> {
        Ok(Self { pair, exhaustive: Exhaustive::new(&pair.walkers, meter)?, looked })
    }

    /// Goes on through the sentences by length, for about `steps`.
    pub fn list(&mut self, steps: u64, meter: &mut Meter) -> Result<Decision, Halt> {
        let decision = meter.turn(steps, |meter| self.exhaustive.run(meter));
        self.looked.checked_up_to = self.exhaustive.agreed_below.checked_sub(1);
        Ok(decision?.unwrap_or(Decision::Unknown))
    }

    /// Absent unless the tester agrees, on the grammars as they were given.
    pub fn confirmed(
        &mut self,
        produced_by: Operand,
        letters: &[TerminalId],
        is_shortest: bool,
        meter: &mut Meter,
    ) -> Result<Option<Counterexample>, Halt> {
        let sentence = words(&self.pair.grammars[0], letters);
        let cut = Sentence::of_words(&sentence);
        for operand in Operand::BOTH {
            let verdict = Tester::new(&self.pair.given[operand]).test(&cut, meter.budget());
            let Some(verdict) = charged(verdict, 0, meter)? else { return Ok(None) };
            let agrees = verdict.is_accepted() == (operand == produced_by);
            assert!(agrees || !cfg!(test), "the tester denies the counterexample {sentence:?}");
            if !agrees {
                return Ok(None);
            }
        }
        let is_shortest = is_shortest || letters.len() <= self.exhaustive.agreed_below;
        if is_shortest {
            self.looked.checked_up_to = letters.len().checked_sub(1);
        }
        Ok(Some(Counterexample { sentence, produced_by, is_shortest }))
    }

    /// A sampled sentence, after `steps` of shrinking it and as many of looking for a shorter one.
    pub fn polished(
        &mut self,
        operand: Operand,
        mut sentence: Vec<TerminalId>,
        steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Counterexample>, Halt> {
        let Pair { walkers, testers, .. } = self.pair;
        let is_telling = |sentence: &[TerminalId], meter: &mut Meter| {
            Ok(only_producer(testers, sentence, meter)? == Some(operand))
        };
        // Confirmed at each stage, so that the end of the budget leaves something to show.
        let mut best = self.confirmed(operand, &sentence, false, meter)?;
        let mut polish = || {
            meter.turn(steps, |meter| {
                shrink(&mut sentence, &walkers[operand], &testers[operand], meter, is_telling)
            })?;
            best = self.confirmed(operand, &sentence, false, meter)?;
            self.exhaustive.stop_at = sentence.len();
            best = match self.list(steps, meter)? {
                Decision::Different(operand, shortest) => {
                    self.confirmed(operand, &shortest, true, meter)?
                }
                _ => self.confirmed(operand, &sentence, false, meter)?,
            };
            Ok::<_, Halt>(())
        };
        _ = polish();
        Ok(best)
    }
}
