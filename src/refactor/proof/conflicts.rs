//! What an edit does to the conflicts of a grammar's parser.

use std::time::Duration;

use crate::analysis::parsers::{Class, Parsers};
use crate::formats::LoadedGrammar;
use crate::limits::Budget;
use crate::refactor::Refusal;
use crate::refactor::patch::Patch;
use crate::source::Place;
use crate::text::grouped;
use crate::tools::bison::{KINDS, Table};

/// For counting the conflicts of the rules in one class, before and after.
const COUNTING_TIME: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct ConflictChange {
    pub remarks: Vec<String>,
    /// Whether the tool must choose among actions, so that equal rules need not give equal parsers.
    pub has_contests: bool,
    pub are_fewer: bool,
    /// Each `%expect` that must come down, with its new text.
    pub expectations: Vec<(Place, String)>,
}

impl ConflictChange {
    pub fn of(patch: &Patch<'_>, after: &LoadedGrammar, budget: &Budget) -> Result<Self, Refusal> {
        if patch.is_bison() {
            return Self::in_bison(patch, after, budget);
        }
        let classes = patch.notation.classes.iter();
        let remarks = classes.filter_map(|&class| in_rules([patch.loaded, after], class, budget));
        Ok(Self { remarks: remarks.collect(), ..Self::default() })
    }

    fn in_bison(
        patch: &Patch<'_>,
        after: &LoadedGrammar,
        budget: &Budget,
    ) -> Result<Self, Refusal> {
        let [Ok(old), Ok(new)] = [patch.loaded, after].map(|it| Table::of(it, budget)) else {
            let remarks = vec!["Bison's conflicts were not counted.".to_owned()];
            return Ok(Self { remarks, has_contests: true, ..Self::default() });
        };
        let has_contests = [&old, &new].iter().any(|it| it.contests().next().is_some());
        let (was, is) = (old.conflict_counts(), new.conflict_counts());
        let are_fewer = is.iter().sum::<usize>() < was.iter().sum();
        let mut found = Self { has_contests, are_fewer, ..Self::default() };
        for (at, kind) in KINDS.iter().enumerate() {
            found.remarks.extend(change(&format!("Bison's {kind} conflicts"), was[at], is[at]));
        }
        // Bison refuses a file whose count is not the declared one.
        for surprise in new.surprises().into_iter().filter(|_| old.surprises().is_empty()) {
            let (text, count) = (after.source().text_at(surprise.place), grouped(surprise.found));
            let excess = format!("Bison would count {count} {} conflicts", surprise.kind);
            let Some(place) = patch.declaration(text, "") else {
                return Err(Refusal::new(format!("{excess}, against the {text} of a rule")));
            };
            if surprise.found >= surprise.expected {
                return Err(
                    patch.refusal(place, format!("{excess}, against the {text} on {{line}}"))
                );
            }
            let directive = text.trim_end_matches(|c: char| c.is_ascii_digit());
            found.expectations.push((place, format!("{directive}{}", surprise.found)));
        }
        Ok(found)
    }
}

fn change(what: &str, was: usize, is: usize) -> Option<String> {
    (was != is).then(|| format!("{what} go from {} to {}.", grouped(was), grouped(is)))
}

/// A remark, if the conflicts of `class` change or could not be counted.
fn in_rules(loaded: [&LoadedGrammar; 2], class: Class, budget: &Budget) -> Option<String> {
    let (budget, title) = (budget.at_most(COUNTING_TIME), class.title());
    let count = |loaded: &LoadedGrammar| {
        let mut parsers = Parsers::of(&loaded.grammar, &budget).ok()?;
        let table = parsers.table(class).ok().filter(|table| table.cut_short.is_none())?;
        Some(parsers.conflicts(&table, 0).ok()?.cells)
    };
    match loaded.map(count) {
        [Some(was), Some(is)] => change(&format!("The {title} conflicts of the rules"), was, is),
        _ => Some(format!("The {title} conflicts were not counted, as that takes too long.")),
    }
}
