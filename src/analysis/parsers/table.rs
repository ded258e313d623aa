//! A parsing table of any class, and its conflicts.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Class, Parsers, StateId};
use crate::analysis::lookahead::ColumnsId;
use crate::analysis::{Column, Marks};
use crate::grammar::{IdVec, NonterminalId, RuleId};
use crate::limits::{Halt, Stopped};

const MAX_ACTIONS: usize = 300_000_000;
const MAX_ROW_ACTIONS: usize = 2_000_000;
/// No more groups are kept after this many conflicts.
const MAX_GROUPED_CELLS: usize = 100_000;

/// What a move reads. Nonterminals sort first, which numbers the states as textbooks do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    Nonterminal(NonterminalId),
    Column(Column),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    Shift(StateId),
    Goto(StateId),
    Accept,
    Reduce(RuleId),
    /// An LL parser's choice of rule.
    Expand(RuleId),
}

/// What a row is for.
#[derive(Clone, Debug)]
pub enum RowSubject {
    Nonterminal(NonterminalId),
    /// An LR(0) state, with a set of lookaheads for each kernel item or for none.
    State {
        core: StateId,
        lookaheads: Vec<ColumnsId>,
    },
}

impl RowSubject {
    pub(super) fn core(&self) -> Option<StateId> {
        match *self {
            Self::Nonterminal(_) => None,
            Self::State { core, .. } => Some(core),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub subject: RowSubject,
    pub moves: Rc<[(Label, StateId)]>,
    /// Rules to expand or to reduce by, each with the columns where it applies.
    pub choices: Vec<(RuleId, ColumnsId)>,
    pub accepts: bool,
}

#[derive(Clone, Debug)]
pub struct Table {
    pub class: Class,
    pub(super) rows: Vec<Row>,
    /// The limit that ended it early. What it has is right, but rows and actions are missing.
    pub cut_short: Option<String>,
}

impl Table {
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub fn subject(&self, row: usize) -> &RowSubject {
        &self.rows[row].subject
    }
}

/// A cell with more than one action.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub row: usize,
    pub column: Column,
    pub actions: Vec<Action>,
}

#[derive(Clone, Debug, Default)]
pub struct Conflicts {
    /// The cells with more than one action.
    pub cells: usize,
    /// As Bison counts them: the cells with a shift and a reduction.
    pub shift_reduce: usize,
    /// As Bison counts them: in each cell, the reductions beyond the first.
    pub reduce_reduce: usize,
    /// The first few sets of cells that have the same row and the same rules in conflict.
    pub groups: Vec<Vec<Conflict>>,
}

impl Parsers<'_> {
    /// Drops the choices and rows that pass the limits on actions.
    pub(super) fn bound_actions(&self, table: &mut Table) {
        let (mut total, mut passed) = (0, None);
        table.rows.retain_mut(|row| {
            if total > MAX_ACTIONS {
                passed = Some(Halt::past(MAX_ACTIONS, "actions in a table"));
                return false;
            }
            let mut actions = 0;
            row.choices.retain(|&(_, columns)| {
                actions += self.facts.sets.get(columns).len();
                actions <= MAX_ROW_ACTIONS
            });
            if actions > MAX_ROW_ACTIONS {
                passed = Some(Halt::past(MAX_ROW_ACTIONS, "actions in one row of a table"));
            }
            total += actions.min(MAX_ROW_ACTIONS);
            true
        });
        table.cut_short = passed.map(|limit| limit.to_string()).or(table.cut_short.take());
    }

    /// The cells of `row` that are not blank: the terminals, the end, and then the nonterminals.
    pub fn cells(&self, table: &Table, row: usize) -> Vec<(Label, Vec<Action>)> {
        let Row { moves, choices, accepts, .. } = &table.rows[row];
        let moves = moves.iter().map(|&(label, target)| match label {
            Label::Column(_) => (label, Action::Shift(target)),
            Label::Nonterminal(_) => (label, Action::Goto(target)),
        });
        let choose = if table.class == Class::Ll1 { Action::Expand } else { Action::Reduce };
        let choices = choices.iter().flat_map(|&(rule, columns)| {
            self.facts.sets.get(columns).iter().map(move |&it| (Label::Column(it), choose(rule)))
        });
        let accept = accepts.then(|| (Label::Column(self.columns().end()), Action::Accept));
        let mut all: Vec<_> = moves.chain(choices).chain(accept).collect();
        all.sort_by_key(|&(label, action)| (matches!(label, Label::Nonterminal(_)), label, action));
        let cells = all.chunk_by(|a, b| a.0 == b.0);
        cells.map(|cell| (cell[0].0, cell.iter().map(|&(_, action)| action).collect())).collect()
    }

    /// Counts the conflicts of `table`, and keeps at most `wanted` groups of them.
    pub fn conflicts(&self, table: &Table, wanted: usize) -> Result<Conflicts, Stopped> {
        let (mut found, mut told) = (Conflicts::default(), FxHashSet::default());
        let (mut seen, mut chosen) = (Marks::new(self.columns().count()), Vec::new());
        let mut counts: IdVec<Column, usize> = IdVec::filled(0, self.columns().count());
        for (at, row) in table.rows.iter().enumerate() {
            if row.choices.len() + usize::from(row.accepts || !row.moves.is_empty()) < 2 {
                continue;
            }
            seen.clear();
            let mut sets: Vec<_> = row.choices.iter().map(|&(_, columns)| columns).collect();
            sets.sort_unstable();
            for equal in sets.chunk_by(|a, b| a == b) {
                self.budget.check()?;
                for &column in self.facts.sets.get(equal[0]) {
                    if seen.insert(column) {
                        counts[column] = 0;
                        chosen.push(column);
                    }
                    counts[column] += equal.len();
                }
            }
            let before = found.cells;
            for column in chosen.drain(..) {
                let shifts =
                    row.moves.binary_search_by_key(&Label::Column(column), |it| it.0).is_ok()
                        || (row.accepts && column == self.columns().end());
                found.cells += usize::from(shifts || counts[column] > 1);
                found.shift_reduce += usize::from(shifts);
                found.reduce_reduce += counts[column] - 1;
            }
            // LR(1) states with one core mostly repeat each other's conflicts.
            if found.cells > before
                && found.groups.len() < wanted
                && before < MAX_GROUPED_CELLS
                && row.subject.core().is_none_or(|core| told.insert(core))
            {
                found.groups.extend(self.groups(table, at).take(wanted - found.groups.len()));
            }
        }
        Ok(found)
    }

    fn groups(&self, table: &Table, row: usize) -> impl Iterator<Item = Vec<Conflict>> {
        let mut groups = indexmap::IndexMap::<_, Vec<_>>::new();
        for (label, actions) in self.cells(table, row) {
            if let (Label::Column(column), 2..) = (label, actions.len()) {
                let alike = |&action| Some(action).filter(|it| !matches!(it, Action::Shift(_)));
                let key: Vec<_> = actions.iter().map(alike).collect();
                groups.entry(key).or_default().push(Conflict { row, column, actions });
            }
        }
        groups.into_values()
    }
}
