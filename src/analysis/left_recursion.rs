//! Left recursion. `B` is a *left corner* of `A` when `A` derives something that begins with `B`.

use super::{Components, Nullable};
use crate::grammar::{Grammar, NonterminalId, Rule};

pub struct LeftRecursion<'g> {
    grammar: &'g Grammar,
    nullable: Nullable,
    corners: Components<NonterminalId>,
    /// The sets of nonterminals that are left corners of each other and of themselves, sorted.
    pub groups: Vec<Vec<NonterminalId>>,
}

impl<'g> LeftRecursion<'g> {
    pub fn of(grammar: &'g Grammar) -> Self {
        let nullable = Nullable::of(grammar);
        let corners = left_corners(grammar, &nullable);
        let mut groups = corners.cycles();
        groups.sort_unstable();
        Self { grammar, nullable, corners, groups }
    }

    /// The nonterminals with `A =>+ A β`, a group at a time.
    pub fn members(&self) -> impl Iterator<Item = NonterminalId> {
        self.groups.iter().flatten().copied()
    }

    pub fn together(&self, a: NonterminalId, b: NonterminalId) -> bool {
        self.corners.is_cyclic(a) && self.corners.together(a, b)
    }

    pub fn is_recursive(&self, rule: Rule<'_>) -> bool {
        exposed(&self.nullable, rule).any(|id| self.together(rule.lhs, id))
    }

    /// Whether some recursion runs through a symbol that is first only once others have vanished.
    pub fn has_hidden(&self) -> bool {
        let behind = |rule| exposed(&self.nullable, rule).skip(1);
        self.grammar.rules().any(|rule| behind(rule).any(|id| self.together(rule.lhs, id)))
    }

    /// The rules by which `A =>+ A`, other than `A -> A`, when no recursion is hidden.
    pub fn circular_rules(&self) -> Vec<Rule<'g>> {
        let leads_alone = |rule: Rule<'g>| {
            let (first, rest) = rule.rhs.split_first()?;
            let first = first.nonterminal().filter(|&id| id != rule.lhs || !rest.is_empty())?;
            let vanishes = rest.iter().all(|&symbol| self.nullable.contains(symbol));
            (vanishes && self.together(rule.lhs, first)).then_some((rule, first))
        };
        let links: Vec<_> = self.grammar.rules().filter_map(leads_alone).collect();
        let edges: Vec<_> = links.iter().map(|&(rule, to)| (rule.lhs, to)).collect();
        let cycles = Components::unmetered(self.grammar.nonterminal_count(), &edges);
        let circular = links.into_iter().filter(|&(rule, to)| cycles.together(rule.lhs, to));
        circular.map(|(rule, _)| rule).collect()
    }
}

pub(super) fn left_corners(grammar: &Grammar, nullable: &Nullable) -> Components<NonterminalId> {
    let mut edges = Vec::new();
    for rule in grammar.rules() {
        edges.extend(exposed(nullable, rule).map(|id| (rule.lhs, id)));
    }
    Components::unmetered(grammar.nonterminal_count(), &edges)
}

/// The nonterminals of `rule` that have only nullable symbols before them.
fn exposed<'a>(
    nullable: &Nullable,
    rule: Rule<'a>,
) -> impl Iterator<Item = NonterminalId> + use<'a> {
    let vanishing = rule.rhs.iter().take_while(|&&symbol| nullable.contains(symbol)).count();
    rule.rhs.iter().take(vanishing + 1).filter_map(|symbol| symbol.nonterminal())
}
