//! Checks each step of a run against its definition, so that no pass has to be trusted.
//!
//! Nothing here calls a pass or an analysis. It reads the two grammars and the reasons, and
//! works out for itself every set that it needs. `docs/proofs.md` says what that establishes.

mod case;
mod merging;
mod moves;
mod paper;
#[cfg(test)]
mod tests;
mod unfolding;

use super::{Addition, Removal, Run};
use crate::grammar::RuleId;
use crate::limits::{Budget, Stopped};
use crate::text::grouped;
use case::{Case, Fault};

/// Rules and symbols that the check of one step may look at.
const MAX_WORK: u64 = 1_000_000_000;

/// How the language after a run's steps stands to the language before them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verified {
    Same,
    /// An `empty-strict` step took ε out, and nothing else changed.
    SameWithoutEmpty,
    /// No step was found wrong, but the check of this one did not finish.
    Unchecked {
        step: usize,
        why: String,
    },
    /// This step is not what its definition says, which is a fault in gramlab.
    Wrong {
        step: usize,
        why: String,
    },
}

/// How a pass's result must follow from its input.
#[derive(Clone, Copy, Debug)]
pub enum Criterion {
    Empty,
    EmptyStrict,
    /// As `Empty`, with a new start symbol only if the old one is nullable and on a right side.
    EmptyTextbook,
    Unit,
    Useless,
    Inaccessible,
    /// Writing out the new helpers gives back the input. It comes with the reasons to expect.
    Folding(fn(RuleId) -> Addition, Removal),
    /// Writing out the nonterminals that went gives the result.
    Inlining,
    Merging,
    /// The listed moves lead from the input to the result.
    Moves,
}

/// Checks the steps that ran. Steps count from 0.
pub fn verify(run: &Run, budget: &Budget) -> Result<Verified, Stopped> {
    verify_within(run, budget, MAX_WORK)
}

fn verify_within(run: &Run, budget: &Budget, max_work: u64) -> Result<Verified, Stopped> {
    let (mut verdict, mut unchecked) = (Verified::Same, None);
    for (at, step) in run.steps.iter().enumerate() {
        budget.check()?;
        let case = Case::new(run.stage(at), &step.rewrite, budget, max_work);
        match check(&case, step.pass.criterion) {
            Ok(Verified::Same) => {}
            Ok(changed) => verdict = changed,
            Err(Fault::Stopped) => return Err(Stopped),
            Err(Fault::Wrong(why)) => return Ok(Verified::Wrong { step: at, why }),
            Err(Fault::TooLong) => {
                let why = format!("its check passed the limit of {} operations", grouped(max_work));
                unchecked.get_or_insert(Verified::Unchecked { step: at, why });
            }
        }
    }
    Ok(unchecked.unwrap_or(verdict))
}

fn check(case: &Case<'_>, criterion: Criterion) -> Result<Verified, Fault> {
    case.check_records()?;
    let moves_start = matches!(
        criterion,
        Criterion::Empty | Criterion::EmptyStrict | Criterion::EmptyTextbook | Criterion::Merging
    );
    case::require(
        moves_start || case.before.start() == case.after.start(),
        "the start symbol changed",
    )?;
    match criterion {
        Criterion::Empty | Criterion::EmptyStrict | Criterion::EmptyTextbook => {
            return paper::empty(case, criterion);
        }
        Criterion::Unit => paper::unit(case),
        Criterion::Useless => paper::useless(case),
        Criterion::Inaccessible => paper::inaccessible(case),
        Criterion::Folding(addition, removal) => unfolding::folding(case, addition, removal),
        Criterion::Inlining => unfolding::inlining(case),
        Criterion::Merging => merging::merging(case),
        Criterion::Moves => moves::replay(case),
    }?;
    Ok(Verified::Same)
}
