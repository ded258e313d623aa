//! Shows that the other grammar derives a rule: enough for inlining, extracting and factoring.
//!
//! # Why it is sound
//!
//! Nonterminals of the rule are replaced by each of their own rules in turn, until only matched ones
//! are left. Every tree that begins with the rule then has one of the resulting forms as a cut, in
//! the sense of [`super::matched`]. The tester checks that the partner derives each form, in a copy
//! of its grammar where each nonterminal also derives a marker that stands for itself.

use rustc_hash::FxHashMap;

use super::recursion;
use crate::analysis::Components;
use crate::compare::Operand;
use crate::compare::matching::Matching;
use crate::compare::probes::accepts;
use crate::grammar::{
    Grammar, GrammarBuilder, IdVec, NonterminalId, Rule, Symbol, SymbolKind, TerminalId,
};
use crate::limits::{Halt, Meter};
use crate::sentence::Tester;

/// Forms that one rule may be unfolded into.
const MAX_FORMS: usize = 100_000;

/// Tests sentential forms. Its sentences are a marker for a nonterminal, and then a form of that.
#[derive(Debug)]
pub struct FormTester {
    tester: Tester,
    goals: IdVec<NonterminalId, TerminalId>,
    markers: FxHashMap<NonterminalId, TerminalId>,
}

impl FormTester {
    /// Each of `readings` is a nonterminal of `grammar`, and an id that stands for it in forms.
    pub fn of(
        grammar: &Grammar,
        readings: impl Iterator<Item = (NonterminalId, NonterminalId)>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.spend(10 * grammar.rule_count())?;
        let mut builder = GrammarBuilder::extending(grammar);
        grammar.rules().for_each(|rule| builder.add_body(rule.lhs, rule.body, ()));
        let start = builder.helper(grammar.start(), "form");
        let mut words = (0u64..).map(|number| format!("#{number}"));
        let mut marker = |builder: &mut GrammarBuilder| {
            builder.word(&words.find(|word| grammar.find_word(word).is_none()).unwrap_or_default())
        };
        let (mut goals, mut markers) = (IdVec::default(), FxHashMap::default());
        for id in grammar.nonterminals() {
            meter.spend(40)?;
            let goal = marker(&mut builder);
            builder.add(start, &[goal.into(), id.into()], ());
            goals.push(goal);
        }
        for (id, written) in readings {
            meter.spend(40)?;
            let marker = *markers.entry(written).or_insert_with(|| marker(&mut builder));
            builder.add(id, &[marker.into()], ());
        }
        Ok(Self { tester: Tester::new(&builder.finish(start).0), goals, markers })
    }

    /// Whether `goal` derives `form`, whose nonterminals are first put through `written`.
    pub fn derives(
        &self,
        goal: NonterminalId,
        form: &[Symbol],
        written: impl Fn(NonterminalId) -> Option<NonterminalId>,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        meter.spend(1)?;
        let letters = form.iter().map(|symbol| match symbol.kind() {
            SymbolKind::Terminal(id) => Some(id),
            SymbolKind::Nonterminal(id) => self.markers.get(&written(id)?).copied(),
        });
        match Option::<Vec<_>>::from_iter([Some(self.goals[goal])].into_iter().chain(letters)) {
            Some(sentence) => Ok(accepts(&self.tester, &sentence, meter)? == Some(true)),
            None => Ok(false),
        }
    }
}

/// What lasts from one matching to the next.
#[derive(Debug)]
pub struct Derivations {
    grammars: [Grammar; 2],
    testers: [Option<FormTester>; 2],
}

pub struct Deriver<'a> {
    grammars: &'a [Grammar; 2],
    testers: &'a mut [Option<FormTester>; 2],
    matching: &'a Matching,
    /// The cycles of unmatched nonterminals, which could be unfolded for ever.
    endless: [Components<NonterminalId>; 2],
}

impl Derivations {
    pub fn new(grammars: &[Grammar; 2]) -> Self {
        Self { grammars: grammars.clone(), testers: [None, None] }
    }

    pub fn under<'a>(
        &'a mut self,
        matching: &'a Matching,
        meter: &mut Meter,
    ) -> Result<Deriver<'a>, Halt> {
        let mut cycles_of = |operand: Operand| {
            let is_unmatched = |_, id| matching.partner(operand, id).is_none();
            recursion(&self.grammars[operand], is_unmatched, meter)
        };
        let endless = [cycles_of(Operand::First)?, cycles_of(Operand::Second)?];
        Ok(Deriver { grammars: &self.grammars, testers: &mut self.testers, matching, endless })
    }
}

impl Deriver<'_> {
    /// Whether each tree that begins with `rule` has a cut that the partner of its left side derives.
    pub fn covers(
        &mut self,
        operand: Operand,
        rule: Rule,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let Some(goal) = self.matching.partner(operand, rule.lhs) else { return Ok(false) };
        self.covers_all(operand, goal, vec![rule.rhs.to_vec()], true, meter)
    }

    /// With `may_inline`, a form that is not derived may have one matched nonterminal unfolded.
    fn covers_all(
        &mut self,
        operand: Operand,
        goal: NonterminalId,
        mut forms: Vec<Vec<Symbol>>,
        may_inline: bool,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let (grammar, matching) = (&self.grammars[operand], self.matching);
        'forms: for _ in 0..MAX_FORMS {
            let Some(form) = forms.pop() else { return Ok(true) };
            meter.spend(10 + form.len())?;
            let mut nonterminals =
                (0..form.len()).filter_map(|at| Some((at, form[at].nonterminal()?)));
            let unfolded = |at: usize, id, meter: &mut Meter| {
                let rules = grammar.rules_of(id);
                meter.spend(rules.len() * (5 + form.len()))?;
                Ok::<_, Halt>(
                    rules.map(|rule| [&form[..at], rule.rhs, &form[at + 1..]].concat()).collect(),
                )
            };
            match nonterminals.clone().find(|&(_, id)| matching.partner(operand, id).is_none()) {
                Some((_, id)) if self.endless[operand].is_cyclic(id) => return Ok(false),
                Some((at, id)) => forms.append(&mut unfolded(at, id, meter)?),
                None if self.derives(operand.other(), goal, &form, meter)? => {}
                None => {
                    while let Some((at, id)) = nonterminals.next().filter(|_| may_inline) {
                        if self.covers_all(operand, goal, unfolded(at, id, meter)?, false, meter)? {
                            continue 'forms;
                        }
                    }
                    return Ok(false);
                }
            }
        }
        Ok(false)
    }

    /// Whether `goal`, of `operand`, derives the partners of `form`, which is of the other grammar.
    fn derives(
        &mut self,
        operand: Operand,
        goal: NonterminalId,
        form: &[Symbol],
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let grammar = &self.grammars[operand];
        let themselves = grammar.nonterminals().map(|id| (id, id));
        let tester = match &mut self.testers[operand] {
            Some(known) => known,
            none => none.insert(FormTester::of(grammar, themselves, meter)?),
        };
        tester.derives(goal, form, |id| self.matching.partner(operand.other(), id), meter)
    }
}
