//! Removes left recursion: as textbooks do where that stays small, and otherwise by the
//! left-corner transform. Only the nonterminals that are left-recursive are touched.

use super::draft::{Draft, goals};
use super::pipeline::Schedule;
use super::properties::{Property, offending_rules};
use super::{Refusal, Rewrite, RuleLimit, TailEnding, UNIT, USELESS, empty};
use crate::analysis::{LeftRecursion, Useful};
use crate::grammar::{Grammar, IdSet, NonterminalId};

pub const PROPERTY: Property = Property {
    label: "no left recursion",
    meaning: "No nonterminal derives anything that begins with itself.",
    denial: "There is still left recursion",
    offenders: |grammar| {
        let recursion = LeftRecursion::of(grammar);
        offending_rules(grammar, |rule| recursion.is_recursive(rule))
    },
};

/// Symbols that the textbook's method may always write for one group, far more than an exercise
/// needs; and the most that it may write, where the transform would write more still.
const LEAST_ROOM: usize = 4_000;
const MOST_ROOM: usize = 4_000_000;

/// Empty and unit rules are left alone unless they hide recursion or let `A =>+ A`.
pub fn steps(schedule: &mut Schedule<'_>) -> Result<(), Refusal> {
    let recursion = LeftRecursion::of(schedule.grammar());
    let circular = recursion.circular_rules();
    let mut has_cycle = !circular.is_empty();
    if recursion.has_hidden() || circular.iter().any(|rule| rule.rhs.len() > 1) {
        empty::safely(schedule)?;
        has_cycle = !LeftRecursion::of(schedule.grammar()).circular_rules().is_empty();
    }
    if has_cycle {
        schedule.as_needed(&[UNIT])?;
    }
    // Recursion with no way out would leave tails that nothing leads to.
    let useful = Useful::of(schedule.grammar());
    if LeftRecursion::of(schedule.grammar()).members().any(|id| !useful.contains(id)) {
        schedule.as_needed(&[USELESS])?;
    }
    schedule.finish()
}

pub fn remove_left_recursion(
    grammar: &Grammar,
    rule_limit: &RuleLimit,
) -> Result<Rewrite, Refusal> {
    turn_groups(grammar, rule_limit, TailEnding::EmptyRule)
}

/// `grammar` has no hidden recursion and no `A =>+ A`, other than by a rule `A -> A`.
pub fn turn_groups(
    grammar: &Grammar,
    rule_limit: &RuleLimit,
    ending: TailEnding,
) -> Result<Rewrite, Refusal> {
    let recursion = LeftRecursion::of(grammar);
    let goals = goals(grammar, |a, b| recursion.together(a, b));
    rule_limit.budget.check()?;
    let mut draft = Draft::of(grammar, rule_limit)?;
    for group in &recursion.groups {
        let symbols: usize = group.iter().map(|&member| size(&draft, member)).sum();
        let transformed = symbols * group.iter().filter(|&&id| goals.contains(id)).count();
        let room = transformed.clamp(LEAST_ROOM, MOST_ROOM);
        if !draft.attempt(group, |draft| as_in_textbooks(draft, group, &goals, ending, room))? {
            draft.turn(group, &goals, ending)?;
        }
    }
    draft.finish()
}

/// The symbols in the rules of `lhs`, left sides included.
fn size(draft: &Draft<'_>, lhs: NonterminalId) -> usize {
    draft.right_sides(lhs).map(|rhs| rhs.len() + 1).sum()
}

/// Paull's algorithm: each member in turn has the earlier ones written out where they come
/// first, and then loses its direct recursion. Gives up before writing more than `room` symbols.
fn as_in_textbooks(
    draft: &mut Draft<'_>,
    group: &[NonterminalId],
    goals: &IdSet<NonterminalId>,
    ending: TailEnding,
    mut room: usize,
) -> Result<bool, Refusal> {
    for (at, &member) in group.iter().enumerate() {
        let is_earlier = |first: &NonterminalId| group[..at].binary_search(first).is_ok();
        while let Some(first) = draft.firsts(member).filter(is_earlier).min() {
            let (count, symbols) = (draft.right_sides(first).len(), size(draft, first));
            let written = draft.right_sides(member).map(|rhs| match rhs.first() {
                Some(&symbol) if symbol == first.into() => symbols + count * rhs.len(),
                _ => 1,
            });
            let Some(left) = room.checked_sub(written.sum()) else { return Ok(false) };
            room = left;
            draft.substitute(member, vec![first])?;
        }
        if draft.firsts(member).any(|first| first == member) {
            draft.turn(&[member], goals, ending)?;
        }
    }
    Ok(true)
}
