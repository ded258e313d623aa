//! Bison's table: what each state does on each token, once conflicts are settled.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use super::automaton::{self, Automaton, Move, State, StateId};
use super::spec::{ProductionId, Spec, SymbolId};
use super::{lookaheads, splitting};
use crate::formats::LoadedGrammar;
use crate::formats::bison::settings::{DefaultReductions, LrType};
use crate::grammar::{Id, IdVec};
use crate::limits::{Budget, Halt, Meter};
use crate::source::Associativity;

/// A step is about one move of one state.
const MAX_STEPS: u64 = 100_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Error,
}

/// What precedence says to a shift against a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ruling {
    Shift,
    Reduce,
    /// `%nonassoc` forbids both.
    Error,
}

/// A state and a token for which the rules allow several actions.
#[derive(Debug)]
pub struct Contest {
    pub token: SymbolId,
    /// The shift if there is one, and then the reductions in order.
    pub actions: Vec<Action>,
    pub rulings: Vec<(ProductionId, Ruling)>,
    /// Those that precedence leaves. With more than one, Bison reports a conflict.
    pub remaining: Vec<Action>,
    pub chosen: Action,
}

#[derive(Debug, Default)]
pub struct Row {
    /// For each reduction, unless the state reduces without looking.
    lookaheads: Vec<FixedBitSet>,
    /// Sorted by token.
    pub contests: Vec<Contest>,
    /// The reduction on a token that has no action.
    default: Option<ProductionId>,
    /// As in Bison's report, unless precedence has cut off every way here.
    pub number: Option<usize>,
}

#[derive(Debug)]
pub struct Table {
    pub spec: Spec,
    pub states: Automaton,
    pub rows: IdVec<StateId, Row>,
}

