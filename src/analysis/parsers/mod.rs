//! The tables of LL(1) and LR parsers, their conflicts, and the classes that a grammar is in.
//!
//! All of it is about the rules that are in some sentence's tree, as the theory assumes. A
//! character set stands for one rule for each of its characters.

mod automaton;
mod canonical;
mod classes;
mod example;
mod lalr;
mod routes;
mod table;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use automaton::{Item, StateId};
use automaton::{Lr0Automaton, MAX_ITEMS};
pub use classes::{Class, ClassVerdict, Membership};
pub use example::ConflictExample;
use table::Row;
pub use table::{Action, Conflict, Conflicts, Label, RowSubject, Table};

use super::lookahead::{ColumnsId, meter};
use super::{Column, Columns, FirstFollow, Live, Shortest};
use crate::grammar::{Grammar, Rule, ids};
use crate::limits::{Budget, Halt};

/// Makes the tables of one grammar, sharing the work between them.
#[derive(Debug)]
pub struct Parsers<'b> {
    /// The grammar without its useless and inaccessible rules. Tables use its rule ids.
    pub grammar: Grammar,
    facts: FirstFollow,
    shortest: Shortest,
    automaton: Option<Rc<Lr0Automaton>>,
    budget: &'b Budget,
}

impl<'b> Parsers<'b> {
    pub fn of(grammar: &Grammar, budget: &'b Budget) -> Result<Self, Halt> {
        let grammar = Live::part_of(grammar);
        let columns = Columns::disjoint(&grammar, &mut meter(budget))?;
        let facts = FirstFollow::of(&grammar, columns, budget)?;
        Ok(Self { shortest: Shortest::of(&grammar), grammar, facts, automaton: None, budget })
    }

    pub fn columns(&self) -> &Columns {
        &self.facts.columns
    }

    /// The table of `class`, or as much of it as the limits allow.
    pub fn table(&mut self, class: Class) -> Result<Table, Halt> {
        match class {
            Class::Ll1 => self.ll1_table(),
            Class::Lr0 => {
                let all = self.facts.sets.intern(ids(self.columns().count()));
                self.simple_table(class, |_, _| all)
            }
            Class::Slr1 => self.simple_table(class, |facts, rule| facts.follow[rule.lhs]),
            Class::Lalr1 => self.lalr_table(),
            Class::Lr1 => self.canonical_table(canonical::MAX_STEPS),
        }
    }

    fn ll1_table(&mut self) -> Result<Table, Halt> {
        let (mut rows, mut meter) = (Vec::new(), meter(self.budget));
        for lhs in self.grammar.listing_order() {
            let mut choices = Vec::new();
            for rule in self.grammar.rules_of(lhs) {
                let (whole, mut work) = (self.facts.rest(rule.id, 0), 1);
                let after = if whole.nullable { self.facts.follow[lhs] } else { whole.first };
                choices.push((rule.id, self.facts.sets.union(whole.first, after, &mut work)));
                meter.spend(work)?;
            }
            if !choices.is_empty() {
                let subject = RowSubject::Nonterminal(lhs);
                rows.push(Row { subject, moves: Rc::new([]), choices, accepts: false });
            }
        }
        Ok(Table { class: Class::Ll1, rows, cut_short: None })
    }

    /// A table whose reductions have lookaheads that depend on the rule alone.
    fn simple_table(
        &mut self,
        class: Class,
        lookahead: impl Fn(&FirstFollow, Rule<'_>) -> ColumnsId,
    ) -> Result<Table, Halt> {
        let automaton = self.automaton()?;
        let rows = automaton.states.iter().map(|(id, state)| {
            let rules = state.reductions.iter().map(|&(rule, _)| self.grammar.rule(rule));
            automaton.row(id, Vec::new(), rules.map(|rule| lookahead(&self.facts, rule)))
        });
        Ok(Table { class, rows: rows.collect(), cut_short: automaton.cut_short.clone() })
    }

    fn automaton(&mut self) -> Result<Rc<Lr0Automaton>, Halt> {
        let automaton = match self.automaton.take() {
            Some(known) => known,
            None => {
                Rc::new(Lr0Automaton::of(&self.grammar, &mut self.facts, MAX_ITEMS, self.budget)?)
            }
        };
        Ok(self.automaton.insert(automaton).clone())
    }

    /// The items of `row` that shift to `target`.
    pub fn shifting(&self, table: &Table, row: usize, target: StateId) -> Vec<Item> {
        let (RowSubject::State { core, .. }, Some(automaton)) =
            (table.subject(row), &self.automaton)
        else {
            return Vec::new();
        };
        // The target may have no row, but its core always has a kernel.
        let moves = table.rows[row].moves.iter().zip(&*automaton.states[*core].moves);
        let entered = moves.filter(|(own, _)| own.1 == target).take(1).map(|(_, core)| core.1);
        let items = entered.flat_map(|core| automaton.kernels.get(core));
        items.map(|&item| Item { dot: item.dot - 1, ..item }).collect()
    }

    /// The items that the state of `row` is entered with, and their lookaheads if it has any.
    pub fn kernel(&self, table: &Table, row: usize) -> Vec<(Item, Option<&[Column]>)> {
        let (RowSubject::State { core, lookaheads }, Some(automaton)) =
            (table.subject(row), &self.automaton)
        else {
            return Vec::new();
        };
        let lookahead = |at: usize| lookaheads.get(at).map(|&id| self.facts.sets.get(id));
        let items = automaton.kernels.get(*core).iter().enumerate();
        items.map(|(at, &item)| (item, lookahead(at))).collect()
    }
}
