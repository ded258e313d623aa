//! For files that differ, the sentences lost and the sentences gained.

use std::time::Duration;

use super::{Finding, Witness};
use crate::compare::diff::{Change, Diff};
use crate::compare::{Operand, Surplus, Verdict, both_directions, renaming};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, RuleId};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::generate::{Walker, example};
use crate::sentence::{Sentence, Tester};
use crate::workbench::TextTester;

/// The verdict is known by now, so the user is kept waiting only this long for more.
const MAX_TIME: Duration = Duration::from_secs(2);
/// Definitions shown in each direction, and sentences tried in all.
pub const MAX_WITNESSES: usize = 20;
const MAX_TRIED: usize = 400;

/// Adds to a verdict of different the sentences that the rules of only one side derive.
pub fn gather(
    finding: &mut Finding,
    loaded @ [first, second]: [&LoadedGrammar; 2],
    budget: &Budget,
) {
    let Verdict::Different(known) = &finding.comparison.verdict else { return };
    let (grammars, budget) = ([&first.grammar, &second.grammar], &budget.at_most(MAX_TIME));
    let shared = TextTester::between(first, second);
    let alone = loaded.map(|it| TextTester::of(it, None));
    let witness = |operand: Operand, sentence: Vec<String>, is_shortest, definition| {
        let text = finding.spell(&shared, operand, &sentence);
        // Other tokens can be typed as the same text.
        let is_same_text =
            || alone[operand.other()].test(0, &text, budget).is_ok_and(|it| it.is_accepted());
        let is_spoilt = first.has_lexer() && second.has_lexer() && is_same_text();
        (!is_spoilt).then_some(Witness { sentence, text, is_shortest, definition })
    };
    let mut only: [Vec<Witness>; 2] = Default::default();
    if !finding.comparison.spelled_out {
        let mut keep = |operand: Operand, name: &str, sentence| {
            let is_due =
                |it: &Witness| it.definition.as_deref() != Some(name) && it.sentence != sentence;
            if only[operand].len() < MAX_WITNESSES && only[operand].iter().all(is_due) {
                only[operand].extend(witness(operand, sentence, false, Some(name.to_owned())));
            }
        };
        _ = through_changed_rules(grammars, &mut Meter::unlimited(budget), &mut keep);
    }
    for (operand, surplus) in
        Operand::BOTH.into_iter().zip(both_directions(grammars, known, budget))
    {
        if let Surplus::Found { sentence, is_shortest } = surplus {
            add_first(&mut only[operand], witness(operand, sentence, is_shortest, None));
        }
    }
    finding.only = only;
}

/// Makes sure that the counterexample of a verdict is among its witnesses.
pub fn lead_with_counterexample(finding: &mut Finding) {
    if let (Verdict::Different(found), Some(text)) = (&finding.comparison.verdict, &finding.text) {
        let (sentence, text) = (found.sentence.clone(), text.clone());
        let witness = Witness { sentence, text, is_shortest: found.is_shortest, definition: None };
        add_first(&mut finding.only[found.produced_by], Some(witness));
    }
}

/// Puts `new` ahead of any that is no shorter, in place of its twin.
fn add_first(witnesses: &mut Vec<Witness>, new: Option<Witness>) {
    if let Some(mut new) = new {
        if let Some(at) = witnesses.iter().position(|known| known.text == new.text) {
            let twin = witnesses.remove(at);
            (new.definition, new.is_shortest) =
                (twin.definition, new.is_shortest || twin.is_shortest);
        }
        witnesses.insert(0, new);
    }
    witnesses.sort_by_key(|witness| witness.sentence.len());
}

/// Gives `keep` the shortest sentence through each changed rule, if the other grammar lacks it.
pub fn through_changed_rules(
    grammars @ [first, second]: [&Grammar; 2],
    meter: &mut Meter,
    keep: &mut dyn FnMut(Operand, &str, Vec<String>),
) -> Result<(), Halt> {
    let diff = Diff::of(first, second, &renaming(first, second));
    let changed = diff.changes.iter().flat_map(|&change| match change {
        Change::Same(..) => [None, None],
        Change::Removed(old) => [Some((Operand::First, old)), None],
        Change::Added(new) => [None, Some((Operand::Second, new))],
        Change::Altered(old, new) => [Some((Operand::First, old)), Some((Operand::Second, new))],
    });
    let walkers = [Walker::of(first, meter)?, Walker::of(second, meter)?];
    let testers = grammars.map(Tester::new);
    for (operand, rule) in changed.flatten().take(MAX_TRIED) {
        let grammar = grammars[operand];
        let Some(sentence) = shortest_through(grammar, rule, &walkers[operand], meter)? else {
            continue;
        };
        let verdict = testers[operand.other()].test(&Sentence::of_words(&sentence), meter.budget());
        if !verdict?.is_accepted() {
            keep(operand, grammar.name(grammar.owner(grammar.rule(rule).lhs)), sentence);
        }
    }
    Ok(())
}

fn shortest_through(
    grammar: &Grammar,
    rule: RuleId,
    walker: &Walker,
    meter: &mut Meter,
) -> Result<Option<Vec<String>>, Halt> {
    let rule = grammar.rule(rule);
    if walker.around(rule.lhs).is_none() {
        return Ok(None);
    }
    let form = walker.in_context(rule.lhs, rule.rhs, &[], meter)?;
    let sentence = walker.shortest_filling(&form, meter)?;
    Ok(sentence.map(|ids| ids.into_iter().map(|id| example(grammar.terminal(id))).collect()))
}
