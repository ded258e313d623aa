//! Which rules two grammars share, by name and blind to order.

use std::ops::Range;

use crate::grammar::{
    BodyId, Grammar, Id, IdSet, IdVec, NonterminalId, RuleId, Symbol, SymbolKind, TerminalId,
};

/// A nonterminal with more pairs of removed and added rules than this gets no pairing.
const MAX_PAIRS_TRIED: usize = 256;

/// Pairs of a nonterminal of the first grammar and what the second one calls it.
pub type Renaming = [(NonterminalId, NonterminalId)];

/// One rule, or two that are alike. Ids are of the first grammar, then of the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Same(RuleId, RuleId),
    Removed(RuleId),
    Added(RuleId),
    /// A removed rule and the added one that is most like it.
    Altered(RuleId, RuleId),
}

/// The rules of one nonterminal: the altered, the removed, the added, then the same.
#[derive(Clone, Debug)]
pub struct Group {
    pub old: Option<NonterminalId>,
    pub new: Option<NonterminalId>,
    /// Places in [`Diff::changes`].
    pub changed: Range<usize>,
    pub same: Range<usize>,
    /// How many of the changed are altered.
    pub altered: usize,
}

#[derive(Clone, Debug)]
pub struct Diff {
    pub before: Grammar,
    pub after: Grammar,
    pub groups: Vec<Group>,
    pub changes: Vec<Change>,
    pub removed: usize,
    pub added: usize,
    /// What the second grammar calls each symbol of the first.
    nonterminals: IdVec<NonterminalId, Option<NonterminalId>>,
    terminals: IdVec<TerminalId, Option<TerminalId>>,
}

impl Diff {
    pub fn of(before: &Grammar, after: &Grammar, renaming: &Renaming) -> Self {
        let mut taken = IdSet::empty(after.nonterminal_count());
        renaming.iter().for_each(|&(_, new)| _ = taken.insert(new));
        let by_name =
            |id| after.find_nonterminal(before.name(id)).filter(|&new| !taken.contains(new));
        let mut nonterminals: IdVec<_, _> = before.nonterminals().map(by_name).collect();
        renaming.iter().for_each(|&(old, new)| nonterminals[old] = Some(new));
        let mut diff = Self {
            before: before.clone(),
            after: after.clone(),
            groups: Vec::new(),
            changes: Vec::with_capacity(before.rule_count().max(after.rule_count())),
            removed: 0,
            added: 0,
            nonterminals,
            terminals: before
                .terminals()
                .map(|(_, terminal)| after.find_terminal(terminal))
                .collect(),
        };
        let mut latest = IdVec::filled(None, after.body_count());
        for (old, new) in diff.sides() {
            diff.add_group(old, new, &mut latest);
        }
        diff
    }

    /// Every nonterminal with rules on either side. Those that only the first grammar knows
    /// follow the one that they followed there.
    fn sides(&self) -> Vec<(Option<NonterminalId>, Option<NonterminalId>)> {
        let mut ranks = IdVec::filled(0, self.after.nonterminal_count());
        let mut sides = Vec::new();
        for (rank, new) in self.after.listing_order().into_iter().enumerate() {
            ranks[new] = rank;
            sides.push((rank, None, Some(new)));
        }
        let mut rank = 0;
        for old in self.before.listing_order() {
            match self.nonterminals[old] {
                Some(new) => (rank, sides[ranks[new]].1) = (ranks[new], Some(old)),
                None => sides.push((rank, Some(old), None)),
            }
        }
        sides.sort_by_key(|&(rank, ..)| rank);
        let has_rules =
            |grammar: &Grammar, id: Option<_>| id.is_some_and(|id| grammar.has_rules(id));
        let pairs = sides.into_iter().map(|(_, old, new)| (old, new));
        pairs
            .filter(|&(old, new)| has_rules(&self.before, old) || has_rules(&self.after, new))
            .collect()
    }

    /// `latest` holds the last rule of `after` that was seen with each body.
    fn add_group(
        &mut self,
        old: Option<NonterminalId>,
        new: Option<NonterminalId>,
        latest: &mut IdVec<BodyId, Option<RuleId>>,
    ) {
        let after = self.after.clone();
        let new_rules = || new.into_iter().flat_map(|lhs| after.rules_of(lhs));
        new_rules().for_each(|rule| latest[rule.body] = Some(rule.id));
        let (mut same, mut removed, mut rhs) = (Vec::new(), Vec::new(), Vec::new());
        for rule in old.into_iter().flat_map(|lhs| self.before.rules_of(lhs)) {
            rhs.clear();
            rhs.extend(rule.rhs.iter().map_while(|&symbol| self.translated(symbol)));
            // Between the steps of a run, bodies keep their ids, which saves a look-up.
            let kept_id = (rule.body.index() < after.body_count() && after.body(rule.body) == rhs)
                .then_some(rule.body);
            let body =
                kept_id.or_else(|| after.find_body(&rhs)).filter(|_| rhs.len() == rule.rhs.len());
            match body.and_then(|body| latest[body].take()) {
                Some(twin) => same.push(Change::Same(rule.id, twin)),
                None => removed.push(rule.id),
            }
        }
        let mut added: Vec<_> = new_rules().filter_map(|rule| latest[rule.body].take()).collect();
        (self.removed, self.added) = (self.removed + removed.len(), self.added + added.len());
        let start = self.changes.len();
        let may_pair = removed.len() * added.len() <= MAX_PAIRS_TRIED;
        removed.retain(|&old| {
            let partner = may_pair.then(|| self.most_alike(old, &added)).flatten();
            self.changes.extend(partner.map(|at| Change::Altered(old, added.remove(at))));
            partner.is_none()
        });
        let altered = self.changes.len() - start;
        self.changes.extend(removed.into_iter().map(Change::Removed));
        self.changes.extend(added.into_iter().map(Change::Added));
        let middle = self.changes.len();
        self.changes.extend(same);
        self.groups.push(Group {
            old,
            new,
            changed: start..middle,
            same: middle..self.changes.len(),
            altered,
        });
    }

