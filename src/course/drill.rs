//! Small random grammars with something to simplify.

use fastrand::Rng;

use super::requirement::Requirement;
use crate::analysis::{Accessible, Live, Useful};
use crate::formats::plain;
use crate::grammar::{Alphabet, Grammar, GrammarBuilder, Symbol};
use crate::limits::Budget;
use crate::passes::{RuleLimit, Run, SIMPLIFY};
use crate::sentence::generate;

/// Far more than it takes to meet a fit grammar.
const TRIES: usize = 20_000;
/// The rules after simplifying: enough to be work, and few enough to write by hand.
const RESULT_RULES: std::ops::RangeInclusive<usize> = 6..=16;
const FEWEST_SENTENCES: usize = 6;

/// What a drill's grammar must have, so that its task is not done already.
#[derive(Clone, Copy, Default)]
struct Flaws {
    empty: bool,
    unit: bool,
    useless: bool,
}

impl Flaws {
    /// Absent unless all of `requirements` are about simplifying.
    fn for_all(requirements: &[Requirement]) -> Option<Self> {
        let mut flaws = Self::default();
        for requirement in requirements {
            match requirement.form()?.name {
                "no-empty" => flaws.empty = true,
                "no-unit" | "cnf" => flaws.unit = true,
                "no-useless" => flaws.useless = true,
                "simplified" => flaws = Self { empty: true, unit: true, useless: true },
                "fresh-start" => {}
                _ => return None,
            }
        }
        (flaws.empty || flaws.unit || flaws.useless).then_some(flaws)
    }

    fn are_those_of(self, grammar: &Grammar) -> bool {
        let live = Live::of(grammar);
        let live_rules = || grammar.rules().filter(|&rule| live.contains(rule));
        let has_empty = live_rules().any(|it| it.rhs.is_empty() && it.lhs != grammar.start());
        let has_unit = live_rules().any(|rule| rule.unit_target().is_some());
        let (useful, accessible) = (Useful::of(grammar), Accessible::of(grammar));
        let is_barren = |id| accessible.contains(id) && !useful.contains(id);
        let is_as_useless = match self.useless {
            true => grammar.nonterminals().any(is_barren),
            false => live_rules().count() == grammar.rule_count(),
        };
        has_empty == self.empty && has_unit == self.unit && is_as_useless
    }
}

pub fn suits(requirements: &[Requirement]) -> bool {
    Flaws::for_all(requirements).is_some()
}

/// The text of a grammar that is still to be given `requirements`.
pub fn grammar(requirements: &[Requirement], seed: u64) -> Option<String> {
    let (flaws, mut rng) = (Flaws::for_all(requirements)?, Rng::with_seed(seed));
    let budget = Budget::unlimited();
    let is_fit = |grammar: &Grammar| {
        let simplified = || Run::of(grammar, SIMPLIFY, &RuleLimit::default());
        let has_substance = |id| grammar.rules_of(id).any(|rule| !rule.rhs.is_empty());
        grammar.nonterminals().all(has_substance)
            && flaws.are_those_of(grammar)
            && simplified().is_ok_and(|run| RESULT_RULES.contains(&run.output().rule_count()))
            && generate::shortest_first(grammar, FEWEST_SENTENCES, &budget).len()
                == FEWEST_SENTENCES
    };
    let fit = (0..TRIES).map(|_| random(flaws, &mut rng)).find(is_fit)?;
    Some(plain::write(&fit, None))
}

/// Draws only `u32`, so that a seed means the same on every machine.
fn random(flaws: Flaws, rng: &mut Rng) -> Grammar {
    let mut builder = GrammarBuilder::new(Alphabet::Words);
    let names = &["S", "A", "B", "C", "D"][..if flaws.useless { 5 } else { 3 }];
    let nonterminals: Vec<_> = names.iter().map(|name| builder.nonterminal(name)).collect();
    let mut symbols: Vec<Symbol> = nonterminals.iter().map(|&id| id.into()).collect();
    symbols.extend(["a", "b", "c"].map(|word| Symbol::from(builder.word(word))));
    let mut below = |bound: usize| rng.u32(..bound as u32) as usize;
    for &lhs in &nonterminals {
        let alternatives = if flaws.useless { 1 + below(2) } else { 2 + below(2) };
        for _ in 0..alternatives + usize::from(flaws.useless && lhs == nonterminals[0]) {
            let rhs = match below(8) {
                0 | 1 if flaws.empty => Vec::new(),
                2 | 3 if flaws.unit => vec![symbols[below(names.len())]],
                4 => vec![symbols[names.len() + below(3)]],
                _ => (0..2 + below(2)).map(|_| symbols[below(symbols.len())]).collect(),
            };
            if rhs != [lhs.into()] {
                builder.add(lhs, &rhs, ());
            }
        }
    }
    builder.finish(nonterminals[0]).0
}
