//! The LR(0) automaton, numbered as Bison numbers it.
//!
//! Many states of a large grammar predict the same nonterminals, and so share most of their moves.
//! Those are worked out once for each such set.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::spec::{ItemId, ProductionId, Spec, SymbolId};
use crate::analysis::Marks;
use crate::grammar::{Groups, Id, IdSet, IdVec, Interner, id_type, ids};
use crate::limits::{Halt, Meter};

id_type!(
    /// The first is where the parser starts.
    StateId
);

pub type Move = (SymbolId, StateId);

#[derive(Clone, Debug)]
pub struct State {
    /// The items that it is entered with, sorted.
    pub kernel: Arc<[ItemId]>,
    /// Sorted, so the shifts come before the gotos.
    pub moves: Vec<Move>,
    pub shift_count: usize,
    /// Sorted.
    pub reductions: Vec<ProductionId>,
}

pub type Automaton = IdVec<StateId, State>;

impl State {
    pub fn shifts(&self) -> &[Move] {
        &self.moves[..self.shift_count]
    }

    pub fn gotos(&self) -> &[Move] {
        &self.moves[self.shift_count..]
    }

    /// The place of `symbol` among the gotos.
    #[inline]
    pub fn goto_index(&self, symbol: SymbolId) -> Option<usize> {
        self.gotos().binary_search_by_key(&symbol, |it| it.0).ok()
    }

    #[inline]
    pub fn after(&self, symbol: SymbolId) -> Option<StateId> {
        self.moves.binary_search_by_key(&symbol, |it| it.0).ok().map(|at| self.moves[at].1)
    }

    /// Whether it has one thing to do, whatever token comes next.
    pub fn is_consistent(&self) -> bool {
        self.reductions.len() + usize::from(self.shift_count > 0) <= 1
    }
}

/// A symbol, and an item with its dot just after that symbol.
type Advance = (SymbolId, ItemId);

id_type!(
    /// A production's place when they are sorted by their first symbols, the empty ones first.
    Rank
);

/// What follows from predicting some nonterminals.
struct Prediction {
    /// Sorted.
    advances: Vec<Advance>,
    empty: Vec<ProductionId>,
}

pub fn build(spec: &Spec, meter: &mut Meter) -> Result<Automaton, Halt> {
    let mut kernels =
        Kernels { all: Interner::default(), lone: IdVec::filled(None, spec.items.len()) };
    kernels.all.intern(&[ItemId::new(0)]);
    let mut predictions = FxHashMap::<Vec<SymbolId>, Prediction>::default();
    let (mut states, mut predictor) = (Automaton::default(), Predictor::new(spec));
    let (mut own, mut roots, mut moves) = (Vec::new(), Vec::new(), Vec::new());
    while states.len() < kernels.all.len() {
        let kernel: Arc<[ItemId]> = kernels.all.get(StateId::new(states.len())).into();
        let mut reductions = Vec::new();
        for &item in &*kernel {
            match spec.items[item] {
                (_, Some(next)) => own.push((next, item.shifted(1))),
                (production, None) => reductions.push(production),
            }
        }
        own.sort_unstable();
        roots.extend(own.iter().map(|it| it.0).filter(|&it| !spec.is_token(it)));
        roots.dedup();
        if !predictions.contains_key(&roots) {
            predictions.insert(roots.clone(), predictor.predict(&roots, meter));
        }
        let prediction = &predictions[&roots];
        reductions.extend(&prediction.empty);
        reductions.sort_unstable();
        kernels.add_moves(&own, &prediction.advances, &mut moves);
        meter.spend(20 + 2 * kernel.len() + prediction.advances.len())?;
        let shift_count = moves.partition_point(|it| spec.is_token(it.0));
        states.push(State { kernel, moves: moves.clone(), shift_count, reductions });
        own.clear();
        roots.clear();
        moves.clear();
    }
    Ok(states)
}

struct Predictor<'s> {
    spec: &'s Spec,
    /// Each production's first symbol, and its first item.
    ranked: IdVec<Rank, (Option<SymbolId>, ItemId)>,
    ranks_of: Groups<SymbolId, Rank>,
    marks: Marks<SymbolId>,
}

