//! Steps that give several nonterminals one name.
//!
//! If each nonterminal's rules, renamed, are exactly the new rules of its new name, then a tree
//! of either grammar can be relabelled from the root down as a tree of the other.

use super::case::{Case, Checked, Roll, require};
use crate::grammar::{Id, IdVec, NonterminalId, RuleId, Symbol};
use crate::passes::{Addition, Removal};

pub fn merging(case: &Case<'_>) -> Checked {
    let (before, after) = (case.before, case.after);
    let mut new_name: IdVec<NonterminalId, _> = before.nonterminals().collect();
    for rule in before.rules() {
        if let Some(Removal::Merged(name)) = case.removal(rule.id) {
            require(name.index() < new_name.len(), "a reason names no nonterminal")?;
            new_name[rule.lhs] = name;
        }
    }
    require(after.start() == new_name[before.start()], "the start symbol changed")?;
    case.check_fates(|rule, removal| match new_name[rule.lhs] {
        name if name != rule.lhs => {
            removal == Some(Removal::Merged(name)) && new_name[name] == name
        }
        _ => {
            removal == rule.nonterminals().any(|id| new_name[id] != id).then_some(Removal::Renamed)
        }
    })?;

    let renamed = |&symbol: &Symbol| symbol.nonterminal().map_or(symbol, |id| new_name[id].into());
    let (mut roll, mut rhs) = (Roll::new(case), Vec::new());
    let mut met_by: IdVec<RuleId, _> = IdVec::filled(None, after.rule_count());
    for lhs in before.nonterminals() {
        let mut met = 0;
        for rule in before.rules_of(lhs) {
            rhs.clear();
            rhs.extend(rule.rhs.iter().map(renamed));
            let new = roll.call(new_name[lhs], &rhs, Some(Addition::Renamed { from: rule.id }))?;
            met += usize::from(met_by[new].replace(lhs) != Some(lhs));
        }
        let has_all = met == after.rules_of(new_name[lhs]).len();
        require(has_all, "a nonterminal would gain a rule that it never had")?;
    }
    roll.close()
}
