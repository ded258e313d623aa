//! Compares the rules of two files, and keeps the verdict to what was read.

use super::Finding;
use crate::analysis::undefined_in_words;
use crate::compare::{self, Comparison, Progress, Verdict};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::source::{Gap, Omission};
use crate::text::{quoted, shortened};
use crate::workbench::TextTester;

/// The verdict on the two sets of rules, whatever else the files hold.
pub fn compare(
    grammars @ [first, second]: [&LoadedGrammar; 2],
    budget: &Budget,
    progress: &mut dyn FnMut(&Progress),
) -> Finding {
    qualified(compare::compare(&first.grammar, &second.grammar, budget, progress), grammars, budget)
}

/// What a `comparison` of the rules shows of the files.
pub fn qualified(
    comparison: Comparison,
    grammars @ [first, second]: [&LoadedGrammar; 2],
    budget: &Budget,
) -> Finding {
    let mut finding = Finding::of(comparison);
    finding.tokens_only = first.has_lexer() || second.has_lexer();
    if finding.tokens_only {
        let caveat = "Only sequences of tokens were compared, by name, and not the lexer rules that make them.";
        finding.caveats.push(caveat.to_owned());
    }
    finding.try_counterexample(grammars, budget);
    finding.heed_omissions(grammars);
    finding
}

impl Finding {
    /// Two lists of terminals can differ and still be typed as one text.
    fn try_counterexample(
        &mut self,
        grammars @ [first, second]: [&LoadedGrammar; 2],
        budget: &Budget,
    ) {
        let Verdict::Different(found) = &self.comparison.verdict else { return };
        let shared = TextTester::between(first, second);
        let text = self.spell(&shared, found.produced_by, &found.sentence);
        let other = grammars[found.produced_by.other()];
        let verdict = TextTester::of(other, None).test(0, &text, budget);
        let is_accepted = verdict.is_ok_and(|it| it.is_accepted());
        let shown = quoted(&shortened(&text, 80));
        self.text = Some(text);
        if is_accepted && first.has_lexer() && second.has_lexer() {
            self.withhold(format!(
                "their tokens differ, but both accept {shown}, each cutting it in its own way"
            ));
        } else if is_accepted {
            self.caveats.push(format!(
                "Tested alone, {} accepts that text too, by cutting it into other terminals.",
                other.reading.name
            ));
        }
    }

    /// Where a reader left part of a rule out, two texts in that format may differ just there. A
    /// file in another format is taken for a conversion, which has the same gap.
    pub(super) fn heed_omissions(&mut self, grammars @ [first, second]: [&LoadedGrammar; 2]) {
        let with =
            |gap| grammars.into_iter().filter_map(move |it| Some((it, it.source().omission(gap)?)));
        let is_same_format = first.reading.reader == second.reading.reader;
        let is_revision = is_same_format && first.reading.file().text != second.reading.file().text;
        if let Some((loaded, _)) = with(Gap::MissingFile).next() {
            // Without its lexer, nothing says which literal is which token.
            let is_one_sided = is_same_format && with(Gap::MissingFile).count() == 1;
            let name = &loaded.reading.name;
            if matches!(self.comparison.verdict, Verdict::Different(_)) || is_one_sided {
                self.withhold(format!("the lexer of {name} was not found, so its tokens cannot be matched with the other's"));
            }
        }
        if is_revision && self.is_equal() && with(Gap::InRule).next().is_some() {
            let rules = &self.description;
            self.withhold(format!(
                "the rules as read are equal ({rules}), but part of a rule was not read"
            ));
        }
        let mut omissions =
            [Gap::MissingFile, Gap::InRule, Gap::BesideRules].into_iter().flat_map(with);
        if let Some((loaded, Omission { span, message, .. })) = omissions.next() {
            let (name, line) = (&loaded.reading.name, loaded.reading.file().line_of(*span));
            self.caveats.push(format!("Not compared: {name}:{line}: {message}."));
        }
    }

    pub(super) fn name_undefined(&mut self, grammars: [&LoadedGrammar; 2]) {
        let told = grammars.into_iter().filter_map(|loaded| {
            Some(format!("in {} {}", loaded.reading.name, undefined_in_words(&loaded.grammar)?))
        });
        let told: Vec<_> = told.collect();
        if !told.is_empty() {
            self.description += &format!("; but {}", told.join(", and "));
        }
    }
}