pub fn ruling(spec: &Spec, production: ProductionId, token: SymbolId) -> Option<Ruling> {
    let level = spec.symbols[token].level?;
    match (level.cmp(&spec.level_of(production)?), spec.levels[level].associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Ruling::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Ruling::Reduce),
        (Ordering::Equal, Associativity::Forbidden) => Some(Ruling::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

impl Contest {
    /// Each reduction in turn meets the shift, for as long as the shift stands.
    fn settle(
        spec: &Spec,
        token: SymbolId,
        mut shift: Option<StateId>,
        reductions: &[ProductionId],
    ) -> Self {
        let all = reductions.iter().copied().map(Action::Reduce);
        let actions = shift.map(Action::Shift).into_iter().chain(all).collect();
        let (mut rulings, mut remaining) = (Vec::new(), Vec::new());
        for &production in reductions {
            let ruling = shift.and_then(|_| ruling(spec, production, token));
            rulings.extend(ruling.map(|ruling| (production, ruling)));
            if matches!(ruling, Some(Ruling::Reduce | Ruling::Error)) {
                shift = None;
            }
            if matches!(ruling, None | Some(Ruling::Reduce)) {
                remaining.push(Action::Reduce(production));
            }
        }
        remaining.splice(..0, shift.map(Action::Shift));
        let is_forbidden = rulings.iter().any(|it| it.1 == Ruling::Error);
        let chosen = if is_forbidden { Action::Error } else { remaining[0] };
        Self { token, actions, rulings, remaining, chosen }
    }

    pub fn is_conflict(&self) -> bool {
        self.remaining.len() > 1
    }

    pub fn shifts(&self) -> bool {
        matches!(self.chosen, Action::Shift(_))
    }

    /// Its shift/reduce and reduce/reduce conflicts, as Bison counts them.
    pub fn counts(&self) -> [usize; 2] {
        let reductions = self.remaining.len() - usize::from(self.shifts());
        [usize::from(self.shifts() && reductions > 0), reductions.saturating_sub(1)]
    }
}

/// The tokens on which `state` has several actions, each with its reductions.
pub fn contested(state: &State, lookaheads: &[FixedBitSet]) -> Vec<(SymbolId, Vec<ProductionId>)> {
    let Some(first) = lookaheads.first() else { return Vec::new() };
    let mut once = FixedBitSet::with_capacity(first.len());
    let mut twice = once.clone();
    state.shifts.iter().for_each(|it| once.insert(it.0.index()));
    for set in lookaheads {
        if !once.is_disjoint(set) {
            twice.union_with(&(&once & set));
        }
        once.union_with(set);
    }
    let reductions = |token| {
        let all = state.reductions.iter().zip(lookaheads);
        all.filter(|it| it.1.contains(token)).map(|it| *it.0).collect()
    };
    twice.ones().map(|token| (SymbolId::new(token), reductions(token))).collect()
}

impl Table {
    pub fn of(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self, Halt> {
        let (spec, meter) = (
            Spec::of(loaded),
            &mut Meter::new(budget, MAX_STEPS, "steps in building Bison's table"),
        );
        let mut states = automaton::build(&spec, meter)?;
        if spec.settings.lr_type != LrType::Lalr {
            states = splitting::split(&spec, &states, meter)?;
        }
        let always_looks = spec.settings.default_reductions() == DefaultReductions::Accepting;
        let looks = |state: &State| always_looks || !state.is_consistent();
        let mut sets = lookaheads::work_out(&spec, &states, looks, meter)?;
        let mut table = Self { spec, states, rows: IdVec::default() };
        for (id, state) in table.states.iter() {
            let mut row = Row { lookaheads: std::mem::take(&mut sets[id]), ..Row::default() };
            for (token, reductions) in contested(state, &row.lookaheads) {
                meter.spend(20 + 4 * state.reductions.len())?;
                row.contests.push(Contest::settle(
                    &table.spec,
                    token,
                    state.after(token),
                    &reductions,
                ));
            }
            row.default = row.default_reduction(&table.spec, state);
            table.rows.push(row);
        }
        table.number_states();
        Ok(table)
    }

    /// As [`of`](Self::of), unless the real table may be another.
    pub fn trusted(loaded: &LoadedGrammar, budget: &Budget) -> Result<Self, Halt> {
        let table = Self::of(loaded, budget)?;
        table.doubt().map_or(Ok(table), |doubt| Err(Halt::Limit(doubt)))
    }

    fn number_states(&mut self) {
        let mut is_reached = IdVec::filled(false, self.states.len());
        let mut pending = vec![StateId::new(0)];
        is_reached[pending[0]] = true;
        while let Some(state) = pending.pop() {
            self.states[state].moves().for_each(|(symbol, target)| {
                if !is_reached[target] && self.rows[state].keeps_move_on(symbol) {
                    is_reached[target] = true;
                    pending.push(target);
                }
            });
        }
        let keeps_all = self.spec.settings.keeps_unreachable_states;
        let kept = self.states.iter().map(|it| it.0).filter(|&id| keeps_all || is_reached[id]);
        for (number, id) in kept.enumerate() {
            self.rows[id].number = Some(number);
        }
    }

    /// The moves that precedence leaves.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = Move> {
        let row = &self.rows[state];
        self.states[state].moves().filter(|it| row.keeps_move_on(it.0))
    }

    /// Those of the states that Bison keeps.
    pub fn contests(&self) -> impl Iterator<Item = (StateId, &Contest)> {
        let kept = self.rows.iter().filter(|it| it.1.number.is_some());
        kept.flat_map(|(id, row)| row.contests.iter().map(move |contest| (id, contest)))
    }

    /// Whether the parser tries each side of some conflict.
    pub fn forks(&self) -> bool {
        self.spec.settings.is_glr && self.contests().any(|it| it.1.is_conflict())
    }

    /// What the table lists for `token`. With nothing listed, no sentence goes on with it here,
    /// and the parser will never shift it, whatever it reduces first.
    #[inline]
    pub fn listed(&self, id: StateId, token: SymbolId) -> Option<Action> {
        let (state, row) = (&self.states[id], &self.rows[id]);
        if row.lookaheads.is_empty() && row.default.is_some() {
            return row.default.map(Action::Reduce);
        }
        if let Some(contest) = row.contest(token) {
            return Some(contest.chosen);
        }
        match row.lookaheads.iter().position(|set| set.contains(token.index())) {
            Some(at) => Some(Action::Reduce(state.reductions[at])),
            None => state.after(token).map(Action::Shift),
        }
    }

    #[inline]
    pub fn action(&self, state: StateId, token: SymbolId) -> Action {
        let default = || self.rows[state].default.map(Action::Reduce);
        self.listed(state, token).or_else(default).unwrap_or(Action::Error)
    }

    /// Whether entering `state` completes `$accept: start $end`.
    #[inline]
    pub fn accepts_in(&self, state: StateId) -> bool {
        self.states[state].reductions.first() == Some(&ProductionId::new(0))
    }

    /// The symbol that leads to `state`, unless it is the first.
    pub fn symbol_before(&self, state: StateId) -> Option<SymbolId> {
        let (production, dot) = self.spec.item(self.states[state].kernel[0]);
        production.rhs[..dot].last().copied()
    }
}

impl Row {
    #[inline]
    pub fn contest(&self, token: SymbolId) -> Option<&Contest> {
        self.contests.binary_search_by_key(&token, |it| it.token).ok().map(|at| &self.contests[at])
    }

    fn keeps_move_on(&self, symbol: SymbolId) -> bool {
        self.contest(symbol).is_none_or(Contest::shifts)
    }

    /// The first of the reductions that most tokens call for.
    fn default_reduction(&self, spec: &Spec, state: &State) -> Option<ProductionId> {
        if self.lookaheads.is_empty() {
            return state.reductions.first().copied();
        }
        let recovers =
            state.after(SymbolId::ERROR).is_some() && self.keeps_move_on(SymbolId::ERROR);
        if recovers || spec.settings.default_reductions() != DefaultReductions::Most {
            return None;
        }
        let mut counts: Vec<_> = self.lookaheads.iter().map(|set| set.count_ones(..)).collect();
        for contest in &self.contests {
            for &action in contest.actions.iter().filter(|&&it| it != contest.chosen) {
                if let Action::Reduce(lost) = action {
                    counts[state.reductions.partition_point(|&it| it < lost)] -= 1;
                }
            }
        }
        let counted = state.reductions.iter().zip(counts).filter(|it| it.1 > 0);
        counted.rev().max_by_key(|it| it.1).map(|it| *it.0)
    }
}
