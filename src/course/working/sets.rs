//! The sets that the simplifying steps depend on, round by round.
//!
//! A round adds all that follows from the rounds before it, so the order of rules plays no part.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Math;
use crate::analysis::{Nullable, Useful, bottom_up};
use crate::grammar::{Grammar, Groups, IdSet, NonterminalId, RuleId};
use crate::limits::{Budget, Stopped};
use crate::passes::{EMPTY, EMPTY_STRICT, EMPTY_TEXTBOOK, INACCESSIBLE, Step, UNIT, USELESS};

/// Unit pairs can be as many as the square of the nonterminals.
const MAX_PAIRS: usize = 200_000;
const MAX_UNIT_RULES_FOLLOWED: usize = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetKind {
    Nullable,
    /// Without the pairs of a nonterminal and itself.
    UnitPairs,
    /// The paper's *useful* nonterminals.
    Generating,
    /// The paper's *accessible* nonterminals.
    Reachable,
}

impl SetKind {
    pub fn title(self) -> &'static str {
        match self {
            Self::Nullable => "Nullable",
            Self::UnitPairs => "Unit pairs",
            Self::Generating => "Generating",
            Self::Reachable => "Reachable",
        }
    }

    pub fn definition(self) -> &'static str {
        match self {
            Self::Nullable => {
                "A nonterminal is nullable if one of its right sides is empty or has only nullable symbols."
            }
            Self::UnitPairs => {
                "In a unit pair, the first nonterminal derives the second by unit rules alone. Each is also paired with itself, which is not listed."
            }
            Self::Generating => {
                "A nonterminal is generating, or useful, if one of its right sides has nothing but terminals and generating symbols."
            }
            Self::Reachable => {
                "The start symbol is reachable, or accessible, and so is each nonterminal on a right side of a reachable one."
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    Nonterminal(NonterminalId),
    Pair(NonterminalId, NonterminalId),
}

impl Member {
    pub fn formula(self) -> Math {
        match self {
            Self::Nonterminal(id) => Math::symbol(id),
            Self::Pair(first, second) => Math::pair(first, second),
        }
    }
}

/// The members that one round adds, each with the rule of the step's input that brings it in.
/// Only the start symbol, as the first to be reachable, has none.
pub type Round = Vec<(Member, Option<RuleId>)>;

#[derive(Clone, Debug)]
pub struct WorkedSet {
    pub kind: SetKind,
    /// None is empty.
    pub rounds: Vec<Round>,
    /// Whether the unit pairs were too many to finish.
    is_cut_short: bool,
}

impl WorkedSet {
    /// The set that `step` depends on, if it has one.
    pub fn of(step: &Step, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let grammar = &step.before;
        let (kind, rounds) = if [EMPTY, EMPTY_STRICT, EMPTY_TEXTBOOK].contains(&step.pass) {
            let nullable = Nullable::of(grammar);
            (SetKind::Nullable, by_depth(grammar, |id| nullable.witness(id)))
        } else if step.pass == USELESS {
            let useful = Useful::of(grammar);
            (SetKind::Generating, by_depth(grammar, |id| useful.witness(id)))
        } else if step.pass == INACCESSIBLE {
            (SetKind::Reachable, reachable(grammar))
        } else if step.pass == UNIT {
            return unit_pairs(grammar, budget).map(Some);
        } else {
            return Ok(None);
        };
        Ok(Some(Self { kind, rounds, is_cut_short: false }))
    }

    /// The final set in the order it was found, unless it was too large to finish.
    pub fn members(&self) -> Option<Vec<Member>> {
        let members = self.rounds.iter().flatten().map(|&(member, _)| member);
        (!self.is_cut_short).then(|| members.collect())
    }
}

/// A nonterminal's round is the depth of its shallowest derivation, which begins with `witness`.
fn by_depth(grammar: &Grammar, witness: impl Fn(NonterminalId) -> Option<RuleId>) -> Vec<Round> {
    let mut depths: FxHashMap<NonterminalId, usize> = FxHashMap::default();
    let mut rounds: Vec<Round> = Vec::new();
    for id in grammar.listing_order() {
        let Some(rule) = witness(id) else { continue };
        bottom_up(
            id,
            &mut depths,
            |id| witness(id).map(|rule| grammar.rule(rule)),
            |rule, depths| 1 + rule.nonterminals().map(|below| depths[&below]).max().unwrap_or(0),
        );
        let depth = depths[&id];
        if rounds.len() < depth {
            rounds.resize(depth, Round::new());
        }
        rounds[depth - 1].push((Member::Nonterminal(id), Some(rule)));
    }
    rounds
}

fn reachable(grammar: &Grammar) -> Vec<Round> {
    let mut reached = IdSet::empty(grammar.nonterminal_count());
    reached.insert(grammar.start());
    let mut rounds = Vec::new();
    let mut latest = vec![(grammar.start(), None)];
    while !latest.is_empty() {
        let mut next = Vec::new();
        for rule in latest.iter().flat_map(|&(lhs, _)| grammar.rules_of(lhs)) {
            let new = rule.nonterminals().filter(|&id| reached.insert(id));
            next.extend(new.map(|id| (id, Some(rule.id))));
        }
        rounds.push(latest.iter().map(|&(id, by)| (Member::Nonterminal(id), by)).collect());
        latest = next;
    }
    rounds
}

fn unit_pairs(grammar: &Grammar, budget: &Budget) -> Result<WorkedSet, Stopped> {
    let units = grammar.rules().filter_map(|rule| Some((rule.lhs, (rule.id, rule.unit_target()?))));
    let units = Groups::of(grammar.nonterminal_count(), units);
    let mut set = WorkedSet { kind: SetKind::UnitPairs, rounds: Vec::new(), is_cut_short: false };
    let (mut known, mut followed) = (FxHashSet::default(), 0);
    let mut latest: Vec<_> = grammar.listing_order().into_iter().map(|id| (id, id)).collect();
    while !latest.is_empty() && !set.is_cut_short {
        let mut round = Round::new();
        for (first, middle) in std::mem::take(&mut latest) {
            budget.check()?;
            if known.len() > MAX_PAIRS || followed > MAX_UNIT_RULES_FOLLOWED {
                set.is_cut_short = true;
                break;
            }
            followed += units[middle].len();
            for &(rule, last) in &units[middle] {
                if first != last && known.insert((first, last)) {
                    latest.push((first, last));
                    round.push((Member::Pair(first, last), Some(rule)));
                }
            }
        }
        if !round.is_empty() && !set.is_cut_short {
            set.rounds.push(round);
        }
    }
    Ok(set)
}
