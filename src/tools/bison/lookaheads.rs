//! The tokens on which each state may reduce, by DeRemer and Pennello's relations between gotos.

use std::collections::VecDeque;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::automaton::{Automaton, State, StateId};
use super::spec::{Production, ProductionId, Spec, SymbolId};
use crate::grammar::{Groups, Id, IdVec, id_type, ids};
use crate::limits::{Halt, Meter};

id_type!(
    /// A move on a nonterminal, numbered across all the states.
    GotoId
);

/// For each state, a set of tokens for each of its reductions, or no sets.
pub type Lookaheads = IdVec<StateId, Vec<FixedBitSet>>;

/// The lookaheads of the states that `is_wanted` accepts.
pub fn work_out(
    spec: &Spec,
    states: &Automaton,
    is_wanted: impl Fn(&State) -> bool,
    meter: &mut Meter,
) -> Result<Lookaheads, Halt> {
    let (width, reads) = (set_steps(spec), reads(spec, states, meter)?);
    let (mut firsts, mut follows) = (IdVec::<StateId, usize>::default(), IdVec::default());
    let mut lookaheads = Lookaheads::default();
    for state in states.values() {
        let count = if is_wanted(state) { state.reductions.len() } else { 0 };
        meter.spend(width * (count + state.gotos.len()))?;
        lookaheads.push(vec![FixedBitSet::with_capacity(spec.token_count); count]);
        firsts.push(follows.len());
        state.gotos.iter().for_each(|it| _ = follows.push(reads[it.1].clone()));
    }
    drop(reads);
    let is_wanted: IdVec<StateId, bool> =
        lookaheads.values().iter().map(|it| !it.is_empty()).collect();
    let Relations { includes, lookbacks } =
        Relations::of(spec, states, &firsts, &is_wanted, meter)?;
    spread(&mut follows, &includes, meter)?;
    for (state, production, goto) in lookbacks {
        meter.spend(width / 4)?;
        if let Ok(at) = states[state].reductions.binary_search(&production) {
            lookaheads[state][at].union_with(&follows[goto]);
        }
    }
    Ok(lookaheads)
}

/// A production that ends in a nonterminal, or that some wanted state reduces. No other adds to
/// the relations, and leaving those out saves most of the time on a large grammar.
#[derive(Clone, Copy, Default)]
struct Walk {
    production: ProductionId,
    /// All of its right side, as in a list of keywords.
    lone_token: Option<SymbolId>,
}

impl Walk {
    fn of_each(
        spec: &Spec,
        states: &Automaton,
        is_wanted: &IdVec<StateId, bool>,
    ) -> Groups<SymbolId, Self> {
        let mut is_reduced = IdVec::filled(false, spec.productions.len());
        for (_, state) in states.iter().filter(|&(id, _)| is_wanted[id]) {
            state.reductions.iter().for_each(|&production| is_reduced[production] = true);
        }
        let mut walks = Vec::new();
        for (production, Production { lhs, rhs, .. }) in spec.productions.iter() {
            let ends_open = rhs.last().is_some_and(|&last| !spec.is_token(last));
            if ends_open || is_reduced[production] {
                let lone_token = rhs.first().copied().filter(|_| rhs.len() == 1 && !ends_open);
                walks.push((*lhs, Self { production, lone_token }));
            }
        }
        Groups::of(spec.symbols.len(), walks.into_iter())
    }
}

#[derive(Default)]
struct Relations {
    /// What follows the first goto of a pair follows the second too.
    includes: Vec<(GotoId, GotoId)>,
    /// A wanted state reduces this production on what follows this goto.
    lookbacks: Vec<(StateId, ProductionId, GotoId)>,
}

