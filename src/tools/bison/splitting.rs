//! `lr.type`: splits LR(0) states by their lookaheads.
//!
//! `canonical-lr` keeps two copies of a state apart if any lookahead differs. `ielr`, by Denny and
//! Malloy, does so only if that changes who wins a contest, there or further on. Which copies
//! merge depends on the order in which they are met, and Bison's counts of conflicts with it.

mod flow;
mod stakes;

use rustc_hash::FxHashMap;

use self::flow::{Flow, KernelSets};
use self::stakes::Stakes;
use super::automaton::{Automaton, StateId};
use super::lookaheads::set_steps;
use super::spec::Spec;
use crate::formats::bison::settings::LrType;
use crate::grammar::{Id, IdVec};
use crate::limits::{Halt, Meter};

struct Variant {
    /// The LR(0) state that it is a copy of.
    core: StateId,
    /// Absent until some move has led here.
    lookaheads: Option<KernelSets>,
    /// The variants of one core form a ring.
    next: StateId,
}

struct Splitter<'a> {
    spec: &'a Spec,
    cores: &'a Automaton,
    flow: Flow<'a>,
    /// Absent for `canonical-lr`, where every lookahead counts.
    stakes: Option<Stakes>,
    states: Automaton,
    variants: IdVec<StateId, Variant>,
    exact: FxHashMap<(StateId, KernelSets), StateId>,
}

pub fn split(spec: &Spec, cores: &Automaton, meter: &mut Meter) -> Result<Automaton, Halt> {
    let flow = Flow::of(spec, cores, meter)?;
    let stakes = match spec.settings.lr_type {
        LrType::Ielr => Some(Stakes::of(spec, cores, &flow, meter)?),
        _ => None,
    };
    let variants = cores.iter().map(|(id, _)| Variant { core: id, lookaheads: None, next: id });
    let (states, variants, exact) = (cores.clone(), variants.collect(), FxHashMap::default());
    let mut splitter = Splitter { spec, cores, flow, stakes, states, variants, exact };
    let mut done = 0;
    while done < splitter.states.len() {
        for at in 0..splitter.states[StateId::new(done)].move_count() {
            splitter.follow(StateId::new(done), at, meter)?;
        }
        done += 1;
    }
    Ok(splitter.states)
}

impl Splitter<'_> {
    /// Redirects one move, and then those of each state whose lookaheads that has widened.
    fn follow(&mut self, from: StateId, at: usize, meter: &mut Meter) -> Result<(), Halt> {
        let mut pending = Vec::from_iter(self.redirect(from, at, meter)?.map(|state| (state, 0)));
        while let Some((state, at)) = pending.pop() {
            // A target that nothing has reached yet gets its turn later.
            let source = &self.states[state];
            if at < source.move_count() && self.variants[source.target(at)].lookaheads.is_some() {
                pending.push((state, at + 1));
                pending.extend(self.redirect(state, at, meter)?.map(|state| (state, 0)));
            }
        }
        Ok(())
    }

    /// Points a move at a variant that suits it. Returns that, if it gained lookaheads.
    fn redirect(
        &mut self,
        from: StateId,
        at: usize,
        meter: &mut Meter,
    ) -> Result<Option<StateId>, Halt> {
        let first = self.states[from].target(at);
        let core = self.variants[first].core;
        let source = &self.variants[from];
        let mut sets = self.flow.entering(source.core, source.lookaheads.as_ref(), core);
        meter.spend(sets.len() * (1 + set_steps(self.spec) / 4))?;
        let (suitable, last) = match &self.stakes {
            Some(stakes) => {
                stakes.keep_relevant(core, &mut sets);
                self.in_ring(stakes, first, &sets, meter)?
            }
            None if self.variants[core].lookaheads.is_none() => (Some(core), core),
            None => (self.exact.get(&(core, sets.clone())).copied(), core),
        };
        let target = suitable.unwrap_or_else(|| {
            meter
                .charge(20 + self.cores[core].move_count() + 2 * sets.len() * set_steps(self.spec));
            let variant = Variant { core, lookaheads: None, next: self.variants[last].next };
            self.variants[last].next = self.variants.push(variant);
            self.states.push(self.states[first].clone())
        });
        self.states[from].set_target(at, target);
        let Some(known) = &mut self.variants[target].lookaheads else {
            if self.stakes.is_none() {
                self.exact.insert((core, sets.clone()), target);
            }
            self.variants[target].lookaheads = Some(sets);
            return Ok(None);
        };
        let has_grown = sets.iter().zip(&*known).any(|(new, old)| !new.is_subset(old));
        known.iter_mut().zip(&sets).for_each(|(old, new)| old.union_with(new));
        Ok(has_grown.then_some(target))
    }

    /// The first variant from `first` on that can take `sets`, and the last that was looked at.
    fn in_ring(
        &self,
        stakes: &Stakes,
        first: StateId,
        sets: &KernelSets,
        meter: &mut Meter,
    ) -> Result<(Option<StateId>, StateId), Halt> {
        let mut id = first;
        loop {
            let Variant { core, lookaheads, next } = &self.variants[id];
            meter.spend(1 + stakes.count(*core))?;
            if lookaheads.as_ref().is_none_or(|known| stakes.agree(self.spec, *core, [known, sets]))
            {
                return Ok((Some(id), id));
            }
            if *next == first {
                return Ok((None, id));
            }
            id = *next;
        }
    }
}
