//! A pass's result, with the reason for every rule that came or went.

use crate::grammar::{BodyId, Grammar, GrammarBuilder, Id, IdVec, NonterminalId, Rule, RuleId};

/// Why a rule was added. Each `from` is a rule of the pass's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addition {
    /// `S' -> S`.
    FreshStart,
    /// `S' -> ε`.
    EmptyStart,
    /// `from` with some nullable symbols left out.
    LeftOut { from: RuleId },
    /// The right side of `from`, whose left side is reached through unit rules.
    Inherited { from: RuleId },
    /// A two-symbol piece of `from`.
    Piece { from: RuleId },
}

impl Addition {
    /// The input rule that it was made from.
    pub fn source(self) -> Option<RuleId> {
        match self {
            Self::FreshStart | Self::EmptyStart => None,
            Self::LeftOut { from } | Self::Inherited { from } | Self::Piece { from } => Some(from),
        }
    }
}

/// Why a rule was removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Removal {
    Empty,
    Unit,
    /// It mentions this useless symbol.
    Useless(NonterminalId),
    Inaccessible,
    Split,
}

/// Where a rule of the result came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Kept(RuleId),
    Added(Addition),
}

/// What became of a rule of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Kept(RuleId),
    Removed(Removal),
}

#[derive(Clone, Debug)]
pub struct Rewrite {
    pub grammar: Grammar,
    /// For each rule of `grammar`.
    pub origins: IdVec<RuleId, Origin>,
    /// For each rule of the input.
    pub fates: IdVec<RuleId, Fate>,
}

impl Rewrite {
    /// Drops each rule for which there is a `reason`.
    pub fn removing(before: &Grammar, reason: impl Fn(Rule<'_>) -> Option<Removal>) -> Self {
        let mut origins = IdVec::from(Vec::with_capacity(before.rule_count()));
        let mut fates = IdVec::from(Vec::with_capacity(before.rule_count()));
        let grammar = before.filtered(|rule| {
            let removal = reason(rule);
            fates.push(
                removal
                    .map_or_else(|| Fate::Kept(origins.push(Origin::Kept(rule.id))), Fate::Removed),
            );
            removal.is_none()
        });
        Self { grammar, origins, fates }
    }

    /// Finishes a builder that extends `before`. A rule that both grammars have counts as kept,
    /// whatever its tag; `reason` is asked about the rules that only `before` has.
    pub fn building(
        before: &Grammar,
        builder: GrammarBuilder<Origin>,
        start: NonterminalId,
        reason: impl Fn(Rule<'_>) -> Removal,
    ) -> Self {
        let (grammar, mut origins) = builder.finish(start);
        let mut fates = IdVec::from(Vec::with_capacity(before.rule_count()));
        // One more than the id of the latest new rule with each body.
        let mut latest: IdVec<BodyId, u32> = IdVec::filled(0, grammar.body_count());
        for lhs in before.nonterminals() {
            let first = grammar.rules_of(lhs).next().map_or(usize::MAX, |rule| rule.id.index());
            grammar.rules_of(lhs).for_each(|rule| latest[rule.body] = rule.id.index() as u32 + 1);
            for rule in before.rules_of(lhs) {
                fates.push(
                    match (latest[rule.body] as usize)
                        .checked_sub(1)
                        .filter(|&index| index >= first)
                    {
                        Some(index) => {
                            origins[RuleId::new(index)] = Origin::Kept(rule.id);
                            Fate::Kept(RuleId::new(index))
                        }
                        None => Fate::Removed(reason(rule)),
                    },
                );
            }
        }
        Self { grammar, origins, fates }
    }

    pub fn removed_count(&self) -> usize {
        self.fates.values().iter().filter(|fate| matches!(fate, Fate::Removed(_))).count()
    }

    pub fn added_count(&self) -> usize {
        self.origins.len() + self.removed_count() - self.fates.len()
    }
}
