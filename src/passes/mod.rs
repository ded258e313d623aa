//! Passes that rewrite a grammar: a file for each, and a row for each in [`PASSES`].

mod binarize;
mod checker;
mod checklist;
mod chomsky;
pub mod combine;
mod draft;
mod empty;
mod explain;
mod greibach;
mod inaccessible;
mod inline;
mod left_factor;
mod left_recursion;
mod merge;
mod names;
mod partition;
mod pipeline;
pub mod properties;
mod rewrite;
mod rule_limit;
mod terminals;
#[cfg(test)]
mod tests;
mod unit;
mod useless;
mod variants;

pub use checker::{Verified, verify};
pub use checklist::{CheckLine, Status, checklist};
pub use draft::Draft;
pub use explain::{Explainer, Explanation, omitted};
pub use greibach::firsts_first;
pub use pipeline::{Run, Step};
pub use rewrite::{Addition, Fate, Move, Provenance, Removal, Rewrite, TailEnding, TurnGoal};
pub use rule_limit::{Refusal, RuleLimit, TooLarge};

use crate::grammar::Grammar;
use checker::Criterion;
use pipeline::Schedule;
use properties::Property;

/// One row of the table of passes.
#[derive(Debug)]
pub struct Pass {
    /// Its name in the sidebar and for `--passes`.
    pub name: &'static str,
    /// The heading of its own step in the working.
    pub title: &'static str,
    /// What it does, in one line.
    pub summary: &'static str,
    /// Its own step, without those that prepare for it.
    pub run: fn(&Grammar, &RuleLimit) -> Result<Rewrite, Refusal>,
    /// What the checker holds its result to.
    criterion: Criterion,
    /// The steps that asking for it stands for.
    steps: fn(&mut Schedule<'_>) -> Result<(), Refusal>,
    /// Its own line in the checklist.
    pub property: Option<Property>,
}

impl PartialEq for Pass {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Pass {
    const fn new(
        name: &'static str,
        title: &'static str,
        summary: &'static str,
        run: fn(&Grammar, &RuleLimit) -> Result<Rewrite, Refusal>,
        criterion: Criterion,
    ) -> Self {
        Self {
            name,
            title,
            summary,
            run,
            criterion,
            steps: |schedule| schedule.finish(),
            property: None,
        }
    }

    const fn reaching(self, property: Property) -> Self {
        Self { property: Some(property), ..self }
    }

