//! Proves a changed nonterminal equal to its partner, with the rest of the grammar taken as given.
//!
//! A *view* of a nonterminal is a small grammar of its rules and of those that are *opened* from
//! there. Any other nonterminal, which must be matched, becomes a terminal that the two grammars
//! share. The views are then compared as whole grammars are.
//!
//! # Why it is sound
//!
//! Whichever occurrences are opened, every tree of the nonterminal has a cut, in the sense of
//! [`super::matched`], that is a sentence of its view: the root is always opened, and an opened
//! nonterminal has all its rules. Every sentence of the partner's view is a form that the partner
//! derives. So equal views give what that proof needs, in both directions, even when the two grammars
//! open different occurrences.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Induction, automata, counting, recursion};
use crate::analysis::Components;
use crate::compare::exhaustive::{Decision, Exhaustive};
use crate::compare::letters::over_letters;
use crate::compare::matching::Matching;
use crate::compare::{Method, Operand};
use crate::grammar::{Alphabet, Grammar, GrammarBuilder, Id, NonterminalId, Rule, Symbol};
use crate::limits::{Halt, Meter};
use crate::sentence::generate::Walker;

/// Steps in looking for a difference between two views, before a proof is tried.
const REFUTING_STEPS: u64 = 100_000;

/// Which occurrences of a view's own nonterminal are opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recurring {
    Never,
    AtLeftEnds,
    AtRightEnds,
    /// At left ends, and so too for the nonterminals through which it is left-recursive.
    AtLeftCorners,
    Always,
}

impl Recurring {
    const PARTLY: [Self; 4] =
        [Self::Never, Self::AtLeftEnds, Self::AtRightEnds, Self::AtLeftCorners];
}

/// Matched nonterminals, by their ids in the first grammar.
type Opened = FxHashSet<NonterminalId>;

pub struct Local<'a> {
    grammars: &'a [Grammar; 2],
    matching: &'a Matching,
    /// The rules of each changed pair that the other grammar lacks, by the first one's id.
    unshared: FxHashMap<NonterminalId, [Vec<Rule<'a>>; 2]>,
    left_recursion: [Components<NonterminalId>; 2],
    steps_each: u64,
    /// Some attempt ran out of steps.
    pub wanted_more: bool,
}

impl<'a> Local<'a> {
    pub fn new(
        grammars: &'a [Grammar; 2],
        matching: &'a Matching,
        steps_each: u64,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let mut unshared = FxHashMap::default();
        for (first, second) in matching.pairs() {
            let mut rules =
                |operand, id| matching.unshared(grammars.each_ref(), operand, id, meter);
            let rules = [rules(Operand::First, first)?, rules(Operand::Second, second)?];
            if !rules.iter().all(Vec::is_empty) {
                unshared.insert(first, rules);
            }
        }
        let mut left = |operand: Operand| recursion(&grammars[operand], |at, _| at == 0, meter);
        let left_recursion = [left(Operand::First)?, left(Operand::Second)?];
        Ok(Self { grammars, matching, unshared, left_recursion, steps_each, wanted_more: false })
    }

    pub fn unshared(&self, first: NonterminalId) -> [Vec<Rule<'a>>; 2] {
        self.unshared.get(&first).cloned().unwrap_or_default()
    }

    /// Opens more and more around `pair`, until its views are equal.
    pub fn prove(
        &mut self,
        pair: [NonterminalId; 2],
        meter: &mut Meter,
    ) -> Result<Option<Method>, Halt> {
        let mentioned = Operand::BOTH.map(|operand| {
            let ids =
                self.unshared(pair[0])[operand].clone().into_iter().flat_map(Rule::nonterminals);
            Opened::from_iter(ids.filter_map(|id| self.shared_id(operand, id)))
        });
        let changed = Opened::from_iter(self.unshared.keys().copied());
        meter.spend(10 * changed.len())?;
        let unshared = &mentioned[0] ^ &mentioned[1];
        let all = &(&mentioned[0] | &mentioned[1]) | &changed;
        let both = &unshared | &changed;
        let mut choices = [Opened::default(), unshared, changed, both, all];
        choices.iter_mut().for_each(|opened| _ = opened.remove(&pair[0]));
        for (at, opened) in choices.iter().enumerate() {
            if !choices[..at].contains(opened) {
                match meter.turn(self.steps_each, |meter| self.attempt(pair, opened, meter))? {
                    Some(None) => {}
                    Some(method) => return Ok(method),
                    None => self.wanted_more = true,
                }
            }
        }
        Ok(None)
    }

