//! Trying the screen's sentences on its two sides: by their rules, and by any real parser.

use std::sync::Arc;

use super::report::{Detail, Mark, RealAnswer, SentenceMarks};
use super::{TextTester, sentence_file};
use crate::formats::LoadedGrammar;
use crate::grammar::Grammar;
use crate::limits::{Budget, Halt, Stopped};
use crate::sentence::Acceptance;
use crate::tools::{RealParser, real_parser};

#[derive(Clone, Debug)]
pub struct SideTesters {
    pub tester: Arc<TextTester>,
    parsers: [Option<Arc<dyn RealParser>>; 2],
}

impl SideTesters {
    /// No tool builds a parser of what passes made.
    pub fn of_passes(loaded: &LoadedGrammar, result: &Grammar) -> Self {
        let tester = Arc::new(TextTester::of(loaded, Some(result)));
        Self { tester, parsers: [real_parser(loaded), None] }
    }

    pub fn between(baseline: &LoadedGrammar, loaded: &LoadedGrammar) -> Self {
        let tester = Arc::new(TextTester::between(baseline, loaded));
        Self { tester, parsers: [baseline, loaded].map(real_parser) }
    }

    pub fn detail(&self, sentence: &str, budget: &Budget) -> Result<Detail, Stopped> {
        let text = sentence_file::text_of(sentence);
        let answers = [0, 1].map(|side| self.tester.parse(side, &text, budget));
        let undefined = [0, 1].map(|side| self.tester.undefined(side).map(String::from));
        let real = self.real_answers(&text, budget)?;
        budget.check()?;
        let (sentence, tester) = (sentence.to_owned(), Arc::clone(&self.tester));
        Ok(Detail { sentence, tester, answers, undefined, real })
    }

    pub fn marks(&self, sentence: &str, budget: &Budget) -> Result<SentenceMarks, Stopped> {
        let text = sentence_file::text_of(sentence);
        let by_rules = [0, 1].map(|side| self.mark(side, &text, budget));
        let by_parser = self.real_answers(&text, budget)?.map(|real| real?.answer.verdict());
        budget.check()?;
        Ok(SentenceMarks { by_rules, by_parser })
    }

    fn real_answers(
        &self,
        text: &str,
        budget: &Budget,
    ) -> Result<[Option<RealAnswer>; 2], Stopped> {
        let ask = |side: usize| {
            let Some(parser) = &self.parsers[side] else { return Ok(None) };
            Ok(Some(RealAnswer { tool: parser.name(), answer: parser.answer(text, budget)? }))
        };
        Ok([ask(0)?, ask(1)?])
    }

    fn mark(&self, side: usize, text: &str, budget: &Budget) -> Mark {
        match self.tester.parse(side, text, budget) {
            Ok(Ok(parse)) => Mark::Accepted(Some(parse.count)),
            Ok(Err(_)) => Mark::Rejected,
            Err(Halt::Stopped) => Mark::Unknown,
            // A verdict may still fit where a tree does not.
            Err(Halt::Limit(_)) => match self.tester.test(side, text, budget) {
                Ok(Acceptance::Accepted) => Mark::Accepted(None),
                Ok(Acceptance::Rejected(_)) => Mark::Rejected,
                Err(_) => Mark::Unknown,
            },
        }
    }
}
