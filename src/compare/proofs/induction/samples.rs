//! Sentences of a form, each parsed once in every way, so that many goals can be tested on it.
//!
//! Places in a sentence are the bits of a word, and a *table* has, for each place and nonterminal,
//! the places where a sentence of that nonterminal that begins there can end.

use std::hash::BuildHasher;
use std::ops::Range;

use fastrand::Rng;
use rustc_hash::FxBuildHasher;

use crate::analysis::Accessible;
use crate::grammar::{
    Grammar, Groups, Id, IdVec, Interner, NonterminalId, RuleId, Symbol, SymbolKind, TerminalId,
    id_type, ids,
};
use crate::limits::{Halt, Meter};
use crate::sentence::generate::Walker;

const LONGEST: usize = 63;
/// Samples of a form: more where one of its nonterminals has more examples.
const FEWEST_SAMPLES: usize = 20;
const MOST_SAMPLES: usize = 80;
/// Random examples of a nonterminal, beyond one through each rule.
const RANDOM_EXAMPLES: u64 = 14;
/// Cells in the tables that are kept for reuse.
const KEPT_CELLS: usize = 1 << 20;

id_type!(SentenceId);

#[derive(Debug)]
pub struct Sample {
    sentence: SentenceId,
    /// Where the part of each symbol of the form begins, and then where the last ends.
    bounds: Vec<u8>,
}

#[derive(Debug)]
pub struct Samples {
    pub walker: Walker,
    /// The nonterminals of the grammar whose language is to include the other's.
    pub targets: Accessible,
    /// Sentences of each nonterminal, a shortest first.
    examples: IdVec<NonterminalId, Vec<Vec<TerminalId>>>,
    /// Rules, by each symbol that can give their first terminal.
    by_terminal: Groups<TerminalId, RuleId>,
    by_nonterminal: Groups<NonterminalId, RuleId>,
    sentences: Interner<SentenceId, Vec<TerminalId>>,
    tables: IdVec<SentenceId, usize>,
    cells: Vec<u64>,
}

impl Samples {
    /// The targets are what the start symbol leads to.
    pub fn of(grammar: &Grammar, meter: &mut Meter) -> Result<Self, Halt> {
        let walker = Walker::of(grammar, meter)?;
        let targets = Accessible::of(grammar);
        let mut rng = Rng::with_seed(0);
        let mut examples = IdVec::default();
        for id in grammar.nonterminals() {
            let mut found = Vec::new();
            for rule in grammar.rules_of(id) {
                found.extend(walker.shortest_filling(rule.rhs, meter)?);
            }
            for spare in 0..RANDOM_EXAMPLES {
                let rules = grammar.rules_of(id);
                if let Some(rule) = rules.clone().nth(spare as usize % rules.len().max(1)) {
                    let spare = 1 + spare / 2;
                    found.extend(walker.random_filling(rule.rhs, spare, &mut rng, meter)?);
                }
            }
            found.retain(|sentence| sentence.len() <= LONGEST);
            found.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            found.dedup();
            examples.push(found);
        }
        let mut corners = Vec::new();
        for rule in grammar.rules() {
            let needed = rule.rhs.iter().position(|&it| walker.shortest.length(it) != Some(0));
            let firsts = &rule.rhs[..needed.map_or(rule.rhs.len(), |at| at + 1)];
            corners.extend(firsts.iter().map(|&symbol| (symbol, rule.id)));
        }
        let terminals = corners.iter().filter_map(|&(it, rule)| Some((it.terminal()?, rule)));
        let nonterminals = corners.iter().filter_map(|&(it, rule)| Some((it.nonterminal()?, rule)));
        Ok(Self {
            by_terminal: Groups::of(grammar.terminal_count(), terminals),
            by_nonterminal: Groups::of(grammar.nonterminal_count(), nonterminals),
            walker,
            targets,
            examples,
            sentences: Interner::default(),
            tables: IdVec::default(),
            cells: Vec::new(),
        })
    }