    fn translated(&self, symbol: Symbol) -> Option<Symbol> {
        match symbol.kind() {
            SymbolKind::Terminal(id) => self.terminals[id].map(Symbol::from),
            SymbolKind::Nonterminal(id) => self.nonterminals[id].map(Symbol::from),
        }
    }

    /// The place in `added` of the rule that shares most with `old`, if half of it is shared.
    fn most_alike(&self, old: RuleId, added: &[RuleId]) -> Option<usize> {
        let scored = added.iter().enumerate().rev().map(|(at, &new)| {
            let (left, right) = self.differing(old, new);
            let shared = self.before.rule(old).rhs.len() - left.len();
            (shared, left.len().max(right.len()), at)
        });
        let alike = scored.filter(|&(shared, differing, _)| shared > 0 && shared >= differing);
        alike
            .max_by_key(|&(shared, differing, _)| (shared, std::cmp::Reverse(differing)))
            .map(|(.., at)| at)
    }

    /// The places of each right side that lie between their common beginning and common end.
    pub fn differing(&self, old: RuleId, new: RuleId) -> (Range<usize>, Range<usize>) {
        let (left, right) = (self.before.rule(old).rhs, self.after.rule(new).rhs);
        let is_same = |&(&a, &b): &(&Symbol, &Symbol)| self.translated(a) == Some(b);
        let start = left.iter().zip(right).take_while(is_same).count();
        let end =
            left[start..].iter().rev().zip(right[start..].iter().rev()).take_while(is_same).count();
        (start..left.len() - end, start..right.len() - end)
    }

    /// The group's two names, where they differ.
    pub fn renamed(&self, group: &Group) -> Option<(NonterminalId, NonterminalId)> {
        group.old.zip(group.new).filter(|&(old, new)| self.before.name(old) != self.after.name(new))
    }

    pub fn start_changed(&self) -> bool {
        self.nonterminals[self.before.start()] != Some(self.after.start())
    }

    pub fn is_empty(&self) -> bool {
        self.removed + self.added == 0
            && !self.start_changed()
            && self.groups.iter().all(|group| self.renamed(group).is_none())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::{grammar, random_grammar, rules};

    #[test]
    fn counts_are_set_differences() {
        for seed in 0..300 {
            let (a, b) = (random_grammar(seed), random_grammar(seed + 1));
            let (left, right) = (BTreeSet::from_iter(rules(&a)), BTreeSet::from_iter(rules(&b)));
            let diff = Diff::of(&a, &b, &[]);
            assert_eq!(
                (diff.removed, diff.added),
                (left.difference(&right).count(), right.difference(&left).count())
            );
        }
    }

    #[test]
    fn order_is_no_difference_but_the_start_symbol_is() {
        assert!(
            Diff::of(&grammar("S -> a | A\nA -> b"), &grammar("%start S\nA -> b\nS -> A | a"), &[])
                .is_empty()
        );
        assert!(
            Diff::of(&grammar("S -> A\nA -> b"), &grammar("A -> b\nS -> A"), &[]).start_changed()
        );
    }

    #[test]
    fn alike_rules_pair_up_and_their_difference_is_found() {
        let diff = Diff::of(&grammar("S -> a b c | x"), &grammar("S -> y | a d d c"), &[]);
        let id = RuleId::new;
        assert_eq!(
            diff.changes,
            [Change::Altered(id(0), id(1)), Change::Removed(id(1)), Change::Added(id(0))]
        );
        assert_eq!(diff.differing(id(0), id(1)), (1..2, 1..3));
    }

    #[test]
    fn a_rename_changes_no_rule() {
        let (a, b) = (grammar("S -> a A\nA -> S | b"), grammar("A -> a S\nS -> A | b"));
        let diff = Diff::of(&a, &b, &a.nonterminals().zip(b.nonterminals()).collect::<Vec<_>>());
        assert_eq!(
            (diff.removed, diff.added, diff.start_changed(), diff.is_empty()),
            (0, 0, false, false)
        );
    }
}
