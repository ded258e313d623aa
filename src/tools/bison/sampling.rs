//! Sentences that lead a parser through chosen states. They follow the rules and hold no `error`.
//! Precedence may still refuse one, so whoever asks runs the table on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::automaton::StateId;
use super::running::Stack;
use super::spec::{ItemId, ProductionId, SymbolId};
use super::table::Table;
use super::ways::Ways;
use crate::grammar::{Groups, Id, IdVec};
use crate::limits::{Halt, Meter};

/// A state, with its height on the stack.
type Level = (usize, StateId);

/// A symbol whose shortest sentence has more tokens is left alone.
const MAX_LENGTH: usize = 1_000;

/// How far a sample may stray from the shortest.
pub struct Whim {
    pub rng: Rng,
    /// The most random choices in each part of a sample. With none, it is the shortest.
    pub strength: usize,
}

impl Whim {
    pub fn new() -> Self {
        Self { rng: Rng::with_seed(0), strength: 0 }
    }

    fn choices(&mut self) -> usize {
        self.rng.usize(..=self.strength)
    }
}

pub struct Sampler<'t> {
    pub table: &'t Table,
    /// The length of each symbol's shortest sentence, and the production that begins it.
    shortest: IdVec<SymbolId, Option<(usize, ProductionId)>>,
    ways: Ways<StateId>,
    sources: Groups<StateId, StateId>,
}