    /// Samples of `form`, which last until the next call. `None` if `passes` fails on one of them,
    /// or if the form's sentences are too long to test.
    pub fn of_form(
        &mut self,
        form: &[Symbol],
        passes: impl Fn(&Self, &Sample) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<Vec<Sample>>, Halt> {
        if self.cells.len() > KEPT_CELLS {
            (self.sentences, self.tables, self.cells) = <_>::default();
        }
        let mut rng = Rng::with_seed(FxBuildHasher.hash_one(form));
        let turns: Vec<usize> = form.iter().map(|_| rng.usize(..1 << 16)).collect();
        let richest =
            form.iter().filter_map(|it| Some(self.examples[it.nonterminal()?].len())).max();
        let count = richest.map_or(1, |richest| (richest + 6).clamp(FEWEST_SAMPLES, MOST_SAMPLES));
        let (mut samples, mut sentence) = (Vec::<Sample>::new(), Vec::new());
        'samples: for number in 0..count {
            sentence.clear();
            let mut bounds = vec![0];
            for (symbol, turn) in form.iter().zip(&turns) {
                match symbol.kind() {
                    SymbolKind::Terminal(id) => sentence.push(id),
                    SymbolKind::Nonterminal(id) => {
                        // The first few mix the shortest examples. The rest go through all of them.
                        let examples = &self.examples[id];
                        let pick = if number < 6 { rng.usize(..=number) } else { number + turn };
                        let Some(example) = examples.get(pick % examples.len().max(1)) else {
                            return Ok(None);
                        };
                        sentence.extend(example);
                    }
                }
                if sentence.len() > LONGEST {
                    continue 'samples;
                }
                bounds.push(sentence.len() as u8);
            }
            meter.spend(15 + 2 * sentence.len())?;
            let sample = Sample { sentence: self.parsed(&sentence, meter)?, bounds };
            if !passes(self, &sample) {
                return Ok(None);
            }
            samples.push(sample);
        }
        Ok(Some(samples).filter(|samples| !samples.is_empty()))
    }

    /// Whether `form` derives what the symbols at `part` gave to `sample`.
    pub fn derives(&self, form: &[Symbol], sample: &Sample, part: &Range<usize>) -> bool {
        let ends = self.ends(form, sample.sentence, sample.bounds[part.start].into());
        ends >> sample.bounds[part.end] & 1 == 1
    }

    fn cell(&self, sentence: SentenceId, at: usize, id: NonterminalId) -> usize {
        self.tables[sentence] + at * self.examples.len() + id.index()
    }

    fn ends(&self, form: &[Symbol], sentence: SentenceId, start: usize) -> u64 {
        let letters = self.sentences.get(sentence);
        let mut places = 1u64 << start;
        for symbol in form {
            let mut ends = 0;
            while places != 0 {
                let at = places.trailing_zeros() as usize;
                places &= places - 1;
                ends |= match symbol.kind() {
                    SymbolKind::Nonterminal(id) => self.cells[self.cell(sentence, at, id)],
                    SymbolKind::Terminal(id) if letters.get(at) == Some(&id) => 2 << at,
                    SymbolKind::Terminal(_) => 0,
                };
            }
            if ends == 0 {
                return 0;
            }
            places = ends;
        }
        places
    }

    /// Fills the table of `letters` from right to left, each place to its least fixed point.
    fn parsed(&mut self, letters: &[TerminalId], meter: &mut Meter) -> Result<SentenceId, Halt> {
        let sentence = self.sentences.intern(letters);
        if sentence.index() < self.tables.len() {
            return Ok(sentence);
        }
        self.tables.push(self.cells.len());
        let size = (letters.len() + 1) * self.examples.len();
        self.cells.resize(self.cells.len() + size, 0);
        let (mut steps, mut grown) = (size / 8, Vec::new());
        for at in (0..=letters.len()).rev() {
            for id in ids(self.examples.len()) {
                let cell = self.cell(sentence, at, id);
                self.cells[cell] = u64::from(self.walker.shortest.length(id) == Some(0)) << at;
            }
            let mut rules = letters.get(at).map(|&letter| &self.by_terminal[letter]);
            while let Some(next) = rules {
                for rule in next.iter().map(|&id| self.walker.grammar.rule(id)) {
                    let (cell, ends) =
                        (self.cell(sentence, at, rule.lhs), self.ends(rule.rhs, sentence, at));
                    if ends & !self.cells[cell] != 0 {
                        self.cells[cell] |= ends;
                        grown.extend(Some(rule.lhs).filter(|id| !grown.contains(id)));
                    }
                }
                steps += 2 * next.len();
                rules = grown.pop().map(|id| &self.by_nonterminal[id]);
            }
        }
        // Only now, since a half-filled table must never be kept.
        meter.spend(steps).map(|()| sentence)
    }
}
