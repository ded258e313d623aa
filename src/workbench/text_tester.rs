//! Testing the same text against one grammar or two.

use std::sync::OnceLock;

use crate::analysis::undefined_in_words;
use crate::formats::LoadedGrammar;
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt};
use crate::sentence::{Acceptance, Cutter, Lexicon, Parse, Rejection, Tester};

#[derive(Debug)]
pub struct TextTester {
    /// Before, then after if there is one.
    testers: Vec<Tester>,
    /// One for all sides, or one each.
    cutters: Vec<Cutter>,
    undefined: [OnceLock<Option<String>>; 2],
}

impl TextTester {
    /// `loaded`, and the grammar that passes made of it, if any. The passes have no say in the cut.
    pub fn of(loaded: &LoadedGrammar, after: Option<&Grammar>) -> Self {
        let grammars: Vec<_> = [&loaded.grammar].into_iter().chain(after).collect();
        Self::with(&grammars, vec![loaded.cutter().clone()])
    }

    /// Two files share a cut unless each has its own way to read text.
    pub fn between(before: &LoadedGrammar, after: &LoadedGrammar) -> Self {
        let grammars = [&before.grammar, &after.grammar];
        let shared = match (&before.lexicon, &after.lexicon) {
            _ if before.grammar.alphabet() != after.grammar.alphabet() => None,
            (lexicon, Lexicon::Spelled) | (Lexicon::Spelled, lexicon) => Some(lexicon),
            _ => None,
        };
        let cutters = match shared {
            Some(lexicon) => vec![Cutter::new(lexicon, &grammars)],
            None => [before, after].map(|loaded| loaded.cutter().clone()).into(),
        };
        Self::with(&grammars, cutters)
    }

    fn with(grammars: &[&Grammar], cutters: Vec<Cutter>) -> Self {
        Self {
            testers: grammars.iter().map(|grammar| Tester::new(grammar)).collect(),
            cutters,
            undefined: Default::default(),
        }
    }

    pub fn side_count(&self) -> usize {
        self.testers.len()
    }

    pub fn grammar(&self, side: usize) -> &Grammar {
        self.testers[side].grammar()
    }

    /// The names without rules that a rejection on this side may rest on, in words.
    pub fn undefined(&self, side: usize) -> Option<&str> {
        self.undefined[side].get_or_init(|| undefined_in_words(self.grammar(side))).as_deref()
    }

    pub fn cutter(&self, side: usize) -> &Cutter {
        &self.cutters[side.min(self.cutters.len() - 1)]
    }

    pub fn test(&self, side: usize, text: &str, budget: &Budget) -> Result<Acceptance, Halt> {
        let sentence = self.cutter(side).cut(text, budget)?;
        self.testers[side].test(&sentence, budget)
    }

    pub fn parse(
        &self,
        side: usize,
        text: &str,
        budget: &Budget,
    ) -> Result<Result<Parse, Rejection>, Halt> {
        let sentence = self.cutter(side).cut(text, budget)?;
        self.testers[side].parse(&sentence, budget)
    }
}
