//! Runs passes one after another, and follows rules through the steps.

use super::{Allowance, Origin, Pass, Refusal, Rewrite, TooLarge};
use crate::grammar::{Grammar, RuleId};
use crate::limits::Stopped;

/// One pass that ran.
#[derive(Clone, Debug)]
pub struct Step {
    pub pass: &'static Pass,
    /// The place, among the passes asked for, of the one that this step is or prepares for.
    pub chosen: usize,
    pub before: Grammar,
    pub rewrite: Rewrite,
}

impl Step {
    pub fn after(&self) -> &Grammar {
        &self.rewrite.grammar
    }
}

/// A pass that was not run, nor any after it.
#[derive(Clone, Debug)]
pub struct Refused {
    pub pass: &'static Pass,
    /// As [`Step::chosen`].
    pub chosen: usize,
    /// Its `rule` is one of [`Run::output`].
    pub cause: TooLarge,
}

#[derive(Clone, Debug)]
pub struct Run {
    pub input: Grammar,
    pub steps: Vec<Step>,
    pub refused: Option<Refused>,
}

impl Run {
    pub fn of(
        input: &Grammar,
        passes: &[&'static Pass],
        allowance: &Allowance,
    ) -> Result<Self, Stopped> {
        let mut run = Self { input: input.clone(), steps: Vec::new(), refused: None };
        for (chosen, &pass) in passes.iter().enumerate() {
            allowance.budget.check()?;
            let before = run.output().clone();
            match (pass.run)(&before, allowance) {
                Ok(rewrite) => run.steps.push(Step { pass, chosen, before, rewrite }),
                Err(Refusal::Stopped(stopped)) => return Err(stopped),
                Err(Refusal::TooLarge(cause)) => {
                    run.refused = Some(Refused { pass, chosen, cause });
                    break;
                }
            }
        }
        Ok(run)
    }

    /// The grammar after the last step that ran.
    pub fn output(&self) -> &Grammar {
        self.stage(self.steps.len())
    }

    /// The grammar after `stage` steps.
    pub fn stage(&self, stage: usize) -> &Grammar {
        stage.checked_sub(1).map_or(&self.input, |last| self.steps[last].after())
    }

    /// The rule of the input that `rule`, a rule after `stage` steps, is or was made from.
    pub fn source_of(&self, stage: usize, rule: RuleId) -> Option<RuleId> {
        self.steps[..stage].iter().rev().try_fold(rule, |rule, step| {
            match step.rewrite.origins[rule] {
                Origin::Kept(earlier) => Some(earlier),
                Origin::Added(addition) => addition.source(),
            }
        })
    }
}
