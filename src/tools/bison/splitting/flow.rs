//! How the lookaheads of a state's items depend on those of its kernel.

use fixedbitset::FixedBitSet;

use crate::grammar::{Id, IdVec};
use crate::limits::{Halt, Meter};
use crate::tools::bison::automaton::{Automaton, StateId};
use crate::tools::bison::lookaheads::{GotoId, reads, set_steps, spread};
use crate::tools::bison::spec::{ItemId, Spec, SymbolId};

/// The lookaheads of each item of a kernel.
pub type KernelSets = Vec<FixedBitSet>;

pub struct Flow<'a> {
    spec: &'a Spec,
    states: &'a Automaton,
    /// For each goto of each state, the tokens that follow it however the state was reached.
    always: IdVec<StateId, IdVec<GotoId, FixedBitSet>>,
    /// Likewise, the kernel items whose lookaheads follow it too.
    inherited: IdVec<StateId, IdVec<GotoId, FixedBitSet>>,
}

impl<'a> Flow<'a> {
    pub fn of(spec: &'a Spec, states: &'a Automaton, meter: &mut Meter) -> Result<Self, Halt> {
        let reads = reads(spec, states, meter)?;
        let mut flow = Self { spec, states, always: IdVec::default(), inherited: IdVec::default() };
        for state in states.values() {
            // The goto that `symbols` begin with, if nothing need follow it in them.
            let leading = |symbols: &[SymbolId]| {
                let (&first, rest) = symbols.split_first().filter(|it| !spec.is_token(*it.0))?;
                let is_last = rest.iter().all(|&it| spec.symbols[it].is_nullable);
                state.goto_index(first).filter(|_| is_last).map(GotoId::new)
            };
            let (mut always, mut edges) = (IdVec::default(), Vec::new());
            for &(lhs, target) in &state.gotos {
                meter.spend(2 * set_steps(spec) + spec.productions_of[lhs].len())?;
                let goto = always.push(reads[target].clone());
                let inner = spec.productions_of[lhs]
                    .iter()
                    .filter_map(|&it| leading(&spec.productions[it].rhs));
                edges.extend(inner.map(|inner| (goto, inner)));
            }
            let mut inherited =
                IdVec::filled(FixedBitSet::with_capacity(state.kernel.len()), always.len());
            for (at, (production, dot)) in state.kernel.iter().map(|&it| spec.item(it)).enumerate()
            {
                leading(&production.rhs[dot..])
                    .into_iter()
                    .for_each(|goto| inherited[goto].insert(at));
            }
            spread(&mut always, &edges, meter)?;
            spread(&mut inherited, &edges, meter)?;
            flow.always.push(always);
            flow.inherited.push(inherited);
        }
        Ok(flow)
    }

    /// The tokens that `item` always has in `state`, and the kernel items whose lookaheads it has.
    pub fn sources(&self, state: StateId, item: ItemId) -> (Option<&FixedBitSet>, Vec<usize>) {
        if let Ok(at) = self.states[state].kernel.binary_search(&item) {
            return (None, vec![at]);
        }
        match self.states[state].goto_index(self.spec.item(item).0.lhs).map(GotoId::new) {
            Some(goto) => {
                (Some(&self.always[state][goto]), self.inherited[state][goto].ones().collect())
            }
            None => (None, Vec::new()),
        }
    }

    /// The lookaheads that `target` is entered with from `state`, whose own are `known`.
    pub fn entering(
        &self,
        state: StateId,
        known: Option<&KernelSets>,
        target: StateId,
    ) -> KernelSets {
        let lookaheads = |item: &ItemId| {
            let (always, inherited) = self.sources(state, item.shifted(-1));
            let mut set = always
                .cloned()
                .unwrap_or_else(|| FixedBitSet::with_capacity(self.spec.token_count));
            if let Some(known) = known {
                inherited.into_iter().for_each(|at| set.union_with(&known[at]));
            }
            set
        };
        self.states[target].kernel.iter().map(lookaheads).collect()
    }
}
