//! A pass's result, with the reason for every rule that came or went.

use super::Refusal;
use crate::grammar::{BodyId, Grammar, GrammarBuilder, Id, IdVec, NonterminalId, Rule, RuleId};
use crate::limits::{Budget, Stopped};

/// Why a rule was added. Each `from` is a rule of the pass's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addition {
    /// `S' -> S`.
    FreshStart,
    /// `S' -> ε`, or `S -> ε` where the start symbol stays.
    EmptyStart,
    /// `from` with some nullable symbols left out.
    LeftOut { from: RuleId },
    /// The right side of `from`, whose left side is reached through unit rules.
    Inherited { from: RuleId },
    /// A two-symbol piece of `from`.
    Piece { from: RuleId },
    /// `from` with helpers in place of terminals, or the rule of such a helper.
    Wrapped { from: RuleId },
    /// A beginning that `from` shares with other rules, or what follows it in `from`.
    Factored { from: RuleId },
    /// `from` with right sides in place of nonterminals that were used once.
    Inlined { from: RuleId },
    /// `from` with merged nonterminals under the names that they now have.
    Renamed { from: RuleId },
    /// `from` with a right side of its first symbol in place of that symbol.
    Substituted { from: RuleId },
    /// `from` as the first thing read, before a tail: `A -> β A'`.
    Head { from: RuleId },
    /// `from` without its first symbol, as a rule of a tail: `A' -> α A'`.
    Tail { from: RuleId },
    /// `A' -> ε`.
    TailEnd,
}

impl Addition {
    /// The input rule that it was made from.
    pub fn source(self) -> Option<RuleId> {
        match self {
            Self::FreshStart | Self::EmptyStart | Self::TailEnd => None,
            Self::LeftOut { from }
            | Self::Inherited { from }
            | Self::Piece { from }
            | Self::Wrapped { from }
            | Self::Factored { from }
            | Self::Inlined { from }
            | Self::Renamed { from }
            | Self::Substituted { from }
            | Self::Head { from }
            | Self::Tail { from } => Some(from),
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
    /// It has a terminal where the form allows none.
    Wrapped,
    /// It begins as another rule of its left side does.
    Factored,
    /// Its left side was used once.
    UsedOnce,
    /// It has a nonterminal that was used once.
    Inlined,
    /// Its left side has the same rules as this nonterminal.
    Merged(NonterminalId),
    /// It mentions a nonterminal that was merged.
    Renamed,
    /// Its first symbol gave way to that symbol's right sides.
    Substituted,
    /// Its first symbol is in the group of a [`Move::Turn`].
    Turned,
    /// It came back with a tail after it.
    Continued,
    /// The result no longer mentions its left side.
    Unneeded,
}

/// A change that keeps the language of every nonterminal, whatever the grammar. A pass that
/// works in stages lists its moves, so that the checker can make them again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Move {
    /// In each rule of `into` that begins with one of `firsts`, which are sorted, that symbol
    /// gives way to each of its right sides.
    Substitute { into: NonterminalId, firsts: Vec<NonterminalId> },
    /// The left-corner transform, which turns descent through first symbols in `group` into
    /// ascent through tails. For a group of one, it is the textbook's `A -> β A'`.
    Turn { group: Vec<NonterminalId>, goals: Vec<TurnGoal>, ending: TailEnding },
}

/// A nonterminal that a [`Move::Turn`] gives new rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TurnGoal {
    pub id: NonterminalId,
    /// Each member of the group that it can begin with, and the helper for what follows that.
    pub tails: Vec<(NonterminalId, NonterminalId)>,
}

/// How a tail stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TailEnding {
    /// By `A' -> ε`.
    EmptyRule,
    /// By a copy, without `A'`, of each rule that ends in `A'`.
    ShorterCopy,
}

/// Where a rule of the result came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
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
    pub provenances: IdVec<RuleId, Provenance>,
    /// For each rule of the input.
    pub fates: IdVec<RuleId, Fate>,
    pub moves: Vec<Move>,
}

impl Rewrite {
    /// Drops each rule for which there is a `reason`.
    pub fn removing(
        before: &Grammar,
        budget: &Budget,
        reason: impl Fn(Rule<'_>) -> Option<Removal>,
    ) -> Result<Self, Refusal> {
        let mut provenances = IdVec::from(Vec::with_capacity(before.rule_count()));
        let mut fates = IdVec::from(Vec::with_capacity(before.rule_count()));
        for rule in before.rules() {
            check_now_and_then(budget, rule.id)?;
            fates.push(match reason(rule) {
                Some(removal) => Fate::Removed(removal),
                None => Fate::Kept(provenances.push(Provenance::Kept(rule.id))),
            });
        }
        let grammar = match provenances.len() == fates.len() {
            true => before.clone(),
            false => before.filtered(|rule| matches!(fates[rule.id], Fate::Kept(_))),
        };
        Ok(Self { grammar, provenances, fates, moves: Vec::new() })
    }

    /// Finishes a builder that extends `before`. A rule that both grammars have counts as kept,
    /// whatever its tag; `reason` is asked about the rules that only `before` has.
    pub fn building(
        before: &Grammar,
        budget: &Budget,
        builder: GrammarBuilder<Provenance>,
        start: NonterminalId,
        reason: impl Fn(Rule<'_>) -> Removal,
    ) -> Result<Self, Refusal> {
        budget.check()?;
        let (grammar, mut provenances) = builder.finish(start);
        let mut fates = IdVec::from(Vec::with_capacity(before.rule_count()));
        // The new rule with each body, of the latest left side that has one.
        let mut with_body: IdVec<BodyId, Option<RuleId>> =
            IdVec::filled(None, grammar.body_count());
        for lhs in before.nonterminals() {
            for new in grammar.rules_of(lhs) {
                with_body[new.body] = Some(new.id);
            }
            for old in before.rules_of(lhs) {
                check_now_and_then(budget, old.id)?;
                let fate = match with_body[old.body] {
                    Some(new) if grammar.rule(new).lhs == lhs => {
                        provenances[new] = Provenance::Kept(old.id);
                        Fate::Kept(new)
                    }
                    _ => Fate::Removed(reason(old)),
                };
                fates.push(fate);
            }
        }
        Ok(Self { grammar, provenances, fates, moves: Vec::new() })
    }

    pub fn removed_count(&self) -> usize {
        self.fates.values().iter().filter(|fate| matches!(fate, Fate::Removed(_))).count()
    }

    pub fn added_count(&self) -> usize {
        self.provenances.len() + self.removed_count() - self.fates.len()
    }
}

/// For loops over every rule whose turns take too little time to read the clock in each.
#[inline]
pub fn check_now_and_then(budget: &Budget, rule: RuleId) -> Result<(), Stopped> {
    if rule.index().is_multiple_of(1024) { budget.check() } else { Ok(()) }
}