    fn attempt(
        &self,
        pair: [NonterminalId; 2],
        opened: &Opened,
        meter: &mut Meter,
    ) -> Result<Option<Method>, Halt> {
        let mut partial: [Vec<Grammar>; 2] = Default::default();
        for operand in Operand::BOTH {
            for recurring in Recurring::PARTLY {
                let (view, reopened) =
                    self.view(operand, pair[operand], opened, recurring, meter)?;
                if reopened || recurring == Recurring::Never {
                    partial[operand].push(view);
                }
            }
        }
        for first in &partial[0] {
            for second in &partial[1] {
                let views = over_letters([first, second], meter)?;
                if automata::decide(&views, meter)? == Decision::Equal {
                    return Ok(Some(Method::Automata));
                }
            }
        }
        let mut whole =
            |operand| self.view(operand, pair[operand], opened, Recurring::Always, meter);
        let (first, second) = (whole(Operand::First)?.0, whole(Operand::Second)?.0);
        let views = over_letters([&first, &second], meter)?;
        let sizes = |grammars: &[Grammar; 2]| grammars.each_ref().map(Grammar::rule_count);
        if sizes(&views) == sizes(self.grammars) {
            // These are the whole grammars, which have their own turn at what follows.
            return Ok(None);
        }
        let walkers = [Walker::of(&views[0], meter)?, Walker::of(&views[1], meter)?];
        let mut exhaustive = Exhaustive::new(&walkers, meter)?;
        if let Some(Decision::Different(..)) =
            meter.turn(REFUTING_STEPS, |it| exhaustive.run(it))?
        {
            return Ok(None);
        }
        match automata::decide(&views, meter)? {
            Decision::Unknown => {}
            decision => return Ok((decision == Decision::Equal).then_some(Method::Automata)),
        }
        match meter.turn(self.steps_each / 4, |meter| counting::decide(&views, meter))? {
            None | Some(Decision::Unknown) => {}
            Some(decision) => return Ok((decision == Decision::Equal).then_some(Method::Counting)),
        }
        Ok(Induction::new(&views).run(meter)?.then_some(Method::Induction))
    }

    fn shared_id(&self, operand: Operand, id: NonterminalId) -> Option<NonterminalId> {
        self.matching.partner(operand, id).map(|partner| [id, partner][operand])
    }

    /// Whether the two, or their partners, are in one cycle of left recursion.
    fn recur_together(&self, operand: Operand, one: NonterminalId, other: NonterminalId) -> bool {
        let partners =
            self.matching.partner(operand, one).zip(self.matching.partner(operand, other));
        self.left_recursion[operand].together(one, other)
            || partners.is_some_and(|(a, b)| self.left_recursion[operand.other()].together(a, b))
    }

    /// The view, and whether `recurring` opens any occurrence.
    fn view(
        &self,
        operand: Operand,
        root: NonterminalId,
        opened: &Opened,
        recurring: Recurring,
        meter: &mut Meter,
    ) -> Result<(Grammar, bool), Halt> {
        let grammar = &self.grammars[operand];
        let mut builder = GrammarBuilder::new(Alphabet::Words);
        let start = builder.nonterminal(grammar.name(root));
        let mut members = IndexSet::<_, FxBuildHasher>::from_iter([root]);
        let (mut done, mut reopened) = (0, false);
        while let Some(&member) = members.get_index(done) {
            done += 1;
            let lhs = builder.nonterminal(grammar.name(member));
            for rule in grammar.rules_of(member) {
                meter.spend(10 + 15 * rule.rhs.len())?;
                let mut rhs: Vec<Symbol> = Vec::new();
                for (at, symbol) in rule.rhs.iter().enumerate() {
                    let Some(id) = symbol.nonterminal() else {
                        let index = symbol.terminal().map_or(0, Id::index);
                        rhs.push(builder.word(&format!("t{index}")).into());
                        continue;
                    };
                    let is_open = match recurring {
                        Recurring::AtLeftCorners => {
                            at == 0 && self.recur_together(operand, id, root)
                        }
                        _ if id != root => false,
                        Recurring::Never => false,
                        Recurring::AtLeftEnds => at == 0,
                        Recurring::AtRightEnds => at + 1 == rule.rhs.len(),
                        Recurring::Always => true,
                    };
                    reopened |= is_open;
                    rhs.push(match self.shared_id(operand, id) {
                        Some(shared) if !is_open && !opened.contains(&shared) => {
                            builder.word(&format!("n{}", shared.index())).into()
                        }
                        _ => {
                            members.insert(id);
                            builder.nonterminal(grammar.name(id)).into()
                        }
                    });
                }
                builder.add(lhs, &rhs, ());
            }
        }
        Ok((builder.finish(start).0, reopened))
    }
}
