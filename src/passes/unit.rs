//! The paper's `g_unit`.

use std::ops::Range;

use super::{Addition, Provenance, Refusal, Removal, Rewrite, RuleLimit, TooLarge};
use crate::analysis::Components;
use crate::grammar::{BodyId, Grammar, GrammarBuilder, IdVec, NonterminalId, RuleId};
use crate::text::counted;

/// Drops each rule `A -> B`, and gives `A` each non-unit rule that it reaches through them.
pub fn remove_units(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Rewrite, Refusal> {
    let reach = Reach::of(grammar, rule_limit)?;
    let mut builder = GrammarBuilder::extending(grammar);
    builder.reserve(reach.total);
    for lhs in grammar.nonterminals() {
        rule_limit.budget.check()?;
        for &(from, body) in &reach.rules[reach.ranges[lhs].clone()] {
            builder.add_body(lhs, body, Provenance::Added(Addition::Inherited { from }));
        }
    }
    Rewrite::building(grammar, &rule_limit.budget, builder, grammar.start(), |_| Removal::Unit)
}

/// For each nonterminal, the non-unit rules of all it reaches, one for each distinct right side.
///
/// Each list is merged from the finished lists of its direct targets, so a chain of unit rules
/// costs what its result does and not its length squared. A cycle's members share one list.
struct Reach {
    rules: Vec<(RuleId, BodyId)>,
    ranges: IdVec<NonterminalId, Range<usize>>,
    total: usize,
}

impl Reach {
    fn of(grammar: &Grammar, rule_limit: &RuleLimit) -> Result<Self, Refusal> {
        let units = grammar.rules().filter_map(|rule| Some((rule.lhs, rule.unit_target()?)));
        let cycles = Components::unmetered(grammar.nonterminal_count(), &Vec::from_iter(units));
        let mut reach = Self {
            rules: Vec::new(),
            ranges: IdVec::filled(0..0, grammar.nonterminal_count()),
            total: 0,
        };
        let mut listed_for: IdVec<BodyId, u32> = IdVec::filled(0, grammar.body_count());
        for (cycle, stamp) in cycles.members().zip(1..) {
            rule_limit.budget.check()?;
            let first = reach.rules.len();
            let mut is_new = |body| std::mem::replace(&mut listed_for[body], stamp) != stamp;
            for rule in cycle.iter().flat_map(|&member| grammar.rules_of(member)) {
                match rule.unit_target() {
                    // A target within the cycle still has an empty range.
                    Some(target) => {
                        rule_limit.budget.check()?;
                        for at in reach.ranges[target].clone() {
                            let inherited = reach.rules[at];
                            if is_new(inherited.1) {
                                reach.rules.push(inherited);
                            }
                        }
                    }
                    None if is_new(rule.body) => reach.rules.push((rule.id, rule.body)),
                    None => {}
                }
            }
            for &member in cycle {
                reach.ranges[member] = first..reach.rules.len();
            }
            reach.total += cycle.len() * (reach.rules.len() - first);
            if let Some(limit) = rule_limit.limit_passed(reach.total as u128, 0) {
                return Err(reach.too_large(grammar, &limit).into());
            }
        }
        Ok(reach)
    }

    fn too_large(&self, grammar: &Grammar, limit: &str) -> TooLarge {
        let copies = grammar
            .rules()
            .map(|rule| (rule.unit_target().map_or(0, |to| self.ranges[to].len()), rule.id));
        let (count, rule) = copies.max().unwrap_or_default();
        let fault = format!("alone copies {}", counted(count, "rule"));
        let remedy = "run `useless` and `inaccessible` first, or raise --max-rules";
        TooLarge::new(grammar, rule, limit, &fault, remedy)
    }
}
