//! Steps that only give names to parts of rules, or take such names away.
//!
//! Of the two grammars, the *folded* one has nonterminals that the *flat* one never mentions.
//! If none of them leads back to itself, and writing them out in every way gives exactly the
//! flat rules, then each derivation in one grammar is a derivation in the other.

use super::case::{Case, Checked, Roll, Row, UNFOUNDED, require};
use crate::grammar::{Grammar, IdSet, IdVec, NonterminalId, Rule, RuleId, Symbol};
use crate::passes::{Addition, Removal};

/// The result is the folded grammar.
pub fn folding(case: &Case<'_>, addition: fn(RuleId) -> Addition, removal: Removal) -> Checked {
    let (flat, folded) = (case.before, case.after);
    let shared = flat.mentioned();
    let mut row = Row::of(flat);
    let mut restored = IdSet::empty(flat.rule_count());
    let mut founded = IdSet::empty(folded.rule_count());
    let mut unfolder = Unfolder::new(case, folded, &shared);
    for top in folded.rules().filter(|rule| shared.contains(rule.lhs)) {
        unfolder.for_each(top, |rhs, used| {
            let old = row.find_symbols(top.lhs, rhs);
            let old = old.ok_or_else(|| case.fault(top.lhs, rhs, "is derived, but was no rule"))?;
            case.demand(restored.insert(old), flat.rule(old), "is derived in two ways")?;
            for &id in used {
                if case.addition(id).is_none_or(|given| given == addition(old)) {
                    founded.insert(id);
                }
            }
            case.spend(used.len())
        })?;
    }
    folded.rules().try_for_each(|rule| case.demand(founded.contains(rule.id), rule, UNFOUNDED))?;
    flat.rules().try_for_each(|rule| case.demand(restored.contains(rule.id), rule, "is lost"))?;
    case.check_fates(|_, given| given.is_none_or(|given| given == removal))
}

/// The input is the folded grammar.
pub fn inlining(case: &Case<'_>) -> Checked {
    let folded = case.before;
    let shared = case.after.mentioned();
    let mut roll = Roll::new(case);
    let mut unfolder = Unfolder::new(case, folded, &shared);
    for top in folded.rules().filter(|rule| shared.contains(rule.lhs)) {
        let reason = Some(Addition::Inlined { from: top.id });
        unfolder.for_each(top, |rhs, _| roll.call(top.lhs, rhs, reason).map(drop))?;
    }
    roll.close()?;
    let mut uses = IdVec::filled(0usize, folded.nonterminal_count());
    for id in folded.rules().flat_map(Rule::nonterminals) {
        uses[id] += 1;
    }
    case.check_fates(|rule, removal| match removal {
        None => true,
        Some(Removal::Inlined) => shared.contains(rule.lhs),
        Some(Removal::UsedOnce) => !shared.contains(rule.lhs) && uses[rule.lhs] == 1,
        Some(_) => false,
    })
}

/// What is still to be written out: some symbols, and then the rest that is saved at `next`.
#[derive(Clone, Copy)]
struct Rest<'g> {
    symbols: &'g [Symbol],
    /// How many nonterminals these symbols are nested in.
    depth: usize,
    next: Option<usize>,
}

/// A rule still to be tried, with the state to go back to for it.
struct Choice {
    rule: RuleId,
    depth: usize,
    next: Option<usize>,
    written: usize,
    used: usize,
    saved: usize,
}

/// Lists leftmost derivations that end when only terminals and `shared` nonterminals are left.
struct Unfolder<'a> {
    case: &'a Case<'a>,
    folded: &'a Grammar,
    shared: &'a IdSet<NonterminalId>,
    written: Vec<Symbol>,
    used: Vec<RuleId>,
    saved: Vec<Rest<'a>>,
    choices: Vec<Choice>,
}

impl<'a> Unfolder<'a> {
    fn new(case: &'a Case<'a>, folded: &'a Grammar, shared: &'a IdSet<NonterminalId>) -> Self {
        let (written, used, saved, choices) = Default::default();
        Self { case, folded, shared, written, used, saved, choices }
    }

    /// Visits each derivation that begins with `top`: what it wrote, and the rules that it used.
    fn for_each(
        &mut self,
        top: Rule<'_>,
        mut visit: impl FnMut(&[Symbol], &[RuleId]) -> Checked,
    ) -> Checked {
        self.choices.push(Choice {
            rule: top.id,
            depth: 0,
            next: None,
            written: 0,
            used: 0,
            saved: 0,
        });
        while let Some(Choice { rule, depth, next, written, used, saved }) = self.choices.pop() {
            require(depth <= self.folded.nonterminal_count(), "a helper leads back to itself")?;
            self.written.truncate(written);
            self.used.truncate(used);
            self.saved.truncate(saved);
            self.used.push(rule);
            if self.write(Rest { symbols: self.folded.rule(rule).rhs, depth, next }) {
                visit(&self.written, &self.used)?;
            }
            self.case.spend(self.written.len() - written)?;
        }
        Ok(())
    }

    /// Writes up to the next choice, and returns whether it came to the end instead.
    fn write(&mut self, mut rest: Rest<'a>) -> bool {
        loop {
            let Some((&symbol, later)) = rest.symbols.split_first() else {
                let Some(next) = rest.next else { return true };
                rest = self.saved[next];
                continue;
            };
            rest.symbols = later;
            let Some(id) = symbol.nonterminal().filter(|&id| !self.shared.contains(id)) else {
                self.written.push(symbol);
                continue;
            };
            let mut next = rest.next;
            if !later.is_empty() {
                next = Some(self.saved.len());
                self.saved.push(rest);
            }
            let (written, used, saved) = (self.written.len(), self.used.len(), self.saved.len());
            let depth = rest.depth + 1;
            let choice =
                |rule: Rule<'_>| Choice { rule: rule.id, depth, next, written, used, saved };
            self.choices.extend(self.folded.rules_of(id).map(choice));
            return false;
        }
    }
}
