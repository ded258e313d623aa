//! Both grammars as one, in the shapes that induction works on.
//!
//! No step here changes any nonterminal's sentences, but for taking out ε or reversing them all.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::analysis::Components;
use crate::compare::Operand;
use crate::compare::letters::after_passes;
use crate::grammar::{
    Alphabet, Grammar, GrammarBuilder, Id, IdSet, IdVec, NonterminalId, Symbol, ids,
};
use crate::limits::{Halt, Meter};
use crate::passes::{EMPTY_STRICT, USELESS};

/// Rules in both grammars, past which induction is not tried.
const MAX_RULES: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    WithoutEmptyRules,
    AsWritten,
    /// Also without left recursion. Unfolding first symbols then gives the Greibach form.
    Greibach,
    /// The same of the reversed languages.
    ReversedGreibach,
}

impl Shape {
    pub const ALL: [Self; 4] =
        [Self::WithoutEmptyRules, Self::AsWritten, Self::Greibach, Self::ReversedGreibach];
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Joint {
    rules: IdVec<NonterminalId, BTreeSet<Vec<Symbol>>>,
    pub roots: [NonterminalId; 2],
    terminal_count: usize,
}

impl Joint {
    /// `None` if it would be too large, or a grammar has no sentence in this shape.
    pub fn of(
        grammars: &[Grammar; 2],
        shape: Shape,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Halt> {
        let terminal_count = grammars[0].terminal_count();
        let mut joint = Self { rules: IdVec::default(), roots: <_>::default(), terminal_count };
        for operand in Operand::BOTH {
            let mut grammar = grammars[operand].clone();
            if grammar.rule_count() > MAX_RULES {
                return Ok(None);
            } else if shape != Shape::AsWritten {
                let passes = [EMPTY_STRICT, USELESS];
                let Some(after) = after_passes(&grammar, &passes, MAX_RULES, meter)? else {
                    return Ok(None);
                };
                // The old start symbol has lost ε too, and is a step nearer to the rules.
                grammar = after.with_start(grammar.start());
            }
            if !grammar.has_rules(grammar.start()) {
                return Ok(None);
            }
            joint.add(operand, &grammar, shape == Shape::ReversedGreibach, meter)?;
        }
        joint.merge_unit_cycles(meter)?;
        joint.merge_duplicates(meter)?;
        if matches!(shape, Shape::Greibach | Shape::ReversedGreibach) {
            if !joint.remove_left_recursion(meter)? {
                return Ok(None);
            }
            joint.merge_duplicates(meter)?;
        }
        Ok(Some(joint))
    }

    /// The rules, with the root of `operand` as the start symbol.
    pub fn grammar(&self, operand: Operand) -> Grammar {
        let mut builder = GrammarBuilder::new(Alphabet::Words);
        (0..self.terminal_count).for_each(|index| _ = builder.word(&format!("t{index}")));
        for (id, bodies) in self.rules.iter() {
            builder.nonterminal(&format!("N{}", id.index()));
            bodies.iter().for_each(|rhs| builder.add(id, rhs, ()));
        }
        builder.finish(self.roots[operand]).0
    }

    /// Adds what the start symbol of `grammar` leads to.
    fn add(
        &mut self,
        operand: Operand,
        grammar: &Grammar,
        reversed: bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let base = self.rules.len();
        self.roots[operand] = Id::new(base);
        let mut members = IndexSet::<_, FxBuildHasher>::from_iter([grammar.start()]);
        while let Some(&lhs) = members.get_index(self.rules.len() - base) {
            let mut bodies = BTreeSet::new();
            for rule in grammar.rules_of(lhs) {
                meter.spend(50 + 5 * rule.rhs.len())?;
                let mut rhs = renamed(rule.rhs, |id| Id::new(base + members.insert_full(id).0));
                if reversed {
                    rhs.reverse();
                }
                bodies.insert(rhs);
            }
            self.rules.push(bodies);
        }
        Ok(())
    }

    /// Pools the rules of the nonterminals that `class` puts together, which must be equal.
    fn merge(&mut self, count: usize, class: impl Fn(NonterminalId) -> NonterminalId) {
        let mut merged = IdVec::filled(BTreeSet::new(), count);
        for (id, bodies) in self.rules.iter() {
            let bodies = bodies.iter().map(|rhs| renamed(rhs, &class));
            merged[class(id)].extend(bodies.filter(|rhs| *rhs != [class(id).into()]));
        }
        (self.rules, self.roots) = (merged, self.roots.map(class));
    }

    /// The cycles through the first symbols of the right sides that `counts` accepts.
    fn head_cycles(
        &self,
        counts: impl Fn(&[Symbol]) -> bool,
        meter: &mut Meter,
    ) -> Result<Components<NonterminalId>, Halt> {
        let mut edges = Vec::new();
        for (id, bodies) in self.rules.iter() {
            let heads = bodies.iter().filter(|rhs| counts(rhs)).filter_map(|rhs| head(rhs));
            edges.extend(heads.map(|head| (id, head)));
        }
        Components::of(self.rules.len(), &edges, meter)
    }

    /// Nonterminals that derive one another have the same sentences.
    fn merge_unit_cycles(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let cycles = self.head_cycles(|rhs| rhs.len() == 1, meter)?;
        self.merge(cycles.count(), |id| cycles.of_node(id));
        Ok(())
    }

    /// Finds the coarsest classes whose members have the same rules, reading each nonterminal as
    /// its class. A tree of one member can then be copied, from the top down, for any other.
    fn merge_duplicates(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut classes = IdVec::filled(NonterminalId::new(0), self.rules.len());
        let mut count = 1;
        loop {
            let mut kinds = IndexSet::<_, FxBuildHasher>::default();
            let mut finer = IdVec::default();
            for (id, bodies) in self.rules.iter() {
                meter.spend(bodies.iter().map(|rhs| 15 + rhs.len()).sum())?;
                let bodies =
                    BTreeSet::from_iter(bodies.iter().map(|it| renamed(it, |n| classes[n])));
                finer.push(NonterminalId::new(kinds.insert_full((classes[id], bodies)).0));
            }
            classes = finer;
            if std::mem::replace(&mut count, kinds.len()) == count {
                self.merge(count, |id| classes[id]);
                return Ok(());
            }
        }
    }

    /// The left-corner transform, within each left-recursive set. It needs a grammar with no empty
    /// rule and no cycle of unit rules, and returns false if the result is too large.
    fn remove_left_recursion(&mut self, meter: &mut Meter) -> Result<bool, Halt> {
        let cycles = self.head_cycles(|_| true, meter)?;
        let old = self.rules.clone();
        let mut size = 0;
        for top in ids::<NonterminalId>(old.len()) {
            meter.spend(old.len())?;
            let corner = |rhs: &[Symbol]| head(rhs).filter(|&id| cycles.together(id, top));
            if old[top].iter().all(|rhs| corner(rhs).is_none()) {
                continue;
            }
            // What can follow each member at the left edge of `top`: the non-empty part is a new
            // nonterminal, and it can be empty if unit rules lead from `top` to the member.
            let members: Vec<_> = ids(old.len()).filter(|&id| cycles.together(id, top)).collect();
            let mut rests = IdVec::filled(top, old.len());
            members.iter().for_each(|&id| rests[id] = self.rules.push(BTreeSet::new()));
            let (mut is_whole, mut pending) = (IdSet::empty(old.len()), vec![top]);
            while let Some(id) = pending.pop() {
                if is_whole.insert(id) {
                    let units = old[id].iter().filter(|rhs| rhs.len() == 1);
                    pending.extend(units.filter_map(|rhs| corner(rhs)));
                }
            }
            self.rules[top].clear();
            for &member in &members {
                for rhs in &old[member] {
                    meter.spend(30 + rhs.len())?;
                    let (lhs, body) =
                        corner(rhs).map_or((top, &rhs[..]), |id| (rests[id], &rhs[1..]));
                    self.rules[lhs].insert([body, &[rests[member].into()]].concat());
                    if is_whole.contains(member) && !body.is_empty() {
                        self.rules[lhs].insert(body.to_vec());
                    }
                }
                size += old[member].len();
            }
            if size > MAX_RULES {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn head(rhs: &[Symbol]) -> Option<NonterminalId> {
    rhs.first()?.nonterminal()
}

fn renamed(rhs: &[Symbol], mut name: impl FnMut(NonterminalId) -> NonterminalId) -> Vec<Symbol> {
    rhs.iter().map(|&symbol| symbol.nonterminal().map_or(symbol, |id| name(id).into())).collect()
}
