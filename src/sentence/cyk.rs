//! The CYK table of a sentence, for a grammar in any form.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cut::Cut;
use super::earley::read_spans;
use super::limits::MAX_CYK_LENGTH;
use super::{Rejection, Sentence, Tester};
use crate::grammar::NonterminalId;
use crate::limits::{Budget, Halt};

/// Which nonterminals derive each part of a sentence.
#[derive(Clone, Debug)]
pub struct CykTable {
    /// The text of each terminal.
    pub words: Vec<String>,
    pub accepted: bool,
    cells: FxHashMap<Range<usize>, Vec<NonterminalId>>,
}

impl CykTable {
    /// The nonterminals that derive the words in `span`, which is not empty.
    pub fn cell(&self, span: Range<usize>) -> &[NonterminalId] {
        self.cells.get(&span).map_or(&[], Vec::as_slice)
    }
}

impl Tester {
    /// Gives a rejection only for a text that could not be cut into terminals.
    pub fn cyk(
        &self,
        sentence: &Sentence,
        budget: &Budget,
    ) -> Result<Result<CykTable, Rejection>, Halt> {
        let (tokens, accepted) = match &sentence.cut {
            Cut::Tokens(tokens) if tokens.stuck_at.is_none() => {
                (tokens.clone(), self.test(sentence, budget)?.is_accepted())
            }
            // Only a tree tells where a scanner's terminals are.
            _ => match self.parse(sentence, budget)? {
                Ok(parse) => (parse.tree.tokens(self.grammar()), true),
                Err(rejection) => return Ok(Err(rejection)),
            },
        };
        if tokens.list.len() > MAX_CYK_LENGTH {
            return Err(Halt::past(MAX_CYK_LENGTH, "terminals in a CYK table"));
        }
        let mut cells = FxHashMap::default();
        self.with_chart(budget, |chart, meter| {
            read_spans(chart, &tokens, meter, |span, found| _ = cells.insert(span, found))
        })?;
        let words = tokens.iter().map(|(word, span)| {
            let text = sentence.text.get(span.range()).filter(|text| !text.is_empty());
            text.unwrap_or(word).to_owned()
        });
        Ok(Ok(CykTable { words: words.collect(), accepted, cells }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{language, random_grammar};

    #[test]
    fn each_cell_holds_exactly_the_nonterminals_that_derive_its_words() {
        for seed in 0..200 {
            let (grammar, mut rng) = (random_grammar(seed), fastrand::Rng::with_seed(seed));
            let words: Vec<_> =
                (0..4).map(|_| ["a", "a", "b", "c"][rng.usize(..4)].to_owned()).collect();
            let table =
                Tester::new(&grammar).cyk(&Sentence::of_words(&words), &Budget::unlimited());
            let table = table.unwrap().unwrap();
            for id in grammar.nonterminals() {
                let derived = language(&grammar.with_start(id), 4);
                for span in (0..4).flat_map(|from| (from + 1..=4).map(move |to| from..to)) {
                    let expected = derived.contains(&words[span.clone()]);
                    assert_eq!(table.cell(span).contains(&id), expected, "seed {seed}");
                }
            }
        }
    }
}
