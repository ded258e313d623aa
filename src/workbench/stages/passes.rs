//! The stages that run the passes, and say what they did and whether it is right.

use std::sync::Arc;

use super::Stages;
use crate::compare::diff::Diff;
use crate::formats::LoadedGrammar;
use crate::limits::{Budget, Stopped};
use crate::passes::{self, CheckLine, RuleLimit, Run, Status, Verified};
use crate::text::counted;
use crate::workbench::report::{PassWork, View};
use crate::workbench::shown_diff::ShownDiff;
use crate::workbench::{Changes, own_checklist};

impl Stages {
    pub(super) fn run(
        &mut self,
        loaded: &LoadedGrammar,
        budget: &Budget,
    ) -> Result<Arc<Run>, Stopped> {
        if let Some(pass_work) = self.report.pass_work.as_ref().filter(|_| self.is_run) {
            return Ok(Arc::clone(&pass_work.run));
        }
        let rule_limit = RuleLimit { max_rules: self.request.max_rules, budget: budget.clone() };
        let run = Arc::new(Run::of(&loaded.grammar, &self.request.passes, &rule_limit)?);
        self.report.totals.clear();
        let counts = run
            .steps
            .iter()
            .map(|step| (step.rewrite.removed_count(), step.rewrite.added_count()))
            .collect();
        (self.report.pass_work, self.is_run) =
            (Some(PassWork { loaded: loaded.clone(), run: Arc::clone(&run), counts }), true);
        Ok(run)
    }

    pub(super) fn diff(
        &mut self,
        loaded: &LoadedGrammar,
        run: &Arc<Run>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if !self.is_diffed {
            budget.check()?;
            let view = self.request.view;
            let changes = match (view, &self.request.baseline) {
                (View::Edits, Some(baseline)) => Changes::between(baseline, loaded),
                _ => Changes::by_passes(loaded, run, view.steps(run)),
            };
            self.report.requirements = match self.request.baseline {
                Some(_) => own_checklist::requirements(&self.request, loaded, run),
                None => Vec::new(),
            };
            self.report.totals.insert(view, changes.totals());
            self.report.changes = Some((view, Arc::new(ShownDiff::of(changes))));
            self.is_diffed = true;
        }
        self.report.has_diff = true;
        Ok(())
    }

    /// The sidebar shows what all the passes do together, whichever diff is in view.
    pub(super) fn totals(&mut self, run: &Run) {
        self.report.totals.entry(View::AllPasses).or_insert_with(|| {
            let diff = Diff::of(&run.input, run.output(), &[]);
            (diff.removed, diff.added)
        });
    }

    pub(super) fn checklist(
        &mut self,
        loaded: &LoadedGrammar,
        run: &Run,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        if self.report.checklist.is_none() {
            let lines = match self.request.baseline {
                Some(_) => {
                    own_checklist::lines(&self.request, loaded, &self.report.requirements, budget)
                }
                None => passes::checklist(run),
            };
            budget.check()?;
            self.report.checklist = Some(lines);
        }
        Ok(())
    }

    pub(super) fn same_language(&mut self, run: &Run, budget: &Budget) -> Result<(), Stopped> {
        if self.report.same_language.is_none() {
            let verified = passes::verify(run, budget)?;
            self.report.same_language = Some(in_words(verified, run, self.request.sentences.len()));
        }
        Ok(())
    }
}

fn in_words(verified: Verified, run: &Run, sentence_count: usize) -> CheckLine {
    const PROOF: &str = "a separate checker confirmed each step against its definition, for which equality is a theorem";
    match verified {
        Verified::Same if run.steps.is_empty() => CheckLine::new(
            Status::Holds,
            "same language",
            "No pass ran, so the grammar is the same.",
        ),
        Verified::Same => {
            CheckLine::new(Status::Holds, "same language", format!("For every sentence: {PROOF}."))
        }
        Verified::SameWithoutEmpty => {
            let detail = format!(
                "`empty-strict` took ε out of the language. Every other sentence is kept: {PROOF}."
            );
            CheckLine::new(Status::Fails, "same, but lost ε", detail)
        }
        Verified::Unchecked { step, why } => {
            let detail = format!(
                "`{}` was not checked: {why}. The tester still tries your {}.",
                run.steps[step].pass.name,
                counted(sentence_count, "sentence")
            );
            CheckLine::new(Status::Open, "language unchecked", detail)
        }
        Verified::Wrong { step, why } => {
            let detail = format!(
                "The checker refused `{}`: {why}. This is a fault in gramlab; do not use the result.",
                run.steps[step].pass.name
            );
            CheckLine::new(Status::Fails, "check FAILED", detail)
        }
    }
}