impl<'s> Predictor<'s> {
    fn new(spec: &'s Spec) -> Self {
        let all = spec.productions.values().iter();
        let mut ranked: Vec<_> = all.map(|it| (it.rhs.first().copied(), it.first_item)).collect();
        ranked.sort_unstable();
        let lhs = ranked.iter().map(|&(_, item)| spec.item(item).0.lhs);
        let ranks_of = Groups::of(spec.symbols.len(), lhs.zip(ids(ranked.len())));
        let marks = Marks::new(spec.symbols.len());
        Self { spec, ranked: ranked.into_iter().collect(), ranks_of, marks }
    }

    fn predict(&mut self, roots: &[SymbolId], meter: &mut Meter) -> Prediction {
        let Self { spec, ranked, ranks_of, marks } = self;
        marks.clear();
        let mut pending: Vec<_> = roots.iter().copied().filter(|&it| marks.insert(it)).collect();
        let mut ranks = Vec::new();
        while let Some(lhs) = pending.pop() {
            ranks.extend_from_slice(&ranks_of[lhs]);
            // Those that begin with a nonterminal come last.
            let firsts = ranks_of[lhs].iter().rev().map_while(|&rank| ranked[rank].0);
            let inner = firsts.take_while(|&first| !spec.is_token(first));
            pending.extend(inner.filter(|&first| marks.insert(first)));
        }
        meter.charge(4 * ranks.len());
        sort_distinct(&mut ranks, ranked.len());
        let (empty, others) = ranks.split_at(ranks.partition_point(|&it| ranked[it].0.is_none()));
        let advance =
            |&rank: &Rank| (ranked[rank].0.unwrap_or_default(), ranked[rank].1.shifted(1));
        Prediction {
            advances: others.iter().map(advance).collect(),
            empty: empty.iter().map(|&rank| spec.items[ranked[rank].1].0).collect(),
        }
    }
}

/// Where many of the `count` ranks are there, reading them off a set beats comparing them.
fn sort_distinct(ranks: &mut Vec<Rank>, count: usize) {
    if ranks.len() * 64 < count {
        return ranks.sort_unstable();
    }
    let mut set = IdSet::empty(count);
    ranks.drain(..).for_each(|rank| _ = set.insert(rank));
    ranks.extend(set.iter());
}

/// The kernel of each state that has been met.
struct Kernels {
    all: Interner<StateId, Vec<ItemId>>,
    /// The state of just one item. Most moves lead to such a state.
    lone: IdVec<ItemId, Option<StateId>>,
}

impl Kernels {
    /// Merges a kernel's own advances with the predicted ones, in the order of their symbols.
    fn add_moves(&mut self, own: &[Advance], mut predicted: &[Advance], moves: &mut Vec<Move>) {
        let mut kernel = Vec::new();
        for group in own.chunk_by(|a, b| a.0 == b.0) {
            let symbol = group[0].0;
            let (before, rest) = predicted.split_at(predicted.partition_point(|it| it.0 < symbol));
            let (shared, after) = rest.split_at(rest.partition_point(|it| it.0 == symbol));
            self.add_predicted(before, moves, &mut kernel);
            kernel.clear();
            kernel.extend(group.iter().chain(shared).map(|it| it.1));
            kernel.sort_unstable();
            moves.push((symbol, self.all.intern(&kernel)));
            predicted = after;
        }
        self.add_predicted(predicted, moves, &mut kernel);
    }

    fn add_predicted(
        &mut self,
        mut all: &[Advance],
        moves: &mut Vec<Move>,
        kernel: &mut Vec<ItemId>,
    ) {
        while let [(symbol, item), ref rest @ ..] = *all {
            if rest.first().is_none_or(|next| next.0 != symbol) {
                let target = self.lone[item].get_or_insert_with(|| self.all.intern(&[item]));
                moves.push((symbol, *target));
                all = rest;
            } else {
                kernel.clear();
                kernel.extend(all.iter().take_while(|it| it.0 == symbol).map(|it| it.1));
                moves.push((symbol, self.all.intern(kernel)));
                all = &all[kernel.len()..];
            }
        }
    }
}
