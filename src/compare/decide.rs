//! Lets the methods take ever longer turns until one of them decides.

use super::aimed::Aimed;
use super::exhaustive::{Decision, Exhaustive};
use super::letters::unwrapped;
use super::matching::Matching;
use super::pair::{FIRST_TURN, Pair};
use super::proofs::{Balance, Induction, Matched, automata, copies, counting};
use super::{Comparison, Counterexample, Method, Operand, Progress, Proof, Verdict};
use crate::grammar::{Grammar, TerminalId};
use crate::limits::{Budget, DEFAULT_MAX_RULES, Halt, Meter};
use crate::passes::{BINARIZE, EMPTY, INACCESSIBLE, Pass, RuleLimit, Run, SIMPLIFY, UNIT, USELESS};

/// Steps in shrinking a sentence, and again in looking for a shorter one by length.
pub(super) const POLISHING_STEPS: u64 = 10_000_000;
/// Steps that it takes to make a rule by simplifying, and then to match it.
const STEPS_TO_SIMPLIFY: u64 = 20;
/// Ways to simplify. The second stays small where rules are long and nullable, and meets the Chomsky
/// form halfway.
const RECIPES: [&[&Pass]; 2] = [SIMPLIFY, &[BINARIZE, EMPTY, UNIT, USELESS, INACCESSIBLE]];

/// Runs until the question is decided or `budget` ends, and tells `progress` of each turn.
pub fn compare(
    first: &Grammar,
    second: &Grammar,
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Comparison {
    compare_within([first, second], u64::MAX, &mut Meter::unlimited(budget), progress)
}

/// As [`compare`], also ending after about `steps`, which it spends from `meter`.
pub fn compare_within(
    given: [&Grammar; 2],
    steps: u64,
    meter: &mut Meter,
    report: &mut dyn FnMut(&Progress),
) -> Comparison {
    let (mut looked, mut spelled_out) = (Progress::default(), false);
    let verdict = meter.turn(steps, |meter| {
        let pair = &Pair::of(given, meter)?;
        spelled_out = pair.is_spelled_out;
        if pair.grammars.iter().all(|grammar| grammar.rule_count() == 0) {
            return Ok(Verdict::Equal(Method::BothEmpty.into()));
        }
        let exhaustive = Exhaustive::new(&pair.walkers, meter)?;
        let mut contest = Contest { pair, exhaustive, induction: None, looked: &mut looked };
        let verdict = contest.run(report, meter);
        if meter.budget().check().is_err() {
            // Freeing what a long run has gathered takes a while, and the caller is waiting.
            let gathered = (contest.exhaustive, contest.induction);
            _ = std::thread::Builder::new().spawn(move || drop(gathered));
        }
        verdict
    });
    Comparison {
        verdict: verdict.ok().flatten().unwrap_or(Verdict::Undecided),
        looked,
        spelled_out,
    }
}

struct Contest<'a> {
    pair: &'a Pair,
    exhaustive: Exhaustive,
    induction: Option<Induction>,
    looked: &'a mut Progress,
}

type Decider = fn(&[Grammar; 2], &mut Meter) -> Result<Decision, Halt>;

