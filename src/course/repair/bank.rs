//! Sentences with the key's verdict on them, which rule out wrong candidates quickly.

use rustc_hash::FxHashSet;

use super::LooseRule;
use super::recogniser::{GUIDES, MAX_WORDS, Places, Recogniser, Sample};
use crate::grammar::{Grammar, IdVec, Terminal, TerminalId};
use crate::limits::{Halt, Meter};
use crate::sentence::{Sentence, Tester};

/// Some samples that a set of rules gets wrong.
#[derive(Debug, Default)]
pub struct Faults {
    pub missing: Vec<Sample>,
    pub extra: Vec<Sample>,
}

#[derive(Debug)]
pub struct Bank {
    key: Tester,
    terminals: IdVec<TerminalId, Terminal>,
    known: FxHashSet<Vec<String>>,
    /// Those that last ruled out a candidate come first.
    samples: Vec<Sample>,
    pub recogniser: Recogniser,
}

impl Bank {
    /// For rules over the symbols of `answer`.
    pub fn new(key: &Grammar, answer: &Grammar) -> Self {
        Self {
            key: Tester::new(key),
            terminals: answer.terminals().map(|(_, terminal)| terminal.clone()).collect(),
            known: FxHashSet::default(),
            samples: Vec::new(),
            recogniser: Recogniser::new(answer),
        }
    }

    /// Puts a sentence first, unless it is there already or too long.
    pub fn add(&mut self, words: Vec<String>, meter: &mut Meter) -> Result<(), Halt> {
        if words.len() > MAX_WORDS || self.known.contains(&words) {
            return Ok(());
        }
        meter.spend(200 + (50 + self.terminals.len()) * words.len())?;
        let is_in_key = self.key.test(&Sentence::of_words(&words), meter.budget())?.is_accepted();
        let places = |terminal: &Terminal| {
            let is_match = |word: &String| match terminal {
                Terminal::Word(own) => **own == **word,
                Terminal::Chars(set) => word.parse().is_ok_and(|c| set.contains(c)),
            };
            words.iter().rev().fold(0, |later, word| later << 1 | Places::from(is_match(word)))
        };
        let matches = self.terminals.values().iter().map(places).collect();
        self.samples.insert(0, Sample { length: words.len(), matches, is_in_key });
        self.known.insert(words);
        Ok(())
    }

    /// Whether `rules` agree with the key on every sample.
    pub fn passes(&mut self, rules: &[LooseRule], meter: &mut Meter) -> Result<bool, Halt> {
        for (at, sample) in self.samples.iter().enumerate() {
            if self.recogniser.accepts(rules, sample, meter)? != sample.is_in_key {
                self.samples[..=at].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Those of the first `count` samples that `rules` get wrong.
    pub fn misjudged(
        &mut self,
        rules: &[LooseRule],
        count: usize,
        meter: &mut Meter,
    ) -> Result<Vec<&Sample>, Halt> {
        let mut wrong = Vec::new();
        for sample in self.samples.iter().take(count) {
            if self.recogniser.accepts(rules, sample, meter)? != sample.is_in_key {
                wrong.push(sample);
            }
        }
        Ok(wrong)
    }

    /// The shortest few of each kind among those.
    pub fn faults(
        &mut self,
        rules: &[LooseRule],
        count: usize,
        meter: &mut Meter,
    ) -> Result<Faults, Halt> {
        let mut wrong = self.misjudged(rules, count, meter)?;
        wrong.sort_by_key(|sample| sample.length);
        let few = |is_in_key| {
            let of_kind = wrong.iter().filter(|sample| sample.is_in_key == is_in_key);
            of_kind.take(GUIDES).map(|&sample| sample.clone()).collect()
        };
        Ok(Faults { missing: few(true), extra: few(false) })
    }
}