impl<'t> Sampler<'t> {
    pub fn of(table: &'t Table, meter: &mut Meter) -> Result<Self, Halt> {
        let spec = &table.spec;
        let mut shortest = IdVec::filled(None, spec.symbols.len());
        spec.words()
            .chain([SymbolId::END])
            .for_each(|token| shortest[token] = Some((1, Id::new(0))));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            meter.spend(spec.items.len())?;
            for (id, production) in spec.productions.iter().rev() {
                let length: Option<usize> =
                    production.rhs.iter().map(|&it| Some(shortest[it]?.0)).sum();
                let least = shortest[production.lhs].map_or(MAX_LENGTH, |it| it.0);
                if let Some(length) = length.filter(|&it| it < least) {
                    (shortest[production.lhs], has_changed) = (Some((length, id)), true);
                }
            }
        }
        let edges = |state| {
            table.moves(state).filter_map(|(symbol, target)| Some((shortest[symbol]?.0, target)))
        };
        let ways = Ways::of(table.states.len(), edges);
        let mut sources = Vec::new();
        for (id, state) in table.states.iter().filter(|it| ways.distance(it.0).is_some()) {
            meter.spend(state.move_count())?;
            sources.extend(edges(id).map(|(_, target)| (target, id)));
        }
        let sources = Groups::of(table.states.len(), sources.iter().copied());
        Ok(Self { table, shortest, ways, sources })
    }

    pub fn length(&self, symbols: &[SymbolId]) -> Option<usize> {
        symbols.iter().map(|&it| Some(self.shortest[it]?.0)).sum()
    }

    /// A stack that ends with the states of `ending`.
    pub fn stack_to(&self, ending: &[StateId], whim: &mut Whim) -> Option<Stack> {
        let mut detour: Vec<_> = ending.iter().rev().copied().collect();
        for _ in 0..2 * whim.choices() + whim.choices() {
            detour.extend(whim.rng.choice(&self.sources[*detour.last()?]));
        }
        let mut stack = self.ways.to(detour.pop()?)?;
        stack.extend(detour.iter().rev());
        Some(stack)
    }

    /// Tokens that the symbols of `stack` derive.
    pub fn beginning(&self, stack: &[StateId], whim: &mut Whim) -> Option<Vec<SymbolId>> {
        let symbols: Vec<_> = stack.iter().filter_map(|&it| self.table.symbol_before(it)).collect();
        self.derived(&symbols, whim)
    }

    /// Tokens that complete what `stack` has begun.
    pub fn ending(
        &self,
        stack: &[StateId],
        whim: &mut Whim,
        meter: &mut Meter,
    ) -> Option<Vec<SymbolId>> {
        let (mut place, mut symbols) = ((stack.len() - 1, *stack.last()?), Vec::new());
        for _ in 0..2 * whim.choices() {
            let item = *whim.rng.choice(&*self.table.states[place.1].kernel)?;
            if let Some((rest, Some(next))) = self.completing(stack, place, item) {
                symbols.extend(rest);
                place = next;
            }
        }
        // Each offer has the symbols so far as a list that shares its beginning with the others.
        let mut parts: Vec<(usize, &[SymbolId])> = vec![(0, &[])];
        let (mut offers, mut seen) =
            (BinaryHeap::from([Reverse((0, Some(place), 0))]), FxHashSet::default());
        let mut last = loop {
            let Reverse((length, place, part)) = offers.pop()?;
            let Some(place) = place else { break part };
            if !seen.insert(place) {
                continue;
            }
            for &item in &*self.table.states[place.1].kernel {
                meter.charge(8);
                if let Some((rest, next)) = self.completing(stack, place, item) {
                    offers.push(Reverse((length + self.length(rest)?, next, parts.len())));
                    parts.push((part, rest));
                }
            }
        };
        let chosen = symbols.len();
        while last > 0 {
            symbols.splice(chosen..chosen, parts[last].1.iter().copied());
            last = parts[last].0;
        }
        let mut tokens = self.derived(&symbols, whim)?;
        tokens.truncate(tokens.iter().position(|&it| it == SymbolId::END).unwrap_or(tokens.len()));
        Some(tokens)
    }

    /// With `state` on top of `height` states of `stack`: the symbols that complete `item`, and
    /// the height and state after its reduction, unless that accepts.
    fn completing(
        &self,
        stack: &[StateId],
        (height, state): Level,
        item: ItemId,
    ) -> Option<(&'t [SymbolId], Option<Level>)> {
        let (production, dot) = self.table.spec.item(item);
        let rest = &production.rhs[dot..];
        let contest = rest.first().and_then(|&next| self.table.rows[state].contest(next));
        self.length(rest).filter(|_| contest.is_none_or(|it| it.shifts()))?;
        if self.table.spec.items[item].0.index() == 0 {
            return Some((rest, None));
        }
        let below = height.checked_sub(dot)?;
        Some((rest, Some((below + 1, self.table.states[stack[below]].after(production.lhs)?))))
    }

    fn derived(&self, symbols: &[SymbolId], whim: &mut Whim) -> Option<Vec<SymbolId>> {
        let spec = &self.table.spec;
        let (mut tokens, mut choices) = (Vec::new(), 3 * whim.choices());
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            let (length, shortest) = self.shortest[symbol]?;
            if spec.is_token(symbol) {
                tokens.push(symbol);
                continue;
            }
            let strays = choices > 0 && whim.rng.bool();
            let other = strays.then(|| whim.rng.choice(&spec.productions_of[symbol])).flatten();
            match other
                .map(|&it| &spec.productions[it].rhs)
                .filter(|rhs| self.length(rhs).is_some())
            {
                Some(rhs) => {
                    choices -= 1;
                    pending.extend(rhs.iter().rev());
                }
                // The derivation of nothing can be exponentially long.
                None if length == 0 => {}
                None => pending.extend(spec.productions[shortest].rhs.iter().rev()),
            }
        }
        Some(tokens)
    }
}

/// Takes runs of tokens out of `sentence`, for as long as `still_serves`.
pub fn shrink<T: Copy>(
    sentence: &mut Vec<T>,
    mut still_serves: impl FnMut(&[T]) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    let mut width = sentence.len();
    while width > 0 {
        let before = sentence.len();
        for start in (0..=before - width).rev() {
            let Some(rest) = sentence.get(start + width..) else { continue };
            let shorter = [&sentence[..start], rest].concat();
            if still_serves(&shorter)? {
                *sentence = shorter;
            }
        }
        width = if sentence.len() < before { sentence.len() } else { width - 1 };
    }
    Ok(())
}
