//! Lets the methods take ever longer turns until one of them decides.

use super::aimed::Aimed;
use super::exhaustive::Decision;
use super::letters::{after_passes, unwrapped};
use super::matching::Matching;
use super::pair::{LEAST_TURN, Pair};
use super::proofs::{Balance, Induction, Matched, automata, copies, counting};
use super::refuter::Refuter;
use super::shrink::POLISHING_STEPS;
use super::{Comparison, Counterexample, Method, Operand, Progress, Proof, Verdict};
use crate::grammar::Grammar;
use crate::limits::{Budget, DEFAULT_MAX_RULES, Halt, Meter};
use crate::passes::{BINARIZE, EMPTY, INACCESSIBLE, Pass, SIMPLIFY, UNIT, USELESS};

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
        let (mut refuter, mut induction) = (Refuter::new(pair, &mut looked, meter)?, None);
        let verdict = take_turns(&mut refuter, &mut induction, report, meter);
        if meter.budget().check().is_err() {
            // Freeing what a long run has gathered takes a while, and the caller is waiting.
            let gathered = (refuter.exhaustive, induction);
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

type Decider = fn(&[Grammar; 2], &mut Meter) -> Result<Decision, Halt>;

fn take_turns(
    refuter: &mut Refuter<'_>,
    induction: &mut Option<Induction>,
    report: &mut dyn FnMut(&Progress),
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    let Pair { grammars, walkers, testers, .. } = refuter.pair;
    let matching = Matching::of(grammars.each_ref(), meter)?;
    let mut matched = Matched::new(grammars, matching.clone());
    let mut deciders: Vec<(Method, Decider)> =
        vec![(Method::Automata, automata::decide), (Method::Counting, counting::decide)];
    let (mut aimed, mut simplified) = (None, [None, None]);
    let mut claims = Vec::new();
    let mut balances = Operand::BOTH.map(|operand| Balance::new(grammars, operand));
    let mut steps = refuter.pair.first_turn();
    // A glance at the shortest sentences settles most small slips at once.
    let mut listing_steps = LEAST_TURN;
    loop {
        let listed = refuter.list(listing_steps, meter)?;
        if let Decision::Different(operand, sentence) = listed {
            return refuter.confirmed(operand, &sentence, true, meter).map(different);
        }
        report(refuter.looked);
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
                    return refuter.confirmed(operand, &sentence, true, meter).map(different);
                }
                Some(Decision::Different(operand, sentence)) => {
                    return refuter
                        .polished(operand, sentence, POLISHING_STEPS, meter)
                        .map(different);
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
        refuter.looked.sampled = aimed.tested;
        if let Some((operand, sentence)) = found? {
            return refuter.polished(operand, sentence, POLISHING_STEPS, meter).map(different);
        }
        report(refuter.looked);
        if meter.turn(2 * steps, |it| copies::prove(grammars, &mut claims, it))? == Some(true) {
            return Ok(Verdict::Equal(Method::Derivation.into()));
        }
        for (passes, known) in RECIPES.iter().zip(&mut simplified) {
            if known.is_none() {
                *known = simplified_pair(grammars, passes, steps, meter)?;
            }
            let Some(matched) = known else { continue };
            if let Some(proof) = meter.turn(steps, |it| matched.prove(steps / 4, it))?.flatten() {
                return Ok(Verdict::Equal(Proof { after_simplifying: true, ..proof }));
            }
        }
        let induction = induction.get_or_insert_with(|| Induction::new(grammars));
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

fn different(confirmed: Option<Counterexample>) -> Verdict {
    confirmed.map_or(Verdict::Undecided, Verdict::Different)
}

/// The grammars after `passes`, which keep their languages, if `steps` suffice.
fn simplified_pair(
    grammars: &[Grammar; 2],
    passes: &[&'static Pass],
    steps: u64,
    meter: &mut Meter,
) -> Result<Option<Matched>, Halt> {
    let max_rules = DEFAULT_MAX_RULES.min((steps / STEPS_TO_SIMPLIFY) as usize);
    let mut grammars = grammars.clone();
    for grammar in &mut grammars {
        let Some(after) = after_passes(grammar, passes, max_rules, meter)? else { return Ok(None) };
        *grammar = unwrapped(&after, meter)?;
    }
    Ok(Some(Matched::new(&grammars, Matching::of(grammars.each_ref(), meter)?)))
}
