//! Walks two tables side by side, to find the states where they part.
//!
//! # Why no parting means equal
//!
//! On one input, the two stacks are equally high, and the states at each height are a pair of the
//! walk. That holds at the start. A shift keeps it. So does a reduction by equally many symbols,
//! since the walk takes the gotos of every two left sides that are ever reduced together. Where
//! one table lists nothing for a token, it will never shift it, whatever it reduces first. So it
//! may be taken to reduce along with the other, and then neither shifts it. Hence both accept the
//! same sentences, with trees of one shape.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::automaton::StateId;
use super::sampling::Sampler;
use super::spec::{ProductionId, SymbolId};
use super::table::{Action, Table};
use super::ways::Ways;
use crate::grammar::{Groups, Id, IdVec, id_type};
use crate::limits::{Halt, Meter};

id_type!(PairId);

/// One token, as each table has it.
pub type Shared = [SymbolId; 2];

/// The tokens of two files, matched as a scanner knows them: by name, or else by their text.
pub struct Tokens {
    /// Without the end and `error`.
    pub words: Vec<Shared>,
    by_side: [IdVec<SymbolId, Shared>; 2],
}

impl Tokens {
    pub fn of(tables: [&Table; 2]) -> Self {
        let specs = tables.map(|it| &it.spec);
        let sources = specs.map(|it| it.loaded.source());
        let mut partners = specs.map(|it| IdVec::filled(SymbolId::UNKNOWN, it.token_count));
        let mut named: Vec<_> = sources[0].tokens.iter().collect();
        named.sort_unstable();
        let by_name = named
            .into_iter()
            .filter_map(|(name, word)| Some([&**word, sources[1].tokens.get(name)?]));
        let by_text = specs[0].words().map(|token| [specs[0].word(token); 2]);
        let mut taken = [FxHashSet::default(), FxHashSet::default()];
        for words in by_name.chain(by_text) {
            let tokens = [0, 1].map(|side| specs[side].token(words[side]));
            let is_free = (0..2).all(|side| !taken[side].contains(words[side]));
            if is_free && tokens.iter().all(|&it| it >= SymbolId::UNKNOWN) {
                for side in 0..2 {
                    taken[side].insert(words[side]);
                    partners[side][tokens[side]] = tokens[1 - side];
                }
            }
        }
        let shared = |side: usize, (token, &partner): (SymbolId, &SymbolId)| match side {
            _ if token <= SymbolId::UNKNOWN => [token; 2],
            0 => [token, partner],
            _ => [partner, token],
        };
        let by_side: [IdVec<_, _>; 2] =
            [0, 1].map(|side| partners[side].iter().map(|it| shared(side, it)).collect());
        let second_only =
            specs[1].words().map(|it| by_side[1][it]).filter(|it| it[0] == SymbolId::UNKNOWN);
        Self {
            words: specs[0].words().map(|it| by_side[0][it]).chain(second_only).collect(),
            by_side,
        }
    }

    pub fn shared(&self, side: usize, token: SymbolId) -> Shared {
        self.by_side[side][token]
    }
}

pub struct Lockstep<'t> {
    tables: [&'t Table; 2],
    /// Whether each tries every side of a conflict.
    forks: [bool; 2],
    pub pairs: IndexSet<[StateId; 2], FxBuildHasher>,
    /// For each nonterminal of the first table, those of the second that are reduced with it.
    partners: IdVec<SymbolId, Vec<SymbolId>>,
    shifts: Vec<(PairId, PairId)>,
    gotos: Vec<(PairId, PairId)>,
    /// The pairs that act differently, each with the tokens on which they do.
    pub partings: Vec<(PairId, Vec<Shared>)>,
}

