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
    /// These three are sorted. Most of a large table is shifts, which many states share.
    pub shifts: Arc<[Move]>,
    pub gotos: Vec<Move>,
    pub reductions: Vec<ProductionId>,
}

pub type Automaton = IdVec<StateId, State>;

impl State {
    /// The shifts, and then the gotos.
    pub fn moves(&self) -> impl Iterator<Item = Move> + Clone {
        self.shifts.iter().chain(&self.gotos).copied()
    }

    pub fn move_count(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    /// Of the move at that place among [`moves`](Self::moves).
    pub fn target(&self, at: usize) -> StateId {
        self.shifts.get(at).unwrap_or_else(|| &self.gotos[at - self.shifts.len()]).1
    }

    pub fn set_target(&mut self, at: usize, target: StateId) {
        match at.checked_sub(self.shifts.len()) {
            Some(at) => self.gotos[at].1 = target,
            None if self.shifts[at].1 == target => {}
            None => Arc::make_mut(&mut self.shifts)[at].1 = target,
        }
    }

    /// The place of `symbol` among the gotos.
    #[inline]
    pub fn goto_index(&self, symbol: SymbolId) -> Option<usize> {
        self.gotos.binary_search_by_key(&symbol, |it| it.0).ok()
    }

    #[inline]
    pub fn after(&self, symbol: SymbolId) -> Option<StateId> {
        let is_goto = self.gotos.first().is_some_and(|first| first.0 <= symbol);
        let moves = if is_goto { &self.gotos[..] } else { &self.shifts };
        moves.binary_search_by_key(&symbol, |it| it.0).ok().map(|at| moves[at].1)
    }

    /// Whether it has one thing to do, whatever token comes next.
    pub fn is_consistent(&self) -> bool {
        self.reductions.len() + usize::from(!self.shifts.is_empty()) <= 1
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
    /// Of every state whose own items have no token next, once there is one.
    shifts: Option<Arc<[Move]>>,
}

pub fn build(spec: &Spec, meter: &mut Meter) -> Result<Automaton, Halt> {
    let mut kernels = Kernels { lone: IdVec::filled(None, spec.items.len()), ..Kernels::default() };
    kernels.all.intern(&[ItemId::new(0)]);
    let mut predictions = FxHashMap::<Vec<SymbolId>, Prediction>::default();
    let (mut states, mut predictor) = (Automaton::default(), Predictor::new(spec));
    let mut own = Vec::new();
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
        let mut roots: Vec<_> =
            own.iter().map(|it| it.0).filter(|&it| !spec.is_token(it)).collect();
        roots.dedup();
        let prediction =
            predictions.entry(roots).or_insert_with_key(|roots| predictor.predict(roots, meter));
        reductions.extend(&prediction.empty);
        reductions.sort_unstable();
        let is_shift = |advance: &Advance| spec.is_token(advance.0);
        let [(own_shifts, own_gotos), (shifts, gotos)] =
            [&own, &prediction.advances].map(|all| all.split_at(all.partition_point(is_shift)));
        let mut new_shifts = || kernels.moves(own_shifts, shifts).into();
        let shifts = match own_shifts {
            [] => Arc::clone(prediction.shifts.get_or_insert_with(new_shifts)),
            _ => new_shifts(),
        };
        let gotos = kernels.moves(own_gotos, gotos).to_vec();
        meter.spend(20 + 2 * kernel.len() + prediction.advances.len())?;
        states.push(State { kernel, shifts, gotos, reductions });
        own.clear();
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
            shifts: None,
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
#[derive(Default)]
struct Kernels {
    all: Interner<StateId, Vec<ItemId>>,
    /// The state of just one item. Most moves lead to such a state.
    lone: IdVec<ItemId, Option<StateId>>,
    /// Room to work in.
    moves: Vec<Move>,
    kernel: Vec<ItemId>,
}

impl Kernels {
    /// Merges a kernel's own advances with the predicted ones, in the order of their symbols.
    fn moves(&mut self, own: &[Advance], mut predicted: &[Advance]) -> &[Move] {
        self.moves.clear();
        for group in own.chunk_by(|a, b| a.0 == b.0) {
            let symbol = group[0].0;
            let (before, rest) = predicted.split_at(predicted.partition_point(|it| it.0 < symbol));
            let (shared, after) = rest.split_at(rest.partition_point(|it| it.0 == symbol));
            self.add_predicted(before);
            self.kernel.clear();
            self.kernel.extend(group.iter().chain(shared).map(|it| it.1));
            self.kernel.sort_unstable();
            self.moves.push((symbol, self.all.intern(&self.kernel)));
            predicted = after;
        }
        self.add_predicted(predicted);
        &self.moves
    }

    fn add_predicted(&mut self, mut advances: &[Advance]) {
        let Self { all, lone, moves, kernel } = self;
        while let [(symbol, item), ref rest @ ..] = *advances {
            if rest.first().is_none_or(|next| next.0 != symbol) {
                moves.push((symbol, *lone[item].get_or_insert_with(|| all.intern(&[item]))));
                advances = rest;
            } else {
                kernel.clear();
                kernel.extend(advances.iter().take_while(|it| it.0 == symbol).map(|it| it.1));
                moves.push((symbol, all.intern(kernel)));
                advances = &advances[kernel.len()..];
            }
        }
    }
}
