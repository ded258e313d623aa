//! The working of a run, as a student would hand it in.
//!
//! The passes record none of this. It is worked out from a finished [`Step`], when asked for.

mod moves;
mod phrase;
mod reasons;
mod rule_list;
mod sets;
#[cfg(test)]
mod tests;

pub use moves::WorkedMoves;
pub(crate) use phrase::phrase;
pub use phrase::{Atom, Math, Phrase, PhrasePart, Sign};
pub use reasons::{Reasons, RuleChange};
pub use rule_list::RuleList;
pub use sets::{Member, SetKind, WorkedSet};

use crate::limits::{Budget, Stopped};
use crate::passes::Step;

/// The working of one step. Its symbols are those of the grammar after it, or of any later one.
#[derive(Clone, Debug)]
pub struct WorkedStep {
    pub title: &'static str,
    /// The set that the step depends on, if it has one.
    pub set: Option<WorkedSet>,
    /// For left recursion and the Greibach form.
    pub moves: Option<WorkedMoves>,
    /// The rules that came and went, unless `moves` tell of them.
    pub reasons: Reasons,
    /// The whole grammar afterwards.
    pub after: RuleList,
}

impl WorkedStep {
    pub fn of(step: &Step, budget: &Budget) -> Result<Self, Stopped> {
        budget.check()?;
        let moves = WorkedMoves::of(step, budget)?;
        let reasons = if moves.is_some() { Reasons::default() } else { Reasons::of(step, budget)? };
        Ok(Self {
            title: step.pass.title,
            set: WorkedSet::of(step, budget)?,
            moves,
            reasons,
            after: RuleList::of(step.after()),
        })
    }
}
