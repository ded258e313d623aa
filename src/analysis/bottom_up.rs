//! Folds over a tree of witnesses, in which each nonterminal has one rule.

use rustc_hash::FxHashMap;

use crate::grammar::{NonterminalId, Rule};

/// Adds to `values` the value of `root`, and of each nonterminal below it that has none yet.
///
/// Following `rule_of` must end. `value` may look up the nonterminals of its rule, and a
/// nonterminal without a rule gets the default.
pub fn bottom_up<'g, T: Default>(
    root: NonterminalId,
    values: &mut FxHashMap<NonterminalId, T>,
    rule_of: impl Fn(NonterminalId) -> Option<Rule<'g>>,
    value: impl Fn(Rule<'g>, &FxHashMap<NonterminalId, T>) -> T,
) {
    let mut pending = vec![(root, false)];
    while let Some((id, is_ready)) = pending.pop() {
        match rule_of(id) {
            _ if values.contains_key(&id) => {}
            Some(rule) if !is_ready => {
                pending.push((id, true));
                pending.extend(rule.nonterminals().map(|below| (below, false)));
            }
            rule => _ = values.insert(id, rule.map_or_else(T::default, |rule| value(rule, values))),
        }
    }
}
