//! Shows that the other grammar derives a rule: enough for inlining, extracting and factoring.
//!
//! # Why it is sound
//!
//! Nonterminals of the rule are replaced by each of their own rules in turn, until only matched ones
//! are left. Every tree that begins with the rule then has one of the resulting forms as a cut, in
//! the sense of [`super::matched`]. The tester checks that the partner derives each form, in a copy
//! of its grammar where each nonterminal also derives a marker that stands for itself.

use super::recursion;
use crate::compare::Side;
use crate::compare::matching::Matching;
use crate::grammar::{Grammar, GrammarBuilder, IdSet, IdVec, NonterminalId, Rule, Symbol};
use crate::grammar::{SymbolKind, Terminal, TerminalId};
use crate::limits::Stopped;
use crate::sentence::Tester;
use crate::sentence::generate::Effort;

/// Forms that one rule may be unfolded into.
const MAX_FORMS: usize = 100_000;

/// Tests sentential forms. Its sentences are a nonterminal's marker and then a form of it.
#[derive(Debug)]
struct FormTester {
    tester: Tester,
    markers: IdVec<NonterminalId, TerminalId>,
}

impl FormTester {
    fn of(grammar: &Grammar, effort: &mut Effort) -> Result<Self, Stopped> {
        effort.spend(10 * grammar.rule_count())?;
        let mut builder = GrammarBuilder::extending(grammar);
        let start = builder.helper(grammar.start(), "form");
        let (mut markers, mut number) = (IdVec::default(), 0);
        for id in grammar.nonterminals() {
            effort.spend(60)?;
            let marker = loop {
                number += 1;
                let word = Terminal::Word(format!("#{number}").into());
                if grammar.find_terminal(&word).is_none() {
                    break builder.terminal(&word);
                }
            };
            markers.push(marker);
            grammar.rules_of(id).for_each(|rule| builder.add_body(id, rule.body, ()));
            builder.add(id, &[marker.into()], ());
            builder.add(start, &[marker.into(), id.into()], ());
        }
        Ok(Self { tester: Tester::new(&builder.finish(start).0), markers })
    }
}

/// What lasts from one matching to the next.
#[derive(Debug)]
pub struct Derivations {
    sides: [Grammar; 2],
    testers: [Option<FormTester>; 2],
}

pub struct Deriver<'a> {
    sides: &'a [Grammar; 2],
    testers: &'a mut [Option<FormTester>; 2],
    matching: &'a Matching,
    /// Unmatched nonterminals that could be unfolded for ever.
    endless: [IdSet<NonterminalId>; 2],
}

impl Derivations {
    pub fn new(sides: &[Grammar; 2]) -> Self {
        Self { sides: sides.clone(), testers: [None, None] }
    }

    pub fn under<'a>(
        &'a mut self,
        matching: &'a Matching,
        effort: &mut Effort,
    ) -> Result<Deriver<'a>, Stopped> {
        let mut endless = self.sides.each_ref().map(|it| IdSet::empty(it.nonterminal_count()));
        for side in Side::BOTH {
            let is_unmatched = |id| matching.partner(side, id).is_none();
            let cycles = recursion(&self.sides[side], is_unmatched, effort)?;
            for rule in self.sides[side].rules().filter(|rule| is_unmatched(rule.lhs)) {
                if rule.nonterminals().any(|id| cycles.together(id, rule.lhs)) {
                    endless[side].insert(rule.lhs);
                }
            }
        }
        Ok(Deriver { sides: &self.sides, testers: &mut self.testers, matching, endless })
    }
}

impl Deriver<'_> {
    /// Whether each tree that begins with `rule` has a cut that the partner of its left side derives.
    pub fn covers(&mut self, side: Side, rule: Rule, effort: &mut Effort) -> Result<bool, Stopped> {
        let Some(goal) = self.matching.partner(side, rule.lhs) else { return Ok(false) };
        self.covers_all(side, goal, vec![rule.rhs.to_vec()], true, effort)
    }

    /// With `may_inline`, a form that is not derived may have one matched nonterminal unfolded.
    fn covers_all(
        &mut self,
        side: Side,
        goal: NonterminalId,
        mut forms: Vec<Vec<Symbol>>,
        may_inline: bool,
        effort: &mut Effort,
    ) -> Result<bool, Stopped> {
        let (grammar, matching) = (&self.sides[side], self.matching);
        'forms: for _ in 0..MAX_FORMS {
            let Some(form) = forms.pop() else { return Ok(true) };
            effort.spend(10 + form.len())?;
            let mut nonterminals =
                (0..form.len()).filter_map(|at| Some((at, form[at].nonterminal()?)));
            let unfolded = |at: usize, id, effort: &mut Effort| {
                let rules = grammar.rules_of(id);
                effort.spend(rules.len() * (5 + form.len()))?;
                Ok(rules.map(|rule| [&form[..at], rule.rhs, &form[at + 1..]].concat()).collect())
            };
            match nonterminals.clone().find(|&(_, id)| matching.partner(side, id).is_none()) {
                Some((_, id)) if self.endless[side].contains(id) => return Ok(false),
                Some((at, id)) => forms.append(&mut unfolded(at, id, effort)?),
                None if self.derives(side.other(), goal, &form, effort)? => {}
                None => {
                    while let Some((at, id)) = nonterminals.next().filter(|_| may_inline) {
                        if self.covers_all(side, goal, unfolded(at, id, effort)?, false, effort)? {
                            continue 'forms;
                        }
                    }
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }

    /// Whether `goal`, of `side`, derives the partners of `form`, which is of the other side.
    fn derives(
        &mut self,
        side: Side,
        goal: NonterminalId,
        form: &[Symbol],
        effort: &mut Effort,
    ) -> Result<bool, Stopped> {
        let FormTester { tester, markers } = match &mut self.testers[side] {
            Some(known) => known,
            none => none.insert(FormTester::of(&self.sides[side], effort)?),
        };
        let letters = form.iter().map(|symbol| match symbol.kind() {
            SymbolKind::Terminal(id) => Some(id),
            SymbolKind::Nonterminal(id) => Some(markers[self.matching.partner(side.other(), id)?]),
        });
        let sentence: Option<Vec<_>> = [Some(markers[goal])].into_iter().chain(letters).collect();
        let Some(sentence) = sentence else { return Ok(false) };
        Ok(crate::compare::aimed::accepts(tester, &sentence, effort)? == Some(true))
    }
}
