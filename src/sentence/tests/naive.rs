//! Recognises a sentence of under 64 words, and counts its trees, straight from the definitions.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, IdVec, NonterminalId, Symbol, SymbolKind, TerminalId};
use crate::sentence::TreeCount;

pub struct Naive<'g> {
    grammar: &'g Grammar,
    words: Vec<Option<TerminalId>>,
    /// For each nonterminal and start, a bit for each place where it can end.
    ends: IdVec<NonterminalId, Vec<u64>>,
    /// There is no count while it is being worked out, or if it is infinite.
    counts: FxHashMap<(NonterminalId, usize, usize), Option<BigUint>>,
}

impl<'g> Naive<'g> {
    pub fn of(grammar: &'g Grammar, words: &[String]) -> Self {
        let mut it = Self {
            grammar,
            words: words.iter().map(|word| grammar.find_word(word)).collect(),
            ends: IdVec::filled(vec![0; words.len() + 1], grammar.nonterminal_count()),
            counts: FxHashMap::default(),
        };
        for from in (0..=words.len()).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for rule in grammar.rules() {
                    let reached = it.ends_of(rule.rhs, from);
                    changed |= reached & !it.ends[rule.lhs][from] != 0;
                    it.ends[rule.lhs][from] |= reached;
                }
            }
        }
        it
    }

    pub fn accepts(&self) -> bool {
        self.ends[self.grammar.start()][0] >> self.words.len() & 1 == 1
    }

    pub fn count(&mut self) -> TreeCount {
        let count = self.trees(self.grammar.start(), 0, self.words.len());
        count.map_or(TreeCount::Infinite, TreeCount::Finite)
    }

    fn ends_of(&self, symbols: &[Symbol], from: usize) -> u64 {
        symbols.iter().fold(1 << from, |starts, symbol| {
            places(starts).fold(0, |all, at| match symbol.kind() {
                SymbolKind::Terminal(id) if self.words.get(at) == Some(&Some(id)) => all | 2 << at,
                SymbolKind::Terminal(_) => all,
                SymbolKind::Nonterminal(id) => all | self.ends[id][at],
            })
        })
    }

    /// Only parts of whole trees are asked for, so meeting one again means infinitely many.
    fn trees(&mut self, lhs: NonterminalId, from: usize, to: usize) -> Option<BigUint> {
        if let Some(known) = self.counts.get(&(lhs, from, to)) {
            return known.clone();
        }
        self.counts.insert((lhs, from, to), None);
        let rules = self.grammar.rules_of(lhs);
        let sum: Option<BigUint> = rules.map(|rule| self.ways(rule.rhs, from, to)).sum();
        self.counts.insert((lhs, from, to), sum.clone());
        sum
    }

    fn ways(&mut self, symbols: &[Symbol], from: usize, to: usize) -> Option<BigUint> {
        let [first, rest @ ..] = symbols else { return Some(u8::from(from == to).into()) };
        let mut sum = BigUint::ZERO;
        for middle in places(self.ends_of(&[*first], from)) {
            if self.ends_of(rest, middle) >> to & 1 == 1 {
                let own = match first.nonterminal() {
                    Some(id) => self.trees(id, from, middle)?,
                    None => 1u8.into(),
                };
                sum += own * self.ways(rest, middle, to)?;
            }
        }
        Some(sum)
    }
}

fn places(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}
