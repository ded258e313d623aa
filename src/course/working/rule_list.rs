//! Rules grouped with `|`, and the bound on every list of them.

use super::phrase::SYMBOLS_IN_A_LIST;
use super::{Math, Sign};
use crate::grammar::{Grammar, NonterminalId, Symbol};

const MAX_LISTED_RULES: usize = 2_000;
const MAX_LISTED_SYMBOLS: usize = 20_000;

/// What one list has taken so far.
#[derive(Default)]
pub(super) struct Listed {
    rules: usize,
    symbols: usize,
}

impl Listed {
    pub fn is_full(&self) -> bool {
        self.rules >= MAX_LISTED_RULES || self.symbols >= MAX_LISTED_SYMBOLS
    }

    pub fn count(&mut self, side: &[Symbol]) {
        self.rules += 1;
        self.symbols += side.len().min(SYMBOLS_IN_A_LIST);
    }
}

/// Some rules of one nonterminal.
#[derive(Clone, Debug)]
pub struct RuleGroup {
    pub lhs: NonterminalId,
    /// The right sides, with bars between them.
    pub sides: Math,
}

impl RuleGroup {
    pub(super) fn of(lhs: NonterminalId) -> Self {
        Self { lhs, sides: Math::default() }
    }

    pub(super) fn add(&mut self, side: &[Symbol], listed: &mut Listed) {
        if !self.sides.0.is_empty() {
            self.sides.push(Sign::Bar);
        }
        self.sides.push_side(side, SYMBOLS_IN_A_LIST);
        listed.count(side);
    }

    /// `A -> α | β`.
    pub fn formula(&self) -> Math {
        let mut formula = Math::symbol(self.lhs);
        formula.push(Sign::Arrow);
        formula.0.extend(&self.sides.0);
        formula
    }
}

#[derive(Clone, Debug, Default)]
pub struct RuleList {
    pub groups: Vec<RuleGroup>,
    /// The rules that there was no room for.
    pub left_out: usize,
}

impl RuleList {
    pub fn of(grammar: &Grammar) -> Self {
        let (mut list, mut listed) = (Self::default(), Listed::default());
        for lhs in grammar.listing_order() {
            list.add(lhs, grammar.rules_of(lhs).map(|rule| rule.rhs), &mut listed);
        }
        list
    }

    pub(super) fn add<'a>(
        &mut self,
        lhs: NonterminalId,
        mut sides: impl ExactSizeIterator<Item = &'a [Symbol]>,
        listed: &mut Listed,
    ) {
        let mut group = RuleGroup::of(lhs);
        while !listed.is_full() {
            let Some(side) = sides.next() else { break };
            group.add(side, listed);
        }
        self.left_out += sides.len();
        if !group.sides.0.is_empty() {
            self.groups.push(group);
        }
    }
}
