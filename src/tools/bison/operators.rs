//! Shows that a parser accepts every sentence of its rules, where precedence only orders operators.
//!
//! # Why it is sound
//!
//! Let each contest be between reducing `A: α A` and shifting `t` by some `A: A t γ`, in a state
//! that has nothing else under way, and let `t` follow `A` by no other kind of item anywhere. Take
//! a tree that agrees with the parser up to a contest, and has the other action there. It holds
//! `α (A t γ)` or `(α A) t γ`, perhaps with more such operators around, and turning it at that
//! place gives a tree of the same size with the parser's action. So some tree agrees to the end.

use rustc_hash::FxHashSet;

use super::automaton::StateId;
use super::spec::{ItemId, SymbolId};
use super::table::{Action, Contest, Table};

impl Table {
    /// Whether that is known, by the argument above.
    pub fn accepts_all_of_its_rules(&self) -> bool {
        let mut operators = FxHashSet::default();
        for (state, row) in self.rows.iter() {
            for contest in &row.contests {
                let Some(operand) = self.operand(state, contest) else { return false };
                operators.insert((operand, contest.token));
            }
        }
        let only_continues = |state: StateId, (operand, token): (SymbolId, SymbolId)| {
            let mut items =
                self.states[state].after(token).into_iter().flat_map(|it| &*self.states[it].kernel);
            items.all(|item| self.continues(item.shifted(-1), operand))
        };
        !self.forks()
            && self.states.iter().all(|(id, state)| {
                let operand = self.symbol_before(id);
                let mut shifted = state.shifts.iter().filter_map(|it| Some((operand?, it.0)));
                shifted.all(|it| !operators.contains(&it) || only_continues(id, it))
            })
    }

    /// The `A` of a contest between two of its operators.
    fn operand(&self, state: StateId, contest: &Contest) -> Option<SymbolId> {
        let [Action::Shift(_), Action::Reduce(id)] = contest.actions[..] else { return None };
        let reduced = &self.spec.productions[id];
        let complete = reduced.first_item.shifted(reduced.rhs.len() as isize);
        let is_operator = reduced.rhs.len() > 1 && reduced.rhs.last() == Some(&reduced.lhs);
        let is_alone = self.states[state]
            .kernel
            .iter()
            .all(|&it| it == complete || self.continues(it, reduced.lhs));
        (is_operator && is_alone && contest.chosen != Action::Error).then_some(reduced.lhs)
    }

    /// Whether `item` is `A: A • γ`.
    fn continues(&self, item: ItemId, operand: SymbolId) -> bool {
        let (production, dot) = self.spec.item(item);
        dot == 1 && production.lhs == operand && production.rhs[0] == operand
    }
}
