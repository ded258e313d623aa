//! The nonterminals that appear in some sentential form of the start symbol.

use crate::grammar::{Grammar, IdSet, NonterminalId};

#[derive(Clone, Debug)]
pub struct Accessible(IdSet<NonterminalId>);

impl Accessible {
    pub fn of(grammar: &Grammar) -> Self {
        let mut reached = IdSet::empty(grammar.nonterminal_count());
        reached.insert(grammar.start());
        let mut pending = vec![grammar.start()];
        while let Some(lhs) = pending.pop() {
            for rule in grammar.rules_of(lhs) {
                pending.extend(rule.nonterminals().filter(|&id| reached.insert(id)));
            }
        }
        Self(reached)
    }

    #[inline]
    pub fn contains(&self, id: NonterminalId) -> bool {
        self.0.contains(id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{grammar, names};

    #[test]
    fn passes_through_useless_symbols() {
        let g = grammar("S -> A B | a\nA -> a\nB -> B\nC -> S");
        let accessible = Accessible::of(&g);
        assert_eq!(names(&g, |id| accessible.contains(id)), ["A", "B", "S"]);
    }
}
