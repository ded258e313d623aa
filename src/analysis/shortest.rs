//! A shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{
    Grammar, Groups, IdVec, NonterminalId, RuleId, Symbol, SymbolKind, TerminalId,
};

/// Lengths saturate, since a grammar of 64 rules can have no sentence under 2^64 terminals.
#[derive(Clone, Debug)]
pub struct Shortest(IdVec<NonterminalId, Option<(u64, RuleId)>>);

impl Shortest {
    pub fn of(grammar: &Grammar) -> Self {
        let uses =
            grammar.rules().flat_map(|rule| rule.nonterminals().map(move |id| (id, rule.id)));
        let users = Groups::of(grammar.nonterminal_count(), uses);
        let mut missing: IdVec<RuleId, usize> =
            grammar.rules().map(|rule| rule.nonterminals().count()).collect();
        let ready = grammar.rules().filter(|rule| missing[rule.id] == 0);
        let mut offers: BinaryHeap<_> =
            ready.map(|rule| Reverse((rule.rhs.len() as u64, rule.id))).collect();
        let mut best = Self(IdVec::filled(None, grammar.nonterminal_count()));
        while let Some(Reverse((length, id))) = offers.pop() {
            let lhs = grammar.rule(id).lhs;
            if best.0[lhs].is_some() {
                continue;
            }
            best.0[lhs] = Some((length, id));
            for rule in users[lhs].iter().map(|&user| grammar.rule(user)) {
                missing[rule.id] -= 1;
                if missing[rule.id] == 0 && best.0[rule.lhs].is_none() {
                    offers
                        .extend(best.length_of(rule.rhs).map(|length| Reverse((length, rule.id))));
                }
            }
        }
        best
    }

    /// The length of a shortest sentence of `symbol`, unless it is useless.
    pub fn length(&self, symbol: impl Into<Symbol>) -> Option<u64> {
        symbol.into().nonterminal().map_or(Some(1), |id| self.0[id].map(|(length, _)| length))
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)))
    }

    /// The first rule of a shortest derivation. Following these always ends.
    pub fn rule(&self, id: NonterminalId) -> Option<RuleId> {
        self.0[id].map(|(_, rule)| rule)
    }

    /// A shortest sentence of `symbols`, unless there is none of at most `limit` terminals.
    pub fn sentence(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        limit: usize,
    ) -> Option<Vec<TerminalId>> {
        self.length_of(symbols).filter(|&length| length <= limit as u64)?;
        let mut sentence = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol.kind() {
                SymbolKind::Terminal(id) => sentence.push(id),
                // The derivation of ε can be exponentially long, and adds nothing.
                SymbolKind::Nonterminal(id) if self.length(id) == Some(0) => {}
                SymbolKind::Nonterminal(id) => {
                    pending.extend(grammar.rule(self.rule(id)?).rhs.iter().rev())
                }
            }
        }
        Some(sentence)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::grammar;

    #[test]
    fn prefers_the_shorter_sentence_to_the_shallower_tree() {
        let g = grammar("S -> a a a | A B\nA -> B\nB -> C\nC -> c | C C\nD -> D");
        let shortest = Shortest::of(&g);
        let c = g.find_word("c").unwrap();
        assert_eq!(shortest.sentence(&g, &[g.start().into()], 9), Some(vec![c, c]));
        assert_eq!(shortest.sentence(&g, &[g.start().into()], 1), None);
        assert_eq!(shortest.length(g.find_nonterminal("D").unwrap()), None);
    }
}
