//! Left recursion and the Greibach form: the order of the nonterminals, and each substitution.
//!
//! A step lists its moves but not the rules between them, so the moves are made again here.

use rustc_hash::FxHashSet;

use super::rule_list::Listed;
use super::{Math, Phrase, RuleList, phrase};
use crate::analysis::LeftRecursion;
use crate::grammar::NonterminalId;
use crate::limits::{Budget, HIGHEST_MAX_RULES, Stopped};
use crate::passes::{Draft, GNF, Move, Refusal, RuleLimit, Step, firsts_first};

/// Nonterminals named in one sentence.
const NAMED: usize = 100;

#[derive(Clone, Debug)]
pub struct WorkedMove {
    /// What is done, as a sentence that ends in a colon.
    pub action: Phrase,
    /// All the rules that the nonterminals which it changed have afterwards.
    pub outcome: RuleList,
}

#[derive(Clone, Debug)]
pub struct WorkedMoves {
    /// The order in which the nonterminals are taken, and what is done to each. There is none
    /// where the left-corner transform takes them all at once.
    pub order: Option<Phrase>,
    pub moves: Vec<WorkedMove>,
    /// The moves that there was no room for.
    pub left_out: usize,
    /// The nonterminals that no rule uses after the moves, and that lose their rules.
    pub dropped: Vec<NonterminalId>,
}

impl WorkedMoves {
    pub(super) fn of(step: &Step, budget: &Budget) -> Result<Option<Self>, Stopped> {
        if step.rewrite.moves.is_empty() {
            return Ok(None);
        }
        let mut moves = Vec::new();
        match repeat_moves(step, budget, &mut moves) {
            Err(Refusal::Stopped(stopped)) => return Err(stopped),
            Ok(()) | Err(Refusal::TooLarge(_)) => {}
        }
        let left_out = step.rewrite.moves.len() - moves.len();
        let is_dropped = |&id: &_| step.before.has_rules(id) && !step.after().has_rules(id);
        let dropped = step.before.listing_order().into_iter().filter(is_dropped).collect();
        Ok(Some(Self { order: order(step), moves, left_out, dropped }))
    }
}

fn order(step: &Step) -> Option<Phrase> {
    let grammar = &step.before;
    if step.pass == GNF {
        let order = firsts_first(grammar).into_iter().filter(|&id| grammar.has_rules(id));
        return Some(phrase![
            "Take the nonterminals in the order ",
            Math::names(order, NAMED),
            ", in which each comes after those that it can begin with.",
        ]);
    }
    let mut taken_at_once = FxHashSet::<NonterminalId>::default();
    for made in &step.rewrite.moves {
        match made {
            Move::Turn { group, .. } if group.len() > 1 => taken_at_once.extend(group),
            _ => {}
        }
    }
    let recursion = LeftRecursion::of(grammar);
    let order: Vec<_> = recursion.members().filter(|id| !taken_at_once.contains(id)).collect();
    match order[..] {
        [] => None,
        [only] if taken_at_once.is_empty() => Some(phrase!["Only ", only, " is left-recursive."]),
        _ => Some(phrase![
            "Take the left-recursive nonterminals in the order ",
            Math::names(order, NAMED),
            ". Where one begins with an earlier one that leads back to it, substitute that one. \
             Then remove its direct left recursion.",
        ]),
    }
}

/// Adds to `worked` as many moves as there is room for.
fn repeat_moves(step: &Step, budget: &Budget, worked: &mut Vec<WorkedMove>) -> Result<(), Refusal> {
    let rule_limit = RuleLimit { max_rules: HIGHEST_MAX_RULES, budget: budget.clone() };
    let mut draft = Draft::of(&step.before, &rule_limit)?;
    let mut listed = Listed::default();
    for made in &step.rewrite.moves {
        if listed.is_full() {
            break;
        }
        draft.repeat(made)?;
        let mut outcome = RuleList::default();
        for lhs in changed_by(made) {
            outcome.add(lhs, draft.right_sides(lhs), &mut listed);
        }
        worked.push(WorkedMove { action: action(made), outcome });
    }
    Ok(())
}

fn changed_by(made: &Move) -> Vec<NonterminalId> {
    match made {
        Move::Substitute { into, .. } => vec![*into],
        Move::Turn { goals, .. } => {
            let mut changed = Vec::new();
            for goal in goals {
                changed.push(goal.id);
                changed.extend(goal.tails.iter().map(|&(_, tail)| tail));
            }
            changed
        }
    }
}

fn action(made: &Move) -> Phrase {
    let names = |ids: &[NonterminalId]| Math::names(ids.iter().copied(), NAMED);
    match made {
        Move::Substitute { into, firsts } => {
            phrase!["In ", *into, ", substitute the right sides of a leading ", names(firsts), ":"]
        }
        Move::Turn { group, .. } if group.len() == 1 => {
            phrase!["Remove the direct left recursion of ", group[0], ":"]
        }
        Move::Turn { group, .. } => phrase![
            "Substituting would make too many rules, so take the left-corner transform of ",
            names(group),
            ". Each helper derives the rest of a nonterminal after the one that it began with:",
        ],
    }
}
