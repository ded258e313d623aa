//! For `ielr`, the contests whose winner depends on the lookaheads of a state's kernel. Denny and
//! Malloy call these annotations.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::flow::{Flow, KernelSets};
use crate::grammar::{Groups, Id, IdVec};
use crate::limits::{Halt, Meter};
use crate::tools::bison::automaton::{Automaton, StateId};
use crate::tools::bison::lookaheads;
use crate::tools::bison::spec::{ItemId, ProductionId, Spec, SymbolId};
use crate::tools::bison::table::{Action, Ruling, contested, ruling};

/// A contest, seen from a state on the way to it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stake {
    token: SymbolId,
    shift: Option<StateId>,
    reductions: Vec<(ProductionId, Entry)>,
}

/// When a reduction takes part in the contest.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Entry {
    Always,
    /// If one of these kernel items has the token.
    Through(Vec<usize>),
}

impl Entry {
    /// The entry in `state` of a reduction that takes part if one of `items` has `token` there.
    fn of(
        flow: &Flow<'_>,
        state: StateId,
        token: SymbolId,
        items: impl Iterator<Item = ItemId>,
    ) -> Self {
        let mut through = Vec::new();
        for (always, inherited) in items.map(|item| flow.sources(state, item)) {
            if always.is_some_and(|set| set.contains(token.index())) {
                return Self::Always;
            }
            through.extend(inherited);
        }
        through.sort_unstable();
        through.dedup();
        Self::Through(through)
    }

    fn items(&self) -> &[usize] {
        match self {
            Self::Always => &[],
            Self::Through(items) => items,
        }
    }
}

impl Stake {
    /// Who wins, if `has_token` tells which kernel items have the token.
    fn winner(&self, spec: &Spec, has_token: impl Fn(usize) -> bool) -> Option<Action> {
        let takes_part = |entry: &Entry| {
            *entry == Entry::Always || entry.items().iter().any(|&at| has_token(at))
        };
        let mut reductions = self.reductions.iter().filter(|it| takes_part(&it.1)).map(|it| it.0);
        let Some(shift) = self.shift else { return reductions.next().map(Action::Reduce) };
        let mut first = None;
        for production in reductions {
            let has_levels =
                spec.level_of(production).and(spec.symbols[self.token].level).is_some();
            match ruling(spec, production, self.token) {
                Some(Ruling::Shift) => {}
                Some(Ruling::Error) => return Some(Action::Error),
                // While it splits states, Bison counts a tie under %precedence for the reduction.
                _ if has_levels => return Some(Action::Reduce(first.unwrap_or(production))),
                _ => first = first.or(Some(production)),
            }
        }
        Some(Action::Shift(shift))
    }

    fn items(&self) -> impl Iterator<Item = usize> {
        self.reductions.iter().flat_map(|it| it.1.items()).copied()
    }

    fn depends_on_lookaheads(&self, spec: &Spec) -> bool {
        let without = self.winner(spec, |_| false);
        self.items().any(|item| self.winner(spec, |at| at == item) != without)
    }
}

pub struct Stakes(IdVec<StateId, IndexSet<Stake, FxBuildHasher>>);

impl Stakes {
    pub fn of(
        spec: &Spec,
        states: &Automaton,
        flow: &Flow<'_>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let lookaheads = lookaheads::work_out(spec, states, |it| !it.is_consistent(), meter)?;
        let mut pending = Vec::new();
        for (id, state) in states.iter() {
            for (token, reductions) in contested(state, &lookaheads[id]) {
                let entry = |production: ProductionId| {
                    let whole = &spec.productions[production];
                    let last = whole.first_item.shifted(whole.rhs.len() as isize);
                    (production, Entry::of(flow, id, token, [last].into_iter()))
                };
                let reductions = reductions.into_iter().map(entry).collect();
                pending.push((id, Stake { token, shift: state.after(token), reductions }));
            }
        }
        let moves = states
            .values()
            .iter()
            .zip(0..)
            .flat_map(|(state, from)| state.moves().map(move |it| (it.1, StateId::new(from))));
        let sources = Groups::of(states.len(), moves);
        let mut stakes = Self(IdVec::filled(IndexSet::default(), states.len()));
        while let Some((state, stake)) = pending.pop() {
            if !stake.depends_on_lookaheads(spec) || !stakes.0[state].insert(stake.clone()) {
                continue;
            }
            for &source in &sources[state] {
                meter.spend(10 + 2 * stake.items().count())?;
                let mut earlier = stake.clone();
                for (_, entry) in earlier.reductions.iter_mut().filter(|it| it.1 != Entry::Always) {
                    let items =
                        entry.items().iter().map(|&at| states[state].kernel[at].shifted(-1));
                    *entry = Entry::of(flow, source, stake.token, items);
                }
                pending.push((source, earlier));
            }
        }
        Ok(stakes)
    }

    pub fn count(&self, state: StateId) -> usize {
        self.0[state].len()
    }

    /// Drops the lookaheads on which no contest depends.
    pub fn keep_relevant(&self, state: StateId, sets: &mut KernelSets) {
        let mut kept: KernelSets =
            sets.iter().map(|it| FixedBitSet::with_capacity(it.len())).collect();
        for stake in &self.0[state] {
            let token = stake.token.index();
            stake.items().for_each(|at| kept[at].set(token, sets[at].contains(token)));
        }
        *sets = kept;
    }

    /// Whether each contest that arises under both sets has one winner.
    pub fn agree(&self, spec: &Spec, state: StateId, both: [&KernelSets; 2]) -> bool {
        self.0[state].iter().all(|stake| {
            let [a, b] =
                both.map(|sets| stake.winner(spec, |at| sets[at].contains(stake.token.index())));
            a.is_none() || b.is_none() || a == b
        })
    }
}
