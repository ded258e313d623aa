//! What an answer is held to, and the hints that lead there.

use std::time::Duration;

use super::departures;
use super::first_step::first_step;
use super::marking::Marker;
use super::repair::{REPAIR_STEPS, repair};
use super::requirement::Requirement;
use crate::formats::{LoadedGrammar, ReadRequest, plain};
use crate::grammar::Grammar;
use crate::limits::Budget;
use crate::passes::{RuleLimit, Status};
use crate::sentence::generate;
use crate::source::Choices;
use crate::text::{counted, shortened};

/// For each look at a form about parsing, and for listing sentences.
const GLANCE: Duration = Duration::from_millis(200);
const SAMPLE_SENTENCES: usize = 5;

/// An answer is right if it has the key's language and meets the requirements, whatever its rules.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub key: LoadedGrammar,
    pub requirements: Vec<Requirement>,
    pub key_role: KeyRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyRole {
    /// It is the grammar to be transformed, or anyway one that the student can see.
    Given,
    /// It is one right answer, and the student starts from nothing.
    Solution,
    /// It is the usual result of a step from the student's own grammar, so their rules are alike.
    Model,
}

/// Reads a text that gramlab wrote or has built in.
pub fn read_plain(name: &str, text: String) -> Result<LoadedGrammar, String> {
    let choices = Choices { format: Some(plain::READER.name.to_owned()), ..Choices::default() };
    let request = ReadRequest { name: name.to_owned(), text, choices, ..ReadRequest::default() };
    let (reading, loaded) = request.read();
    loaded.ok_or_else(|| {
        let error = reading.diagnostics.iter().find(|found| found.is_error());
        format!("{name} cannot be read: {}.", error.map_or("", |found| &found.message))
    })
}

impl Assignment {
    /// The answer to an exercise as `grade` would read it, if that takes any leniency.
    pub fn lenient_reading(&self, answer: &ReadRequest, budget: &Budget) -> Option<LoadedGrammar> {
        if self.key_role == KeyRole::Model {
            return None;
        }
        let forms = self.requirements.iter().filter_map(|it| it.form()).collect();
        let marker = Marker { key: self.key.clone(), forms, effort: 1, time: Duration::MAX };
        let reading = marker.reading_of(answer, budget)?;
        reading.is_lenient().then(|| reading.in_own_text(&self.key))
    }

    /// Each tells more than the one before. `text` is absent while there are no rules yet.
    pub fn hints(&self, text: Option<&LoadedGrammar>, budget: &Budget) -> Vec<String> {
        let Some(text) = text else { return self.hints_on_language(budget) };
        let (key, answer, glance) = (&self.key.grammar, &text.grammar, || budget.at_most(GLANCE));
        let is_met = |it: &Requirement| it.check(text, &glance()).status == Status::Holds;
        let (met, unmet): (Vec<_>, Vec<_>) = self.requirements.iter().copied().partition(is_met);
        // A repair that undid the student's work on the form would be no help.
        let keeps_form = |grammar: &Grammar| met.iter().all(|it| it.holds_of(grammar, &glance()));
        let repair = match self.key_role {
            KeyRole::Model if !unmet.is_empty() => None,
            _ => repair(key, answer, &keeps_form, REPAIR_STEPS, budget),
        };
        let after_method = match repair.map(|repair| repair.hints()) {
            Some(hints) if !hints.is_empty() => return hints,
            Some(_) => hints_on_form(answer, &unmet, budget),
            None if self.key_role == KeyRole::Model => departures::hints(answer, key),
            None => self.hints_on_language(budget),
        };
        let method = unmet.iter().find_map(|it| it.method()).map(String::from);
        method.into_iter().chain(after_method).collect()
    }

    fn hints_on_language(&self, budget: &Budget) -> Vec<String> {
        let key = &self.key.grammar;
        let sentences = generate::shortest_first(key, SAMPLE_SENTENCES, &budget.at_most(GLANCE));
        let spelled = sentences.iter().map(|words| match words.is_empty() {
            true => "ε".to_owned(),
            false if words.iter().all(|word| word.chars().count() == 1) => {
                shortened(&words.concat(), 40).into_owned()
            }
            false => shortened(&self.key.cutter().spell(words), 40).into_owned(),
        });
        let mut hints = vec![match spelled.collect::<Vec<_>>().join("  ") {
            none if none.is_empty() => "No short sentence is wanted.".to_owned(),
            sample => format!("See how a longer sentence is made of shorter ones:  {sample}"),
        }];
        if self.key_role == KeyRole::Solution {
            let names = counted(key.mentioned().len(), "nonterminal");
            let rules = counted(key.rule_count(), "rule");
            hints.push(format!("It can be done with {names} and {rules}."));
        }
        hints
    }

    /// How many rules `answer` lacks of the model's, and which it has beyond them.
    pub fn tally(&self, answer: &Grammar) -> Option<String> {
        (self.key_role == KeyRole::Model).then(|| departures::tally(answer, &self.key.grammar))?
    }
}

/// For an answer with the right language: what the passes would do to it first.
fn hints_on_form(answer: &Grammar, unmet: &[Requirement], budget: &Budget) -> Vec<String> {
    let rule_limit = RuleLimit { budget: budget.clone(), ..RuleLimit::default() };
    let mut passes = unmet.iter().filter_map(|it| it.form()).flat_map(|form| form.passes);
    let Some(step) = passes.find_map(|pass| first_step(answer, pass, &rule_limit).ok()?) else {
        return Vec::new();
    };
    let mut hints = departures::hints(answer, step.after());
    if let Some(first) = hints.first_mut() {
        *first = format!("{}. {first}", step.pass.title);
    }
    hints
}
