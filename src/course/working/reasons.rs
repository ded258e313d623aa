//! What a step changed, with the rules that share a reason grouped together.
//!
//! These reasons are short, since the step's set is beside them. The ones that stand alone, with
//! their witnesses, are in `passes/explain`.

use indexmap::IndexMap;

use super::rule_list::{Listed, RuleGroup};
use super::{Math, Phrase, phrase};
use crate::grammar::Rule;
use crate::limits::{Budget, Stopped};
use crate::passes::{Addition, Fate, Provenance, Removal, Step, omitted};

/// Nullable symbols named in one reason.
const NAMED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleChange {
    Removed,
    Added,
}

#[derive(Clone, Debug)]
pub struct Alteration {
    pub change: RuleChange,
    pub rules: RuleGroup,
    /// In lower case, and with no full stop.
    pub why: Phrase,
}

#[derive(Clone, Debug, Default)]
pub struct Reasons {
    pub alterations: Vec<Alteration>,
    /// The changed rules that there was no room for.
    pub left_out: usize,
}

impl Reasons {
    pub(super) fn of(step: &Step, budget: &Budget) -> Result<Self, Stopped> {
        let (mut reasons, mut listed) = (Self::default(), Listed::default());
        for lhs in step.after().listing_order() {
            budget.check()?;
            let mut groups = IndexMap::new();
            let mut note = |change: RuleChange, rule: Rule<'_>, why: &dyn Fn() -> Phrase| {
                if listed.is_full() {
                    reasons.left_out += 1;
                } else {
                    let group = groups.entry((change, why())).or_insert_with(|| RuleGroup::of(lhs));
                    group.add(rule.rhs, &mut listed);
                }
            };
            for rule in step.before.rules_of(lhs) {
                if let Fate::Removed(removal) = step.rewrite.fates[rule.id] {
                    note(RuleChange::Removed, rule, &|| why_removed(rule, removal));
                }
            }
            for rule in step.after().rules_of(lhs) {
                if let Provenance::Added(addition) = step.rewrite.provenances[rule.id] {
                    note(RuleChange::Added, rule, &|| why_added(step, rule, addition));
                }
            }
            for ((change, why), rules) in groups {
                reasons.alterations.push(Alteration { change, rules, why });
            }
        }
        Ok(reasons)
    }
}

fn why_removed(rule: Rule<'_>, removal: Removal) -> Phrase {
    match removal {
        Removal::Empty => phrase!["an empty rule"],
        Removal::Unit => phrase!["a lone nonterminal on the right"],
        Removal::Useless(id) => phrase![id, " is not generating"],
        Removal::Inaccessible => phrase![rule.lhs, " is not reachable"],
        Removal::Split => phrase!["more than two symbols"],
        Removal::Wrapped => phrase!["a terminal where the form allows none"],
        Removal::Factored => phrase!["each begins with ", Math::symbol(rule.rhs[0])],
        Removal::UsedOnce => phrase![rule.lhs, " is used only once"],
        Removal::Inlined => phrase!["it has a nonterminal that is used only once"],
        Removal::Merged(name) => phrase![rule.lhs, " has the same rules as ", name],
        Removal::Renamed => phrase!["it has a nonterminal that is merged"],
        Removal::Unneeded | Removal::Substituted | Removal::Turned | Removal::Continued => {
            phrase!["rewritten"]
        }
    }
}

fn why_added(step: &Step, rule: Rule<'_>, addition: Addition) -> Phrase {
    let old = |from| step.before.rule(from);
    match addition {
        Addition::FreshStart => phrase!["a new start symbol"],
        Addition::EmptyStart => {
            phrase![step.before.start(), " is nullable, so ε is in the language"]
        }
        Addition::LeftOut { from } => {
            let gone = Math::names(omitted(old(from).rhs, rule.rhs), NAMED);
            phrase![old(from), ", leaving out nullable ", gone]
        }
        Addition::Inherited { from } => {
            phrase!["by the unit pair ", Math::pair(rule.lhs, old(from).lhs)]
        }
        Addition::Piece { from } => phrase!["a piece of ", old(from)],
        Addition::Wrapped { from } if old(from).lhs == rule.lhs => {
            phrase!["the same, with helpers"]
        }
        Addition::Wrapped { .. } => phrase!["the helper for this terminal"],
        Addition::Factored { .. } if step.before.has_rules(rule.lhs) => {
            phrase!["the common beginning, written once"]
        }
        Addition::Factored { .. } => phrase!["what follows the common beginning"],
        Addition::Inlined { from } => phrase![old(from), ", written out"],
        Addition::Renamed { from } => phrase![old(from), ", after merging"],
        Addition::Substituted { .. }
        | Addition::Head { .. }
        | Addition::Tail { .. }
        | Addition::TailEnd => phrase!["rewritten"],
    }
}