impl Contest<'_> {
    fn run(
        &mut self,
        report: &mut dyn FnMut(&Progress),
        meter: &mut Meter,
    ) -> Result<Verdict, Halt> {
        let Pair { grammars, walkers, testers, .. } = self.pair;
        let matching = Matching::of(grammars.each_ref(), meter)?;
        let mut matched = Matched::new(grammars, matching.clone());
        let mut deciders: Vec<(Method, Decider)> =
            vec![(Method::Automata, automata::decide), (Method::Counting, counting::decide)];
        let (mut aimed, mut simplified) = (None, [None, None]);
        let mut claims = Vec::new();
        let mut balances = Operand::BOTH.map(|operand| Balance::new(grammars, operand));
        let mut steps = self.pair.first_turn();
        // A glance at the shortest sentences settles most small slips at once.
        let mut listing_steps = FIRST_TURN.0;
        loop {
            let listed = self.list(listing_steps, meter)?;
            if let Decision::Different(operand, sentence) = listed {
                return self.confirmed(operand, &sentence, true, meter);
            }
            report(self.looked);
            if let Some(proof) = meter.turn(3 * steps, |it| matched.prove(steps, it))?.flatten() {
                return Ok(Verdict::Equal(proof));
            } else if listed == Decision::Equal {
                return Ok(Verdict::Equal(Method::Enumeration.into()));
            }
            for (method, decide) in std::mem::take(&mut deciders) {
                match meter.turn(steps, |meter| decide(grammars, meter))? {
                    Some(Decision::Equal) => return Ok(Verdict::Equal(method.into())),
                    // Automata find a shortest sentence, and counting finds just any.
                    Some(Decision::Different(operand, sentence)) if method == Method::Automata => {
                        return self.confirmed(operand, &sentence, true, meter);
                    }
                    Some(Decision::Different(operand, sentence)) => {
                        return self.polished(operand, sentence, meter);
                    }
                    Some(Decision::Unknown) => {}
                    None => deciders.push((method, decide)),
                }
            }
            let aimed = match &mut aimed {
                Some(known) => known,
                none => {
                    let rivals = matching.rivals(grammars.each_ref(), meter)?;
                    if !rivals.is_empty() {
                        claims = matching.pairs().map(Into::into).chain(rivals.clone()).collect();
                    }
                    none.insert(Aimed::new(walkers, testers, &matching, &rivals, meter)?)
                }
            };
            let found = meter.turn(2 * steps, |meter| aimed.run(meter));
            self.looked.sampled = aimed.tested;
            if let Some((operand, sentence)) = found? {
                return self.polished(operand, sentence, meter);
            }
            report(self.looked);
            if meter.turn(2 * steps, |it| copies::prove(grammars, &mut claims, it))? == Some(true) {
                return Ok(Verdict::Equal(Method::Derivation.into()));
            }
            for (passes, known) in RECIPES.iter().zip(&mut simplified) {
                if known.is_none() {
                    *known = self.simplified(passes, steps, meter)?;
                }
                let Some(matched) = known else { continue };
                if let Some(proof) = meter.turn(steps, |it| matched.prove(steps / 4, it))?.flatten()
                {
                    return Ok(Verdict::Equal(Proof { after_simplifying: true, ..proof }));
                }
            }
            let induction = self.induction.get_or_insert_with(|| Induction::new(grammars));
            if meter.turn(6 * steps, |meter| induction.run(meter))? == Some(true) {
                return Ok(Verdict::Equal(Method::Induction.into()));
            }
            for operand in Operand::BOTH {
                if induction.is_open(operand)
                    && meter.turn(2 * steps, |meter| balances[operand].run(meter))? == Some(true)
                {
                    induction.settle(operand);
                    if !induction.is_open(operand.other()) {
                        return Ok(Verdict::Equal(Method::Balance.into()));
                    }
                }
            }
            steps = (2 * steps).min(1 << 50);
            listing_steps = steps;
        }
    }

    fn list(&mut self, steps: u64, meter: &mut Meter) -> Result<Decision, Halt> {
        let decision = meter.turn(steps, |meter| self.exhaustive.run(meter));
        self.looked.checked_up_to = self.exhaustive.agreed_below.checked_sub(1);
        Ok(decision?.unwrap_or(Decision::Unknown))
    }

    /// The grammars after `passes`, which keep their languages, if `steps` suffice.
    fn simplified(
        &self,
        passes: &[&'static Pass],
        steps: u64,
        meter: &mut Meter,
    ) -> Result<Option<Matched>, Halt> {
        let max_rules = DEFAULT_MAX_RULES.min((steps / STEPS_TO_SIMPLIFY) as usize);
        let rule_limit = RuleLimit { max_rules, budget: meter.budget().clone() };
        let mut grammars = self.pair.grammars.clone();
        for grammar in &mut grammars {
            let run = Run::of(grammar, passes, &rule_limit)?;
            if run.refused.is_some() {
                return Ok(None);
            }
            *grammar = unwrapped(run.output(), meter)?;
        }
        Ok(Some(Matched::new(&grammars, Matching::of(grammars.each_ref(), meter)?)))
    }

    /// The verdict on a sampled sentence, made as short as a little more work allows.
    fn polished(
        &mut self,
        operand: Operand,
        mut sentence: Vec<TerminalId>,
        meter: &mut Meter,
    ) -> Result<Verdict, Halt> {
        // Confirmed at each stage, so that the end of the budget leaves something to show.
        let mut verdict = self.confirmed(operand, &sentence, false, meter)?;
        let mut polish = || {
            meter.turn(POLISHING_STEPS, |meter| self.pair.shrink(operand, &mut sentence, meter))?;
            verdict = self.confirmed(operand, &sentence, false, meter)?;
            self.exhaustive.stop_at = sentence.len();
            verdict = match self.list(POLISHING_STEPS, meter)? {
                Decision::Different(operand, shortest) => {
                    self.confirmed(operand, &shortest, true, meter)?
                }
                _ => self.confirmed(operand, &sentence, false, meter)?,
            };
            Ok::<_, Halt>(())
        };
        _ = polish();
        Ok(verdict)
    }

    /// "Different", if the tester agrees on the grammars as they were given.
    fn confirmed(
        &mut self,
        produced_by: Operand,
        letters: &[TerminalId],
        is_shortest: bool,
        meter: &mut Meter,
    ) -> Result<Verdict, Halt> {
        let Some(sentence) = self.pair.confirmed(produced_by, letters, meter)? else {
            return Ok(Verdict::Undecided);
        };
        let is_shortest = is_shortest || letters.len() <= self.exhaustive.agreed_below;
        if is_shortest {
            self.looked.checked_up_to = letters.len().checked_sub(1);
        }
        Ok(Verdict::Different(Counterexample { sentence, produced_by, is_shortest }))
    }
}