impl<'t> Lockstep<'t> {
    pub fn new(tables: [&'t Table; 2]) -> Self {
        Self {
            tables,
            forks: tables.map(Table::forks),
            pairs: IndexSet::from_iter([[StateId::new(0); 2]]),
            partners: IdVec::filled(Vec::new(), tables[0].spec.symbols.len()),
            shifts: Vec::new(),
            gotos: Vec::new(),
            partings: Vec::new(),
        }
    }

    /// Visits every pair of states that `tokens` can lead to.
    pub fn walk(&mut self, tokens: &[Shared], meter: &mut Meter) -> Result<(), Halt> {
        let mut done = 0;
        while done < self.pairs.len() {
            while done < self.pairs.len() {
                self.compare_rows(PairId::new(done), tokens, meter)?;
                done += 1;
            }
            self.gotos.clear();
            for from in 0..done {
                let [first, second] =
                    [0, 1].map(|side| &self.tables[side].states[self.pairs[from][side]]);
                meter.spend(1 + 4 * first.gotos.len())?;
                for &(lhs, target) in &first.gotos {
                    for other in self.partners[lhs].iter().filter_map(|&it| second.after(it)) {
                        let to = self.pairs.insert_full([target, other]).0;
                        self.gotos.push((PairId::new(from), PairId::new(to)));
                    }
                }
            }
        }
        Ok(())
    }

    fn compare_rows(
        &mut self,
        pair: PairId,
        tokens: &[Shared],
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let (tables, states) = (self.tables, self.pairs[pair.index()]);
        let has_accepted = [0, 1].map(|side| tables[side].accepts_in(states[side]));
        meter.spend(2 * tokens.len())?;
        let (mut parted, mut last) = (Vec::new(), None);
        for &token in tokens.iter().filter(|_| has_accepted != [true; 2]) {
            let actions = [0, 1].map(|side| tables[side].listed(states[side], token[side]));
            let forks = [0, 1].map(|side| {
                let contest =
                    self.forks[side].then(|| tables[side].rows[states[side]].contest(token[side]));
                contest.flatten().filter(|it| it.is_conflict()).map_or(&[][..], |it| &it.remaining)
            });
            // Most tokens repeat the answer of the one before.
            let agrees = match last {
                Some((known, agrees)) if known == actions => agrees,
                _ => has_accepted == [false; 2] && self.agree(pair, actions),
            };
            last = Some((actions, agrees));
            let mut forked = forks[0].iter().zip(forks[1]);
            let forks_agree = forks[0].len() == forks[1].len()
                && forked.all(|(&a, &b)| self.agree(pair, [Some(a), Some(b)]));
            if !(agrees && forks_agree) {
                parted.push(token);
            }
        }
        if !parted.is_empty() {
            self.partings.push((pair, parted));
        }
        Ok(())
    }

    fn agree(&mut self, pair: PairId, actions: [Option<Action>; 2]) -> bool {
        let states = self.pairs[pair.index()];
        let shape = |side: usize, id: ProductionId| {
            let production = &self.tables[side].spec.productions[id];
            (production.rhs.len(), production.is_predicate)
        };
        let along = |side: usize, other: ProductionId| {
            let mut own = self.tables[side].states[states[side]].reductions.iter().copied();
            own.find(|&it| shape(side, it) == shape(1 - side, other))
        };
        let reduced = match actions {
            [None | Some(Action::Error), None | Some(Action::Error)] => return true,
            [Some(Action::Shift(a)), Some(Action::Shift(b))] => {
                self.shifts.push((pair, PairId::new(self.pairs.insert_full([a, b]).0)));
                return true;
            }
            [Some(Action::Reduce(a)), Some(Action::Reduce(b))] => {
                (shape(0, a) == shape(1, b)).then_some([a, b])
            }
            [Some(Action::Reduce(a)), None] => along(1, a).map(|b| [a, b]),
            [None, Some(Action::Reduce(b))] => along(0, b).map(|a| [a, b]),
            _ => None,
        };
        let Some(reduced) = reduced else { return false };
        let [first, second] =
            [0, 1].map(|side| self.tables[side].spec.productions[reduced[side]].lhs);
        if !self.partners[first].contains(&second) {
            self.partners[first].push(second);
        }
        true
    }

    /// The shortest ways to the pairs, by the lengths of the first table's symbols.
    pub fn ways(&self, first: &Sampler<'_>) -> Ways<PairId> {
        let targets = Groups::of(self.pairs.len(), self.shifts.iter().chain(&self.gotos).copied());
        let edge = |&to: &PairId| {
            Some((first.length(&[self.tables[0].symbol_before(self.pairs[to.index()][0])?])?, to))
        };
        Ways::of(self.pairs.len(), |from| targets[from].iter().filter_map(edge))
    }
}
