//! The main theorem's claims about a result, each computed from the grammar at hand.
//!
//! "Same language" is not here: it is a claim about two grammars.

use super::{EMPTY, EMPTY_STRICT, INACCESSIBLE, Pass, Run, UNIT, USELESS};
use crate::analysis::{Accessible, Nullable, Useful};
use crate::grammar::{Grammar, NonterminalId, Rule, Symbol};
use crate::text::{listed, shortened};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Holds,
    Fails,
    /// Not established either way, or not claimed for this grammar.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CheckLine {
    pub status: Status,
    /// At most 20 characters, for the sidebar.
    pub label: String,
    /// What fails and what mends it, or what was established.
    pub detail: String,
}

impl CheckLine {
    pub fn new(status: Status, label: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { status, label: label.into(), detail: detail.into() }
    }
}

pub fn checklist(run: &Run) -> Vec<CheckLine> {
    let grammar = run.output();
    let start = grammar.start();
    let (useful, accessible, mentioned) =
        (Useful::of(grammar), Accessible::of(grammar), grammar.mentioned());
    let symbols = |wanted: &dyn Fn(NonterminalId) -> bool| {
        let found = listed(mentioned.iter().filter(|&id| wanted(id)).map(|id| grammar.show(id)), 4);
        (!found.is_empty()).then_some(found)
    };
    let rules = |wanted: &dyn Fn(Rule<'_>) -> bool| offenders(grammar, wanted);
    let line = |label: &str, holds: &str, found: Option<String>, mender: &'static Pass| match found
    {
        None => CheckLine::new(Status::Holds, label, holds),
        Some(found) => CheckLine::new(
            Status::Fails,
            label,
            format!("Still there: {found}. {}", advice(run, mender)),
        ),
    };
    let useless = match symbols(&|id| !useful.contains(id)) {
        Some(_) if grammar.rule_count() == 0 => {
            let detail = "The language is empty: the start symbol derives no sentence, and is kept with no rules.";
            CheckLine::new(Status::Open, "empty language", detail)
        }
        found => line("no useless symbols", "Every symbol derives a sentence.", found, USELESS),
    };
    let has_empty_sentence = Nullable::of(grammar).contains(start);
    let empty_holds = match has_empty_sentence {
        true => "The only empty rule is the start symbol's, and ε is in the language.",
        false => "There is no empty rule, and ε is not in the language.",
    };
    let start_symbol = Symbol::from(start);
    vec![
        line(
            "no empty rules",
            empty_holds,
            rules(&|rule| rule.rhs.is_empty() && rule.lhs != start),
            EMPTY,
        ),
        line(
            "no unit rules",
            "No right side is a lone nonterminal.",
            rules(&|rule| rule.unit_target().is_some()),
            UNIT,
        ),
        useless,
        line(
            "none inaccessible",
            "The start symbol leads to every symbol.",
            symbols(&|id| !accessible.contains(id)),
            INACCESSIBLE,
        ),
        line(
            "start on no right",
            "The start symbol is on no right side.",
            rules(&|rule| rule.rhs.contains(&start_symbol)),
            EMPTY,
        ),
    ]
}

/// The first few rules that `wanted` accepts, if there are any.
fn offenders(grammar: &Grammar, wanted: &dyn Fn(Rule<'_>) -> bool) -> Option<String> {
    let mut found = grammar.rules().filter(|&rule| wanted(rule));
    let first = shortened(&grammar.show_rule(found.next()?), 80).into_owned();
    Some(listed(std::iter::once(first).chain(found.map(|_| String::new())), 1))
}

/// How to get `mender`'s promise back.
fn advice(run: &Run, mender: &'static Pass) -> String {
    let ran = |pass: &Pass| pass == mender || (mender == EMPTY && pass == EMPTY_STRICT);
    let later =
        run.steps.iter().rposition(|step| ran(step.pass)).map(|last| &run.steps[last + 1..]);
    let culprit = later.and_then(|steps| {
        steps.iter().rfind(|step| step.rewrite.removed_count() + step.rewrite.added_count() > 0)
    });
    match culprit {
        Some(step) => format!("Run `{}` after `{}` to mend it.", mender.name, step.pass.name),
        None => format!("Run `{}` to mend it.", mender.name),
    }
}
