//! The forms that an answer can be asked to have, and whether a grammar has them.

mod complaints;
mod parsing;
mod table;
#[cfg(test)]
mod tests;

pub use table::FORMS;

use crate::analysis::parsers::Class;
use crate::compare::find_ambiguity;
use crate::formats::LoadedGrammar;
use crate::grammar::{Grammar, Rule, RuleId};
use crate::limits::{Budget, Stopped};
use crate::passes::Pass;
use crate::passes::properties::{Offenders, Property};
use crate::sentence::Lexicon;
use crate::source::{DeclarationKind, Source};
use crate::text::{listed, shortened};

#[derive(Debug)]
pub struct Form {
    /// Its name for `--form`.
    pub name: &'static str,
    /// Words that can follow "the grammar is".
    pub title: &'static str,
    /// At most 20 characters, for the sidebar.
    pub label: &'static str,
    /// The passes that bring it about, as a textbook would.
    pub passes: &'static [&'static Pass],
    /// How one goes about it by hand, for any grammar.
    pub method: Option<&'static str>,
    test: Test,
}

#[derive(Debug)]
enum Test {
    Rules(&'static [Demand]),
    Parser(Class),
    Unambiguous,
}

/// Something that rules can be seen to break.
#[derive(Clone, Copy, Debug)]
struct Demand {
    offenders: fn(&Grammar) -> Option<Offenders>,
    complaint: Complaint,
}

/// What is wrong with the first rule at fault, as words that follow it.
type Complaint = fn(&Grammar, Rule<'_>) -> String;

impl Demand {
    const fn of(property: Property, complaint: Complaint) -> Self {
        Self { offenders: property.offenders, complaint }
    }
}

/// Each `why` is a sentence, and safe on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Judgement {
    Holds,
    /// `rule` is the first at fault, and `why` names it.
    Fails {
        rule: RuleId,
        why: String,
    },
    Undecided {
        why: String,
    },
}

impl Judgement {
    /// Absent if it is undecided.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds => Some(true),
            Self::Fails { .. } => Some(false),
            Self::Undecided { .. } => None,
        }
    }
}

pub fn form_named(name: &str) -> Option<&'static Form> {
    FORMS.iter().find(|form| form.name == name)
}

/// What the `%form` lines of `source` ask for. An error is a name that is no form.
pub fn written_in(source: &Source) -> impl Iterator<Item = Result<&'static Form, &str>> {
    let names = source.declarations.iter().flat_map(|declaration| match &declaration.kind {
        DeclarationKind::Forms(names) => names.as_slice(),
        _ => &[],
    });
    names.map(|name| form_named(name).ok_or(name.as_str()))
}

/// The same of a key, for which a name that is no form is an error.
pub fn asked_by(key: &LoadedGrammar) -> Result<Vec<&'static Form>, String> {
    written_in(key.source()).collect::<Result<_, _>>().map_err(|unknown| {
        let known = listed(FORMS.iter().map(|form| form.name), usize::MAX);
        format!("{} asks for %form {unknown}, but the forms are {known}", key.reading.name)
    })
}

impl Form {
    const fn new(name: &'static str, title: &'static str, test: Test) -> Self {
        Self { name, title, label: title, passes: &[], method: None, test }
    }

    const fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    const fn reached_by(self, passes: &'static [&'static Pass], method: &'static str) -> Self {
        Self { passes, method: Some(method), ..self }
    }

    /// Only `unambiguous` and the parsers' forms can be undecided. `unambiguous` is about the texts
    /// that `lexicon` reads, and may search until `steps` are spent or `budget` ends.
    pub fn judge(
        &self,
        grammar: &Grammar,
        lexicon: &Lexicon,
        steps: u64,
        budget: &Budget,
    ) -> Judgement {
        match self.test {
            Test::Rules(demands) => judge_rules(grammar, demands),
            Test::Unambiguous => {
                let report = find_ambiguity(grammar, lexicon, steps, budget, &mut |_| {});
                parsing::unambiguous(grammar, &report)
            }
            Test::Parser(class) => {
                parsing::in_class(grammar, class, budget).unwrap_or_else(|Stopped| {
                    Judgement::Undecided { why: "Its table was not done in time.".to_owned() }
                })
            }
        }
    }
}

fn judge_rules(grammar: &Grammar, demands: &[Demand]) -> Judgement {
    let faults = demands.iter().filter_map(|demand| {
        let offenders = (demand.offenders)(grammar)?;
        Some((first_rule(grammar, &offenders)?, demand))
    });
    match faults.min_by_key(|(rule, _)| rule.id) {
        None => Judgement::Holds,
        Some((rule, demand)) => {
            let why = format!("{} {}.", brief(grammar, rule), (demand.complaint)(grammar, rule));
            Judgement::Fails { rule: rule.id, why }
        }
    }
}

fn first_rule<'g>(grammar: &'g Grammar, offenders: &Offenders) -> Option<Rule<'g>> {
    match offenders {
        Offenders::Rules { first, .. } => Some(grammar.rule(*first)),
        Offenders::Symbols(symbols) => {
            let offends = |id| symbols.binary_search(&id).is_ok();
            grammar.rules().find(|rule| offends(rule.lhs) || rule.nonterminals().any(offends))
        }
    }
}

fn brief(grammar: &Grammar, rule: Rule<'_>) -> String {
    shortened(&grammar.show_rule(rule), 120).into_owned()
}
