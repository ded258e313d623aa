//! Passes that rewrite a grammar: a file for each, and a row for each in [`PASSES`].

mod allowance;
mod binarize;
mod checker;
mod checklist;
mod empty;
mod explain;
mod inaccessible;
mod pipeline;
mod rewrite;
#[cfg(test)]
mod tests;
mod unit;
mod useless;

pub use allowance::{Allowance, Refusal, TooLarge};
pub use checker::{Verified, verify};
pub use checklist::{CheckLine, Status, checklist};
pub use explain::{Explainer, Explanation};
pub use pipeline::{Run, Step};
pub use rewrite::{Addition, Ending, Fate, Goal, Move, Origin, Removal, Rewrite};

use crate::grammar::Grammar;
use checker::Definition;

/// One row of the table of passes.
#[derive(Debug)]
pub struct Pass {
    /// Its name in the sidebar and for `--passes`.
    pub name: &'static str,
    /// What it does, in one line.
    pub summary: &'static str,
    run: fn(&Grammar, &Allowance) -> Result<Rewrite, Refusal>,
    /// What the checker holds its result to.
    definition: Definition,
}

impl PartialEq for Pass {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

pub const EMPTY: &Pass = &Pass {
    name: "empty",
    summary: "Remove empty rules, keeping ε in the language through a new start symbol",
    run: empty::remove_empty,
    definition: Definition::Empty,
};
pub const EMPTY_STRICT: &Pass = &Pass {
    name: "empty-strict",
    summary: "Remove every empty rule, which takes ε out of the language",
    run: empty::remove_empty_strictly,
    definition: Definition::EmptyStrict,
};
pub const UNIT: &Pass = &Pass {
    name: "unit",
    summary: "Replace each rule A -> B with the rules that B leads to",
    run: unit::remove_units,
    definition: Definition::Unit,
};
pub const USELESS: &Pass = &Pass {
    name: "useless",
    summary: "Remove the rules that mention a symbol which derives no sentence",
    run: |grammar, _| Ok(useless::remove_useless(grammar)),
    definition: Definition::Useless,
};
pub const INACCESSIBLE: &Pass = &Pass {
    name: "inaccessible",
    summary: "Remove the rules of symbols that the start symbol never leads to",
    run: |grammar, _| Ok(inaccessible::remove_inaccessible(grammar)),
    definition: Definition::Inaccessible,
};
pub const BINARIZE: &Pass = &Pass {
    name: "binarize",
    summary: "Split long rules into rules of two symbols, so that `empty` stays small",
    run: binarize::binarize,
    definition: Definition::Folding(|from| Addition::Piece { from }, Removal::Split),
};

pub const PASSES: &[&Pass] = &[EMPTY, EMPTY_STRICT, UNIT, USELESS, INACCESSIBLE, BINARIZE];

/// The order that the paper's main theorem is proved for.
pub const SIMPLIFY: &[&Pass] = &[EMPTY, UNIT, USELESS, INACCESSIBLE];

/// A list of passes that the sidebar offers by name.
#[derive(Debug)]
pub struct Preset {
    pub name: &'static str,
    pub passes: &'static [&'static Pass],
}

pub const PRESETS: &[Preset] = &[Preset { name: "Simplify", passes: SIMPLIFY }];

pub fn pass_named(name: &str) -> Option<&'static Pass> {
    PASSES.iter().copied().find(|pass| pass.name == name)
}
