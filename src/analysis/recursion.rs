//! Which nonterminals derive themselves, and whether that makes the language infinite.

use super::left_recursion::left_corners;
use super::{Components, Live, Nullable, Useful, YieldsTerminal};
use crate::grammar::{Grammar, NonterminalId};

#[derive(Debug)]
pub struct Recursion {
    uses: Components<NonterminalId>,
    left_corners: Components<NonterminalId>,
}

impl Recursion {
    pub fn of(grammar: &Grammar, nullable: &Nullable) -> Self {
        Self { uses: uses(grammar), left_corners: left_corners(grammar, nullable) }
    }

    /// Whether `A =>+ α A β`.
    pub fn contains(&self, id: NonterminalId) -> bool {
        self.uses.is_cyclic(id)
    }

    /// Whether `A =>+ A β`.
    pub fn is_left(&self, id: NonterminalId) -> bool {
        self.left_corners.is_cyclic(id)
    }
}

fn uses(grammar: &Grammar) -> Components<NonterminalId> {
    let uses = grammar.rules().flat_map(|rule| rule.nonterminals().map(move |id| (rule.lhs, id)));
    Components::unmetered(grammar.nonterminal_count(), &Vec::from_iter(uses))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanguageSize {
    Empty,
    Finite,
    /// The nonterminal is in some sentence's tree, and derives itself with terminals around it.
    Infinite(NonterminalId),
}

impl LanguageSize {
    pub fn of(grammar: &Grammar) -> Self {
        let useful = Useful::of(grammar);
        if !useful.contains(grammar.start()) {
            return Self::Empty;
        }
        let yields_terminal = YieldsTerminal::of(grammar, &Nullable::of(grammar), &useful);
        let grammar = Live::part_of(grammar);
        let cycles = uses(&grammar);
        let pumps = grammar.rules().find(|rule| {
            let yielding =
                rule.rhs.iter().filter(|&&symbol| yields_terminal.contains(symbol)).count();
            yielding > 1 && rule.nonterminals().any(|id| cycles.together(id, rule.lhs))
        });
        pumps.map_or(Self::Finite, |rule| Self::Infinite(rule.lhs))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Finite => "finite",
            Self::Infinite(_) => "infinite",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{grammar, names};

    #[test]
    fn left_recursion_may_hide_behind_a_nullable_symbol() {
        let g = grammar("S -> N S a | B\nN -> ε\nB -> b C\nC -> B | c");
        let recursion = Recursion::of(&g, &Nullable::of(&g));
        assert_eq!(names(&g, |id| recursion.contains(id)), ["B", "C", "S"]);
        assert_eq!(names(&g, |id| recursion.is_left(id)), ["S"]);
    }

    #[test]
    fn only_a_cycle_that_adds_terminals_to_a_sentence_is_infinite() {
        for (text, size) in [
            ("S -> a S", "empty"),
            ("S -> S | E S E | a\nE -> ε | E E", "finite"),
            ("S -> a | A B\nA -> a A | a\nB -> B", "finite"),
            ("S -> S S | ε", "finite"),
            ("S -> S S | ε | a", "infinite"),
            ("S -> A | b\nA -> N S\nN -> ε | n", "infinite"),
        ] {
            assert_eq!(LanguageSize::of(&grammar(text)).name(), size, "{text}");
        }
    }
}