impl Relations {
    /// Walks each production from each state that has a goto on its left side.
    /// `firsts` has the number of each state's first goto.
    fn of(
        spec: &Spec,
        states: &Automaton,
        firsts: &IdVec<StateId, usize>,
        is_wanted: &IdVec<StateId, bool>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let walks = Walk::of_each(spec, states, is_wanted);
        let mut targets = IdVec::<SymbolId, StateId>::filled(Id::new(0), spec.symbols.len());
        let (mut found, mut path) = (Self::default(), Vec::new());
        for (from, state) in states.iter().filter(|it| !it.1.gotos.is_empty()) {
            state.moves().for_each(|(symbol, target)| targets[symbol] = target);
            for (at, &(lhs, _)) in state.gotos.iter().enumerate() {
                let goto = GotoId::new(firsts[from] + at);
                meter.spend(1 + walks[lhs].len())?;
                for &Walk { production, lone_token } in &walks[lhs] {
                    if lone_token.is_some_and(|token| !is_wanted[targets[token]]) {
                        continue;
                    }
                    let rhs = &spec.productions[production].rhs;
                    meter.charge(rhs.len());
                    path.clear();
                    path.push(from);
                    path.extend(rhs.first().map(|&first| targets[first]));
                    for at in 1..rhs.len() {
                        path.push(states[path[at]].after(rhs[at]).unwrap_or(from));
                    }
                    if is_wanted[path[rhs.len()]] {
                        found.lookbacks.push((path[rhs.len()], production, goto));
                    }
                    for (at, &symbol) in rhs.iter().enumerate().rev() {
                        if spec.is_token(symbol) {
                            break;
                        }
                        let inner = states[path[at]].goto_index(symbol);
                        let inner = inner.map(|index| GotoId::new(firsts[path[at]] + index));
                        found.includes.extend(inner.map(|inner| (goto, inner)));
                        if !spec.symbols[symbol].is_nullable {
                            break;
                        }
                    }
                }
            }
        }
        Ok(found)
    }
}

/// What it costs to keep one set of tokens.
pub fn set_steps(spec: &Spec) -> usize {
    6 + spec.token_count / 64
}

/// The tokens that each state can shift, at once or after nonterminals that derive nothing.
pub fn reads(
    spec: &Spec,
    states: &Automaton,
    meter: &mut Meter,
) -> Result<IdVec<StateId, FixedBitSet>, Halt> {
    let (mut reads, mut edges) = (IdVec::default(), Vec::new());
    // For each list of shifts, the first of the states that share it.
    let mut first_with = FxHashMap::default();
    for (id, state) in states.iter() {
        meter.spend(set_steps(spec))?;
        let first = *first_with.entry(Arc::as_ptr(&state.shifts)).or_insert(id);
        let shifted = reads.get(first).cloned().unwrap_or_else(|| {
            let mut shifted = FixedBitSet::with_capacity(spec.token_count);
            state.shifts.iter().for_each(|it| shifted.insert(it.0.index()));
            shifted
        });
        reads.push(shifted);
        let empty = state.gotos.iter().filter(|it| spec.symbols[it.0].is_nullable);
        edges.extend(empty.map(|&(_, target)| (target, id)));
    }
    spread(&mut reads, &edges, meter)?;
    Ok(reads)
}

/// Adds the set of each edge's first node to that of its second, until nothing changes.
pub fn spread<Node: Id + Default>(
    sets: &mut IdVec<Node, FixedBitSet>,
    edges: &[(Node, Node)],
    meter: &mut Meter,
) -> Result<(), Halt> {
    let targets = Groups::of(sets.len(), edges.iter().copied());
    let mut pending: VecDeque<Node> = ids(sets.len()).collect();
    let mut is_pending = IdVec::<Node, bool>::filled(true, sets.len());
    while let Some(node) = pending.pop_front() {
        is_pending[node] = false;
        let set = std::mem::take(&mut sets[node]);
        meter.spend(targets[node].len() * (1 + set.len() / 1024))?;
        for &target in &targets[node] {
            if target != node && !set.is_subset(&sets[target]) {
                sets[target].union_with(&set);
                if !std::mem::replace(&mut is_pending[target], true) {
                    pending.push_back(target);
                }
            }
        }
        sets[node] = set;
    }
    Ok(())
}
