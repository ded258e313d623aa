//! What ANTLR's parsers do differently with a text that both accept.

use std::ops::Range;

use fastrand::Rng;

use crate::compare::tokens::Typist;
use crate::compare::{Method, Verdict};
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, Rule, Symbol};
use crate::limits::{Budget, Halt, Meter};
use crate::sentence::{Lexicon, Tokens};
use crate::source::{Definition, Source};
use crate::tools::antlr::{AntlrParser, Grouping, ends_with_eof};
use crate::workbench::comparing::{Finding, Regrouped};

const MAX_STEPS: u64 = 200_000_000;
/// What it costs both parsers to read a terminal.
const TERMINAL_STEPS: usize = 3_000;
/// Sentences tried for each side, and random ones through each changed rule.
const MAX_SENTENCES: usize = 3_000;
const RANDOM_FILLINGS: usize = 6;

pub fn add_to(finding: &mut Finding, loaded: [&LoadedGrammar; 2], budget: &Budget) {
    let [Some(first), Some(second)] = loaded.map(AntlrParser::of) else { return };
    if let [had, has] = loaded.map(ends_with_eof)
        && had != has
    {
        let start = loaded[1].grammar.show(loaded[1].grammar.start());
        finding.description += &format!(
            "; the start rule {start} {} EOF, without which ANTLR may ignore the end of a text \
             (whole texts were compared)",
            if has { "gains" } else { "loses" }
        );
    }
    let method = match &finding.comparison.verdict {
        Verdict::Equal(proof) if !proof.after_simplifying && proof.changed.is_empty() => {
            Some(proof.method)
        }
        _ => None,
    };
    let search = RegroupingSearch { loaded, parsers: [first, second], method };
    finding.regrouped = search.run(&mut Meter::new(budget, MAX_STEPS, "steps")).ok().flatten();
}

struct RegroupingSearch<'a> {
    loaded: [&'a LoadedGrammar; 2],
    parsers: [AntlrParser; 2],
    /// What proved the whole of the rules equal.
    method: Option<Method>,
}

impl RegroupingSearch<'_> {
    fn run(&self, meter: &mut Meter) -> Result<Option<Regrouped>, Halt> {
        let mut rng = Rng::with_seed(0);
        for (own, other) in [(self.loaded[1], self.loaded[0]), (self.loaded[0], self.loaded[1])] {
            let changed = changed_rules(own, other.source());
            if changed.is_empty() {
                continue;
            }
            let mut typist = Typist::new(&own.grammar, &own.lexicon, meter)?;
            let (walker, mut sentences) = (&typist.walker, Vec::new());
            for &rule in changed.iter().filter(|it| walker.around(it.lhs).is_some()) {
                for form in nestings(&own.grammar, rule).take(MAX_SENTENCES) {
                    let form = walker.in_context(rule.lhs, &form, &[], meter)?;
                    sentences.extend(walker.shortest_filling(&form, meter)?);
                }
                for steps in 0..RANDOM_FILLINGS {
                    let places = walker.random_way_up(rule.lhs, steps, &mut rng);
                    let form = walker.in_context(rule.lhs, rule.rhs, &places, meter)?;
                    sentences.extend(walker.random_filling(&form, 8, &mut rng, meter)?);
                }
            }
            sentences.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            sentences.dedup();
            for sentence in sentences.iter().take(MAX_SENTENCES) {
                meter.spend(TERMINAL_STEPS * sentence.len())?;
                let text = typist.typed(&typist.pieces(sentence), meter)?.swap_remove(0);
                if let found @ Some(_) = self.regrouped(text, meter.budget())? {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    fn regrouped(&self, text: String, budget: &Budget) -> Result<Option<Regrouped>, Halt> {
        let Some((tokens, first)) = self.parse(0, &text, budget)? else { return Ok(None) };
        let Some((others, second)) = self.parse(1, &text, budget)? else { return Ok(None) };
        let groups = [first.groups(), second.groups()];
        let crosses = |a: &Range<usize>, b: &Range<usize>| {
            a.start < b.start && b.start < a.end && a.end < b.end
        };
        // Moving part of a rule into one of its own adds a group, and changes no meaning.
        let is_regrouped = match self.method {
            Some(Method::SameRules) => first != second,
            Some(Method::Renaming) => groups[0] != groups[1],
            _ => groups[0].iter().any(|a| groups[1].iter().any(|b| crosses(a, b) || crosses(b, a))),
        };
        if !is_regrouped || !tokens.spans().eq(others.spans()) {
            return Ok(None);
        }
        let texts: Vec<_> = tokens.spans().map(|span| &text[span.range()]).collect();
        let groupings = [first, second].map(|it| it.bracketed(&texts, groups[0] == groups[1]));
        let sentence = tokens.names().map(String::from).collect();
        Ok(Some(Regrouped { sentence, text, groupings }))
    }

    fn parse(
        &self,
        side: usize,
        text: &str,
        budget: &Budget,
    ) -> Result<Option<(Tokens, Grouping)>, Halt> {
        let Lexicon::Lexer(lexer) = &self.loaded[side].lexicon else { return Ok(None) };
        let lexed = lexer.lex(text, budget)?;
        if lexed.stuck_at.is_some() || !lexed.assumed.is_empty() {
            return Ok(None);
        }
        let terminals: Vec<_> = lexed.names().collect();
        Ok(self.parsers[side].group(&terminals, budget)?.map(|grouping| (lexed, grouping)))
    }
}

/// The rules of the definitions that `other` does not have word for word.
fn changed_rules<'g>(own: &'g LoadedGrammar, other: &Source) -> Vec<Rule<'g>> {
    let written = |source: &Source| -> rustc_hash::FxHashMap<String, String> {
        let entry = |it: &Definition| {
            (it.name.clone(), source.text_at(it.place(it.span)).split_whitespace().collect())
        };
        source.definitions.iter().filter(|it| it.role.makes_rules()).map(entry).collect()
    };
    let (texts, others, grammar) = (written(own.source()), written(other), &own.grammar);
    let is_changed = |rule: &Rule<'_>| {
        let name = grammar.name(grammar.owner(rule.lhs));
        texts.get(name) != others.get(name)
    };
    grammar.rules().filter(is_changed).collect()
}

/// The right side of `rule`, and the same with one of its nonterminals written out in each way.
/// Where that leaves the rule's own name at an edge, a choice of grouping may arise.
fn nestings<'g>(grammar: &'g Grammar, rule: Rule<'g>) -> impl Iterator<Item = Vec<Symbol>> {
    let written_out = move |form: Vec<Symbol>| {
        let places = Vec::from_iter(
            form.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?))),
        );
        let ways = places
            .into_iter()
            .flat_map(move |(at, id)| grammar.rules_of(id).map(move |it| (at, it)));
        ways.map(move |(at, inner)| [&form[..at], inner.rhs, &form[at + 1..]].concat())
    };
    let once = move || written_out(rule.rhs.to_vec());
    // Twice only in small rules, where the dangling `else` needs it.
    let twice = once().flat_map(written_out).take(if once().count() < 20 { 200 } else { 0 });
    std::iter::once(rule.rhs.to_vec()).chain(once()).chain(twice)
}
