//! For grammars that differ, what each has that the other lacks.
//!
//! Often one language lies within the other and there is nothing to find, so the search is held to
//! a few short turns. Between them it tries to prove just that.

use super::aimed::Aimed;
use super::exhaustive::Decision;
use super::matching::Matching;
use super::pair::Pair;
use super::proofs::{Balance, Induction, Matched, automata, counting};
use super::refuter::Refuter;
use super::{Counterexample, Operand, Progress};
use crate::grammar::{Grammar, GrammarBuilder, IdVec, NonterminalId, Symbol};
use crate::limits::{Budget, Halt, Meter};

/// Rounds of turns, each twice as long as the last.
const ROUNDS: u32 = 3;
/// First turns' worth of steps in shrinking a sentence, and again in looking for a shorter one.
const POLISHING_TURNS: u64 = 40;

/// The sentences of one grammar that the other lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Surplus {
    /// The tester has confirmed it. `is_shortest` is true only when that is known.
    Found { sentence: Vec<String>, is_shortest: bool },
    /// It is proved that there is none.
    NoneExists,
    /// There is none so far, but there may be one.
    NoneFound(Progress),
}

impl Surplus {
    pub fn sentence(&self) -> Option<&[String]> {
        match self {
            Self::Found { sentence, .. } => Some(sentence),
            Self::NoneExists | Self::NoneFound(_) => None,
        }
    }
}

/// The surplus of each grammar. `known` is what [`compare`](super::compare) found for them.
pub fn both_directions(
    given: [&Grammar; 2],
    known: &Counterexample,
    budget: &Budget,
) -> [Surplus; 2] {
    Operand::BOTH.map(|operand| match operand == known.produced_by {
        true if known.is_shortest => {
            Surplus::Found { sentence: known.sentence.clone(), is_shortest: true }
        }
        // It may yet be the shortest in its own direction.
        true => match surplus(given, operand, budget) {
            found if found.sentence().is_some_and(|it| it.len() <= known.sentence.len()) => found,
            _ => Surplus::Found { sentence: known.sentence.clone(), is_shortest: false },
        },
        false => surplus(given, operand, budget),
    })
}

pub(super) fn surplus(given: [&Grammar; 2], operand: Operand, budget: &Budget) -> Surplus {
    let mut looked = Progress::default();
    let found = search(given, operand, &mut looked, &mut Meter::unlimited(budget));
    found.ok().flatten().unwrap_or(Surplus::NoneFound(looked))
}

/// Looks for a sentence that only `operand` has.
fn search(
    given: [&Grammar; 2],
    operand: Operand,
    looked: &mut Progress,
    meter: &mut Meter,
) -> Result<Option<Surplus>, Halt> {
    let pair @ Pair { grammars, walkers, testers, .. } = &Pair::of(given, meter)?;
    let mut refuter = Refuter::new(pair, looked, meter)?;
    refuter.exhaustive.is_wanted[operand.other()] = false;
    let matching = Matching::of(grammars.each_ref(), meter)?;
    let mut matched = Matched::new(grammars, matching.clone());
    let rivals = matching.rivals(grammars.each_ref(), meter)?;
    let mut aimed = Aimed::new(walkers, testers, &matching, &rivals, meter)?;
    let mut induction = Induction::new(grammars);
    induction.settle(operand.other());
    let mut balance = Balance::new(grammars, operand);
    // The union differs from the other grammar by just the surplus.
    let other = &grammars[operand.other()];
    let against_union = [union(&grammars[operand], other), other.clone()];
    let polishing = POLISHING_TURNS * pair.first_turn();
    for steps in (0..ROUNDS).map(|round| pair.first_turn() << round) {
        let mut decision = refuter.list(2 * steps, meter)?;
        if decision == Decision::Unknown {
            if meter.turn(steps, |it| matched.proves_within(operand, it))? == Some(true) {
                return Ok(Some(Surplus::NoneExists));
            }
            let by_automata = meter.turn(steps, |it| automata::decide(&against_union, it))?;
            decision = by_automata.unwrap_or(Decision::Unknown);
        }
        match decision {
            Decision::Different(_, shortest) => {
                return refuter.confirmed(operand, &shortest, true, meter).map(found);
            }
            Decision::Equal => return Ok(Some(Surplus::NoneExists)),
            Decision::Unknown => {}
        }
        match meter.turn(steps, |it| counting::decide(&against_union, it))? {
            Some(Decision::Different(_, sentence)) => {
                return refuter.polished(operand, sentence, polishing, meter).map(found);
            }
            Some(Decision::Equal) => return Ok(Some(Surplus::NoneExists)),
            Some(Decision::Unknown) | None => {}
        }
        let sampled = meter.turn(2 * steps, |meter| {
            loop {
                let (producer, sentence) = aimed.run(meter)?;
                if producer == operand {
                    return Ok(sentence);
                }
            }
        });
        refuter.looked.sampled = aimed.tested;
        if let Some(sentence) = sampled? {
            return refuter.polished(operand, sentence, polishing, meter).map(found);
        }
        if meter.turn(4 * steps, |it| induction.run(it))? == Some(true)
            || meter.turn(2 * steps, |it| balance.run(it))? == Some(true)
        {
            return Ok(Some(Surplus::NoneExists));
        }
    }
    Ok(None)
}

fn found(confirmed: Option<Counterexample>) -> Option<Surplus> {
    confirmed.map(|it| Surplus::Found { sentence: it.sentence, is_shortest: it.is_shortest })
}

/// The union of two trimmed grammars over the same letters, which is such a grammar too.
fn union(one: &Grammar, other: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::extending(one);
    let start = builder.numbered(one.start(), "either");
    let copies: IdVec<NonterminalId, _> =
        other.nonterminals().map(|_| builder.numbered(start, "other")).collect();
    let copy = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| copies[id].into());
    for rule in one.rules() {
        builder.add_body(rule.lhs, rule.body, ());
    }
    for rule in other.rules() {
        builder.add(copies[rule.lhs], &Vec::from_iter(rule.rhs.iter().map(copy)), ());
    }
    for (grammar, root) in [(one, one.start()), (other, copies[other.start()])] {
        if grammar.rule_count() > 0 {
            builder.add(start, &[root.into()], ());
        }
    }
    builder.finish(start).0
}
