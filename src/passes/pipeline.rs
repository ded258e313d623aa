//! Runs passes one after another, and follows rules through the steps.

use super::{Pass, Provenance, Refusal, Rewrite, RuleLimit, TooLarge};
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

    pub fn changes_nothing(&self) -> bool {
        self.rewrite.removed_count() == 0 && self.before.rule_count() == self.after().rule_count()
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
    pub fn without_passes(input: &Grammar) -> Self {
        Self { input: input.clone(), steps: Vec::new(), refused: None }
    }

    pub fn of(
        input: &Grammar,
        passes: &[&'static Pass],
        rule_limit: &RuleLimit,
    ) -> Result<Self, Stopped> {
        let mut run = Self::without_passes(input);
        for (chosen, &pass) in passes.iter().enumerate() {
            match (pass.steps)(&mut Schedule { run: &mut run, rule_limit, asked: pass, chosen }) {
                Ok(()) => {}
                Err(Refusal::Stopped(stopped)) => return Err(stopped),
                Err(Refusal::TooLarge(_)) => break,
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
            match step.rewrite.provenances[rule] {
                Provenance::Kept(earlier) => Some(earlier),
                Provenance::Added(addition) => addition.source(),
            }
        })
    }
}

/// Lets a pass that was asked for run the passes that it depends on, as steps of their own.
pub struct Schedule<'a> {
    run: &'a mut Run,
    rule_limit: &'a RuleLimit,
    asked: &'static Pass,
    chosen: usize,
}

impl Schedule<'_> {
    /// The grammar so far.
    pub fn grammar(&self) -> &Grammar {
        self.run.output()
    }

    /// Runs each of `passes`, and keeps the steps that change something.
    pub fn as_needed(&mut self, passes: &[&'static Pass]) -> Result<(), Refusal> {
        for &pass in passes {
            let step = self.step(pass)?;
            if !step.changes_nothing() {
                self.run.steps.push(step);
            }
        }
        Ok(())
    }

    /// Runs each of `passes`, which is a step even if it changes nothing.
    pub fn always(&mut self, passes: &[&'static Pass]) -> Result<(), Refusal> {
        for &pass in passes {
            let step = self.step(pass)?;
            self.run.steps.push(step);
        }
        Ok(())
    }

    /// Runs the pass that was asked for.
    pub fn finish(&mut self) -> Result<(), Refusal> {
        self.always(&[self.asked])
    }

    /// A pass that would make too much is noted in the run.
    fn step(&mut self, pass: &'static Pass) -> Result<Step, Refusal> {
        self.rule_limit.budget.check()?;
        let (before, chosen) = (self.grammar().clone(), self.chosen);
        let rewrite = (pass.run)(&before, self.rule_limit);
        if let Err(Refusal::TooLarge(cause)) = &rewrite {
            self.run.refused = Some(Refused { pass, chosen, cause: cause.clone() });
        }
        Ok(Step { pass, chosen, before, rewrite: rewrite? })
    }
}