    const fn by(self, steps: fn(&mut Schedule<'_>) -> Result<(), Refusal>) -> Self {
        Self { steps, ..self }
    }
}

pub const EMPTY: &Pass = &Pass::new(
    "empty",
    "Remove empty rules",
    "Remove empty rules, keeping ε in the language through a new start symbol",
    empty::remove_empty,
    Criterion::Empty,
);
pub const EMPTY_STRICT: &Pass = &Pass::new(
    "empty-strict",
    "Remove empty rules, and the empty sentence with them",
    "Remove every empty rule, which takes ε out of the language",
    empty::remove_empty_strictly,
    Criterion::EmptyStrict,
);
pub const EMPTY_TEXTBOOK: &Pass = &Pass::new(
    "empty-textbook",
    "Remove empty rules",
    "Remove empty rules, adding a new start symbol only when ε needs one",
    empty::remove_empty_as_in_textbooks,
    Criterion::EmptyTextbook,
);
pub const UNIT: &Pass = &Pass::new(
    "unit",
    "Remove unit rules",
    "Replace each rule A -> B with the rules that B leads to",
    unit::remove_units,
    Criterion::Unit,
);
pub const USELESS: &Pass = &Pass::new(
    "useless",
    "Remove symbols that derive no sentence",
    "Remove the rules that mention a symbol which derives no sentence",
    useless::remove_useless,
    Criterion::Useless,
);
pub const INACCESSIBLE: &Pass = &Pass::new(
    "inaccessible",
    "Remove unreachable symbols",
    "Remove the rules of symbols that the start symbol never leads to",
    inaccessible::remove_inaccessible,
    Criterion::Inaccessible,
);
pub const BINARIZE: &Pass = &Pass::new(
    "binarize",
    binarize::TITLE,
    "Split long rules into rules of two symbols, so that `empty` stays small",
    binarize::binarize,
    binarize::CRITERION,
);
pub const CNF: &Pass = &Pass::new(
    "cnf",
    terminals::TITLE,
    "Chomsky normal form: each right side is two nonterminals or one terminal",
    terminals::wrap_all,
    terminals::CRITERION,
)
.by(chomsky::steps)
.reaching(chomsky::PROPERTY);
pub const CNF_SIPSER: &Pass = &Pass::new(
    "cnf-sipser",
    terminals::TITLE,
    "Chomsky normal form as Sipser makes it: always a new start symbol, and no tidying",
    terminals::wrap_all,
    terminals::CRITERION,
)
.by(chomsky::steps_of_sipser)
.reaching(chomsky::PROPERTY);
pub const CNF_HOPCROFT: &Pass = &Pass::new(
    "cnf-hopcroft",
    binarize::TITLE,
    "Chomsky normal form as Hopcroft makes it: simplify first, and split long rules last",
    binarize::binarize,
    binarize::CRITERION,
)
.by(chomsky::steps_of_hopcroft)
.reaching(chomsky::PROPERTY);
pub const GNF: &Pass = &Pass::new(
    "gnf",
    "Make each rule begin with a terminal",
    "Greibach normal form: each right side is a terminal and then nonterminals",
    greibach::substitute_firsts,
    Criterion::Moves,
)
.by(greibach::steps)
.reaching(greibach::PROPERTY);
pub const LEFT_RECURSION: &Pass = &Pass::new(
    "left-recursion",
    "Remove left recursion",
    "Remove left recursion, whether direct, indirect or behind nullable symbols",
    left_recursion::remove_left_recursion,
    Criterion::Moves,
)
.by(left_recursion::steps)
.reaching(left_recursion::PROPERTY);
pub const LEFT_FACTOR: &Pass = &Pass::new(
    "left-factor",
    "Factor out common beginnings",
    "Join the rules of a nonterminal that begin alike, putting off the choice",
    left_factor::left_factor,
    Criterion::Folding(|from| Addition::Factored { from }, Removal::Factored),
)
.reaching(left_factor::PROPERTY);
pub const MERGE: &Pass = &Pass::new(
    "merge",
    "Merge nonterminals that have the same rules",
    "Give one name to nonterminals that have the same rules",
    merge::merge,
    Criterion::Merging,
)
.reaching(merge::PROPERTY);
pub const INLINE: &Pass = &Pass::new(
    "inline",
    "Write out nonterminals that are used once",
    "Write out each nonterminal that is used once, in the place where it is used",
    inline::inline,
    Criterion::Inlining,
)
.by(inline::steps)
.reaching(inline::PROPERTY);

/// The passes that can be asked for. `gnf` and `cnf-hopcroft` have steps that only they run.
pub const PASSES: &[&Pass] = &[
    EMPTY,
    EMPTY_STRICT,
    EMPTY_TEXTBOOK,
    UNIT,
    USELESS,
    INACCESSIBLE,
    BINARIZE,
    CNF,
    CNF_SIPSER,
    CNF_HOPCROFT,
    GNF,
    LEFT_RECURSION,
    LEFT_FACTOR,
    MERGE,
    INLINE,
];

/// The order that the paper's main theorem is proved for.
pub const SIMPLIFY: &[&Pass] = &[EMPTY, UNIT, USELESS, INACCESSIBLE];

/// A list of passes that the sidebar and `--preset` offer by name.
#[derive(Debug)]
pub struct Preset {
    /// Its name in the sidebar, which has room for 15 characters.
    pub name: &'static str,
    /// Its name for `--preset`.
    pub key: &'static str,
    pub passes: &'static [&'static Pass],
}

pub const PRESETS: &[Preset] = &[
    Preset { name: "Simplify", key: "simplify", passes: SIMPLIFY },
    Preset { name: "Chomsky", key: "chomsky", passes: &[CNF] },
    Preset { name: "Greibach", key: "greibach", passes: &[GNF] },
    Preset {
        name: "Ready for LL",
        key: "ready-for-ll",
        passes: &[USELESS, LEFT_RECURSION, INACCESSIBLE, LEFT_FACTOR],
    },
    Preset {
        name: "Textbook",
        key: "textbook",
        passes: &[EMPTY_TEXTBOOK, UNIT, USELESS, INACCESSIBLE],
    },
    Preset { name: "Sipser's CNF", key: "chomsky-sipser", passes: &[CNF_SIPSER] },
    Preset { name: "Hopcroft's CNF", key: "chomsky-hopcroft", passes: &[CNF_HOPCROFT] },
];

/// By either of its names, in any case.
pub fn preset_named(name: &str) -> Option<&'static Preset> {
    PRESETS
        .iter()
        .find(|it| name.eq_ignore_ascii_case(it.key) || name.eq_ignore_ascii_case(it.name))
}

pub fn pass_named(name: &str) -> Option<&'static Pass> {
    PASSES.iter().copied().find(|pass| pass.name == name)
}
